// The thermosphere's indices as smooth functions of time.
import type { Model } from "../../orbit/model.js";
import { fluxOfActivity, mjdOf } from "./solar-cycle.js";
import { DrawnSun } from "./weather-draw.js";
import { recordOf, type WeatherRecord } from "./weather-record.js";

const HALF_MEAN_DAYS = 40;
/** The indices at an instant depend on no day further from it than this. */
export const REACH_DAYS = HALF_MEAN_DAYS + 3;
const BLOCK_DAYS = 256;
/** A cubic spline needs one knot before its interval, and two after. */
const BLOCK_KNOTS = BLOCK_DAYS + 3;

const INDEX_COUNT = 5;

/** The days that a block of knots is made from. All the samples of a forecast share them. */
interface Days {
  readonly activitySfu: Float64Array;
  readonly heating: Float64Array;
}
const sharedDays = new WeakMap<WeatherRecord, Map<number, Days>>();

function daysFrom(firstMjd: number, record: WeatherRecord): Days {
  const known = sharedDays.get(record) ?? new Map<number, Days>();
  const days = known.get(firstMjd) ?? {
    activitySfu: new Float64Array(BLOCK_KNOTS + 2 * HALF_MEAN_DAYS).map((_, i) =>
      record.activitySfu(firstMjd - HALF_MEAN_DAYS + i),
    ),
    heating: new Float64Array(BLOCK_KNOTS + 1).map((_, i) => record.heating(firstMjd - 1 + i)),
  };
  sharedDays.set(record, known.set(firstMjd, days));
  return days;
}

/** For noon of each day from `firstMjd`, the indices in the order of their fields. */
function knotsFrom(firstMjd: number, record: WeatherRecord, drawn: DrawnSun | undefined): Float64Array {
  const { activitySfu, heating } = daysFrom(firstMjd, record);
  const fluxSfu = new Float64Array(activitySfu.length);
  const knots = new Float64Array(INDEX_COUNT * BLOCK_KNOTS);
  let [sumSfu, pastSumSfu] = [0, 0];
  for (let i = 0; i < fluxSfu.length; i++) {
    const dayMjd = firstMjd - HALF_MEAN_DAYS + i;
    // Whole 1024ths add without rounding, so the running sum keeps no trace of the days that have left it.
    fluxSfu[i] =
      Math.round(1024 * fluxOfActivity(activitySfu[i] * (drawn?.ratio(dayMjd) ?? 1), dayMjd)) / 1024;
    sumSfu += fluxSfu[i];
    if (i > HALF_MEAN_DAYS) pastSumSfu += fluxSfu[i - HALF_MEAN_DAYS - 1];
    const knot = i - 2 * HALF_MEAN_DAYS;
    if (knot < 0) continue;
    const first = INDEX_COUNT * knot;
    knots[first] = fluxSfu[i - HALF_MEAN_DAYS - 1];
    knots[first + 1] = sumSfu / (2 * HALF_MEAN_DAYS + 1);
    knots[first + 2] = heating[knot + 1];
    knots[first + 3] =
      (pastSumSfu / HALF_MEAN_DAYS - knots[first + 1]) / (pastSumSfu / HALF_MEAN_DAYS + knots[first + 1]);
    knots[first + 4] = heating[knot] - heating[knot + 1];
    sumSfu -= fluxSfu[knot];
    pastSumSfu -= fluxSfu[knot];
  }
  return knots;
}

type Blocks = Map<number, Float64Array>;

/** A fit starts thousands of runs under one weather. */
const sharedBlocks = new WeakMap<WeatherRecord, Blocks>();

/**
 * A cubic B-spline with the daily values as its coefficients. It has two continuous derivatives, never overshoots,
 * and keeps each day's total. `moveTo` sets the fields, and allocates only on first reaching a block of days.
 */
export class Indices {
  /** The flux of the day before, its centred 81-day mean, and the day's heating. */
  fluxSfu = NaN;
  meanFluxSfu = NaN;
  heating = NaN;
  /** The mean flux of the last 40 days less the centred one, over their sum. */
  pastExcess = NaN;
  /** The heating of the day before, less this day's. */
  heatingFall = NaN;
  private readonly record: WeatherRecord;
  private readonly drawn: DrawnSun | undefined;
  private readonly blocks: Blocks;
  private blockStartMjd = Infinity;
  private knots: Float64Array = new Float64Array(0);

  constructor({ spaceWeather, weatherDraw }: Pick<Model, "spaceWeather" | "weatherDraw">) {
    this.record = recordOf(spaceWeather);
    this.drawn = weatherDraw && new DrawnSun(weatherDraw, this.record.observedUntilMjd);
    this.blocks = (this.drawn ? undefined : sharedBlocks.get(this.record)) ?? new Map();
    if (!this.drawn) sharedBlocks.set(this.record, this.blocks);
  }

  moveTo(instant: { readonly ttS: number }): void {
    const noons = mjdOf(instant.ttS) - 0.5;
    if (noons < this.blockStartMjd || noons >= this.blockStartMjd + BLOCK_DAYS)
      this.load(Math.floor(noons / BLOCK_DAYS));
    const day = Math.floor(noons);
    const i = INDEX_COUNT * ((day - this.blockStartMjd) | 0);
    const t = noons - day;
    const u = 1 - t;
    const w0 = (u * u * u) / 6;
    const w3 = (t * t * t) / 6;
    const w1 = 2 / 3 - t * t + 3 * w3;
    const w2 = 1 - w0 - w1 - w3;
    const k = this.knots;
    this.fluxSfu = w0 * k[i] + w1 * k[i + 5] + w2 * k[i + 10] + w3 * k[i + 15];
    this.meanFluxSfu = w0 * k[i + 1] + w1 * k[i + 6] + w2 * k[i + 11] + w3 * k[i + 16];
    this.heating = w0 * k[i + 2] + w1 * k[i + 7] + w2 * k[i + 12] + w3 * k[i + 17];
    this.pastExcess = w0 * k[i + 3] + w1 * k[i + 8] + w2 * k[i + 13] + w3 * k[i + 18];
    this.heatingFall = w0 * k[i + 4] + w1 * k[i + 9] + w2 * k[i + 14] + w3 * k[i + 19];
  }

  private load(block: number): void {
    this.blockStartMjd = block * BLOCK_DAYS;
    this.knots = this.blocks.get(block) ?? knotsFrom(this.blockStartMjd - 1, this.record, this.drawn);
    this.blocks.set(block, this.knots);
  }
}
