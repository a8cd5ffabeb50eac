// Usage: npx tsx scripts/validation/single-sets.ts DATA_FOLDER
// Scores every TLE of the dead objects as an orbit by itself, beside SGP4, on the perigees of the TLEs that follow it.
import "../../src/node/platform.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DAY_S } from "../../src/astro/constants.js";
import { groupBy, median } from "../../src/astro/statistics.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { InputError, propagate, readOrbit } from "../../src/index.js";
import { bestCandidate } from "../../src/estimate/first-orbit/from-file.js";
import { FAILED_S, overSgp4, printByKind, sgp4ErrorS } from "./scores.js";

const data = process.argv[2];
if (!data) throw new Error("Give the folder that holds population/. See docs/validation.md.");

/** The ends of the spans that are scored, in days from a set's epoch. */
const SPAN_ENDS_DAYS = [8, 20, 40];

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
for (const days of SPAN_ENDS_DAYS) {
  console.log(`To day ${days}`);
  printByKind(
    errors.filter(({ endDays }) => endDays === days),
    [
      ["error (s)", (own) => median(own.map(({ errorS }) => errorS))],
      ["SGP4 (s)", (own) => median(own.map(({ sgp4S }) => sgp4S))],
      ["over SGP4", overSgp4],
    ],
    "perigees",
  );
}
