// Samples of the Sun's future: the flux wanders about its forecast, and later cycles differ in size and length.
import { randomLcg, randomNormal } from "d3-random";
import { hasThermosphere, type Model } from "../../orbit/model.js";
import { dateOfDay, dayOfDate, type WeatherDraw } from "../../orbit/space-weather.js";
import { BURSTS, slowErrorAt, type GaussMarkov } from "./flux-forecast.js";
import {
  CYCLES,
  cyclesSfu,
  MEAN_CYCLE,
  MEAN_SIZE_FROM_MJD,
  meanActivitySfu,
  mjdOf,
  QUIET_ACTIVITY_SFU,
  YEAR_DAYS,
  type Cycle,
} from "./solar-cycle.js";

/**
 * The model under one draw of the weather. It is plain data, and the same seed gives the same weather on any thread.
 * The flux wanders from `fromTtS`, or from the last observation if that is later.
 */
export function drawWeather(model: Model, seed: number, fromTtS: number): Model {
  if (!hasThermosphere(model)) return model;
  return { ...model, weatherDraw: { seed, from: dateOfDay(Math.floor(mjdOf(fromTtS))) } };
}

/** Daily bursts are larger than their 81-day mean. */
const DAILY_BURSTS: GaussMarkov = { ...BURSTS, sigma: 1.2 * BURSTS.sigma };
/** Keeps a drawn cycle within what 270 years have shown, and a little more. */
const clipped = (deviate: number): number => Math.max(-2.5, Math.min(2, deviate));

/** The finaliser of MurmurHash3, since neighbouring seeds of a linear congruential generator run alike. */
function scrambled(seed: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

export class DrawnSun {
  private readonly fromMjd: number;
  private readonly gaussian: () => number;
  private readonly slowError: GaussMarkov;
  /** The cycles that have begun or are on record, whose error is the slow wander; and the rest, which are drawn. */
  private readonly known: readonly Cycle[];
  private readonly later: Cycle[] = [];
  // One value a day, drawn in order so that they do not depend on which is asked for first.
  private readonly bursts = [0];
  private readonly slow = [0];

  constructor({ seed, from }: WeatherDraw, observedUntilMjd: number) {
    this.fromMjd = Math.max(dayOfDate(from), observedUntilMjd);
    this.gaussian = randomNormal.source(randomLcg(scrambled(seed)))();
    this.slowError = slowErrorAt(this.fromMjd);
    this.known = CYCLES.filter(({ startMjd }) => startMjd <= Math.max(this.fromMjd, MEAN_SIZE_FROM_MJD));
    let { startMjd } = this.known[this.known.length - 1];
    while (this.known.length + this.later.length < CYCLES.length) {
      const years = MEAN_CYCLE.lengthYears + MEAN_CYCLE.lengthSigmaYears * clipped(this.gaussian());
      startMjd = Math.max(this.fromMjd, startMjd + years * YEAR_DAYS);
      const size =
        MEAN_CYCLE.size *
        Math.exp(MEAN_CYCLE.logSizeSigma * clipped(this.gaussian() - MEAN_CYCLE.logSizeSigma / 2));
      this.later.push({ startMjd, size });
    }
  }

  /** The drawn activity over the likeliest. */
  ratio(dayMjd: number): number {
    const lead = dayMjd - this.fromMjd;
    if (lead <= 0) return 1;
    while (this.slow.length <= lead) {
      this.extend(this.bursts, DAILY_BURSTS);
      this.extend(this.slow, this.slowError);
    }
    // Until another cycle starts, drawn or mean, the cycles cancel.
    if (
      dayMjd <= Math.min(this.later[0]?.startMjd ?? Infinity, CYCLES[this.known.length]?.startMjd ?? Infinity)
    )
      return Math.exp(this.slow[lead] + this.bursts[lead]);
    const knownSfu = (QUIET_ACTIVITY_SFU + cyclesSfu(this.known, dayMjd)) * Math.exp(this.slow[lead]);
    const drawnSfu = (knownSfu + cyclesSfu(this.later, dayMjd)) * Math.exp(this.bursts[lead]);
    return drawnSfu / meanActivitySfu(CYCLES, dayMjd);
  }

  private extend(path: number[], { sigma, days }: GaussMarkov): void {
    const kept = Math.exp(-1 / days);
    path.push(path[path.length - 1] * kept + sigma * Math.sqrt(1 - kept * kept) * this.gaussian());
  }
}
