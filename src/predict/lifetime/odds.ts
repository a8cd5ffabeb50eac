// What the samples of a lifetime say together.
import { YEAR_S } from "../../astro/constants.js";
import { present, quantile } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import type { Outcome } from "../forecast/descent.js";
import { TAIL } from "../forecast/monte-carlo.js";

/** The chance of having come down by a time. */
export interface ReentryOdds {
  readonly time: string;
  /** From the epoch, of 365.25 days. */
  readonly years: number;
  readonly probability: number;
  /** Its 95% confidence interval, for the number of samples. */
  readonly low: number;
  readonly high: number;
}

/** The middle 95% of the perigee distances of the samples that are still up. */
export interface PerigeeRange {
  readonly time: string;
  readonly lowRadiusKm: number;
  readonly highRadiusKm: number;
}

const TAIL_SIGMAS = 1.959964;

/** Wilson's score interval (Journal of the American Statistical Association 22, 1927), which holds at 0 and 1 too. */
export function wilsonInterval(share: number, count: number): { low: number; high: number } {
  const pull = TAIL_SIGMAS ** 2 / count;
  const half = Math.sqrt(pull * (share * (1 - share) + pull / 4));
  return {
    low: share === 0 ? 0 : (share + pull / 2 - half) / (1 + pull),
    high: share === 1 ? 1 : (share + pull / 2 + half) / (1 + pull),
  };
}

/** A row for each whole year, and one for the end. Unless `isSampled`, the one life is certain. */
export function oddsByYear(
  lives: readonly Outcome[],
  isSampled: boolean,
  fromTtS: number,
  untilTtS: number,
): ReentryOdds[] {
  const span = Number(((untilTtS - fromTtS) / YEAR_S).toFixed(9));
  return Array.from({ length: Math.max(1, Math.ceil(span)) }, (_, k) => {
    const years = Math.min(k + 1, span);
    const ttS = years === span ? untilTtS : fromTtS + years * YEAR_S;
    const probability =
      lives.filter(({ descent }) => descent !== null && descent.ttS <= ttS).length / lives.length;
    const interval = isSampled
      ? wilsonInterval(probability, lives.length)
      : { low: probability, high: probability };
    return { time: formatUtc(ttS), years, probability, ...interval };
  });
}

export function perigeeBandOf(
  lives: readonly Outcome[],
  timesTtS: readonly number[],
  earthRadiusKm: number,
): PerigeeRange[] {
  return timesTtS.flatMap((ttS, k) => {
    const radiiKm = present(lives.map((life) => life.heights[k])).map(
      ({ perigeeKm }) => perigeeKm + earthRadiusKm,
    );
    if (radiiKm.length === 0) return [];
    return {
      time: formatUtc(ttS),
      lowRadiusKm: quantile(radiiKm, TAIL),
      highRadiusKm: quantile(radiiKm, 1 - TAIL),
    };
  });
}
