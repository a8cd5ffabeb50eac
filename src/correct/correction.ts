// What the correctors share: their task, their result, and the test of whether to believe it.
import { mean, rms } from "../astro/statistics.js";
import { norm } from "../astro/vector.js";
import type { Arc } from "../compare/arc.js";
import type { ComputedPerigees } from "../compare/computed-perigees.js";
import type { Datum } from "../compare/datum.js";
import { heightRmsKm, timeRmsS, type Difference } from "../compare/differences.js";
import type { Orbit } from "../orbit/orbit.js";
import type { Equation } from "./constant/equations.js";
import type { Iteration } from "./iteration.js";

/** Each corrector takes a first guess and a task, and returns a Correction. */
export interface Task {
  readonly data: readonly Datum[];
  readonly arc: Arc;
  /** Infinity turns editing off. */
  readonly rejectSigmas: number;
}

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

export const round = (value: number): number => Number(value.toPrecision(3));

/** Why the residuals are too large for the orbit to be the right one, or null if they are not. */
export function implausibility(rows: readonly Difference[], computed: ComputedPerigees): string | null {
  if (rows.length === 0) return "the orbit reaches none of the observations";
  const radiusKm = mean(rows.map((row) => norm(computed.at(row.orbit)?.stateJ2000.positionKm ?? [0, 0, 0])));
  const misses = rows.map((row) => ({
    ...row,
    directionDeg: Math.hypot(row.alongDeg ?? 0, row.acrossDeg ?? 0),
  }));
  return scatterFault(misses, computed.periodS, radiusKm);
}

export function scatterFault(rows: readonly Miss[], periodS: number, radiusKm: number): string | null {
  const timeS = timeRmsS(rows) ?? 0;
  if (timeS > MOST_TIME_RMS_PERIODS * periodS)
    return `the time rms stays at ${round(timeS)} s, ${round((100 * timeS) / periodS)}% of the period`;
  const heightKm = heightRmsKm(rows) ?? 0;
  if (heightKm > MOST_HEIGHT_RMS_RADII * radiusKm) return `the height rms stays at ${round(heightKm)} km`;
  const angleDeg = rms(rows.map((row) => row.directionDeg ?? 0));
  return angleDeg > MOST_ANGLE_RMS_DEG
    ? `the direction of perigee stays ${round(angleDeg)} degrees out`
    : null;
}

/** With more than this share rejected, the rows that are left cannot be trusted to be the good ones. */
export const MOST_REJECTED = 1 / 3;

/** The first attempt that converges with few rows rejected; failing that, the one that explains most rows. At least one must be made. */
export function bestOf<Result extends Correction>(attempts: readonly (() => Result | null)[]): Result {
  const merit = ({ converged, fitsPart, used }: Correction): number =>
    converged ? 1e6 + used.length : fitsPart ? used.length : 0;
  let best: Result | undefined;
  for (const attempt of attempts) {
    const result = attempt();
    if (result && (!best || merit(result) > merit(best))) best = result;
    if (best?.converged && best.rejected.length <= best.used.length / 4) break;
  }
  return best as Result;
}

export interface Miss {
  readonly dtS: number | null;
  readonly dhKm: number | null;
  readonly directionDeg: number | null;
}
