// The linear problem, once the segments are run: the noise levels, what happened, and the smoothed states.
import { SHARED_ERRORS } from "../../measure/element-set-errors.js";
import { choiceOf, type Choice } from "./event-priors.js";
import { stepsOf, type FilterSettings, type Hypothesis } from "./hypothesis.js";
import { DRIFT_LEVELS, logPriorOf, priorOf, type Levels } from "./level-priors.js";
import { bestLevels } from "./level-search.js";
import { filter } from "./multiple-hypotheses.js";
import type { FilterNode } from "./nodes.js";
import { DRAG_LEVEL, DYNAMIC_SIZE } from "./noise-levels.js";
import { settingsOf, sizesOf, type FilterPrior, type Sizes } from "./settings.js";

export interface NoiseEstimate {
  readonly levels: Levels;
  /** What a forecast must allow for, since the levels themselves are uncertain. */
  readonly rmsLevels: Levels;
  /** The sizes of the forces, which scale their drifts. */
  readonly sizes: Sizes;
  /** Best first. */
  readonly hypotheses: readonly Hypothesis[];
}

/** The noise levels are those of this many of the last observations, which bounds the cost of finding them. */
const MOST_NODES_FOR_LEVELS = 400;

const MOST_ROUNDS = 4;

type Scales = Pick<NoiseEstimate, "levels" | "sizes">;
interface Trial extends NoiseEstimate {
  readonly choices: readonly Choice[];
  readonly score: number;
}

/** The names of the levels of the observations' own errors. */
export function sourceLevelsOf(nodes: readonly FilterNode[]): string[] {
  const names = new Set<string>();
  for (const { level, partials } of nodes.flatMap(({ rows }) => rows)) {
    if (level !== null) names.add(level);
    for (let k = 0; k < SHARED_ERRORS.length; k++)
      if (partials[DYNAMIC_SIZE + k] !== 0) names.add(SHARED_ERRORS[k].level);
  }
  return [...names];
}

const choicesOf = (hypothesis: Hypothesis): Choice[] => stepsOf(hypothesis).map(({ choice }) => choice);

/** Whether two hypotheses would give the same levels. A long history always has a few records that are outliers or not by a hair. */
const areAlike = (a: readonly Choice[], b: readonly Choice[]): boolean =>
  a.every(({ burn }, k) => !burn === !b[k].burn) &&
  a.filter(({ isOutlier }, k) => isOutlier !== b[k].isOutlier).length <= a.length / 30;

/** Finds the levels for the best hypothesis, and the best hypothesis for those levels, by turns. It starts from the first pass's own, if that made these nodes. */
export function estimateNoise(
  nodes: readonly FilterNode[],
  prior: FilterPrior,
  start: Scales,
  ofFirstPass: Hypothesis | null,
): NoiseEstimate {
  const skipped = Math.max(0, nodes.length - MOST_NODES_FOR_LEVELS);
  const recent = nodes.slice(skipped);
  const recentPrior = skipped > 0 ? { ...prior, perigee: recent[0].reference } : prior;
  const hasDrag = recent.some(({ segment }) => segment?.transition.rows[DRAG_LEVEL]);
  const sources = sourceLevelsOf(recent);
  const drifts = DRIFT_LEVELS.filter((name) => hasDrag || !name.startsWith("drag"));
  const names = [...sources, ...drifts];
  const assuming = ({ levels, sizes }: Scales): FilterSettings => settingsOf(recentPrior, levels, sizes);
  const trialOf = (scales: Scales, rmsLevels = scales.levels): Trial => {
    const hypotheses = filter(recent, assuming(scales));
    const [hypothesis] = hypotheses;
    return {
      ...scales,
      rmsLevels,
      hypotheses,
      choices: choicesOf(hypothesis),
      score: hypothesis.logWeight + logPriorOf(scales.levels, names).value,
    };
  };
  const refined = (from: Scales & Pick<Trial, "choices">): Trial => {
    for (let round = 1, { choices, sizes, levels } = from; ; round++) {
      const found = bestLevels({ nodes: recent, choices }, levels, names, (trial) =>
        assuming({ levels: trial, sizes }),
      );
      ({ levels } = found);
      const next = trialOf({ levels, sizes: sizesOf(found.end) }, found.rmsLevels);
      const growthOf = (force: keyof Sizes): number => Math.abs(Math.log(next.sizes[force] / sizes[force]));
      const growth = growthOf("srp") + growthOf("drag");
      if ((areAlike(next.choices, choices) && growth < 0.3) || round === MOST_ROUNDS) return next;
      ({ choices, sizes } = next);
    }
  };
  const better = (a: Trial, b: Trial): Trial => (b.score > a.score ? b : a);
  // Levels that are far too low call every record an outlier or every segment a burn, and then fit what is left.
  // So higher ones are tried too, and those that would need no such events.
  let best = refined(
    ofFirstPass ? { ...start, choices: choicesOf(ofFirstPass).slice(skipped) } : trialOf(start),
  );
  const count = (trial: Trial): number =>
    trial.choices.filter(({ isOutlier, burn }) => isOutlier || burn).length;
  if (ofFirstPass && count(best) > recent.length / 10) {
    const raised = trialOf({
      ...start,
      levels: new Map(names.map((name) => [name, 6 * priorOf(name).median])),
    });
    best = better(best, refined(raised));
  }
  const hasManyOutliers = best.choices.filter(({ isOutlier }) => isOutlier).length > recent.length / 5;
  if (hasManyOutliers || best.choices.some(({ burn }) => burn))
    best = better(
      best,
      refined({
        ...best,
        choices: best.choices.map(({ isOutlier }) => choiceOf({ isOutlier: isOutlier && !hasManyOutliers })),
      }),
    );
  const { sizes } = best;
  const hypotheses = skipped > 0 ? filter(nodes, settingsOf(prior, best.levels, sizes)) : best.hypotheses;
  return { levels: best.levels, rmsLevels: best.rmsLevels, sizes, hypotheses };
}
