import { dateOfDay, seriesFrom, type SeriesKey, type SpaceWeather } from "../../orbit/space-weather.js";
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
