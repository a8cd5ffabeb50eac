// The one signature of the estimators: the paper's trend, batch least squares, and the sequential filter.
import { Arc } from "../measure/arc.js";
import type { Measurement } from "../measure/measurement.js";
import type { Orbit } from "../orbit/orbit.js";
import type { Iteration } from "./iteration.js";

export interface Task {
  readonly data: readonly Measurement[];
  readonly arc: Arc;
  /** Infinity turns outlier editing off. */
  readonly rejectSigmas: number;
}

export interface Estimate {
  readonly orbit: Orbit;
  readonly converged: boolean;
  readonly reason: string;
  readonly iterations: Iteration[];
  /** The measurements that `orbit` rests on, and those that editing left out. */
  readonly used: readonly Measurement[];
  readonly rejected: readonly Measurement[];
  /** True if it failed on the whole arc, but `orbit` does fit the part that is `used`. */
  readonly fitsPart?: boolean;
}

/** An estimator may take more settings, and give more results, than the others. */
export type Estimator<Settings = unknown, Result = unknown> = (
  start: Orbit,
  task: Task & Settings,
) => Estimate & Result;

export const hasFewRejected = ({ used, rejected }: Estimate): boolean => rejected.length <= used.length / 4;

/**
 * The first attempt that converges and is sound; failing that, the one that explains most rows, where each burn that it needs
 * counts as a row lost. At least one must be made.
 */
export function bestOf<Result extends Estimate>(
  attempts: readonly (() => Result | null)[],
  isSound: (result: Result) => boolean = hasFewRejected,
  burnsIn: (result: Result) => number = () => 0,
): Result {
  const merit = (result: Result): number =>
    result.converged ? 1e6 + result.used.length - burnsIn(result) : result.fitsPart ? result.used.length : 0;
  let best: Result | undefined;
  for (const attempt of attempts) {
    const result = attempt();
    if (result && (!best || merit(result) > merit(best))) best = result;
    if (result?.converged && isSound(result)) break;
  }
  return best as Result;
}
