import { DAY_S } from "../astro/constants.js";
import { InputError, requireInRange } from "../astro/errors.js";
import type { Station } from "../orbit/tracking.js";
import {
  passes as passesOver,
  type PassesOptions as WindowOptions,
  type PassPrediction,
} from "../predict/passes/passes.js";
import { Call } from "./call.js";
import { MODEL, ORBIT_READING, type ModelOption, type OrbitReading } from "./common-options.js";
import { orbitNear, withoutStart, type OrbitInput, type Started } from "./inputs.js";
import { acceptedBy, dateOption, numberOption, numbersOf, option, schemaOf } from "./option.js";

export interface PassesOptions extends WindowOptions, ModelOption, OrbitReading {}

function parseStation(text: string): Station {
  const signed = text
    .replace(/^([\d.]+) ?([NS])/i, (_, digits, side) => (/S/i.test(side) ? "-" : "") + digits)
    .replace(
      /^([^,]+), ?([\d.]+) ?([EW])(?=,|$)/i,
      (_, first, digits, side) => `${first},${/W/i.test(side) ? "-" : ""}${digits}`,
    );
  const [latitudeDeg, longitudeDeg, heightM = 0, extra] = numbersOf(signed, "station");
  if (longitudeDeg === undefined || extra !== undefined)
    throw new InputError("--station is LAT,LON,HEIGHT_M with east positive, as in -25.959,28.248,1544.");
  return { latitudeDeg, longitudeDeg, heightM };
}

function checkStation(station: Station | undefined): Station {
  if (!station)
    throw new InputError("`passes` needs --station LAT,LON,HEIGHT_M, as in --station -25.959,28.248,1544.");
  requireInRange("the station's latitude", station.latitudeDeg, -90, 90);
  requireInRange("the station's longitude", station.longitudeDeg, -180, 360);
  requireInRange("the station's height in metres", station.heightM, -1000, 50000);
  return station;
}

export const STATION = option(acceptedBy(checkStation), {
  name: "station",
  describe: "LAT,LON,HEIGHT_M: geodetic, east positive",
  parse: parseStation,
});

export const PASSES_OPTIONS = schemaOf<PassesOptions>({
  from: dateOption({ name: "from", describe: "The UTC date to start at (the epoch)" }),
  to: dateOption({ name: "to", describe: "The UTC date to stop at (a week later)" }),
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
  station: Station,
  options: PassesOptions = {},
): PassPrediction & Started {
  return new Call("passes", PASSES_OPTIONS, options).withWarnings((checked) => {
    checkStation(station);
    const orbit = orbitNear(input, { ...checked, until: checked.to });
    const end = checked.from === undefined && orbit.history?.perigees.at(-1)?.time.slice(0, 10);
    const note = end
      ? `These passes are at the start of the fitted arc. For a forecast, give --from ${end} or later.`
      : null;
    return { ...passesOver(orbit, station, checked), start: { orbit, note } };
  });
}

/**
 * When and where a station has the satellite above its horizon.
 * @throws InputError for a bad orbit, station or span.
 */
export function passes(orbitFile: OrbitInput, station: Station, options: PassesOptions = {}): PassPrediction {
  return withoutStart(passesFrom(orbitFile, station, options));
}
