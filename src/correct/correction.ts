// What the two correctors share: their result, and the test of whether to believe it.
import { largest, mean, smallest } from "../astro/statistics.js";
import { norm } from "../astro/vector.js";
import type { ComputedPerigees } from "../compare/computed-perigees.js";
import type { Datum } from "../compare/datum.js";
import { heightRmsKm, timeRmsS, type Difference } from "../compare/differences.js";
import type { Orbit } from "../orbit/orbit.js";
import type { Equation } from "./constant/equations.js";
import type { Iteration } from "./iteration.js";

export interface Correction {
  readonly orbit: Orbit;
  readonly converged: boolean;
  readonly reason: string;
  readonly iterations: Iteration[];
  /** The rows that `orbit` rests on, and those that editing left out. */
  readonly used: readonly Datum[];
  readonly rejected: readonly Datum[];
  /** True if it failed on the whole arc, but `orbit` does fit the part that is `used`. */
  readonly fitsPart?: boolean;
  /** The last equations, if their partials hold at `orbit`. */
  readonly equations?: readonly Equation[];
}

// A wrong count of revolutions or a wrong plane leaves the Moon's effect on the period, some tenths of a
// percent, in the residuals. Unmodelled small forces and poor element sets stay well below that.
const MOST_TIME_RMS_PERIODS = 0.002;
const MOST_HEIGHT_RMS_RADII = 0.02;
const MOST_ANGLE_RMS_DEG = 2;

const round = (value: number): number => Number(value.toPrecision(3));

/** Why the residuals are too large for the orbit to be the right one, or null if they are not. */
export function implausibility(rows: readonly Difference[], computed: ComputedPerigees): string | null {
  if (rows.length === 0) return "the orbit reaches none of the observations";
  const timeS = timeRmsS(rows) ?? 0;
  if (timeS > MOST_TIME_RMS_PERIODS * computed.periodS) {
    const orbits = rows.map((row) => row.orbit);
    const span = largest(orbits) - smallest(orbits) + 1;
    return `over ${span} orbits the time rms stays at ${round(timeS)} s, ${round((100 * timeS) / computed.periodS)}% of the period`;
  }
  const heightKm = heightRmsKm(rows) ?? 0;
  const radiusKm = mean(rows.map((row) => norm(computed.at(row.orbit)?.stateJ2000.positionKm ?? [0, 0, 0])));
  if (heightKm > MOST_HEIGHT_RMS_RADII * radiusKm) return `the height rms stays at ${round(heightKm)} km`;
  const angleDeg = Math.sqrt(mean(rows.map((row) => (row.alongDeg ?? 0) ** 2 + (row.acrossDeg ?? 0) ** 2)));
  return angleDeg > MOST_ANGLE_RMS_DEG
    ? `the direction of perigee stays ${round(angleDeg)} degrees out`
    : null;
}
