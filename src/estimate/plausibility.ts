// Whether residuals are too large for the orbit to be the right one.
import { mean, rms, threeFigures } from "../astro/statistics.js";
import { norm } from "../astro/vector.js";
import { heightRmsKm, timeRmsS, type Comparison, type PerigeeResiduals } from "../measure/residuals.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";

// A wrong count of revolutions or a wrong plane leaves the Moon's effect on the period, some tenths of a
// percent, in the residuals. Unmodelled small forces and poor element sets stay well below that.
const MOST_TIME_RMS_PERIODS = 0.002;
const MOST_HEIGHT_RMS_RADII = 0.02;
const MOST_ANGLE_RMS_DEG = 2;

/** With more than this share rejected, the rows that are left cannot be trusted to be the good ones. */
export const MOST_REJECTED = 1 / 3;

/** Why they are, or null if they are not. */
export function implausibility(rows: readonly Comparison[], computed: ComputedOrbit): string | null {
  if (rows.length === 0) return "the orbit reaches none of the observations";
  const radiusKm = mean(rows.map((row) => norm(computed.at(row.orbit)?.stateJ2000.positionKm ?? [0, 0, 0])));
  return scatterFault(rows, computed.periodS, radiusKm);
}

export function scatterFault(
  rows: readonly PerigeeResiduals[],
  periodS: number,
  radiusKm: number,
): string | null {
  const timeS = timeRmsS(rows) ?? 0;
  if (timeS > MOST_TIME_RMS_PERIODS * periodS)
    return `the time rms stays at ${threeFigures(timeS)} s, ${threeFigures((100 * timeS) / periodS)}% of the period`;
  const heightKm = heightRmsKm(rows) ?? 0;
  if (heightKm > MOST_HEIGHT_RMS_RADII * radiusKm)
    return `the height rms stays at ${threeFigures(heightKm)} km`;
  const angleDeg = rms(rows.map((row) => row.directionDeg ?? 0));
  return angleDeg > MOST_ANGLE_RMS_DEG
    ? `the direction of perigee stays ${threeFigures(angleDeg)} degrees out`
    : null;
}
