import type { ReadOptions, Source } from "../ingest/source.js";
import { readSpaceWeather as readIndices } from "../ingest/space-weather.js";
import type { SpaceWeather } from "../orbit/space-weather.js";
import { Call } from "./call.js";
import { callback, schemaOf } from "./option.js";

type WeatherOptions = Pick<ReadOptions, "onWarning">;

const WEATHER_OPTIONS = schemaOf<WeatherOptions>({ onWarning: callback("onWarning") });

/**
 * Reads CelesTrak's solar flux and Ap, as CSV or text, for a model's `spaceWeather`.
 * @throws InputError naming the file, the line and the cause.
 */
export function readSpaceWeather(source: Source, options: WeatherOptions = {}): SpaceWeather {
  return readIndices(source, new Call("readSpaceWeather", WEATHER_OPTIONS, options).told());
}
