// The likeliest noise levels, by BFGS (Nocedal and Wright, Numerical Optimization, 6.1).
import { innerProduct, plus, symmetricTimes, tabulated, zeros } from "../../astro/linear-algebra.js";
import { largest } from "../../astro/statistics.js";
import { stepsOf, type FilterSettings, type Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { levelOf, logPriorOf, priorOf, type Levels } from "./level-priors.js";
import { scoresOf } from "./level-scores.js";
import { filterUnder } from "./multiple-hypotheses.js";
import { thinned, type Explained } from "./thinning.js";

/** The search ends when a step would gain less than this in the logarithm of the posterior. */
const LEAST_GAIN = 0.05;
const MOST_STEPS = 25;
/** In the logarithm of a level. */
const LONGEST_STEP = 1.5;

export interface FoundLevels {
  /** The likeliest. */
  readonly levels: Levels;
  /** The root of each one's mean square, which is the larger the less the data tell it. */
  readonly rmsLevels: Levels;
  /** The last state that the likeliest give. */
  readonly end: Gaussian;
}

/** The named levels, under one hypothesis. */
export function bestLevels(
  explained: Explained,
  start: Levels,
  names: readonly string[],
  settingsFor: (levels: Levels) => FilterSettings,
): FoundLevels {
  const { nodes, choices } = thinned(explained);
  const trialAt = (levels: Levels): { levels: Levels; hypothesis: Hypothesis; score: number } => {
    const hypothesis = filterUnder(nodes, choices, settingsFor(levels));
    return { levels, hypothesis, score: hypothesis.logWeight + logPriorOf(levels, names).value || -Infinity };
  };
  let best = trialAt(start);
  let [inverseHessian, lastGradient, step, logVariances]: number[][] = [[], [], [], []];
  for (let count = 0; count < MOST_STEPS; count++) {
    const { levels } = best;
    const scores = scoresOf(nodes, stepsOf(best.hypothesis), settingsFor(levels));
    const { slopes } = logPriorOf(levels, names);
    const gradient = tabulated(
      names.length,
      (k) => scores.of(names[k]).explained - scores.of(names[k]).expected + slopes[k],
    );
    logVariances = tabulated(names.length, (k) => {
      const { explained, expected } = scores.of(names[k]);
      return 1 / (explained + expected + priorOf(names[k]).spread ** -2);
    });
    if (count === 0) {
      inverseHessian = zeros(names.length ** 2);
      logVariances.forEach((variance, k) => (inverseHessian[k * (names.length + 1)] = variance));
    } else updateBfgs(inverseHessian, step, plus(lastGradient, -1, gradient));
    step = symmetricTimes(inverseHessian, gradient);
    if (!(innerProduct(step, gradient) / 2 > LEAST_GAIN)) break;
    let scale = Math.min(1, LONGEST_STEP / largest(step.map(Math.abs)));
    const along = (): typeof best =>
      trialAt(
        new Map([
          ...levels,
          ...names.map((name, k) => [name, levelOf(levels, name) * Math.exp(scale * step[k])] as const),
        ]),
      );
    let next = along();
    if (!(next.score > best.score)) next = ((scale /= 3), along());
    if (!(next.score > best.score)) break;
    [best, lastGradient, step] = [next, gradient, tabulated(step.length, (k) => scale * step[k])];
  }
  const { levels, hypothesis } = best;
  // Laplace's approximation makes each level log-normal.
  const rmsLevels = new Map(
    names.map((name, k) => [name, levelOf(levels, name) * Math.exp(logVariances[k])]),
  );
  return { levels, rmsLevels, end: hypothesis.filtered };
}

/** Equation 6.17, in place. `fall` is by how much the step lowered the gradient. */
function updateBfgs(inverse: number[], step: readonly number[], fall: readonly number[]): void {
  const curvature = innerProduct(step, fall);
  if (!(curvature > 0)) return;
  const image = symmetricTimes(inverse, fall);
  const factor = 1 + innerProduct(fall, image) / curvature;
  for (let i = 0; i < step.length; i++)
    for (let j = 0; j < step.length; j++)
      inverse[i * step.length + j] +=
        (factor * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
}
