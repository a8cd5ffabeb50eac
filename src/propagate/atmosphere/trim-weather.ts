import {
  dateOfDay,
  dayOfDate,
  decodeSeries,
  encodeSeries,
  seriesFrom,
  type SeriesKey,
  type SpaceWeather,
} from "../../orbit/space-weather.js";
import { MEMORY_DAYS } from "./flux-forecast.js";
import { REACH_DAYS } from "./indices.js";
import { mjdOf } from "./solar-cycle.js";
import { recordOf, SPIKE_REACH_DAYS } from "./weather-record.js";

/** Only the days that a run from `fromTtS` on needs. From then on the densities are the same to the last bit. */
export function trimWeather(weather: SpaceWeather, fromTtS: number): SpaceWeather {
  const record = recordOf(weather);
  const neededMjd = Math.min(
    Math.floor(mjdOf(fromTtS)) - REACH_DAYS,
    Math.min(record.observedUntilMjd, weather.ap ? record.lastApMjd : Infinity) - MEMORY_DAYS,
  );
  // A gap is bridged from the day before it, and a day is screened against its neighbours.
  const startMjd = record.dayWithFlux(neededMjd, -1) - SPIKE_REACH_DAYS;
  if (!(startMjd > record.startMjd)) return weather;
  const trimmed = (key: SeriesKey): string => seriesFrom(weather[key], startMjd - record.startMjd);
  return { ...weather, start: dateOfDay(startMjd), f107: trimmed("f107"), ap: trimmed("ap") };
}

/** What had been observed by an instant. The file's predictions were made later, so they go too. */
export function weatherBefore(weather: SpaceWeather, ttS: number): SpaceWeather | undefined {
  const lastMjd = Math.min(Math.floor(mjdOf(ttS)) - 1, dayOfDate(weather.observedUntil));
  const count = lastMjd - dayOfDate(weather.start) + 1;
  const cut = (key: SeriesKey): string => encodeSeries(decodeSeries(key, weather[key]).subarray(0, count));
  return count > 0
    ? { ...weather, observedUntil: dateOfDay(lastMjd), f107: cut("f107"), ap: cut("ap") }
    : undefined;
}
