// The measurement noise of each kind of source. Every estimator takes it from here.
import { DAY_S, RAD_PER_DEG } from "../astro/constants.js";
import type { Observation, SourceKind } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { MeasurementNoise } from "./measurement.js";

/** Sigmas for the rows that state none. Without them, each kind of source is weighted by its own scatter. */
export interface SigmaOptions {
  readonly sigmaTimeS?: number;
  readonly sigmaHeightKm?: number;
  readonly sigmaDirectionDeg?: number;
}

export const SIGMA_KEYS = ["sigmaTimeS", "sigmaHeightKm", "sigmaDirectionDeg"] as const;

export type PerigeeQuantity = "time" | "radius" | "along" | "across" | "roll" | "latitude";

/** Which sigma each quantity takes, and what turns that into the quantity's unit. */
const UNITS = {
  time: { key: "sigmaTimeS", factor: 1 },
  radius: { key: "sigmaHeightKm", factor: 1 },
  along: { key: "sigmaDirectionDeg", factor: RAD_PER_DEG },
  across: { key: "sigmaDirectionDeg", factor: RAD_PER_DEG },
  roll: { key: "sigmaDirectionDeg", factor: RAD_PER_DEG },
  latitude: { key: "sigmaDirectionDeg", factor: RAD_PER_DEG },
} as const;

/** A priori values, which the scatter of the residuals replaces as soon as there is enough of it. */
const USUAL_SIGMAS: Record<Exclude<SourceKind, "tle">, Required<SigmaOptions>> = {
  table: { sigmaTimeS: 5, sigmaHeightKm: 2, sigmaDirectionDeg: 0.02 },
  listing: { sigmaTimeS: 1, sigmaHeightKm: 2, sigmaDirectionDeg: 0.01 },
  ephemeris: { sigmaTimeS: 0.5, sigmaHeightKm: 0.5, sigmaDirectionDeg: 0.005 },
};

/**
 * Of its usual sigma, no TLE is taken to be better than this. The errors of its plane run on from set to set, which no
 * state of the filter carries, and would else pass for motion.
 */
const TLE_LEAST_SHARE = { sigmaTimeS: 0.05, sigmaHeightKm: 0.05, sigmaDirectionDeg: 0.2 };
const LATITUDE_ALONE_FACTOR = 25;

const RESOLUTION = { sigmaTimeS: 0.01, sigmaHeightKm: 0.002, sigmaDirectionDeg: 2e-5 };

/** The medians over the catalogue's transfer orbits, in seconds, km and degrees. */
const TLE_SIGMAS = {
  time: 0.55,
  spacing: 0.55,
  radius: 0.3,
  along: 0.006,
  across: 0.006,
  roll: 0.01,
  latitude: 0.006,
};

/**
 * SGP4 can be this far out for weeks on end, in seconds, km and radians. It leaves out short-period terms of the Sun
 * and Moon, so all of an object's TLEs point wrong in the same way.
 */
const TLE_BIASES = { time: 5, radius: 1.5, along: 7e-4, across: 7e-4, roll: 7e-4, latitude: 7e-4 };

/** How many times worse than others of its kind a time is. A TLE's is worse the higher the orbit, and the farther its epoch from the perigee. */
export function timeFactor({ kind, elementSet }: Observation, periodS: number): number {
  if (kind !== "tle") return 1;
  const days = periodS / DAY_S;
  const reachDays = elementSet ? Math.abs(elementSet.fromEpochS) / DAY_S : days / 4;
  return Math.hypot(1, days * days, (reachDays / 0.3) ** 2);
}

/** SGP4 leaves out more of the Moon's pull the higher the orbit. */
function tleSigma(quantity: PerigeeQuantity, observation: Observation, periodS: number): number {
  const days = periodS / DAY_S;
  if (quantity === "time") return TLE_SIGMAS.time * timeFactor(observation, periodS);
  if (quantity === "radius") return TLE_SIGMAS.radius * Math.hypot(1, 2 * days * days);
  return TLE_SIGMAS[quantity] * Math.hypot(1, days / 2) * RAD_PER_DEG;
}

export function noiseOfPerigee(
  observation: Observation,
  quantity: PerigeeQuantity,
  periodS: number,
): MeasurementNoise {
  const { key, factor } = UNITS[quantity];
  const { kind = "table", [key]: stated } = observation;
  // A latitude with no longitude is most often a note of where the perigee lies, and may be to the nearest degree.
  const roughness = quantity === "latitude" ? LATITUDE_ALONE_FACTOR : 1;
  const usual = kind === "tle" ? tleSigma(quantity, observation, periodS) : USUAL_SIGMAS[kind][key] * factor;
  const bias = kind === "tle" ? TLE_BIASES[quantity] : 0;
  return {
    sigma: stated === undefined ? roughness * usual : stated * factor,
    isStated: stated !== undefined,
    group: `${kind} ${quantity}`,
    resolution:
      kind === "tle" && stated === undefined ? TLE_LEAST_SHARE[key] * usual : RESOLUTION[key] * factor,
    bias,
    sharedBias: key === "sigmaDirectionDeg" ? bias : 0,
  };
}

export const noiseOfSpacing = (periodS: number): MeasurementNoise => ({
  sigma: TLE_SIGMAS.spacing * Math.hypot(1, (periodS / DAY_S / 0.55) ** 3),
  isStated: false,
  group: "tle spacing",
  resolution: 0,
  bias: TLE_BIASES.time,
  sharedBias: 0,
});

/** One sigma of an observed time: as stated, or as the orbit's fit found for its kind of source, or as is usual. */
export function timeNoiseOf(observation: Observation, { timeNoiseS }: Orbit, periodS: number): number {
  const { sigma, isStated } = noiseOfPerigee(observation, "time", periodS);
  const foundS = timeNoiseS?.[observation.kind ?? "table"];
  return isStated || foundS === undefined ? sigma : foundS * timeFactor(observation, periodS);
}
