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
const FEWEST_DENSE_SETS = 60;
const onWarning = () => {};

/** Each object's sets, as two lines of text. */
export function historiesIn(folder: string, name: string): string[][] {
  const text = gunzipSync(readFileSync(`${folder}/population/${name}.tle.gz`)).toString();
  const sets = text.match(/^1 .*\n2 .*\n/gm) ?? [];
  return [...groupBy(sets, (set) => set.slice(2, 7).replaceAll(" ", "0")).values()];
}

interface Selection {
  readonly from?: string;
  readonly to?: string;
  readonly suits?: (rows: readonly Observation[]) => boolean;
}

type RowOf<Row> = (pass: FilterPass, model: Model) => Row;

/** Filters histories under the true space weather, and gives what is made of each that converges. */
async function filterHistories<Row>(
  folder: string,
  histories: readonly string[][],
  { from, to, suits = () => true }: Selection,
  rowOf: RowOf<Row>,
): Promise<Row[]> {
  const content = readFileSync(`${folder}/space-weather/SW-All.csv`);
  const model = { spaceWeather: readSpaceWeather({ name: "SW-All.csv", content }, { onWarning }) };
  const found = await scoreInParallel(histories, (sets) => {
    const source = { name: "sets.tle", content: sets.join("") };
    const rows = unlessRefused(() => perigees([source], { from, to, onWarning }).perigees) ?? [];
    if (rows.length < FEWEST_SETS || !suits(rows)) return [];
    const chosen = unlessRefused(() => chooseAndCorrect(rows, { model, drift: "on" }));
    return chosen?.pass && chosen.estimate.converged ? [rowOf(chosen.pass, chosen.plan.model)] : [];
  });
  return found.flat();
}

/** A set a month, of every so many objects. */
export function filterDeadObjects<Row>(
  folder: string,
  selection: Selection & { readonly every: number },
  rowOf: RowOf<Row>,
): Promise<Row[]> {
  const objects = historiesIn(folder, "dead-2015-2025").filter((_, k) => k % selection.every === 0);
  return filterHistories(folder, objects, selection, rowOf);
}

/** Every set that was issued, by object and calendar year. */
export function filterDenseYears<Row>(folder: string, rowOf: RowOf<Row>): Promise<Row[]> {
  const years = ["daily", "active-2026"]
    .flatMap((name) => historiesIn(folder, name))
    .flatMap((sets) => [...groupBy(sets, (set) => set.slice(18, 20)).values()]);
  return filterHistories(folder, years, { suits: (rows) => rows.length >= FEWEST_DENSE_SETS }, rowOf);
}
