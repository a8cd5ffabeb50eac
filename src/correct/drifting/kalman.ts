// The Kalman filter's measurement step and the smoother that goes with it, in the form that inverts no matrix:
// Durbin and Koopman, Time Series Analysis by State Space Methods, sections 4.4 and 6.4.
import { plus, zeros } from "../../astro/lists.js";
import { ORBIT_SIZE } from "../../propagate/drift/perigee-state.js";
import { type Transition } from "../../propagate/drift/transition.js";

export interface Gaussian {
  readonly mean: number[];
  /** Row by row. */
  readonly covariance: number[];
}

/** What one scalar measurement did, which the smoother needs again. */
export interface Update {
  readonly partials: readonly number[];
  /** P h. */
  readonly gain: readonly number[];
  readonly innovation: number;
  /** h' P h + R. */
  readonly variance: number;
}

export function dotted(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** A symmetric matrix times a vector, which is mostly zeros. */
export function times(matrix: readonly number[], vector: readonly number[]): number[] {
  const size = vector.length;
  const product = zeros(size);
  for (let j = 0; j < size; j++) {
    const factor = vector[j];
    if (factor !== 0) for (let i = 0; i < size; i++) product[i] += factor * matrix[j * size + i];
  }
  return product;
}

/** Changes the estimate in place. */
export function applyUpdate({ mean, covariance }: Gaussian, { gain, innovation, variance }: Update): void {
  const size = mean.length;
  const inverse = 1 / variance;
  for (let i = 0; i < size; i++) {
    mean[i] += gain[i] * innovation * inverse;
    for (let j = 0; j <= i; j++)
      covariance[j * size + i] = covariance[i * size + j] -= gain[i] * gain[j] * inverse;
  }
}

/** One step of a filter's run: the move to an observation, and what was measured there. */
export interface FilterStep {
  readonly transition: Transition | null;
  readonly updates: readonly Update[];
  readonly filtered: Gaussian;
}

/** The estimate at each step, given all the steps. The covariances are as filtered unless `withCovariance`. */
export function smooth(steps: readonly FilterStep[], withCovariance: boolean): Gaussian[] {
  const size = steps[0].filtered.mean.length;
  const smoothed: Gaussian[] = [];
  // The book's r and N: the slope and the curvature of the later measurements' log-likelihood.
  let slope = zeros(size);
  let curvature = zeros(size * size);
  for (let k = steps.length - 1; k >= 0; k--) {
    const { transition, updates, filtered } = steps[k];
    const { mean, covariance } = filtered;
    smoothed[k] = {
      mean: plus(mean, 1, times(covariance, slope)),
      covariance: withCovariance
        ? plus(
            covariance,
            -1,
            sandwiched(curvature, size, (column) => times(covariance, column)),
          )
        : covariance,
    };
    for (const { partials, gain, innovation, variance } of updates.toReversed()) {
      slope = plus(slope, (innovation - dotted(gain, slope)) / variance, partials);
      if (!withCovariance) continue;
      const bent = times(curvature, gain);
      const own = 1 + dotted(gain, bent) / variance;
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          curvature[i * size + j] +=
            (partials[i] * (own * partials[j] - bent[j]) - bent[i] * partials[j]) / variance;
    }
    if (!transition) continue;
    slope = pulledBack(transition, slope);
    if (withCovariance) curvature = sandwiched(curvature, size, (column) => pulledBack(transition, column));
  }
  return smoothed;
}

/** F' x. */
function pulledBack({ rows, decays }: Transition, vector: readonly number[]): number[] {
  const size = vector.length;
  const product = zeros(size);
  for (let j = 0; j < size; j++) {
    if (j >= ORBIT_SIZE) product[j] = vector[j] * decays[j - ORBIT_SIZE];
    for (let i = 0; i < ORBIT_SIZE; i++) product[j] += rows[i * size + j] * vector[i];
  }
  return product;
}

/** A M A', for a symmetric M and the function that multiplies a vector by A. */
function sandwiched(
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
