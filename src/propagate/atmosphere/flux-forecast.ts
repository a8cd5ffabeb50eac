// How the indices relax from their last values to the mean cycle, and how wrong that proves.
// The constants come from hindcasts of 1957 to 2018, which scripts/atmosphere/hindcast.ts repeats.
import { MEAN_SIZE_FROM_MJD } from "./solar-cycle.js";

/** Logarithms of the activity over the mean cycle's: on the last day, over the last rotation and over the last year. */
export interface Anomalies {
  readonly day: number;
  readonly rotation: number;
  readonly year: number;
}

export const ROTATION_DAYS = 27;
export const MEMORY_DAYS = 365;

/** A part of the anomaly, taken as an Ornstein-Uhlenbeck process. */
export interface GaussMarkov {
  readonly sigma: number;
  readonly days: number;
}

/** Bursts of active regions, as the 81-day mean sees them. */
export const BURSTS: GaussMarkov = { sigma: 0.195, days: 60 };
/** The slow departure from the curve of a cycle whose size is known, and from that of one whose size is not. */
export const KNOWN_CYCLE: GaussMarkov = { sigma: 0.185, days: 255 };
export const UNKNOWN_CYCLE: GaussMarkov = { sigma: 0.27, days: 880 };

export const slowErrorAt = (mjd: number): GaussMarkov =>
  mjd < MEAN_SIZE_FROM_MJD ? KNOWN_CYCLE : UNKNOWN_CYCLE;

/** The anomaly to expect. Each mean's lag is in its weight and its time, as they were fitted together. */
export function relaxedAnomaly(
  { day, rotation, year }: Anomalies,
  leadDays: number,
  slow: GaussMarkov,
): number {
  return (
    year * Math.exp(-leadDays / slow.days) +
    0.63 * (rotation - year) * Math.exp(-leadDays / 160) +
    (day - rotation) * Math.exp(-leadDays / 9)
  );
}

/** The geomagnetic heating to expect above the mean cycle's, from the last year's. */
export const relaxedHeating = (lastYear: number, leadDays: number): number =>
  0.8 * lastYear * Math.exp(-leadDays / 730);

/** One sigma of the anomaly of the 81-day mean. */
export function anomalySigma(leadDays: number, slow: GaussMarkov): number {
  const grown = ({ sigma, days }: GaussMarkov): number =>
    sigma * Math.sqrt(1 - Math.exp((-2 * leadDays) / days));
  return Math.hypot(grown(BURSTS), grown(slow));
}
