// The linear problem, once the segments are run: the noise levels, what happened, and the smoothed states.
import { doubles, zeros } from "../../astro/linear-algebra.js";
import { present } from "../../astro/statistics.js";
import { SHARED_ERRORS } from "../../measure/element-set-errors.js";
import { DRAG_PER_SRP, SRP_SPREAD_M2_KG, TYPICAL_SRP_M2_KG } from "../../orbit/model.js";
import { changeBetween, ORBIT_SIZE, type PerigeeState } from "../../propagate/perigee-state.js";
import { withoutEvents, type Choice } from "./event-priors.js";
import { stepsOf, type FilterSettings, type Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { bestLevels } from "./level-search.js";
import { filter } from "./multiple-hypotheses.js";
import type { FilterNode } from "./nodes.js";
import { DRIFT_LEVELS, levelOf, logPriorOf, priorOf, type Levels } from "./level-priors.js";
import {
  DRAG_LEVEL,
  DYNAMIC_SIZE,
  noiseOf,
  PROCESSES,
  SRP_LEVEL,
  startSigmasOf,
  STATE_SIZE,
  TWIN_CORRELATIONS,
} from "./noise-levels.js";

/** What is known before the first observation. */
export interface FilterPrior {
  readonly perigee: PerigeeState;
  /** Of its six coordinates. */
  readonly sigmas: readonly number[];
  /** What the user said of each force. A sigma of 0 holds it; with none, the sigma comes from the force's size. */
  readonly forces: Partial<Record<"srp" | "drag", { readonly value: number; readonly sigma?: number }>>;
  readonly rejectSigmas: number;
  readonly dragVariability: number;
}

export type Sizes = Record<"srp" | "drag", number>;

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
/** It is not tied to the other force: deep in the atmosphere, the estimate of solar pressure can be fifty times too large. */
const LEAST_SIZE_M2_KG = SRP_SPREAD_M2_KG / 20;

type Scales = Pick<NoiseEstimate, "levels" | "sizes">;
interface Trial extends NoiseEstimate {
  readonly choices: readonly Choice[];
  readonly score: number;
}

export function settingsOf(
  prior: FilterPrior,
  first: FilterNode,
  levels: Levels,
  sizes: Sizes,
): FilterSettings {
  const { srp, drag } = prior.forces;
  const noise = noiseOf(
    levels,
    {
      srp: srp?.sigma === 0 ? 0 : sizes.srp,
      drag: drag?.sigma === 0 ? 0 : sizes.drag,
    },
    prior.dragVariability,
  );
  const mean = [...changeBetween(first.reference, prior.perigee), ...PROCESSES.map(() => 0)];
  const sigmas = [...prior.sigmas, ...startSigmasOf(noise, levels)];
  mean[SRP_LEVEL] = srp?.value ?? TYPICAL_SRP_M2_KG;
  mean[DRAG_LEVEL] = drag?.value ?? DRAG_PER_SRP * sizes.srp;
  sigmas[SRP_LEVEL] = srp?.sigma ?? Math.max(sigmas[SRP_LEVEL], SRP_SPREAD_M2_KG);
  sigmas[DRAG_LEVEL] =
    drag?.sigma ?? Math.max(sigmas[DRAG_LEVEL], mean[DRAG_LEVEL] * levelOf(levels, "dragLevel"));
  const covariance = zeros(STATE_SIZE ** 2);
  sigmas.forEach((sigma, k) => (covariance[k * STATE_SIZE + k] = sigma * sigma));
  TWIN_CORRELATIONS.forEach((correlation, p) => {
    const [own, before] = [ORBIT_SIZE + p, ORBIT_SIZE + p - 1];
    covariance[own * STATE_SIZE + before] = covariance[before * STATE_SIZE + own] =
      correlation * sigmas[own] * sigmas[before];
  });
  return { start: { mean: doubles(mean), covariance }, noise, levels, rejectSigmas: prior.rejectSigmas };
}

/** A force's level where the data show it, shrinking to the usual one where they do not. */
export function sizesOf({ mean, covariance }: Gaussian): Sizes {
  const shrunk = (k: number, usual: number): number => {
    const variance = covariance[k * STATE_SIZE + k];
    const prior = Math.max(usual ** 2, (mean[k] - usual) ** 2 - 3 * variance);
    const value = usual + ((mean[k] - usual) * prior) / (prior + variance);
    return Math.min(100, Math.max(value, Math.min(Math.sqrt(variance), usual), LEAST_SIZE_M2_KG));
  };
  const srp = shrunk(SRP_LEVEL, TYPICAL_SRP_M2_KG);
  return { srp, drag: shrunk(DRAG_LEVEL, DRAG_PER_SRP * srp) };
}

export const sourceLevelsOf = (nodes: readonly FilterNode[]): string[] => [
  ...new Set(
    nodes.flatMap(({ rows }) =>
      rows.flatMap(({ level, partials }) => [
        ...present([level]),
        ...SHARED_ERRORS.flatMap((error, k) => (partials[DYNAMIC_SIZE + k] === 0 ? [] : error.level)),
      ]),
    ),
  ),
];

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
  const assuming = ({ levels, sizes }: Scales): FilterSettings =>
    settingsOf(recentPrior, recent[0], levels, sizes);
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
      const growth =
        Math.abs(Math.log(next.sizes.srp / sizes.srp)) + Math.abs(Math.log(next.sizes.drag / sizes.drag));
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
        choices: best.choices.map(({ isOutlier }) => withoutEvents(isOutlier && !hasManyOutliers)),
      }),
    );
  const { sizes } = best;
  const hypotheses =
    skipped > 0 ? filter(nodes, settingsOf(prior, nodes[0], best.levels, sizes)) : best.hypotheses;
  return { levels: best.levels, rmsLevels: best.rmsLevels, sizes, hypotheses };
}
