import * as z from "zod/mini";
import { DAY_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { formatUtc } from "../astro/time.js";
import type { TrackingReading } from "../ingest/observations.js";
import { parseCoordinate } from "../ingest/text/angles.js";
import { quote } from "../ingest/text/messages.js";
import { parseNumber } from "../ingest/text/numbers.js";
import { checkedStation, StationList, WHERE_STATIONS_ARE_LISTED } from "../ingest/tracking/stations.js";
import { epochTtS } from "../orbit/orbit.js";
import type { Station } from "../orbit/tracking.js";
import { arcEndTtS } from "../predict/forecast/burns.js";
import {
  passes as passesOver,
  type PassesOptions as WindowOptions,
  type PassPrediction,
} from "../predict/passes/passes.js";
import { Call } from "./call.js";
import { MODEL, ORBIT_READING, STATIONS, type ModelOption, type OrbitReading } from "./common-options.js";
import { withoutStart, type OrbitInput, type Started } from "./inputs.js";
import { listOf, numberOption, option, schemaOf } from "./option.js";
import { BURNS, forecastDateOption, predictionStart, type BurnOption } from "./prediction.js";

export interface PassesOptions
  extends WindowOptions, ModelOption, OrbitReading, TrackingReading, BurnOption {}

/** A station's place, or its code in one of `stations`. */
export type StationInput = Station | string;

/** LAT,LON,HEIGHT_M is a place. Anything with no comma is a code. */
function parseStation(text: string): StationInput {
  if (!text.includes(",")) return text;
  const [latitude, longitude, height = "0", extra] = listOf(text);
  if (extra !== undefined)
    throw new InputError("--station is LAT,LON,HEIGHT_M with east positive, as in -25.959,28.248,1544.");
  return {
    latitudeDeg: parseCoordinate(latitude, "NS", "the station's latitude"),
    longitudeDeg: parseCoordinate(longitude, "EW", "the station's longitude"),
    heightM: parseNumber(height.replace(/ ?m$/, ""), "the station's height"),
  };
}

function placeOf(station: StationInput | undefined, { stations, onWarning }: PassesOptions): Station {
  if (!station)
    throw new InputError(
      "`passes` needs --station LAT,LON,HEIGHT_M, as in --station -25.959,28.248,1544; or a code, with --stations.",
    );
  if (typeof station !== "string") return checkedStation(station);
  const found = new StationList(stations, onWarning).find(station);
  if (found) return found;
  throw new InputError(
    `--station is LAT,LON,HEIGHT_M or a code, and the code ${quote(station)} is not known. ${WHERE_STATIONS_ARE_LISTED}`,
  );
}

export const STATION = option(z.unknown(), {
  name: "station",
  describe:
    "LAT,LON,HEIGHT_M: geodetic, east positive, as in 34.7,-106.1,1500 or N34:42:00,W106:06:00; or a code in --stations",
  parse: parseStation,
});

export const PASSES_OPTIONS = schemaOf<PassesOptions>({
  stations: STATIONS,
  ...BURNS,
  from: forecastDateOption({ name: "from", describe: "The UTC date to start at (the epoch)" }),
  to: forecastDateOption({ name: "to", describe: "The UTC date to stop at (a week later)" }),
  minElevationDeg: numberOption(
    { name: "min-elevation", describe: "The elevation mask, in degrees (0)" },
    -10,
    89,
  ),
  stepS: numberOption(
    { name: "step", describe: "Seconds between track points (10 to 300, by range)" },
    0.1,
    DAY_S,
  ),
  ...ORBIT_READING,
  ...MODEL,
});

/** The passes, and what they were predicted from. */
export function passesFrom(
  input: OrbitInput,
  station: StationInput,
  options: PassesOptions = {},
): PassPrediction & Started {
  return new Call("passes", PASSES_OPTIONS, options).withWarnings((checked) => {
    const place = placeOf(station, checked);
    const { orbit, setEpochTtS, options: dated } = predictionStart(input, checked);
    // An element set's orbit starts at its perigee, which may be days from the epoch that the user knows.
    const from = dated.from ?? (setEpochTtS === undefined ? undefined : formatUtc(setEpochTtS));
    const isPast = checked.from === undefined && arcEndTtS(orbit) > epochTtS(orbit) + 7 * DAY_S;
    const note = isPast
      ? `These passes are at the start of the fitted arc. For a forecast, give --from end (${formatUtc(arcEndTtS(orbit)).slice(0, 10)}), now, or a date.`
      : null;
    return { ...passesOver(orbit, place, { ...dated, from }), start: { orbit, note } };
  });
}

/**
 * When and where a station has the satellite above its horizon.
 * @throws InputError for a bad orbit, station or span.
 */
export function passes(
  orbitFile: OrbitInput,
  station: StationInput,
  options: PassesOptions = {},
): PassPrediction {
  return withoutStart(passesFrom(orbitFile, station, options));
}
