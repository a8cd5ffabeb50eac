// The likeliest flux and geomagnetic heating on any day: from the file, across its gaps, and beyond its ends.
import { median } from "../../astro/statistics.js";
import { dayOfDate, decodeSeries, type SpaceWeather } from "../../orbit/space-weather.js";
import {
  MEMORY_DAYS,
  relaxedAnomaly,
  relaxedHeating,
  ROTATION_DAYS,
  slowErrorAt,
  type Anomalies,
} from "./flux-forecast.js";
import { activityOfFlux, CYCLES, heatingOfAp, meanActivitySfu, meanHeating } from "./solar-cycle.js";

/** A flux this far above the median of its week was measured during a radio burst, which does not heat the atmosphere. */
const SPIKE_RATIO = 1.3;
export const SPIKE_REACH_DAYS = 3;
/** How long an anomaly lasts into a gap. */
const BRIDGE_DAYS = 255;

/** Days are whole Modified Julian Dates. With no file, every day is the mean cycle's. */
export class WeatherRecord {
  readonly startMjd: number;
  readonly observedUntilMjd: number;
  readonly lastFluxMjd: number;
  readonly lastApMjd: number;
  private readonly f107: ArrayLike<number>;
  private readonly ap: ArrayLike<number>;
  private anomalies: Anomalies | undefined;
  private lastYearHeating: number | undefined;

  /** A hindcast passes cycles of its own, so as to withhold their sizes. */
  constructor(
    readonly weather: SpaceWeather | undefined,
    private readonly cycles = CYCLES,
    private readonly slowError = slowErrorAt,
  ) {
    this.f107 = weather ? decodeSeries("f107", weather.f107) : [];
    this.ap = weather ? decodeSeries("ap", weather.ap) : [];
    this.startMjd = weather ? dayOfDate(weather.start) : 0;
    this.lastFluxMjd = this.startMjd + this.f107.length - 1;
    this.lastApMjd = this.startMjd + this.ap.length - 1;
    this.observedUntilMjd = Math.min(this.lastFluxMjd, weather ? dayOfDate(weather.observedUntil) : 0);
  }

  /** As the file gives it; NaN where it gives none. */
  givenFluxSfu(dayMjd: number): number {
    return this.f107[dayMjd - this.startMjd] ?? NaN;
  }

  givenAp(dayMjd: number): number {
    return this.ap[dayMjd - this.startMjd] ?? NaN;
  }

  /** The same, with the median of its week in place of a spike. */
  screenedFluxSfu(dayMjd: number): number {
    const fluxSfu = this.givenFluxSfu(dayMjd);
    const week: number[] = [];
    let hasLowerDay = false;
    for (let day = dayMjd - SPIKE_REACH_DAYS; day <= dayMjd + SPIKE_REACH_DAYS; day++) {
      const otherSfu = this.givenFluxSfu(day);
      if (!Number.isNaN(otherSfu)) week.push(otherSfu);
      hasLowerDay ||= fluxSfu > SPIKE_RATIO * otherSfu;
    }
    const usualSfu = hasLowerDay ? median(week) : fluxSfu;
    return fluxSfu > SPIKE_RATIO * usualSfu ? usualSfu : fluxSfu;
  }

  /** The nearest day with a flux, this one included, going back (-1) or forward (1); infinite if there is none. */
  dayWithFlux(dayMjd: number, direction: 1 | -1): number {
    let day = direction > 0 ? Math.max(dayMjd, this.startMjd) : Math.min(dayMjd, this.lastFluxMjd);
    for (; day >= this.startMjd && day <= this.lastFluxMjd; day += direction)
      if (!Number.isNaN(this.givenFluxSfu(day))) return day;
    return direction * Infinity;
  }

  activitySfu(dayMjd: number): number {
    if (!Number.isNaN(this.givenFluxSfu(dayMjd))) return activityOfFlux(this.screenedFluxSfu(dayMjd), dayMjd);
    const meanSfu = meanActivitySfu(this.cycles, dayMjd);
    if (!this.weather) return meanSfu;
    if (dayMjd < this.lastFluxMjd) return meanSfu * Math.exp(this.bridgedAnomaly(dayMjd));
    this.anomalies ??= {
      day: this.anomalyOver(this.lastFluxMjd, 1),
      rotation: this.anomalyOver(this.lastFluxMjd, ROTATION_DAYS),
      year: this.anomalyOver(this.lastFluxMjd, MEMORY_DAYS),
    };
    const slow = this.slowError(this.lastFluxMjd);
    return meanSfu * Math.exp(relaxedAnomaly(this.anomalies, dayMjd - this.lastFluxMjd, slow));
  }

  heating(dayMjd: number): number {
    const ap = this.givenAp(dayMjd);
    if (!Number.isNaN(ap)) return heatingOfAp(ap);
    const usual = this.usualHeating(dayMjd);
    if (dayMjd < this.lastApMjd || this.ap.length === 0) return usual;
    if (this.lastYearHeating === undefined) {
      this.lastYearHeating = 0;
      // A day with no value counts as a usual one, so that one storm in a short file does not last for years.
      for (let day = this.lastApMjd; day > this.lastApMjd - MEMORY_DAYS; day--)
        this.lastYearHeating += (this.heating(day) - this.usualHeating(day)) / MEMORY_DAYS;
    }
    return usual + relaxedHeating(this.lastYearHeating, dayMjd - this.lastApMjd);
  }

  private usualHeating(dayMjd: number): number {
    return meanHeating(meanActivitySfu(this.cycles, dayMjd));
  }

  /** A ratio of sums, since the quiet days of a minimum say little about the cycle that follows. */
  private anomalyOver(lastMjd: number, days: number): number {
    let [actualSfu, meanSfu] = [0, 0];
    for (let day = lastMjd; day > lastMjd - days; day--) {
      actualSfu += this.activitySfu(day);
      meanSfu += meanActivitySfu(this.cycles, day);
    }
    return Math.log(actualSfu / meanSfu);
  }

  /** The mean of an Ornstein-Uhlenbeck bridge: nearly a line across a short gap, and the mean cycle deep in a long one. */
  private bridgedAnomaly(dayMjd: number): number {
    const ends = [this.dayWithFlux(dayMjd, -1), this.dayWithFlux(dayMjd, 1)];
    const [before, after] = ends.map((day) => (Number.isFinite(day) ? this.anomalyOver(day, 1) : 0));
    const [p, q] = ends.map((day) => Math.exp(-Math.abs(day - dayMjd) / BRIDGE_DAYS));
    return (before * p * (1 - q * q) + after * q * (1 - p * p)) / (1 - (p * q) ** 2);
  }
}

const recent: WeatherRecord[] = [];
const KEYS = ["start", "observedUntil", "f107", "ap"] as const;

/** Parsing an orbit copies its weather, so records are matched by content. */
export function recordOf(weather: SpaceWeather | undefined): WeatherRecord {
  let record = recent.find((other) => KEYS.every((key) => other.weather?.[key] === weather?.[key]));
  if (!record) {
    recent.unshift((record = new WeatherRecord(weather && { ...weather })));
    recent.length = Math.min(recent.length, 4);
  }
  return record;
}
