// The whole estimate: legs, noise levels and smoother by turns, until the legs lie on the smoothed path.
import type { Datum } from "../../compare/datum.js";
import { displaced, PERIOD, TIME } from "../../propagate/drift/perigee-state.js";
import type { Noise } from "../../propagate/drift/transition.js";
import { stepsOf, type Account } from "./account.js";
import { retold } from "./filter.js";
import { assumptionsOf, infer, type Inference, type Outset } from "./inference.js";
import { smooth, type Gaussian } from "./kalman.js";
import type { Waypoint, WaypointBuilder } from "./legs.js";
import type { Levels } from "./noise-levels.js";
import { relinearised, track } from "./tracking.js";

export interface Chain {
  readonly waypoints: readonly Waypoint[];
  readonly outset: Outset;
  readonly inference: Inference;
  /** The best account at each waypoint, and the states that it gives. */
  readonly steps: readonly Account[];
  readonly smoothed: readonly Gaussian[];
  readonly noise: Noise;
  readonly isSettled: boolean;
}

/** The place of the last record that is not taken as bad, or -1. */
export const lastGoodPlace = ({ steps }: Chain): number => steps.findLastIndex(({ choice }) => !choice.isBad);

const MOST_PASSES = 8;

/**
 * A smoothed covariance is the filtered one less most of itself, so one that starts as wide as the outset's is lost
 * in rounding. The covariances come from a second run, whose start is narrower but still far wider than its end.
 */
function smoothedStates(
  waypoints: readonly Waypoint[],
  steps: readonly Account[],
  outset: Outset,
  { levels, sizes }: Inference,
): Gaussian[] {
  const means = smooth(steps, false);
  const perigee = displaced(waypoints[0].reference, means[0].mean);
  const sigmas = outset.sigmas.with(TIME, 0.003 * perigee.periodS).with(PERIOD, 1e-4 * perigee.periodS);
  const assumptions = assumptionsOf({ ...outset, perigee, sigmas }, waypoints[0], levels, sizes);
  const again = retold(
    waypoints,
    steps.map(({ choice }) => choice),
    assumptions,
  );
  return smooth(stepsOf(again), true).map(({ covariance }, k) => ({ mean: means[k].mean, covariance }));
}

/** `onPass` is told of each pass's result. */
export function settle(
  data: readonly Datum[],
  outset: Outset,
  builder: WaypointBuilder,
  onPass: (chain: Chain) => void,
  onProgress?: (done: number, total: number) => void,
): Chain {
  let { waypoints, sizes } = track(data, outset, builder, onProgress);
  let levels: Levels = new Map();
  for (let pass = 1; ; pass++) {
    const inference = infer(waypoints, outset, { levels, sizes }, pass === 1);
    ({ levels, sizes } = inference);
    const steps = stepsOf(inference.accounts[0]);
    const smoothed = smoothedStates(waypoints, steps, outset, inference);
    const { noise } = assumptionsOf(outset, waypoints[0], levels, sizes);
    const next = relinearised(waypoints, steps, smoothed, noise, builder);
    const chain = { waypoints, outset, inference, steps, smoothed, noise, isSettled: next === null };
    onPass(chain);
    if (!next || pass === MOST_PASSES) return chain;
    waypoints = next;
  }
}
