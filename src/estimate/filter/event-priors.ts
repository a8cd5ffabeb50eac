// What may happen at a record or in the segment before it, and how often it does. scripts/validation/filter-constants.ts
// finds these numbers from dead objects' monthly sets; the comments say where those in use differ.
import { DAY_S } from "../../astro/constants.js";
import type { WhiteNoise } from "../../orbit/history.js";

/** What a hypothesis holds of one record and the segment before it. */
export interface Choice {
  readonly isOutlier: boolean;
  readonly isSurge: boolean;
  /** The size of a burn, as the white noise that would do as much over the segment. */
  readonly burn: WhiteNoise | null;
  /** The hypothesis's `recounted`, if the record is not of the perigee nearest the predicted one. */
  readonly recounted?: number;
}

/** A good record after a quiet segment, but for what is given. */
export const choiceOf = ({
  isOutlier = false,
  isSurge = false,
  burn = null,
  recounted,
}: Partial<Choice>): Choice => ({ isOutlier, isSurge, burn, recounted });
export const QUIET = choiceOf({});

/** Their chance at the usual --reject of 4. They come in runs, since each element set starts from the one before. */
export const OUTLIERS = { chance: 0.01, chanceAfterOne: 0.2 };
/** A storm, or a change in how the object tumbles. */
export const SURGE = { chancePerMonth: 0.025, varianceFactor: 12 };
/** The white noise at apogee stands for what the forces' models lack, and no storm raises it. */
export const isRaisedBySurge = (source: keyof WhiteNoise): boolean => source !== "atApogeeMS";
/**
 * A gamma prior on the rate of burns. Most objects are dead, so the first costs much, and later ones little. Dead objects alone
 * would have the rate lower still.
 */
export const BURN_RATE = { count: 0.03, spanDays: 90 };

/**
 * A good record's errors are a mixture of Gaussians. These are the wider ones: each one's share, and its variance over the usual.
 * The shape's are twice those of monthly sets, which forecasts no worse from those, and better from short histories.
 */
export const TAILS = {
  timing: [{ share: 0.05, factor: 5 }],
  shape: [
    { share: 0.06, factor: 9 },
    { share: 0.01, factor: 400 },
  ],
};

const MONTH_S = 30 * DAY_S;
/** Each component of a burn is spread over some ten factors of e, of which the data pick one or two. One off the path has three, if so many are measured. */
const LOG_BURN_SIZE_SHARE = -2;

/** What a hypothesis has held so far. */
export interface Past {
  readonly choice: Choice;
  readonly burns: number;
  readonly elapsedS: number;
}

/** It falls with the limit as a Gaussian's tail does. */
const outlierChanceAt = (rejectSigmas: number): number =>
  Math.min(0.2, OUTLIERS.chance * Math.exp((16 - rejectSigmas ** 2) / 2));

export function logChanceOf(
  { isOutlier, isSurge, burn }: Choice,
  past: Past | null,
  spanS: number,
  rejectSigmas: number,
  rowCount: number,
): number {
  const surge = SURGE.chancePerMonth * Math.min(1, spanS / MONTH_S);
  const burns =
    (spanS * (BURN_RATE.count + (past?.burns ?? 0))) /
    (BURN_RATE.spanDays * DAY_S + (past?.elapsedS ?? 0) + spanS);
  const ofSegment = burn
    ? Math.log(-Math.expm1(-burns)) +
      LOG_BURN_SIZE_SHARE * (burn.atApogeeMS > burn.atPerigeeMS / 2 ? Math.min(3, rowCount) : 1)
    : Math.log(isSurge ? surge : 1 - surge) - burns;
  const usual = outlierChanceAt(rejectSigmas);
  const outlierChance = past?.choice.isOutlier && usual > 0 ? OUTLIERS.chanceAfterOne : usual;
  return ofSegment + Math.log(isOutlier ? outlierChance : 1 - outlierChance);
}
