// The catalogue's TLE histories, for the scripts that derive constants from them.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { groupBy } from "../../src/astro/statistics.js";
import { InputError, perigees, readSpaceWeather, type Observation } from "../../src/index.js";

/** Later sets are kept for scoring forecasts. */
export const CALIBRATION_ENDS = "2025-03-01";
const onWarning = () => {};

/** Each dead object's perigees between two dates, for every so many objects. */
export function* deadObjects(
  folder: string,
  from: string,
  every: number,
  first = 0,
): Generator<Observation[]> {
  const text = gunzipSync(readFileSync(`${folder}/population/dead-2015-2025.tle.gz`)).toString();
  const objects = [...groupBy(text.match(/^1 .*\n2 .*\n/gm) ?? [], (set) => set.slice(2, 7)).values()];
  for (const sets of objects.filter((_, k) => k % every === first)) {
    try {
      yield perigees([{ name: "sets.tle", content: sets.join("") }], {
        from,
        to: CALIBRATION_ENDS,
        onWarning,
      }).perigees;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

export const weatherIn = (folder: string) =>
  readSpaceWeather(
    { name: "SW-All.csv", content: readFileSync(`${folder}/space-weather/SW-All.csv`) },
    { onWarning },
  );
