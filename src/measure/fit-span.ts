// An element set is a least-squares fit over a span of days. Of a motion that SGP4 lacks, it takes up the mean in each element;
// and in the time a straight line, or a parabola if B* is fitted too. It is out by the rest.
import { DAY_S } from "../astro/constants.js";
import { tabulated } from "../astro/linear-algebra.js";
import { sum } from "../astro/statistics.js";

export interface FitSpan {
  readonly halfS: number;
  /** From the span's middle to the epoch. Only the timing allows for it, since it hardly moves the mean of a monthly wave. */
  readonly lagS: number;
  readonly hasDrag: boolean;
}

/**
 * No set states its span. One with B* has a shorter one, if its period is under `shortBelowS`. Drag shortens it further, by the root
 * of two where B* takes `dragS` off five days. scripts/validation/filter-constants.ts tests these by likelihood.
 */
export const FIT_SPANS = { days: 25, shortDays: 15, shortBelowS: 16 * 3600, dragS: 5.5, farDays: 6 };
/** SGP4 cannot follow the Moon's pull on a longer period for weeks. */
export const FAR_PERIOD_S = 1.5 * DAY_S;
/**
 * Today's sets are fitted to a prediction, round their epochs, and give B* as 0 if it is not fitted. Older ones were fitted
 * to the tracking itself, which ends at their epochs, and give this value.
 */
const OLDER_BSTAR = 1e-4;

/** `decayPerS2` times the square of a time is how much later B* makes the perigee then. */
export function fitSpanOf(periodS: number, bstar: number, decayPerS2: number): FitSpan {
  const { days, shortDays, shortBelowS, dragS, farDays } = FIT_SPANS;
  const isOlder = bstar === OLDER_BSTAR;
  const hasDrag = bstar !== 0 && !isOlder;
  if (periodS >= FAR_PERIOD_S) return { halfS: (farDays * DAY_S) / 2, lagS: 0, hasDrag };
  const decayS = hasDrag ? Math.abs(decayPerS2) * (5 * DAY_S) ** 2 : 0;
  const ownDays = (hasDrag && periodS < shortBelowS ? shortDays : days) / Math.sqrt(1 + decayS / dragS);
  const halfS = (ownDays * DAY_S) / 2;
  return { halfS, lagS: isOlder ? halfS : 0, hasDrag };
}

/** What a set is out by. */
export interface SetError {
  /** In its perigee's six coordinates. */
  readonly perigee: readonly number[];
  /** In the time of its next revolutions, and in what B* adds to that. */
  readonly spacingS: number;
  readonly decayS: number;
}

/** The coefficients of a polynomial in the seconds from the epoch. */
type Parabola = readonly [number, number, number];

/** One in the seconds from `middleS`, likewise. */
const shifted = ([value, slope, curve]: Parabola, middleS: number): Parabola => [
  value - slope * middleS + curve * middleS ** 2,
  slope - 2 * curve * middleS,
  curve,
];

/** The mean of cos(rate t) over the span. */
export const meanOfWave = (rateRadS: number, { halfS }: FitSpan): number =>
  Math.sin(rateRadS * halfS) / (rateRadS * halfS);

/** What the timing takes up of Re(amplitude exp(i rate t)). A wave's Legendre series has the spherical Bessel functions for coefficients. */
export function fitToWave(real: number, imaginary: number, rateRadS: number, span: FitSpan): Parabola {
  const { halfS, lagS, hasDrag } = span;
  const [cos, sin] = [Math.cos(rateRadS * lagS), Math.sin(rateRadS * lagS)];
  const [even, odd] = [real * cos + imaginary * sin, real * sin - imaginary * cos];
  const x = rateRadS * halfS;
  const j0 = meanOfWave(rateRadS, span);
  const j1 = (j0 - Math.cos(x)) / x;
  const second = hasDrag ? -5 * ((3 * j1) / x - j0) * even : 0;
  return shifted([j0 * even - second / 2, (3 * j1 * odd) / halfS, (1.5 * second) / halfS ** 2], -lagS);
}

/** The mean over a span, of anything that is known at these evenly spaced times. It takes in at least three. */
export function averageOver(
  timesS: readonly number[],
  halfS: number,
  middleS = 0,
): (valueAt: (k: number) => number) => number {
  const stepS = timesS[1] - timesS[0];
  const weights = tabulated(timesS.length, (k) =>
    Math.max(0, Math.min(1, (Math.max(halfS, stepS) - Math.abs(timesS[k] - middleS)) / stepS + 0.5)),
  );
  const total = sum(weights);
  return (valueAt) => weights.reduce((part, weight, k) => part + weight * valueAt(k), 0) / total;
}

/** What the timing takes up of values at such times. */
export function fitToSamples(timesS: readonly number[], values: readonly number[], span: FitSpan): Parabola {
  const meanOf = averageOver(timesS, span.halfS, -span.lagS);
  const slopeOn = (basisAt: (k: number) => number): number =>
    meanOf((k) => basisAt(k) * values[k]) / meanOf((k) => basisAt(k) ** 2);
  const middleS = meanOf((k) => timesS[k]);
  const line = (k: number): number => timesS[k] - middleS;
  const meanSquare = meanOf((k) => line(k) ** 2);
  const curve = span.hasDrag ? slopeOn((k) => line(k) ** 2 - meanSquare) : 0;
  return shifted([meanOf((k) => values[k]) - curve * meanSquare, slopeOn(line), curve], middleS);
}

/** From what the set takes up of a motion, and that motion itself at the epoch and `laterS` on. */
export function timingErrors(
  [value, slope, curve]: Parabola,
  nowS: number,
  thenS: number,
  laterS: number,
): { timeS: number; spacingS: number; decayS: number } {
  const decayS = curve * laterS ** 2;
  return { timeS: value - nowS, spacingS: slope * laterS + decayS - (thenS - nowS), decayS };
}
