// Whether forces that never change would explain the observations as well, tried on the legs that are already run.
import { timeRmsS } from "../../compare/differences.js";
import { displaced, type PerigeeState } from "../../propagate/drift/perigee-state.js";
import type { Forces } from "../../propagate/drift/surviving.js";
import { stepsOf, withoutEvents, type Account } from "./account.js";
import type { Chain } from "./chain.js";
import { retold } from "./filter.js";
import { assumptionsOf, sourceLevelsOf } from "./inference.js";
import { foretoldRmsS, missesOf } from "./judgement.js";
import { smooth, type Gaussian } from "./kalman.js";
import { bestLevels, DRIFT_LEVELS, logPriorOf, type Levels } from "./noise-levels.js";
import { forcesFrom } from "./tracking.js";

export interface ConstantTrial {
  /** The logarithm of the odds on constant forces, by the data alone. */
  readonly logOdds: number;
  readonly timeRmsS: number | null;
  /** Its orbit at a waypoint in the middle of the arc. */
  readonly perigee: PerigeeState;
  readonly forces: Forces;
}

/** Where constant forces fit so many times worse than the filter foretells, no weighting would save them. */
const HOPELESS_RATIO = 4;

export function tryConstant(chain: Chain): ConstantTrial {
  const { waypoints, outset, steps, inference } = chain;
  const choices = steps.map(({ choice: { isBad } }) => withoutEvents(isBad));
  // The question is of the times, so the shape keeps its own walk.
  const moving = DRIFT_LEVELS.filter((name) => name !== "atApogee");
  const still = new Map([...inference.levels, ...moving.map((name) => [name, 0] as const)]);
  const accountFor = (levels: Levels): Account =>
    retold(waypoints, choices, assumptionsOf(outset, waypoints[0], levels, inference.sizes));
  const sources = sourceLevelsOf(waypoints);
  const rmsOf = (states: readonly Gaussian[]): number | null =>
    timeRmsS(missesOf(chain, states).filter((_, k) => !choices[k].isBad));
  let account = accountFor(still);
  let [smoothed, levels]: [Gaussian[], Levels] = [smooth(stepsOf(account), false), still];
  if (!(Number(rmsOf(smoothed)) > HOPELESS_RATIO * (foretoldRmsS(chain) ?? Infinity))) {
    ({ levels } = bestLevels(still, sources, (trial) => accountFor(trial).logWeight, 4));
    account = accountFor(levels);
    smoothed = smooth(stepsOf(account), false);
  }
  const logPosterior = account.logWeight + logPriorOf(levels, sources);
  const middle = waypoints.length >> 1;
  const perigee = displaced(waypoints[middle].reference, smoothed[middle].mean);
  return {
    logOdds:
      logPosterior - inference.accounts[0].logWeight - logPriorOf(inference.levels, [...sources, ...moving]),
    timeRmsS: rmsOf(smoothed),
    perigee,
    forces: forcesFrom(smoothed[middle].mean, perigee.ttS, 0),
  };
}
