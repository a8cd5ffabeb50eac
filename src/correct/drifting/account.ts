// One account of the observations, and the Kalman filter's two steps under it.
import { DAY_S, TWO_PI } from "../../astro/constants.js";
import { doubles } from "../../astro/lists.js";
import type { Walks } from "../../orbit/history.js";
import { changeBetween, ORBIT_SIZE, PERIOD, TIME } from "../../propagate/drift/perigee-state.js";
import { addNoise, advanced, kickFor, spread, type Noise } from "../../propagate/drift/transition.js";
import { applyUpdate, dotted, times, type FilterStep, type Gaussian, type Update } from "./kalman.js";
import { forcedOffsets, type Leg, type Waypoint } from "./legs.js";
import type { Measurement } from "./measurements.js";
import { levelOf, type Levels } from "./noise-levels.js";

/** What an account holds of one record and the leg before it. */
export interface Choice {
  readonly isBad: boolean;
  readonly isSurge: boolean;
  /** The size of a burn, as the walks that would do as much over the leg. */
  readonly burn: Walks | null;
}

/** An account, up to one waypoint. */
export interface Account extends FilterStep {
  readonly before: Account | null;
  readonly choice: Choice;
  readonly logWeight: number;
  /** How many more revolutions the leg has in this account than in its own run. */
  readonly recounted: number;
  readonly burns: number;
  readonly elapsedS: number;
  /** The state foretold by the records before this one. */
  readonly foretold: Gaussian;
}

/** All that the filter takes as known. */
export interface Assumptions {
  readonly start: Gaussian;
  readonly noise: Noise;
  readonly levels: Levels;
  /** The chance that a record is bad. */
  readonly badShare: number;
}

export const QUIET: Choice = { isBad: false, isSurge: false, burn: null };
export const withoutEvents = (isBad: boolean): Choice => ({ isBad, isSurge: false, burn: null });
/** Bad records come in runs, since each element set starts from the one before. */
const BAD_AFTER_BAD = 0.35;
const MONTH_S = 30 * DAY_S;
/** A storm, or a change in how the object tumbles. */
const SURGE = { chancePerMonth: 0.03, varianceFactor: 25 };
/** A gamma prior on the rate of burns. Most objects are dead, so the first costs much, and later ones little. */
const BURN_RATE = { count: 0.03, spanS: 90 * DAY_S };
/** A burn's size is spread over some ten factors of e, of which the data pick one or two. */
const LOG_BURN_SIZE_SHARE = -2;
/**
 * An account far from the leg's own run, as after a burn that the run has missed, is not quite linear. That counts as
 * noise in the period, of these shares of its distance in period and in time.
 */
const BENDING = { ofPeriod: 0.02, ofTime: 2e-4 };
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
/** A bad record's errors are spread evenly over this many factors of e. */
const BAD_LOG_RANGE = 9;

export const isTiming = ({ quantity }: Measurement): boolean => quantity === "time" || quantity === "spacing";
const density = (value: number, variance: number): number =>
  Math.exp((-value * value) / (2 * variance)) / Math.sqrt(TWO_PI * variance);
export const noiseVariance = ({ sigma, level, variance }: Measurement, levels: Levels): number =>
  (sigma * (level === null ? 1 : levelOf(levels, level))) ** 2 + variance;

/** Moves the estimate by whole revolutions to the perigee nearest a time, given from the reference's. */
function recount(mean: number[], timeS: number, leg: Leg | null, periodS: number): number {
  const ownS = periodS + mean[PERIOD];
  const count = ownS > periodS / 2 ? Math.round((timeS - mean[TIME]) / ownS) : 0;
  for (let k = 0; k < ORBIT_SIZE; k++) mean[k] += count * (k === TIME ? ownS : (leg?.lastChange[k] ?? 0));
  return count;
}

type Prior = Gaussian & Pick<Account, "recounted">;

const knownOffsets = new WeakMap<Waypoint, { from: Waypoint; offsets: number[] }>();

/** The state at `to` that all zeros at `from` lead to. The search for the noise levels asks for it a hundred times. */
function offsetsOf(from: Waypoint, { transition, arrival }: Leg, to: Waypoint): number[] {
  const known = knownOffsets.get(to);
  if (known?.from === from) return known.offsets;
  const gap = changeBetween(to.reference, arrival);
  const offsets = doubles(forcedOffsets(transition, from.forces).map((forced, k) => forced + gap[k]));
  knownOffsets.set(to, { from, offsets });
  return offsets;
}

export function timeStep(
  account: Account | null,
  from: Waypoint | null,
  to: Waypoint,
  { start, noise }: Assumptions,
): Prior {
  if (!account || !from?.leg) return { mean: start.mean, covariance: start.covariance, recounted: 0 };
  const { transition } = from.leg;
  const mean = advanced(transition, account.filtered.mean);
  const offsets = offsetsOf(from, from.leg, to);
  for (let k = 0; k < ORBIT_SIZE; k++) mean[k] += offsets[k];
  const recounted = recount(mean, 0, from.leg, to.reference.periodS);
  const covariance = spread(transition, account.filtered.covariance);
  const bentS =
    BENDING.ofPeriod * Math.abs(account.filtered.mean[PERIOD]) +
    BENDING.ofTime * Math.abs(account.filtered.mean[TIME]);
  const bentMS = kickFor(transition, bentS);
  const { atPerigeeMS, atApogeeMS, dragM2Kg } = noise.walks;
  const walks = {
    atPerigeeMS: Math.sqrt(atPerigeeMS ** 2 + bentMS ** 2),
    atApogeeMS: Math.sqrt(atApogeeMS ** 2 + bentMS ** 2),
    dragM2Kg,
  };
  addNoise(covariance, transition, { driftSigmas: noise.driftSigmas, walks });
  return { mean, covariance, recounted };
}

function logChanceOf(
  { isBad, isSurge, burn }: Choice,
  before: Account | null,
  spanS: number,
  badShare: number,
): number {
  const surge = SURGE.chancePerMonth * Math.min(1, spanS / MONTH_S);
  const burns =
    (spanS * (BURN_RATE.count + (before?.burns ?? 0))) / (BURN_RATE.spanS + (before?.elapsedS ?? 0) + spanS);
  const ofLeg = burn
    ? Math.log(-Math.expm1(-burns)) + LOG_BURN_SIZE_SHARE
    : Math.log(isSurge ? surge : 1 - surge) - burns;
  const bad = before?.choice.isBad && badShare > 0 ? BAD_AFTER_BAD : badShare;
  return ofLeg + Math.log(isBad ? bad : 1 - bad);
}

/** The logarithm of a measurement's likelihood. Unless it is set aside, it changes the estimate and adds to `updates`. */
function weigh(
  filtered: Gaussian,
  measurement: Measurement,
  levels: Levels,
  isSetAside: boolean,
  updates: Update[],
): number {
  const { partials, value } = measurement;
  const own = noiseVariance(measurement, levels);
  const gain = times(filtered.covariance, partials);
  const foretold = Math.max(0, dotted(gain, partials));
  const innovation = value - dotted(partials, filtered.mean);
  // The mixture's mean is that of one Gaussian update, with each part's precision weighted by its share.
  const tails = isTiming(measurement) ? TIMING_TAILS : SHAPE_TAILS;
  let likelihood = 1e-300;
  let precision = 0;
  for (let k = 0; k < tails.length; k++) {
    const variance = foretold + tails[k].factor * own;
    const part = tails[k].share * density(innovation, variance);
    likelihood += part;
    precision += part / variance;
  }
  if (isSetAside)
    return Math.log(
      likelihood / 2 + 1 / (4 * BAD_LOG_RANGE * Math.sqrt(innovation ** 2 + 2 * (foretold + own))),
    );
  // Far out the densities underflow, and only the widest part counts.
  const widest = foretold + tails[tails.length - 1].factor * own;
  const isFarOut = likelihood < 1e-250;
  const update = { partials, gain, innovation, variance: isFarOut ? widest : likelihood / precision };
  applyUpdate(filtered, update);
  updates.push(update);
  return isFarOut ? -(innovation ** 2) / (2 * widest) : Math.log(likelihood);
}

/** Under one choice. */
export function measurementStep(
  before: Account | null,
  prior: Prior,
  choice: Choice,
  leg: Leg | null,
  to: Waypoint,
  assumptions: Assumptions,
): Account {
  const { noise, levels, badShare } = assumptions;
  const filtered = { mean: prior.mean.slice(), covariance: prior.covariance.slice() };
  if (leg && choice.isSurge) addNoise(filtered.covariance, leg.transition, noise, SURGE.varianceFactor - 1);
  if (leg && choice.burn)
    addNoise(filtered.covariance, leg.transition, { driftSigmas: [], walks: choice.burn });
  const spanS = leg?.transition.spanS ?? 0;
  let logWeight = (before?.logWeight ?? 0) + logChanceOf(choice, before, spanS, badShare);
  let { recounted } = prior;
  const updates: Update[] = [];
  for (const measurement of to.measurements) {
    if (measurement.quantity === "time")
      recounted += recount(filtered.mean, measurement.value, leg, to.reference.periodS);
    // The outset is the first record's own shape, so only its timing can be set aside.
    const isSetAside = choice.isBad && (before !== null || isTiming(measurement));
    logWeight += weigh(filtered, measurement, levels, isSetAside, updates);
  }
  return {
    before,
    choice,
    logWeight,
    recounted,
    burns: (before?.burns ?? 0) + (choice.burn ? 1 : 0),
    elapsedS: (before?.elapsedS ?? 0) + spanS,
    foretold: prior,
    transition: leg?.transition ?? null,
    updates,
    filtered,
  };
}

/** An account at each of its waypoints, in order. */
export function stepsOf(account: Account): Account[] {
  const steps: Account[] = [];
  for (let step: Account | null = account; step; step = step.before) steps.push(step);
  return steps.reverse();
}
