// The errors of a station's measurements: white noise, and an offset and a clock error that a night's all share.
import { norm, type Vec3 } from "../astro/vector.js";
import type { StationErrors } from "../orbit/tracking.js";
import type { Row } from "./measurement.js";

export type ErrorLevels = Pick<StationErrors, "noiseFactor" | "sharedFactor" | "clockSigmaS">;

/** For a station that no fit has seen. A night's offset comes of its star catalogue and its seeing. */
export const USUAL_ERRORS: ErrorLevels = { noiseFactor: 1, sharedFactor: 0.6, clockSigmaS: 0.1 };

/** A source's bias counts as part of its noise, unless it states its sigma. */
export const whiteSigma = ({ noise }: Row, { noiseFactor }: ErrorLevels): number =>
  Math.sqrt(
    noiseFactor ** 2 * (noise.sigma ** 2 + (noise.isStated ? 0 : noise.bias ** 2)) + noise.resolution ** 2,
  );

/** What one sigma of each of the night's errors does to the row: the offsets in its two values, and the clock. */
export function nightlyEffects(
  { station, noise }: Row,
  { noiseFactor, sharedFactor, clockSigmaS }: ErrorLevels,
): Vec3 {
  if (!station) return [0, 0, 0];
  // A station whose scatter is small is no freer of offsets for that.
  const sigma = noise.sigma * Math.max(1, noiseFactor) * sharedFactor;
  return [sigma * station.byValues[0], sigma * (station.byValues[1] ?? 0), clockSigmaS * station.ratePerS];
}

export const totalSigma = (row: Row, errors: ErrorLevels): number =>
  Math.hypot(whiteSigma(row, errors), norm(nightlyEffects(row, errors)));
