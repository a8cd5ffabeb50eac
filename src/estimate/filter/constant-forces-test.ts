// Whether forces that never change would explain the observations as well, tried on the segments that are already run.
import { areElementSets } from "../../measure/measurement.js";
import { timeRmsS } from "../../measure/residuals.js";
import { displaced, type PerigeeState } from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import { choiceOf } from "./event-priors.js";
import type { FilterPass } from "./filter-passes.js";
import { stepsOf, type FilterSettings } from "./hypothesis.js";
import { innovationRmsS, residualsAt } from "./innovation-tests.js";
import type { Gaussian } from "./kalman.js";
import { bestLevels } from "./level-search.js";
import { filterUnder } from "./multiple-hypotheses.js";
import { sourceLevelsOf } from "./noise-estimation.js";
import { DRIFT_LEVELS, logPriorOf, type Levels } from "./level-priors.js";
import { forcesFrom } from "./reference-trajectory.js";
import { settingsOf } from "./settings.js";
import { smooth } from "./smoother.js";

export interface ConstantTrial {
  /** The logarithm of the odds on constant forces, by the data alone. */
  readonly logOdds: number;
  readonly timeRmsS: number | null;
  /** Its orbit at a node in the middle of the arc. */
  readonly perigee: PerigeeState;
  readonly forces: Forces;
}

/** Where constant forces fit so many times worse than the filter predicts, no weighting would save them. */
const HOPELESS_RATIO = 4;

export function tryConstant(pass: FilterPass): ConstantTrial {
  const { nodes, prior, steps, noiseEstimate } = pass;
  const choices = steps.map(({ choice: { isOutlier } }) => choiceOf({ isOutlier }));
  // The question is of the times, so the shape keeps its own process noise.
  const moving = DRIFT_LEVELS.filter((name) => name !== "atApogee");
  const still = new Map([...noiseEstimate.levels, ...moving.map((name) => [name, 0] as const)]);
  const settingsFor = (levels: Levels): FilterSettings => settingsOf(prior, levels, noiseEstimate.sizes);
  const sources = sourceLevelsOf(nodes);
  const rmsOf = (states: readonly Gaussian[]): number | null =>
    timeRmsS(residualsAt(pass, states).filter((_, k) => !choices[k].isOutlier));
  let hypothesis = filterUnder(nodes, choices, settingsFor(still));
  let [smoothed, levels]: [Gaussian[], Levels] = [smooth(stepsOf(hypothesis), false), still];
  // The noise of element sets is known too well for other levels to help.
  const mayReweigh = !areElementSets(nodes.map(({ measurement }) => measurement));
  if (mayReweigh && !(Number(rmsOf(smoothed)) > HOPELESS_RATIO * (innovationRmsS(pass) ?? Infinity))) {
    ({ levels } = bestLevels({ nodes, choices }, still, sources, settingsFor));
    hypothesis = filterUnder(nodes, choices, settingsFor(levels));
    smoothed = smooth(stepsOf(hypothesis), false);
  }
  const logPosterior = hypothesis.logWeight + logPriorOf(levels, sources).value;
  const middle = nodes.length >> 1;
  const perigee = displaced(nodes[middle].reference, smoothed[middle].mean);
  return {
    logOdds:
      logPosterior -
      noiseEstimate.hypotheses[0].logWeight -
      logPriorOf(noiseEstimate.levels, [...sources, ...moving]).value,
    timeRmsS: rmsOf(smoothed),
    perigee,
    forces: forcesFrom(smoothed[middle].mean, perigee),
  };
}
