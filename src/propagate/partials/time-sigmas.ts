import type { Orbit } from "../../orbit/orbit.js";
import type { PerigeeSigmas } from "../perigee-state.js";
import { SmoothedTrajectory } from "../smoothed-trajectory.js";
import { covarianceSigmas } from "./covariance-propagation.js";
import { smoothedSigmas } from "./smoothed-covariance.js";

/** The sigmas of each of those perigees, which the orbit must reach. Null where nothing says. */
export function perigeeSigmas(
  orbit: Orbit,
  numbers: readonly number[],
  path?: SmoothedTrajectory | null,
): (PerigeeSigmas | null)[] {
  const { history, covariance } = orbit;
  if (numbers.length === 0) return [];
  if (history) return smoothedSigmas(path ?? new SmoothedTrajectory(orbit, history), orbit, history, numbers);
  return covariance ? covarianceSigmas(orbit, covariance, numbers) : numbers.map(() => null);
}

export const timeSigmasS = (...given: Parameters<typeof perigeeSigmas>): (number | null)[] =>
  perigeeSigmas(...given).map((sigmas) => sigmas?.timeS ?? null);

/** A `sigmaS` key, to three figures, where there is a value for it. */
export const sigmaEntry = (sigmaS: number | null | undefined): { sigmaS?: number } =>
  sigmaS == null ? {} : { sigmaS: Number(sigmaS.toPrecision(3)) };
