import { quantile as interpolated } from "d3-array";

export { group as groupBy } from "d3-array";

// d3-array's sum, mean, min and max pass over NaN, which would hide a fault. These let it through.
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;
export const rms = (values: readonly number[]): number =>
  Math.sqrt(mean(values.map((value) => value * value)));

// Math.max(...values) overflows the stack on a long list.
export const largest = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.max(a, b), -Infinity);
export const smallest = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.min(a, b), Infinity);

/** The value that `fraction` of the list lies below, interpolated. */
export function quantile(values: readonly number[], fraction: number): number {
  return interpolated(values, fraction) ?? NaN;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** The standard deviation of zero-mean Gaussian values, from their median size: blunders do not move it. */
export const robustSigma = (values: readonly number[]): number => 1.4826 * median(values.map(Math.abs));

/** The least-squares straight line. Its slope is 0 if all x are the same. */
export function fitLine(x: readonly number[], y: readonly number[]): { slope: number; intercept: number } {
  const meanX = mean(x);
  const spread = sum(x.map((value) => (value - meanX) ** 2));
  const slope = spread > 0 ? sum(x.map((value, i) => (value - meanX) * y[i])) / spread : 0;
  return { slope, intercept: mean(y) - slope * meanX };
}

/** The values that are there. */
export function present<T>(values: readonly (T | null | undefined)[]): T[] {
  return values.filter((value): value is T => value != null);
}

/** A statistic of the values that are there, or null if there are none. */
export function orNull(
  statistic: (values: readonly number[]) => number,
  values: readonly (number | null | undefined)[],
): number | null {
  const numbers = present(values);
  return numbers.length > 0 ? statistic(numbers) : null;
}

/** To so many significant figures, and never -0. */
export const digits = (value: number, count: number): number => Number(value.toPrecision(count)) + 0;

export const threeFigures = (value: number): number => digits(value, 3);
