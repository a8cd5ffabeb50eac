// The observation equations: each row's partials H, mapped to the epoch by the state transition matrix.
import { innerProduct, zeros } from "../../astro/linear-algebra.js";
import { groupBy } from "../../astro/statistics.js";
import type { Measurement, MeasurementNoise, Partials } from "../../measure/measurement.js";
import type { Comparison } from "../../measure/residuals.js";
import type { Orbit } from "../../orbit/orbit.js";
import { Coordinates, QUANTITIES } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { stateTransition, type Parameter, type Target } from "../../propagate/partials/state-transition.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE } from "../../propagate/propagator.js";

export interface Equation {
  readonly measurement: Measurement;
  readonly orbit: number;
  readonly quantity: string;
  /** Equations that are alike enough to share an estimate of their scatter. */
  readonly group: string;
  readonly residual: number;
  readonly sigma: number;
  readonly sigmaIsStated: boolean;
  /** No scatter is taken to be smaller. */
  readonly leastSigma: number;
  /** Of the computed value, by each coordinate. */
  readonly partials: readonly number[];
}

/** The residuals in the order of the equations. */
export const residualVector = (compared: readonly Comparison[]): number[] =>
  compared.flatMap(({ rows }) => rows.map(({ residual }) => residual));

function parametersOf(orbit: Orbit, coordinates: Coordinates): Parameter[] {
  return coordinates.names.map((name, k) => {
    // Drag bends the response within a scale height, which leaves these two no good one-sided step.
    const isCentral = orbit.model.dragM2Kg > 0 && (name === "e" || name === "m");
    return {
      step: (isCentral ? 4 : 1) * QUANTITIES[name].step,
      isCentral,
      moved: (change) => coordinates.move(orbit, coordinates.along(k, change)),
    };
  });
}

/** The batch has no model of errors that last, so a source's bias counts as part of its noise. */
function weightingOf({
  sigma,
  isStated,
  group,
  resolution,
  bias,
  sharedBias,
}: MeasurementNoise): Pick<Equation, "group" | "sigma" | "sigmaIsStated" | "leastSigma"> {
  return isStated
    ? { group: `${group} stated`, sigma, sigmaIsStated: true, leastSigma: resolution }
    : {
        group,
        sigma: Math.hypot(sigma, bias),
        sigmaIsStated: false,
        leastSigma: Math.max(resolution, sharedBias),
      };
}

/** Null if a neighbouring orbit ends too soon. `known` equations supply the first columns. */
export function linearise(
  computed: ComputedOrbit,
  compared: readonly Comparison[],
  coordinates: Coordinates,
  known: readonly Equation[] = [],
): Equation[] | null {
  // At the coarse tolerance, a drag pulse's size depends a little on where the steps fall in it.
  const tolerance = computed.orbit.model.dragM2Kg > 0 ? DEFAULT_TOLERANCE : COARSE_TOLERANCE;
  const reference =
    computed.tolerance === tolerance
      ? computed
      : new ComputedOrbit(computed.orbit, { like: computed, tolerance });

  const targets = new Map<string, Target>();
  const keyOf = (orbit: number, term: Partials): string => {
    const key = "ttS" in term ? `instant ${term.ttS}` : `perigee ${orbit + term.revolutions}`;
    if (!targets.has(key)) targets.set(key, "ttS" in term ? term : { orbit: orbit + term.revolutions });
    return key;
  };
  const rows = compared.flatMap(({ measurement, orbit, rows: own }) =>
    own.map((row) => ({ measurement, orbit, row, keys: row.partials.map((term) => keyOf(orbit, term)) })),
  );

  const knownOf = groupBy(known, (row) => row.measurement);
  const given = compared.flatMap((row) => knownOf.get(row.measurement) ?? []);
  const first = given.length === rows.length ? given.map((row) => row.partials) : [];
  const parameters = parametersOf(computed.orbit, coordinates).slice(first[0]?.length);
  const matrices = stateTransition(reference, parameters, [...targets.values()]);
  if (!matrices) return null;
  const matrixAt = new Map(Array.from(targets.keys(), (key, k) => [key, matrices[k]]));

  return rows.map(({ measurement, orbit, row: { quantity, residual, partials, noise }, keys }, i) => {
    const mapped = zeros(parameters.length);
    partials.forEach(({ row }, n) =>
      matrixAt.get(keys[n])?.forEach((column, k) => (mapped[k] += innerProduct(row, column))),
    );
    return {
      measurement,
      orbit,
      quantity,
      residual,
      ...weightingOf(noise),
      partials: first[i]?.concat(mapped) ?? mapped,
    };
  });
}
