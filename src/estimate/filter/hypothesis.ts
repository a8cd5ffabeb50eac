// One hypothesis about the observations, and the Kalman filter's two steps under it.
import { TWO_PI } from "../../astro/constants.js";
import { innerProduct, plus } from "../../astro/linear-algebra.js";
import { propagatedCovariance, propagatedState } from "../../propagate/partials/perigee-transition.js";
import {
  addProcessNoise,
  scaledWhiteNoise,
  whiteNoiseFor,
  type ProcessNoise,
} from "../../propagate/partials/process-noise.js";
import { changeBetween, ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { isRaisedBySurge, logChanceOf, SURGE, TAILS, type Choice, type Past } from "./event-priors.js";
import { Posterior, updateOf, type Gaussian } from "./kalman.js";
import type { FilterRow } from "./filter-row.js";
import { forcedOffsets, type FilterNode, type Segment } from "./nodes.js";
import { levelOf, type Levels } from "./level-priors.js";
import type { FilterStep } from "./smoother.js";

/** A hypothesis, up to one node. */
export interface Hypothesis extends FilterStep, Past {
  readonly before: Hypothesis | null;
  readonly logWeight: number;
  /** How many more revolutions the segment has in this hypothesis than in its own run. */
  readonly recounted: number;
  /** The state that the records before this one predicted, and the sigma of its time. */
  readonly predicted: { readonly mean: number[]; readonly timeSigmaS: number };
}

/** All that the filter takes as known. */
export interface FilterSettings {
  /** The initial estimate, as a change from the first node's reference. */
  readonly startAt: (reference: PerigeeState) => Gaussian;
  readonly noise: ProcessNoise;
  readonly levels: Levels;
  readonly rejectSigmas: number;
}

/**
 * A hypothesis far from the segment's own run, as after a burn that the run has missed, is not quite linear. That counts as
 * noise in the period, of these shares of its distance in period and in time.
 */
const LINEARISATION_ERROR = { ofPeriod: 0.02, ofTime: 2e-4 };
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
  { startAt, noise }: FilterSettings,
): Prediction {
  if (!hypothesis || !from?.segment) {
    const { mean, covariance } = startAt(to.reference);
    return { mean, covariance, recounted: 0 };
  }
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

/** The logarithm of a measurement's likelihood. Unless it is set aside, it changes the estimate. */
function scalarUpdate(filtered: Posterior, row: FilterRow, levels: Levels, isSetAside: boolean): number {
  const { partials, value } = row;
  const own = noiseVariance(row, levels);
  const crossCovariance = isSetAside ? null : filtered.crossCovariance(partials);
  const predictedVariance = Math.max(
    0,
    crossCovariance ? innerProduct(crossCovariance, partials) : filtered.varianceOf(partials),
  );
  const innovation = value - innerProduct(partials, filtered.mean);
  // The mixture's mean is that of one Gaussian update, with each part's precision weighted by its share.
  const tails = isTiming(row) ? TAILS.timing : TAILS.shape;
  let likelihood = 1e-300;
  let precision = 0;
  for (let k = 0, left = 1; k <= tails.length; k++) {
    const share = k < tails.length ? tails[k].share : left;
    const variance = predictedVariance + (k < tails.length ? tails[k].factor : 1) * own;
    const part = share * density(innovation, variance);
    left -= share;
    likelihood += part;
    precision += part / variance;
  }
  if (!crossCovariance)
    return Math.log(
      likelihood / 2 +
        1 / (4 * OUTLIER_LOG_RANGE * Math.sqrt(innovation ** 2 + 2 * (predictedVariance + own))),
    );
  // Far out the densities underflow, and only the widest part counts.
  const widest = predictedVariance + tails[tails.length - 1].factor * own;
  const isFarOut = likelihood < 1e-250;
  filtered.apply(updateOf(partials, crossCovariance, innovation, isFarOut ? widest : likelihood / precision));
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
  const { noise, levels, rejectSigmas } = settings;
  const covariance = choice.isSurge || choice.burn ? prior.covariance.slice() : prior.covariance;
  if (segment && choice.isSurge) {
    const white = scaledWhiteNoise(noise.white, (source) => (isRaisedBySurge(source) ? 1 : 0));
    addProcessNoise(covariance, segment.transition, { ...noise, white }, SURGE.varianceFactor - 1);
  }
  if (segment && choice.burn)
    addProcessNoise(covariance, segment.transition, { driftSigmas: [], white: choice.burn });
  const filtered = new Posterior(prior.mean.slice(), covariance);
  const spanS = segment?.transition.spanS ?? 0;
  let logWeight = (before?.logWeight ?? 0) + logChanceOf(choice, before, spanS, rejectSigmas, to.rows.length);
  let { recounted } = prior;
  for (const row of to.rows) {
    if (row.quantity === "time") {
      const given = choice.recounted === undefined ? undefined : choice.recounted - recounted;
      recounted += recount(filtered.mean, row.value, segment, to.reference.periodS, given);
    }
    // The prior is the first record's own shape, so only its timing can be set aside.
    const isSetAside = choice.isOutlier && (before !== null || isTiming(row));
    logWeight += scalarUpdate(filtered, row, levels, isSetAside);
  }
  return {
    before,
    choice,
    logWeight,
    recounted,
    burns: (before?.burns ?? 0) + (choice.burn ? 1 : 0),
    elapsedS: (before?.elapsedS ?? 0) + spanS,
    predicted: { mean: prior.mean, timeSigmaS: Math.sqrt(prior.covariance[TIME]) },
    transition: segment?.transition ?? null,
    updates: filtered.updates,
    filtered,
  };
}

/** A hypothesis at each of its nodes, in order. */
export function stepsOf(hypothesis: Hypothesis): Hypothesis[] {
  const steps: Hypothesis[] = [];
  for (let step: Hypothesis | null = hypothesis; step; step = step.before) steps.push(step);
  return steps.reverse();
}
