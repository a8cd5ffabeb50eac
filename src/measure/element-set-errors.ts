// The errors that successive element sets share. Each set is fitted to much the same tracking as the last, which is a
// first-order Gauss-Markov process of a few days. And each has some share of the lunar terms that SGP4 leaves out, which
// sets a month apart would alias into a slow drift.
import { zeros } from "../astro/linear-algebra.js";
import type { PerigeeQuantity } from "./sigmas.js";

export interface SharedError {
  /** Null for the share of a bias, which is in every quantity. */
  readonly quantity: PerigeeQuantity | null;
  /** The name of the noise level that gives its size, as a multiple of the quantity's usual sigma. */
  readonly level: string;
  readonly memoryDays: number;
  /** Its part in the error, if not 1. */
  readonly weight?: number;
  /** Whether the noise of the one before it drives it too. */
  readonly isTwin?: boolean;
}

/**
 * A second-order process of unit variance, as the difference of two first-order ones with the same noise. Unlike either
 * it has no kinks. Without it, a dense history's smooth errors could be explained only as motion.
 */
function secondOrder(
  quantity: PerigeeQuantity,
  level: string,
  shortDays: number,
  longDays: number,
): SharedError[] {
  const weightOf = (days: number): number =>
    Math.sqrt(days * (longDays + shortDays)) / (longDays - shortDays);
  return [
    { quantity, level, memoryDays: longDays, weight: weightOf(longDays) },
    { quantity, level, memoryDays: shortDays, weight: -weightOf(shortDays), isTwin: true },
  ];
}

/**
 * The first two are how far the share of each error of `ElementSetBias` is from the usual one. The others' memories are where
 * the autocorrelation of daily sets' residuals falls to 1/e. scripts/validation/filter-constants.ts tests them by likelihood.
 */
export const SHARED_ERRORS: readonly SharedError[] = [
  { quantity: null, level: "lunarShare", memoryDays: 1000 },
  { quantity: null, level: "shortSpanShare", memoryDays: 1000 },
  { quantity: "time", level: "sharedTime", memoryDays: 5 },
  ...secondOrder("time", "smoothTime", 3, 6),
  { quantity: "radius", level: "sharedRadius", memoryDays: 20 },
  { quantity: "along", level: "sharedAlong", memoryDays: 10 },
];

/** The partials of one of a set's quantities by each of the shared errors. `biases` are the whole of each. */
export function sharedPartials(
  quantity: PerigeeQuantity | "spacing",
  sigma: number,
  biases: readonly number[],
): number[] {
  const partials = zeros(SHARED_ERRORS.length);
  for (let k = 0; k < partials.length; k++) {
    const { quantity: own, weight = 1 } = SHARED_ERRORS[k];
    if (own === quantity) partials[k] = weight * sigma;
    else if (k < biases.length) partials[k] = biases[k];
  }
  return partials;
}
