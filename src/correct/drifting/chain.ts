// The whole estimate: legs, noise levels and smoother by turns, until the legs lie on the smoothed path.
import type { Datum } from "../../compare/datum.js";
import type { Noise } from "../../propagate/drift/transition.js";
import { stepsOf, type Account } from "./filter.js";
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

const MOST_PASSES = 8;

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
    const smoothed = smooth(steps, true);
    const { noise } = assumptionsOf(outset, waypoints[0], levels, sizes);
    const next = relinearised(waypoints, steps, smoothed, noise, builder);
    const chain = { waypoints, outset, inference, steps, smoothed, noise, isSettled: next === null };
    onPass(chain);
    if (!next || pass === MOST_PASSES) return chain;
    waypoints = next;
  }
}
