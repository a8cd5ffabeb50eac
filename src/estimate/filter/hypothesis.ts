// One hypothesis about the observations, and the Kalman filter's two steps under it.
import { DAY_S, TWO_PI } from "../../astro/constants.js";
import { innerProduct, plus, symmetricTimes } from "../../astro/linear-algebra.js";
import type { WhiteNoise } from "../../orbit/history.js";
import { propagatedCovariance, propagatedState } from "../../propagate/partials/perigee-transition.js";
import { addProcessNoise, whiteNoiseFor, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { changeBetween, ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { applyUpdate, updateOf, type Gaussian, type Update } from "./kalman.js";
import type { FilterRow } from "./linearise.js";
import { forcedOffsets, type FilterNode, type Segment } from "./nodes.js";
import { levelOf, type Levels } from "./noise-levels.js";
import type { FilterStep } from "./smoother.js";

/** What a hypothesis holds of one record and the segment before it. */
export interface Choice {
  readonly isOutlier: boolean;
  readonly isSurge: boolean;
  /** The size of a burn, as the white noise that would do as much over the segment. */
  readonly burn: WhiteNoise | null;
  /** The hypothesis's `recounted`, if the record is not of the perigee nearest the predicted one. */
  readonly recounted?: number;
}

/** A hypothesis, up to one node. */
export interface Hypothesis extends FilterStep {
  readonly before: Hypothesis | null;
  readonly choice: Choice;
  readonly logWeight: number;
  /** How many more revolutions the segment has in this hypothesis than in its own run. */
  readonly recounted: number;
  readonly burns: number;
  readonly elapsedS: number;
  /** The state predicted by the records before this one. */
  readonly predicted: Gaussian;
}

/** All that the filter takes as known. */
export interface FilterSettings {
  readonly start: Gaussian;
  readonly noise: ProcessNoise;
  readonly levels: Levels;
  /** The chance that a record is an outlier. */
  readonly outlierShare: number;
}

export const QUIET: Choice = { isOutlier: false, isSurge: false, burn: null };
export const withoutEvents = (isOutlier: boolean): Choice => ({ isOutlier, isSurge: false, burn: null });
/** Outliers come in runs, since each element set starts from the one before. */
const OUTLIER_AFTER_OUTLIER = 0.35;
const MONTH_S = 30 * DAY_S;
/** A storm, or a change in how the object tumbles. */
export const SURGE = { chancePerMonth: 0.03, varianceFactor: 25 };
/** A gamma prior on the rate of burns. Most objects are dead, so the first costs much, and later ones little. */
const BURN_RATE = { count: 0.03, spanS: 90 * DAY_S };
/** Each component of a burn is spread over some ten factors of e, of which the data pick one or two. One off the path has three, if so many are measured. */
const LOG_BURN_SIZE_SHARE = -2;
/**
 * A hypothesis far from the segment's own run, as after a burn that the run has missed, is not quite linear. That counts as
 * noise in the period, of these shares of its distance in period and in time.
 */
const LINEARISATION_ERROR = { ofPeriod: 0.02, ofTime: 2e-4 };
/** A good record's errors, as a mixture of Gaussians: each one's share, and its variance over the usual. */
const TIMING_TAILS = [
  { share: 0.93, factor: 1 },
  { share: 0.07, factor: 9 },
];
const SHAPE_TAILS = [
  { share: 0.93, factor: 1 },
  { share: 0.06, factor: 9 },
  { share: 0.01, factor: 400 },
];
/** An outlier's errors are spread evenly over this many factors of e. */
const OUTLIER_LOG_RANGE = 9;

export const isTiming = ({ quantity }: FilterRow): boolean => quantity === "time" || quantity === "spacing";
const density = (value: number, variance: number): number =>
  Math.exp((-value * value) / (2 * variance)) / Math.sqrt(TWO_PI * variance);
export const noiseVariance = ({ sigma, level, variance }: FilterRow, levels: Levels): number =>
  (sigma * (level === null ? 1 : levelOf(levels, level))) ** 2 + variance;

/** Moves the estimate by whole revolutions: so many, or else to the perigee nearest a time, given from the reference's. */
function recount(
  mean: number[],
  timeS: number,
  segment: Segment | null,
  periodS: number,
  given?: number,
): number {
  const ownS = periodS + mean[PERIOD];
  const count = given ?? (ownS > periodS / 2 ? Math.round((timeS - mean[TIME]) / ownS) : 0);
  for (let k = 0; k < ORBIT_SIZE; k++) mean[k] += count * (k === TIME ? ownS : (segment?.lastChange[k] ?? 0));
  return count;
}

type Prediction = Gaussian & Pick<Hypothesis, "recounted">;

const knownOffsets = new WeakMap<FilterNode, { to: PerigeeState; offsets: number[] }>();

/** Adds, in place, the state at `to` that all zeros at `from` lead to. The search for the noise levels asks for it a hundred times. */
export function addOffsets(
  mean: number[],
  from: FilterNode,
  { transition, arrival }: Segment,
  to: FilterNode,
): number[] {
  let known = knownOffsets.get(from);
  if (known?.to !== to.reference) {
    const gap = changeBetween(to.reference, arrival);
    known = { to: to.reference, offsets: plus(forcedOffsets(transition, from.forces), 1, gap) };
    knownOffsets.set(from, known);
  }
  for (let k = 0; k < ORBIT_SIZE; k++) mean[k] += known.offsets[k];
  return mean;
}

export function timeUpdate(
  hypothesis: Hypothesis | null,
  from: FilterNode | null,
  to: FilterNode,
  { start, noise }: FilterSettings,
): Prediction {
  if (!hypothesis || !from?.segment) return { mean: start.mean, covariance: start.covariance, recounted: 0 };
  const { transition } = from.segment;
  const mean = addOffsets(propagatedState(transition, hypothesis.filtered.mean), from, from.segment, to);
  const recounted = recount(mean, 0, from.segment, to.reference.periodS);
  const covariance = propagatedCovariance(transition, hypothesis.filtered.covariance);
  const bentS =
    LINEARISATION_ERROR.ofPeriod * Math.abs(hypothesis.filtered.mean[PERIOD]) +
    LINEARISATION_ERROR.ofTime * Math.abs(hypothesis.filtered.mean[TIME]);
  const bentMS = whiteNoiseFor(transition, bentS);
  const { atPerigeeMS, atApogeeMS, dragM2Kg } = noise.white;
  const white = {
    atPerigeeMS: Math.sqrt(atPerigeeMS ** 2 + bentMS ** 2),
    atApogeeMS: Math.sqrt(atApogeeMS ** 2 + bentMS ** 2),
    dragM2Kg,
  };
  addProcessNoise(covariance, transition, { driftSigmas: noise.driftSigmas, white });
  return { mean, covariance, recounted };
}

function logChanceOf(
  { isOutlier, isSurge, burn }: Choice,
  before: Hypothesis | null,
  spanS: number,
  outlierShare: number,
  rowCount: number,
): number {
  const surge = SURGE.chancePerMonth * Math.min(1, spanS / MONTH_S);
  const burns =
    (spanS * (BURN_RATE.count + (before?.burns ?? 0))) / (BURN_RATE.spanS + (before?.elapsedS ?? 0) + spanS);
  const ofSegment = burn
    ? Math.log(-Math.expm1(-burns)) +
      LOG_BURN_SIZE_SHARE * (burn.atApogeeMS > burn.atPerigeeMS / 2 ? Math.min(3, rowCount) : 1)
    : Math.log(isSurge ? surge : 1 - surge) - burns;
  const outlierChance = before?.choice.isOutlier && outlierShare > 0 ? OUTLIER_AFTER_OUTLIER : outlierShare;
  return ofSegment + Math.log(isOutlier ? outlierChance : 1 - outlierChance);
}

/** The logarithm of a measurement's likelihood. Unless it is set aside, it changes the estimate and adds to `updates`. */
function scalarUpdate(
  filtered: Gaussian,
  row: FilterRow,
  levels: Levels,
  isSetAside: boolean,
  updates: Update[],
): number {
  const { partials, value } = row;
  const own = noiseVariance(row, levels);
  const crossCovariance = symmetricTimes(filtered.covariance, partials);
  const predictedVariance = Math.max(0, innerProduct(crossCovariance, partials));
  const innovation = value - innerProduct(partials, filtered.mean);
  // The mixture's mean is that of one Gaussian update, with each part's precision weighted by its share.
  const tails = isTiming(row) ? TIMING_TAILS : SHAPE_TAILS;
  let likelihood = 1e-300;
  let precision = 0;
  for (let k = 0; k < tails.length; k++) {
    const variance = predictedVariance + tails[k].factor * own;
    const part = tails[k].share * density(innovation, variance);
    likelihood += part;
    precision += part / variance;
  }
  if (isSetAside)
    return Math.log(
      likelihood / 2 +
        1 / (4 * OUTLIER_LOG_RANGE * Math.sqrt(innovation ** 2 + 2 * (predictedVariance + own))),
    );
  // Far out the densities underflow, and only the widest part counts.
  const widest = predictedVariance + tails[tails.length - 1].factor * own;
  const isFarOut = likelihood < 1e-250;
  const update = updateOf(partials, crossCovariance, innovation, isFarOut ? widest : likelihood / precision);
  applyUpdate(filtered, update);
  updates.push(update);
  return isFarOut ? -(innovation ** 2) / (2 * widest) : Math.log(likelihood);
}

/** Under one choice. */
export function measurementUpdate(
  before: Hypothesis | null,
  prior: Prediction,
  choice: Choice,
  segment: Segment | null,
  to: FilterNode,
  settings: FilterSettings,
): Hypothesis {
  const { noise, levels, outlierShare } = settings;
  const isUnchanged = before && choice.isOutlier && !choice.isSurge && !choice.burn;
  const filtered = {
    mean: prior.mean.slice(),
    covariance: isUnchanged ? prior.covariance : prior.covariance.slice(),
  };
  if (segment && choice.isSurge)
    addProcessNoise(filtered.covariance, segment.transition, noise, SURGE.varianceFactor - 1);
  if (segment && choice.burn)
    addProcessNoise(filtered.covariance, segment.transition, { driftSigmas: [], white: choice.burn });
  const spanS = segment?.transition.spanS ?? 0;
  let logWeight = (before?.logWeight ?? 0) + logChanceOf(choice, before, spanS, outlierShare, to.rows.length);
  let { recounted } = prior;
  const updates: Update[] = [];
  for (const row of to.rows) {
    if (row.quantity === "time") {
      const given = choice.recounted === undefined ? undefined : choice.recounted - recounted;
      recounted += recount(filtered.mean, row.value, segment, to.reference.periodS, given);
    }
    // The prior is the first record's own shape, so only its timing can be set aside.
    const isSetAside = choice.isOutlier && (before !== null || isTiming(row));
    logWeight += scalarUpdate(filtered, row, levels, isSetAside, updates);
  }
  return {
    before,
    choice,
    logWeight,
    recounted,
    burns: (before?.burns ?? 0) + (choice.burn ? 1 : 0),
    elapsedS: (before?.elapsedS ?? 0) + spanS,
    predicted: prior,
    transition: segment?.transition ?? null,
    updates,
    filtered,
  };
}

/** A hypothesis at each of its nodes, in order. */
export function stepsOf(hypothesis: Hypothesis): Hypothesis[] {
  const steps: Hypothesis[] = [];
  for (let step: Hypothesis | null = hypothesis; step; step = step.before) steps.push(step);
  return steps.reverse();
}
