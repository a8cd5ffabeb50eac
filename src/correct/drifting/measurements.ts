// What an observation says about the perigee that it is of.
import { DAY_S, RAD_PER_DEG } from "../../astro/constants.js";
import { onlyAt } from "../../astro/lists.js";
import { geodeticFromJ2000 } from "../../astro/geodesy.js";
import { apply, dot, scale } from "../../astro/vector.js";
import type { Datum } from "../../compare/datum.js";
import { DEFAULT_SIGMAS, RESOLUTION, timeFactor, TLE_TIME_SIGMA_S } from "../../compare/source-sigmas.js";
import type { Model } from "../../orbit/model.js";
import type { ElementSetDetails, Observation } from "../../orbit/observation.js";
import {
  ACROSS,
  ALONG,
  ORBIT_SIZE,
  RADIUS,
  ROLL,
  TIME,
  type PerigeeState,
} from "../../propagate/drift/perigee-state.js";
import { type Transition } from "../../propagate/drift/transition.js";

export type Quantity = "spacing" | "time" | "radius" | "along" | "across" | "roll";

export interface Measurement {
  readonly quantity: Quantity;
  readonly partials: readonly number[];
  /** Observed, less what a state of all zeros would give. */
  readonly value: number;
  /** The usual sigma of such a source, and the noise level that scales it; null if the sigma was stated. */
  readonly sigma: number;
  readonly level: string | null;
  /** A variance that no level scales. */
  readonly variance: number;
  /** The size of an error that its source may repeat. */
  readonly bias: number;
}

const PLACES = { time: TIME, radius: RADIUS, along: ALONG, across: ACROSS, roll: ROLL };

function usualSigma(quantity: Quantity, { observation }: Datum, periodS: number): number {
  const { kind = "table" } = observation;
  if (kind === "tle") return tleSigma(quantity, observation, periodS);
  const { sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg } = DEFAULT_SIGMAS[kind];
  return quantity === "time"
    ? sigmaTimeS
    : quantity === "radius"
      ? sigmaHeightKm
      : sigmaDirectionDeg * RAD_PER_DEG;
}

/** The medians over the catalogue's eccentric objects. SGP4 leaves out more of the Moon's pull the higher the orbit. */
function tleSigma(quantity: Quantity, observation: Observation, periodS: number): number {
  const days = periodS / DAY_S;
  if (quantity === "time") return TLE_TIME_SIGMA_S * timeFactor(observation, periodS);
  if (quantity === "spacing") return TLE_SIGMAS.spacing * Math.hypot(1, (days / 0.55) ** 3);
  if (quantity === "radius") return TLE_SIGMAS.radius * Math.hypot(1, 2 * days * days);
  return TLE_SIGMAS[quantity] * Math.hypot(1, days / 2) * RAD_PER_DEG;
}

/** For a transfer orbit, in seconds, km and degrees. */
const TLE_SIGMAS = { spacing: 0.55, radius: 0.3, along: 0.006, across: 0.006, roll: 0.01 };
/** SGP4 can be this far out for weeks on end, so so much is no sign of a burn. */
const TLE_BIASES = { time: 5, radius: 1.5, along: 7e-4, across: 7e-4, roll: 7e-4 };
/** B* tells the drag of the next few days only to this share. */
const SPACING_DRAG_SHARE = 0.25;

/** The time, the distance and the direction, as far as the observation gives them. `size` is the state's. */
export function measurementsOf(
  datum: Datum,
  reference: PerigeeState,
  model: Model,
  size: number,
): Measurement[] {
  const { ttS, direction, pole, observation } = datum;
  const { radiusKm, heightKm, sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg, kind = "table" } = observation;
  const measured = (
    quantity: keyof typeof PLACES,
    value: number,
    stated: number | undefined,
  ): Measurement => ({
    quantity,
    partials: onlyAt(size, PLACES[quantity]),
    value,
    sigma: stated ?? usualSigma(quantity, datum, reference.periodS),
    level: stated === undefined ? `${kind} ${quantity}` : null,
    bias: kind === "tle" ? TLE_BIASES[quantity] : 0,
    variance:
      (quantity === "time"
        ? RESOLUTION.sigmaTimeS
        : quantity === "radius"
          ? RESOLUTION.sigmaHeightKm
          : RESOLUTION.sigmaDirectionDeg * RAD_PER_DEG) ** 2,
  });
  const list: Measurement[] = [];
  const statedRad = sigmaDirectionDeg && sigmaDirectionDeg * RAD_PER_DEG;
  if (ttS !== null) list.push(measured("time", ttS - reference.ttS, sigmaTimeS));
  if (radiusKm != null) list.push(measured("radius", radiusKm - reference.radiusKm, sigmaHeightKm));
  else if (heightKm != null) {
    const place = geodeticFromJ2000(scale(reference.axes[0], reference.radiusKm), reference.ttS, model);
    list.push(measured("radius", heightKm - place.heightKm, sigmaHeightKm));
  }
  if (direction) {
    const [up, forward, sideways] = apply(reference.axes, direction);
    list.push(measured("along", Math.atan2(forward, up), statedRad));
    list.push(measured("across", -Math.atan2(sideways, Math.hypot(up, forward)), statedRad));
  }
  if (pole)
    list.push(
      measured("roll", -Math.atan2(dot(pole, reference.axes[1]), dot(pole, reference.axes[2])), statedRad),
    );
  return list;
}

/**
 * The time that SGP4 takes over the next few revolutions, which tells the energy now; perigees a month apart tell
 * it only on average. `offsetS` is what a state of all zeros adds to the time of the reference's own run.
 */
export function spacingMeasurement(
  datum: Datum,
  { rows, decays, spanS }: Transition,
  offsetS: number,
  dragEffectS: number,
): Measurement {
  const { revolutions, spanS: statedS } = datum.observation.elementSet as ElementSetDetails;
  const partials = rows.slice(0, ORBIT_SIZE + decays.length);
  partials[TIME] -= 1;
  return {
    quantity: "spacing",
    partials,
    value: statedS - spanS - offsetS,
    sigma: tleSigma("spacing", datum.observation, spanS / revolutions),
    level: "tle spacing",
    bias: TLE_BIASES.time,
    variance: (SPACING_DRAG_SHARE * dragEffectS) ** 2,
  };
}
