// The likeliest noise levels. The smoother's own recursions give the likelihood's gradient by every variance at once
// (Koopman and Shephard, Biometrika 79, 1992), and BFGS climbs it (Nocedal and Wright, Numerical Optimization, 6.1).
import { innerProduct, plus, symmetricTimes, zeros } from "../../astro/linear-algebra.js";
import { largest } from "../../astro/statistics.js";
import type { WhiteNoise } from "../../orbit/history.js";
import { BLOCK, movesOrbit } from "../../propagate/partials/process-noise.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import { isRaisedBySurge, SURGE } from "./event-priors.js";
import { noiseVariance, stepsOf, type FilterSettings, type Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { filterUnder } from "./multiple-hypotheses.js";
import type { FilterNode } from "./nodes.js";
import { levelOf, logPriorOf, priorOf, type Levels } from "./level-priors.js";
import { PROCESSES, startSigmasOf, STATE_SIZE, TWIN_CORRELATIONS } from "./noise-levels.js";
import { Adjoint } from "./smoother.js";
import { thinned, type Explained } from "./thinning.js";

/** For each level, r' Q r and the trace of N Q, where Q is its part of the noise. The gradient by its logarithm is their difference. */
type Scores = Map<string, { explained: number; expected: number }>;

const WHITE_LEVELS = { atPerigeeMS: "atPerigee", atApogeeMS: "atApogee", dragM2Kg: "dragDaily" } as const;

function scoresOf(
  nodes: readonly FilterNode[],
  steps: readonly Hypothesis[],
  { noise, levels }: FilterSettings,
): Scores {
  const scores: Scores = new Map();
  const add = (name: string, explained: number, expected: number): void => {
    const own = scores.get(name);
    if (!own) return void scores.set(name, { explained, expected });
    own.explained += explained;
    own.expected += expected;
  };
  const adjoint = new Adjoint(STATE_SIZE, true);
  const addBlock = (name: string, block: readonly number[], variance: number, place: number): void => {
    const { gradient, curvature } = adjoint;
    let explained = 0;
    let expected = 0;
    for (let i = movesOrbit(block) ? 0 : ORBIT_SIZE; i < BLOCK; i++) {
      const row = i < ORBIT_SIZE ? i : place;
      for (let j = 0; j < BLOCK; j++) {
        const column = j < ORBIT_SIZE ? j : place;
        explained += block[i * BLOCK + j] * gradient[row] * gradient[column];
        expected += block[i * BLOCK + j] * curvature[row * STATE_SIZE + column];
      }
    }
    add(name, variance * explained, variance * expected);
  };
  for (let k = steps.length - 1; k >= 0; k--) {
    const { updates, transition, choice } = steps[k];
    // An outlier makes no updates, but for the first record's shape, which comes last.
    const rows = nodes[k].rows.slice(nodes[k].rows.length - updates.length);
    for (let n = updates.length - 1; n >= 0; n--) {
      const { error, precision } = adjoint.through(updates[n]);
      const { level, variance } = rows[n];
      if (level === null) continue;
      // The heavy tails have widened the noise of a far innovation.
      const { gain, partials, variance: total } = updates[n];
      const own =
        total * (1 - innerProduct(gain, partials)) * (1 - variance / noiseVariance(rows[n], levels));
      add(level, own * error * error, own * precision);
    }
    const factor = choice.isSurge ? SURGE.varianceFactor : 1;
    const sigmas = transition ? noise.driftSigmas : startSigmasOf(noise, levels);
    PROCESSES.forEach(({ level, driftLevel }, p) => {
      const [variance, place] = [sigmas[p] ** 2, ORBIT_SIZE + p];
      if (!transition)
        add(
          level,
          variance * adjoint.gradient[place] ** 2,
          variance * adjoint.curvature[place * (STATE_SIZE + 1)],
        );
      else addBlock(driftLevel ?? level, transition.byDrift[p], factor * variance, place);
      // Twins have one level.
      const shared = 2 * factor * variance * (transition?.withPrevious ?? TWIN_CORRELATIONS)[p];
      const { gradient, curvature } = adjoint;
      if (shared !== 0)
        add(
          level,
          shared * gradient[place] * gradient[place - 1],
          shared * curvature[place * STATE_SIZE + place - 1],
        );
    });
    if (!transition) continue;
    for (const key of Object.keys(WHITE_LEVELS) as (keyof WhiteNoise)[]) {
      const variance = (isRaisedBySurge(key) ? factor : 1) * noise.white[key] ** 2;
      addBlock(WHITE_LEVELS[key], transition.byWhiteNoise[key], variance, 0);
    }
    adjoint.back(transition);
  }
  return scores;
}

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
    const parts = names.map((name) => scores.get(name) ?? { explained: 0, expected: 0 });
    const gradient = logPriorOf(levels, names).slopes.map(
      (slope, k) => parts[k].explained - parts[k].expected + slope,
    );
    logVariances = parts.map(
      ({ explained, expected }, k) => 1 / (explained + expected + priorOf(names[k]).spread ** -2),
    );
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
    [best, lastGradient, step] = [next, gradient, step.map((value) => scale * value)];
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
