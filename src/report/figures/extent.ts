import { largest, quantile, smallest } from "../../astro/statistics.js";

/** The range of the values, less any so wild that they would flatten the rest. */
export function robustExtent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 0];
  const sorted = values.toSorted((a, b) => a - b);
  const trim = values.length < 5 ? 0 : Math.min(0.25, Math.max(2 / (values.length - 1), 0.1));
  const [low, high] = [quantile(sorted, trim), quantile(sorted, 1 - trim)];
  const reach = 8 * Math.max(high - low, Math.abs(low) / 4, Math.abs(high) / 4);
  const tame = values.filter((value) => value >= low - reach && value <= high + reach);
  return [smallest(tame), largest(tame)];
}
