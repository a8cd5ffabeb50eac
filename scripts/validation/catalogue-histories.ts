// The catalogue's TLE histories, for the scripts that score forecasts of them or derive constants from them.
import "../../src/node/platform.js";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { unlessRefused } from "../../src/astro/errors.js";
import { groupBy } from "../../src/astro/statistics.js";
import type { FilterPass } from "../../src/estimate/filter/filter-passes.js";
import { chooseAndCorrect } from "../../src/fit/choose.js";
import { perigees, readSpaceWeather, type Model, type Observation } from "../../src/index.js";
import { scoreInParallel } from "./two-processes.js";

/** Later sets are kept for scoring forecasts. */
export const CALIBRATION_ENDS = "2025-03-01";
/** The years that the filter's priors come from. They end before the scored fits begin. */
export const PRIOR_YEARS = { from: "2021-03-01", to: "2023-03-01" };
const FEWEST_SETS = 15;
const onWarning = () => {};

/** Each object's sets, as two lines of text. */
export function historiesIn(folder: string, name: string): string[][] {
  const text = gunzipSync(readFileSync(`${folder}/population/${name}.tle.gz`)).toString();
  const sets = text.match(/^1 .*\n2 .*\n/gm) ?? [];
  return [...groupBy(sets, (set) => set.slice(2, 7).replaceAll(" ", "0")).values()];
}

interface Selection {
  readonly from: string;
  readonly to: string;
  /** Every so many objects are taken. */
  readonly every: number;
  readonly suits?: (rows: readonly Observation[]) => boolean;
}

/** Filters dead objects' histories under the true space weather, and gives what is made of each that converges. */
export async function filterDeadObjects<Row>(
  folder: string,
  { from, to, every, suits = () => true }: Selection,
  rowOf: (pass: FilterPass, model: Model) => Row,
): Promise<Row[]> {
  const content = readFileSync(`${folder}/space-weather/SW-All.csv`);
  const model = { spaceWeather: readSpaceWeather({ name: "SW-All.csv", content }, { onWarning }) };
  const objects = historiesIn(folder, "dead-2015-2025").filter((_, k) => k % every === 0);
  const found = await scoreInParallel(objects, (sets) => {
    const source = { name: "sets.tle", content: sets.join("") };
    const rows = unlessRefused(() => perigees([source], { from, to, onWarning }).perigees) ?? [];
    if (rows.length < FEWEST_SETS || !suits(rows)) return [];
    const chosen = unlessRefused(() => chooseAndCorrect(rows, { model, drift: "on" }));
    return chosen?.pass && chosen.estimate.converged ? [rowOf(chosen.pass, chosen.plan.model)] : [];
  });
  return found.flat();
}
