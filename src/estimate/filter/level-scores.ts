// The likelihood's gradient by every noise level at once, from the smoother's own recursions (Koopman and Shephard,
// Biometrika 79, 1992).
import { innerProduct } from "../../astro/linear-algebra.js";
import type { Transition } from "../../propagate/partials/perigee-transition.js";
import { BLOCK, movesOrbit, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import { isRaisedBySurge, SURGE } from "./event-priors.js";
import type { FilterRow } from "./filter-row.js";
import { noiseVariance, type FilterSettings, type Hypothesis } from "./hypothesis.js";
import type { Update } from "./kalman.js";
import type { Levels } from "./level-priors.js";
import type { FilterNode } from "./nodes.js";
import { PROCESSES, startSigmasOf, STATE_SIZE, TWIN_CORRELATIONS } from "./noise-levels.js";
import { Adjoint } from "./smoother.js";

/** r' Q r and the trace of N Q, where Q is a level's part of the noise. The gradient by its logarithm is their difference. */
interface Score {
  explained: number;
  expected: number;
}

const WHITE_LEVELS = [
  { source: "atPerigeeMS", level: "atPerigee" },
  { source: "atApogeeMS", level: "atApogee" },
  { source: "dragM2Kg", level: "dragDaily" },
] as const;

/** The sums so far, on the way back from the last record. */
class Scores {
  private readonly adjoint = new Adjoint(STATE_SIZE, true);
  private readonly byLevel = new Map<string, Score>();

  of(level: string): Score {
    let score = this.byLevel.get(level);
    if (!score) this.byLevel.set(level, (score = { explained: -0, expected: -0 }));
    return score;
  }

  throughUpdate(update: Update, row: FilterRow, levels: Levels): void {
    const { error, precision } = this.adjoint.through(update);
    if (row.level === null) return;
    // The heavy tails have widened the noise of a far innovation.
    const widened = update.variance * (1 - innerProduct(update.gain, update.partials));
    const own = widened * (1 - row.variance / noiseVariance(row, levels));
    const score = this.of(row.level);
    score.explained += own * error * error;
    score.expected += own * precision;
  }

  throughSegment(transition: Transition, { driftSigmas, white }: ProcessNoise, isSurge: boolean): void {
    const factor = isSurge ? SURGE.varianceFactor : 1;
    for (let p = 0; p < PROCESSES.length; p++) {
      const { level, driftLevel = level } = PROCESSES[p];
      const variance = factor * driftSigmas[p] ** 2;
      this.addBlock(driftLevel, transition.byDrift[p], variance, ORBIT_SIZE + p);
      this.addTwins(p, variance * transition.withPrevious[p]);
    }
    for (const { source, level } of WHITE_LEVELS) {
      const variance = (isRaisedBySurge(source) ? factor : 1) * white[source] ** 2;
      this.addBlock(level, transition.byWhiteNoise[source], variance, 0);
    }
    this.adjoint.back(transition);
  }

  throughStart(sigmas: readonly number[]): void {
    for (let p = 0; p < PROCESSES.length; p++) {
      this.addEntry(PROCESSES[p].level, sigmas[p] ** 2, ORBIT_SIZE + p, ORBIT_SIZE + p);
      this.addTwins(p, sigmas[p] ** 2 * TWIN_CORRELATIONS[p]);
    }
  }

  /** For a process's covariance with the one before it. Twins have one level. */
  private addTwins(p: number, covariance: number): void {
    if (covariance !== 0)
      this.addEntry(PROCESSES[p].level, 2 * covariance, ORBIT_SIZE + p, ORBIT_SIZE + p - 1);
  }

  private addEntry(level: string, covariance: number, row: number, column: number): void {
    const { gradient, curvature } = this.adjoint;
    const score = this.of(level);
    score.explained += covariance * gradient[row] * gradient[column];
    score.expected += covariance * curvature[row * STATE_SIZE + column];
  }

  private addBlock(level: string, block: readonly number[], variance: number, place: number): void {
    if (!movesOrbit(block)) return this.addEntry(level, variance * block[BLOCK * BLOCK - 1], place, place);
    const { gradient, curvature } = this.adjoint;
    let explained = 0;
    let expected = 0;
    // The block is symmetric, so each entry below the diagonal counts twice.
    for (let i = 0; i < BLOCK; i++) {
      const row = i < ORBIT_SIZE ? i : place;
      let byGradient = (block[i * BLOCK + i] * gradient[row]) / 2;
      expected += (block[i * BLOCK + i] * curvature[row * STATE_SIZE + row]) / 2;
      for (let j = 0; j < i; j++) {
        byGradient += block[i * BLOCK + j] * gradient[j];
        expected += block[i * BLOCK + j] * curvature[row * STATE_SIZE + j];
      }
      explained += byGradient * gradient[row];
    }
    const score = this.of(level);
    score.explained += 2 * variance * explained;
    score.expected += 2 * variance * expected;
  }
}

export function scoresOf(
  nodes: readonly FilterNode[],
  steps: readonly Hypothesis[],
  { noise, levels }: FilterSettings,
): Pick<Scores, "of"> {
  const scores = new Scores();
  for (let k = steps.length - 1; k >= 0; k--) {
    const { updates, transition, choice } = steps[k];
    const { rows } = nodes[k];
    // An outlier makes no updates, but for the first record's shape, which comes last.
    for (let n = 1; n <= updates.length; n++)
      scores.throughUpdate(updates[updates.length - n], rows[rows.length - n], levels);
    if (transition) scores.throughSegment(transition, noise, choice.isSurge);
    else scores.throughStart(startSigmasOf(noise, levels));
  }
  return scores;
}
