// How good each kind of source usually is.
import { DAY_S } from "../astro/constants.js";
import type { Observation, SourceKind } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { SigmaOptions } from "./datum.js";

/** First guesses, which the scatter of the residuals replaces as soon as there is enough of it. */
export const DEFAULT_SIGMAS: Record<SourceKind, Required<SigmaOptions>> = {
  table: { sigmaTimeS: 5, sigmaHeightKm: 2, sigmaDirectionDeg: 0.02 },
  listing: { sigmaTimeS: 1, sigmaHeightKm: 2, sigmaDirectionDeg: 0.01 },
  ephemeris: { sigmaTimeS: 0.5, sigmaHeightKm: 0.5, sigmaDirectionDeg: 0.005 },
  tle: { sigmaTimeS: 20, sigmaHeightKm: 15, sigmaDirectionDeg: 0.1 },
};

/** What the integration and the written times resolve. */
export const RESOLUTION = { sigmaTimeS: 0.01, sigmaHeightKm: 0.002, sigmaDirectionDeg: 2e-5 };

/** The median for transfer orbits, once a drifting fit has taken up the changes of the forces. */
export const TLE_TIME_SIGMA_S = 0.55;

/** How many times worse than others of its kind a time is. A TLE's is worse the higher the orbit, and the farther its epoch from the perigee. */
export function timeFactor({ kind, elementSet }: Observation, periodS: number): number {
  if (kind !== "tle") return 1;
  const days = periodS / DAY_S;
  const reachDays = elementSet ? Math.abs(elementSet.fromEpochS) / DAY_S : days / 4;
  return Math.hypot(1, days * days, (reachDays / 0.3) ** 2);
}

/** One sigma of an observed time: as stated, or as the orbit's fit found for its kind of source, or as is usual. */
export function timeNoiseOf(observation: Observation, { timeNoiseS }: Orbit, periodS: number): number {
  const { kind = "table", sigmaTimeS } = observation;
  const usualS = kind === "tle" ? TLE_TIME_SIGMA_S : DEFAULT_SIGMAS[kind].sigmaTimeS;
  return sigmaTimeS ?? (timeNoiseS?.[kind] ?? usualS) * timeFactor(observation, periodS);
}
