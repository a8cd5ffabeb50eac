import type { Orbit } from "../../orbit/orbit.js";
import { SmoothedTrajectory } from "../smoothed-trajectory.js";
import { covarianceSigmasS } from "./covariance-propagation.js";
import { smoothedSigmasS } from "./smoothed-covariance.js";

/** One sigma of the time of each of those perigees, which the orbit must reach. Null where nothing says. */
export function timeSigmasS(
  orbit: Orbit,
  numbers: readonly number[],
  path?: SmoothedTrajectory | null,
): (number | null)[] {
  const { history, covariance } = orbit;
  if (numbers.length === 0) return [];
  if (history)
    return smoothedSigmasS(path ?? new SmoothedTrajectory(orbit, history), orbit, history, numbers);
  return covariance ? covarianceSigmasS(orbit, covariance, numbers) : numbers.map(() => null);
}

/** A `sigmaS` key, to three figures, where there is a value for it. */
export const sigmaEntry = (sigmaS: number | null | undefined): { sigmaS?: number } =>
  sigmaS == null ? {} : { sigmaS: Number(sigmaS.toPrecision(3)) };
