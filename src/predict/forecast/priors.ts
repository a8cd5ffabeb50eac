// What every forecast takes for whatever its orbit does not say.

import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { energyAxisKm, roughPeriodS } from "../../orbit/energy.js";
import { hasThermosphere, TYPICAL_DRAG_M2_KG, type Model } from "../../orbit/model.js";
import type { Covariance, Orbit } from "../../orbit/orbit.js";
import { Coordinates, namesOfKeys } from "../../orbit/parameters.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { orbitAtArcEnd } from "../../propagate/epoch.js";

/** At one sigma, for a Cd A/m that no covariance speaks for. */
const DRAG_FACTORS = { assumed: 3, given: 2, fitted: 1 } as const;

/** One sigma of the logarithm of the density, at heights and in weather that the arc did not meet: at once, and after years. */
export const DENSITY_ERROR = { near: 0.05, far: 0.2, memoryS: 5 * YEAR_S };

export const densityErrorOver = (spanS: number): number =>
  Math.hypot(DENSITY_ERROR.near, DENSITY_ERROR.far * Math.sqrt(-Math.expm1(-spanS / DENSITY_ERROR.memoryS)));

/** Element sets share an error in the distance of perigee, which their scatter does not show. */
export const PERIGEE_ERROR_KM = 0.5;

/**
 * One sigma of the height of break-up, and of the logarithm of the factor by which heating changes Cd A/m. The light
 * parts burn first and leave the dense ones, so it may fall much further than it may rise, and such a body goes deeper too.
 * scripts/validation/reentries.ts chooses `down`, and the density's `near` error, by cross-validation.
 */
export const BODY = { breakUpKm: 8, logHeatedDrag: { down: 2, up: 0.3 } };

/** About what one good element set is worth. */
const ASSUMED = { periodShare: 1e-5, heightKm: 2, angleDeg: 0.02, timeS: 10, srpShare: 0.3 };

export const ASSUMED_IN_WORDS =
  `sigmas of ${ASSUMED.timeS} s in time, ${ASSUMED.periodShare} of the period, ${ASSUMED.heightKm} km in perigee, ` +
  `${ASSUMED.angleDeg} degrees in direction and ${100 * ASSUMED.srpShare}% in solar pressure`;

/** For an orbit that comes with no covariance. An element set's is worse in proportion for a period of over half a day. */
export function assumedCovariance(orbit: Orbit, isFromSet: boolean): Covariance {
  const { periodShare, heightKm, angleDeg, timeS, srpShare } = ASSUMED;
  const [aKm, periodS] = [energyAxisKm(orbit), roughPeriodS(orbit)];
  const scale = isFromSet ? Math.max(1, (2 * periodS) / DAY_S) : 1;
  const ofElements = [
    (2 / 3) * periodShare * aKm,
    heightKm / aKm,
    angleDeg,
    angleDeg,
    angleDeg,
    (360 * timeS) / periodS,
  ];
  const { srpM2Kg } = orbit.model;
  const sigmas = [...ofElements.map((sigma) => scale * sigma), ...(srpM2Kg > 0 ? [srpShare * srpM2Kg] : [])];
  const parameters = PARAMETER_KEYS.slice(0, sigmas.length);
  const root = new Coordinates(namesOfKeys(parameters)).jacobian(orbit).mulRowVector(sigmas);
  return { parameters, matrix: root.mmul(root.transpose()).to2DArray() };
}

export interface DragPrior {
  readonly source: keyof typeof DRAG_FACTORS;
  readonly dragM2Kg: number;
  /** By which the samples differ at one sigma, besides what any covariance says. */
  readonly factor: number;
}

/** Whether the fit's own covariance speaks for drag. */
export const dragWasSolved = (orbit: Orbit): boolean =>
  orbit.covariance?.parameters.includes("dragM2Kg") ?? false;

export function dragPriorOf(orbit: Orbit, mayAssume: boolean, factor?: number): DragPrior {
  const { model } = orbit;
  const isSolved = orbit.history !== undefined || dragWasSolved(orbit);
  const source = model.dragM2Kg > 0 ? (isSolved ? "fitted" : "given") : mayAssume ? "assumed" : "given";
  return {
    source,
    dragM2Kg: source === "assumed" ? TYPICAL_DRAG_M2_KG : model.dragM2Kg,
    factor: factor ?? DRAG_FACTORS[source],
  };
}

/** The orbit under that drag. An assumed one goes with the thermosphere, unless the orbit names its atmosphere. */
export function withDragPrior(given: Orbit, { source, dragM2Kg }: DragPrior): Orbit {
  if (source !== "assumed") return given;
  // A sequential fit's covariance is of a drag that was held at nothing.
  const orbit = orbitAtArcEnd(given);
  const kept = (orbit.covariance?.parameters ?? []).flatMap((key, k) => (key === "dragM2Kg" ? [] : k));
  const { covariance } = orbit;
  return {
    ...orbit,
    model: { ...orbit.model, dragM2Kg, atmosphere: orbit.model.atmosphere ?? "thermosphere" },
    ...(covariance && {
      covariance: {
        parameters: kept.map((k) => covariance.parameters[k]),
        matrix: kept.map((i) => kept.map((j) => covariance.matrix[i][j])),
      },
    }),
  };
}

export const assumedDragWarning = ({ source, dragM2Kg, factor }: DragPrior, model: Model): string | null =>
  source === "assumed"
    ? `The orbit has no drag, so Cd A/m is assumed to be ${dragM2Kg} m2/kg, ${factor > 1 ? `within a factor of ${factor} at one sigma, ` : ""}` +
      `in the ${hasThermosphere(model) ? "thermosphere" : "exponential atmosphere"}. Give it with --drag.`
    : null;
