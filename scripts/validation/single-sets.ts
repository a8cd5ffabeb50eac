// Usage: npx tsx scripts/validation/single-sets.ts DATA_FOLDER
// Scores every TLE of the dead objects as an orbit by itself, beside SGP4, on the perigees of the TLEs that follow it.
import "../../src/node/sky-table.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DAY_S } from "../../src/astro/constants.js";
import { findMinimum } from "../../src/astro/roots.js";
import { groupBy, mean, median } from "../../src/astro/statistics.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm } from "../../src/astro/vector.js";
import { InputError, propagate, readOrbit } from "../../src/index.js";
import { sgp4Path, type ElementSet } from "../../src/ingest/formats/sgp4.js";
import { bestCandidate } from "../../src/ingest/read-orbit.js";
import { rounded } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";

const data = process.argv[2];
if (!data) throw new Error("Give the folder that holds population/. See docs/validation.md.");

/** The ends of the spans that are scored, in days from a set's epoch. */
const SPAN_ENDS_DAYS = [8, 20, 40];
/** The TLEs' own noise, and the error of a perigee that is not predicted at all. */
const [NOISE_S, FAILED_S] = [2, 21600];

/** Each set, with its text and the instant of its own perigee. */
function setsOf(object: string) {
  const content = readFileSync(join(data, "population", "tle", `${object}.3le`), "utf8");
  const lines = content.split(/\r?\n/);
  const [{ elementSets }] = bestCandidate({ name: object, content }, {}, Infinity).files;
  return [...elementSets].map(([{ ttS }, set]) => ({
    set,
    perigeeTtS: Number(ttS),
    text: lines.slice(set.line - 1, set.line + 1).join("\n"),
  }));
}

function predictedTtS(content: string, untilTtS: number): number[] {
  try {
    const run = propagate(readOrbit({ name: "set", content }), { until: formatUtc(untilTtS) });
    return run.perigees.map(({ time }) => parseUtc(time));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function sgp4ErrorS(set: ElementSet, realTtS: number): number {
  const path = sgp4Path(set);
  const [realS, reachS] = [realTtS - set.epochTtS, (0.45 * DAY_S) / set.revolutionsPerDay];
  const distanceKm = (elapsedS: number) => norm(path(elapsedS)?.positionKm ?? [0, 0, 0]);
  const foundS = findMinimum(distanceKm, realS - reachS, realS + reachS, 1e-3);
  return path(foundS) ? Math.min(FAILED_S, Math.abs(foundS - realS)) : FAILED_S;
}

function errorsOf({ object, kind }: { object: string; kind: string }) {
  const sets = setsOf(object);
  return sets.flatMap(({ set, perigeeTtS, text }) => {
    const periodS = DAY_S / set.revolutionsPerDay;
    const endOf = (ttS: number) => SPAN_ENDS_DAYS.find((days) => ttS - set.epochTtS < days * DAY_S);
    const realTtS = sets
      .map((other) => other.perigeeTtS)
      .filter((ttS) => ttS > perigeeTtS + periodS / 2 && endOf(ttS));
    if (realTtS.length === 0) return [];
    const oursTtS = predictedTtS(text, Math.max(...realTtS) + periodS);
    return realTtS.map((ttS) => ({
      kind,
      endDays: endOf(ttS),
      errorS: Math.min(FAILED_S, ...oursTtS.map((ours) => Math.abs(ours - ttS))),
      sgp4S: sgp4ErrorS(set, ttS),
    }));
  });
}

const cases: { object: string; kind: string }[] = JSON.parse(
  readFileSync(join(data, "population", "forecasts.json"), "utf8"),
);
const errors = [...groupBy(cases, ({ object }) => object).values()].flatMap(([first]) => errorsOf(first));
const logRatio = ({ errorS, sgp4S }: (typeof errors)[number]) =>
  Math.log(Math.max(NOISE_S, errorS) / Math.max(NOISE_S, sgp4S));
for (const days of SPAN_ENDS_DAYS) {
  const rows = errors.filter(({ endDays }) => endDays === days);
  const table = tableOf(
    [...groupBy(rows, ({ kind }) => kind), ["all", rows] as const],
    [
      ["kind", ([kind]) => kind],
      ["perigees", ([, own]) => own.length],
      ["error (s)", ([, own]) => rounded(median(own.map(({ errorS }) => errorS)))],
      ["SGP4 (s)", ([, own]) => rounded(median(own.map(({ sgp4S }) => sgp4S)))],
      ["over SGP4", ([, own]) => rounded(Math.exp(mean(own.map(logRatio))))],
    ],
  );
  console.log(`To day ${days}\n${terminalTable(table)}\n`);
}
