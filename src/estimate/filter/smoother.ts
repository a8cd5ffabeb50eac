// The fixed-interval smoother, in the form that inverts no matrix: Durbin and Koopman, Time Series Analysis by State
// Space Methods, sections 4.4 and 6.4.
import { innerProduct, mirrored, plus, symmetricTimes, zeros } from "../../astro/linear-algebra.js";
import {
  transposeCongruence,
  transposeTimes,
  type Transition,
} from "../../propagate/partials/perigee-transition.js";
import type { Gaussian, Update } from "./kalman.js";

/** One step of a filter's run: the time update to a node, and the measurement updates there. */
export interface FilterStep {
  readonly transition: Transition | null;
  readonly updates: readonly Update[];
  readonly filtered: Gaussian;
}

/** The book's r and N: the gradient and the curvature of the later measurements' log-likelihood, carried backwards. */
export class Adjoint {
  gradient: number[];
  curvature: number[];

  constructor(
    private readonly size: number,
    private readonly hasCurvature: boolean,
  ) {
    this.gradient = zeros(size);
    this.curvature = zeros(size * size);
  }

  /** Back through one measurement update. It gives the book's u and D: the smoothing error, and its variance. */
  through({ partials, gain, innovation, variance }: Update): { error: number; precision: number } {
    const { size, gradient, curvature } = this;
    const error = innovation / variance - innerProduct(gain, gradient);
    for (let i = 0; i < size; i++) gradient[i] += error * partials[i];
    if (!this.hasCurvature) return { error, precision: NaN };
    // N = H' H / S + (I - K H)' N (I - K H). Most of H is zero.
    const byGain = symmetricTimes(curvature, gain);
    const precision = 1 / variance + innerProduct(gain, byGain);
    for (let i = 0; i < size; i++) {
      if (partials[i] === 0) continue;
      for (let j = 0; j < size; j++) {
        const term = partials[i] * ((precision * partials[j]) / 2 - byGain[j]);
        curvature[i * size + j] += term;
        curvature[j * size + i] += term;
      }
    }
    return { error, precision };
  }

  /** Back through one time update. */
  back(transition: Transition): void {
    this.gradient = transposeTimes(transition, this.gradient);
    if (this.hasCurvature) this.curvature = transposeCongruence(transition, this.curvature);
  }
}

/** The estimate at each step, given all the steps. The covariances are as filtered unless `withCovariance`. */
export function smooth(steps: readonly FilterStep[], withCovariance: boolean): Gaussian[] {
  const size = steps[0].filtered.mean.length;
  const smoothed: Gaussian[] = [];
  const adjoint = new Adjoint(size, withCovariance);
  for (let k = steps.length - 1; k >= 0; k--) {
    const {
      transition,
      updates,
      filtered: { mean, covariance },
    } = steps[k];
    smoothed[k] = {
      mean: plus(mean, 1, symmetricTimes(covariance, adjoint.gradient)),
      covariance: withCovariance ? smoothedCovariance(covariance, adjoint.curvature, size) : covariance,
    };
    for (const update of updates.toReversed()) adjoint.through(update);
    if (transition) adjoint.back(transition);
  }
  return smoothed;
}

/** P - P N P, for symmetric matrices. */
function smoothedCovariance(
  filtered: readonly number[],
  curvature: readonly number[],
  size: number,
): number[] {
  const smoothed = filtered.slice();
  for (let i = 0; i < size; i++) {
    const image = symmetricTimes(curvature, filtered.slice(i * size, (i + 1) * size));
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += image[k] * filtered[j * size + k];
      smoothed[i * size + j] -= total;
    }
  }
  return mirrored(smoothed, size);
}
