// A survey in words and tables.
import { present } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { ReentryWindow } from "../predict/forecast/monte-carlo.js";
import { STALE_DAYS } from "../predict/survey/survey-plan.js";
import type { Survey, SurveyedObject } from "../predict/survey/survey-result.js";
import { fixed, plural, rounded } from "./format.js";
import { tableOf, type Table, type TableColumn } from "./table.js";
import type { Verdict } from "./verdict.js";

type Falling = SurveyedObject & { readonly reentry: ReentryWindow };

const day = (time: string): string => time.slice(0, 10);

export const wasSurveyed = ({ sets }: SurveyedObject): boolean => sets > 0;

export const labelOf = ({ object, name }: SurveyedObject): string =>
  name && name !== object ? `${object} ${name}` : object;

/** The re-entries in order: those still to come, and those forecast for before the catalogue's last epoch. */
export function reentriesOf({ objects, lastEpoch }: Survey): { coming: Falling[]; past: Falling[] } {
  const falling = objects
    .filter((row): row is Falling => row.reentry !== null)
    .sort((a, b) => parseUtc(a.reentry.time) - parseUtc(b.reentry.time));
  return {
    coming: falling.filter(({ reentry }) => reentry.time > lastEpoch),
    past: falling.filter(({ reentry }) => reentry.time <= lastEpoch),
  };
}

/** Those that some samples bring down, but not most. The likeliest is first. */
export const outsidersOf = ({ objects }: Survey): SurveyedObject[] =>
  objects
    .filter((row) => !row.reentry && row.probability)
    .sort((a, b) => Number(b.probability) - Number(a.probability));

/** Every object that has no forecast from a fit, but for those that are too round. */
export const troubledOf = ({ objects }: Survey): SurveyedObject[] =>
  objects.filter((row) => (wasSurveyed(row) ? row.rough || row.probability === null : row.lastSet === null));

const standingOf = ({ rough, stale, probability }: SurveyedObject): string =>
  `${probability === null ? "failed" : rough ? "rough" : "fit"}${stale ? ", stale" : ""}`;

export const windowInWords = ({ earliest, latest }: ReentryWindow): string =>
  latest ? `${day(earliest)} to ${day(latest)}` : `${day(earliest)} onwards`;

const COLUMNS = {
  object: ["object", (row) => row.object],
  name: ["name", (row) => row.name ?? "-"],
  basis: ["basis", standingOf],
  sets: ["sets", (row) => row.sets],
  lastSet: ["last set", (row) => (row.lastSet ? day(row.lastSet.epoch) : "-")],
  perigee: ["perigee km", (row) => fixed(row.lastSet?.perigeeHeightKm, 0)],
  apogee: ["apogee km", (row) => fixed(row.lastSet?.apogeeHeightKm, 0)],
  inclination: ["i deg", (row) => fixed(row.lastSet?.iDeg, 1)],
  reentry: ["re-entry", (row) => (row.reentry ? day(row.reentry.time) : "-")],
  window: ["95% window", (row) => (row.reentry ? windowInWords(row.reentry) : "-")],
  chance: ["chance", (row) => (row.probability === null ? "-" : `${Math.round(100 * row.probability)}%`)],
  reason: ["reason", (row) => row.reason],
} satisfies Record<string, TableColumn<SurveyedObject>>;

const tableWith =
  (...keys: (keyof typeof COLUMNS)[]) =>
  (rows: readonly SurveyedObject[]): Table =>
    tableOf(
      rows,
      keys.map((key) => COLUMNS[key]),
    );

export const fallingTable = tableWith("object", "name", "reentry", "window", "chance", "basis", "lastSet");
export const troubleTable = tableWith("object", "name", "basis", "reason");
export const populationTable = tableWith(
  "object",
  "name",
  "basis",
  "sets",
  "lastSet",
  "perigee",
  "apogee",
  "inclination",
  "reentry",
);

/** In time order. */
export function manoeuvresTable({ objects }: Survey): Table {
  const rows = objects
    .flatMap(({ object, name, manoeuvres }) => manoeuvres.map((found) => ({ object, name, ...found })))
    .sort((a, b) => parseUtc(a.time) - parseUtc(b.time));
  return tableOf(rows, [
    ["about", (row) => day(row.time)],
    ["object", (row) => row.object],
    ["name", (row) => row.name ?? "-"],
    ["period change s", (row) => rounded(row.periodChangeS)],
    ["least delta-v m/s", (row) => rounded(row.deltaVMS, 2)],
  ]);
}

export function surveyVerdict(result: Survey): Verdict {
  const { objects, lastEpoch, until } = result;
  const surveyed = objects.filter(wasSurveyed);
  const count = (test: (row: SurveyedObject) => unknown): number => surveyed.filter(test).length;
  const told = (number: number, words: string): string | null =>
    number > 0 ? `${words}: ${plural(number, "object")}.` : null;
  const { coming, past } = reentriesOf(result);
  const failed = troubledOf(result).filter(({ probability }) => probability === null).length;
  return {
    isGood: surveyed.length > failed,
    headline:
      surveyed.length > 0
        ? `${coming.length} of ${plural(surveyed.length, "eccentric object")} should come down between ${day(lastEpoch)} and ${day(until)}.`
        : "No object is eccentric enough to survey. A lower --min-eccentricity would take in more.",
    findings: present([
      told(
        count((row) => row.converged && !row.rough),
        "Forecast from a fit",
      ),
      told(past.length, "Probably down already"),
      told(outsidersOf(result).length, "May come down, but more likely not"),
      told(
        count((row) => row.manoeuvres.length),
        "Manoeuvring, or changed as if they had been",
      ),
      told(
        objects.filter((row) => row.lastSet && !wasSurveyed(row)).length,
        "Not eccentric enough, and listed only in the JSON and CSV",
      ),
    ]),
    cautions: present([
      told(
        count((row) => row.rough),
        "Rough, with a forecast from the last element set alone",
      ),
      told(
        count((row) => row.stale),
        `Stale, with no element set in the others' last ${STALE_DAYS} days`,
      ),
      told(failed, "Failed, with no forecast"),
      coming.length > 0
        ? "The windows are from few samples, and assume no more manoeuvres. The reentry command gives a finer one from an object's orbit file."
        : null,
    ]),
  };
}
