// The fixed-interval smoother, in the form that inverts no matrix: Durbin and Koopman, Time Series Analysis by State
// Space Methods, sections 4.4 and 6.4.
import { innerProduct, plus, symmetricTimes, zeros } from "../../astro/vector.js";
import { transposeTimes, type Transition } from "../../propagate/partials/perigee-transition.js";
import type { Gaussian, Update } from "./kalman.js";

/** One step of a filter's run: the time update to a node, and the measurement updates there. */
export interface FilterStep {
  readonly transition: Transition | null;
  readonly updates: readonly Update[];
  readonly filtered: Gaussian;
}

/** The estimate at each step, given all the steps. The covariances are as filtered unless `withCovariance`. */
export function smooth(steps: readonly FilterStep[], withCovariance: boolean): Gaussian[] {
  const size = steps[0].filtered.mean.length;
  const smoothed: Gaussian[] = [];
  // The book's r and N: the gradient and the curvature of the later measurements' log-likelihood.
  let gradient = zeros(size);
  let curvature = zeros(size * size);
  for (let k = steps.length - 1; k >= 0; k--) {
    const { transition, updates, filtered } = steps[k];
    const { mean, covariance } = filtered;
    smoothed[k] = {
      mean: plus(mean, 1, symmetricTimes(covariance, gradient)),
      covariance: withCovariance
        ? plus(
            covariance,
            -1,
            congruence(curvature, size, (column) => symmetricTimes(covariance, column)),
          )
        : covariance,
    };
    for (const { partials, gain, innovation, variance } of updates.toReversed()) {
      gradient = plus(gradient, innovation / variance - innerProduct(gain, gradient), partials);
      if (!withCovariance) continue;
      // N = H' H / S + (I - K H)' N (I - K H).
      const byGain = symmetricTimes(curvature, gain);
      const own = 1 / variance + innerProduct(gain, byGain);
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          curvature[i * size + j] += partials[i] * (own * partials[j] - byGain[j]) - byGain[i] * partials[j];
    }
    if (!transition) continue;
    gradient = transposeTimes(transition, gradient);
    if (withCovariance)
      curvature = congruence(curvature, size, (column) => transposeTimes(transition, column));
  }
  return smoothed;
}

/** A M A', for a symmetric M and the function that multiplies a vector by A. */
function congruence(
  matrix: readonly number[],
  size: number,
  multiply: (vector: number[]) => number[],
): number[] {
  const timesTransposed = (rows: readonly number[]): number[] => {
    const product = zeros(size * size);
    for (let j = 0; j < size; j++) {
      const column = multiply(rows.slice(j * size, (j + 1) * size));
      for (let i = 0; i < size; i++) product[i * size + j] = column[i];
    }
    return product;
  };
  return timesTransposed(timesTransposed(matrix));
}
