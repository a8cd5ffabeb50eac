// Usage: npm run build && npx tsx scripts/validation/survey.ts DATA_FOLDER [--no-weather] [--catalogue FILE] [--out DIR]
// Surveys two years of a real catalogue on two threads, and prints the figures beside their targets. It needs an idle
// machine for some minutes. Exits with 1 if one is missed.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { groupBy, median } from "../../src/astro/statistics.js";
import type { Survey, SurveyedObject } from "../../src/index.js";
import { fixed, percent } from "../../src/report/format.js";
import { fallingTable, windowInWords } from "../../src/report/survey-summary.js";
import { tableOf, terminalTable } from "../../src/report/table.js";
import { inScratchFolder } from "../bench/process.js";
import { judge } from "./judge.js";
import { overwritten, recordsOf, renumbered } from "./tle-records.js";

const TARGET = { fitsPerObject: 0.6, peakMb: 1000, converged: 0.95, calls: 8, falseWindows: 3, growthMb: 50 };
const YEAR = "2024";
const TIMED_FITS = 31;
const FIRST_PADDING_NUMBER = 70000;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { "no-weather": { type: "boolean" }, catalogue: { type: "string" }, out: { type: "string" } },
});
const [data] = positionals;
if (!data) throw new Error("Give the folder that holds population/ and space-weather/.");
if (flags.out && existsSync(flags.out))
  throw new Error(`${flags.out} exists, and a resumed survey cannot be timed.`);
const catalogue = flags.catalogue ?? join(data, "population/catalogue-2022-2023.3le.gz");
const decays: Record<string, string> = JSON.parse(
  readFileSync(join(data, "population/catalogue-decays.json"), "utf8"),
);
const bytes = readFileSync(catalogue);
const records = recordsOf((catalogue.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString());
const histories = [...groupBy(records, ([, first]) => Number(first.slice(2, 7))).values()];
const textOf = (list: readonly string[][]): string => `${list.flat().join("\n")}\n`;

/** A whole cold process. Its peak counts its threads. */
function run(...args: string[]): { seconds: number; peakMb: number; stdout: string } {
  const probe = `import { isMainThread } from "node:worker_threads";
    if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;
  const measure =
    args[0] === "survey" ? ["--import", `data:text/javascript,${encodeURIComponent(probe)}`] : [];
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...measure, "dist/bin/longarc.cjs", ...args],
    {
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status !== 0 && status !== 3) throw new Error(`longarc ${args.join(" ")} failed: ${stderr}`);
  const peakMb = Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024;
  return { seconds: (performance.now() - startMs) / 1000, peakMb, stdout };
}

/** Only the days before the catalogue's last epoch, so that no forecast knows the Sun's future. */
function weatherFlags(scratch: string): string[] {
  if (flags["no-weather"]) return [];
  const epoch = records.map(([, first]) => first.slice(18, 23)).reduce((a, b) => (a > b ? a : b));
  const lastDay = new Date(
    Date.UTC(2000 + Number(epoch.slice(0, 2)), 0, Number(epoch.slice(2))),
  ).toISOString();
  const [header, ...rows] = readFileSync(join(data, "space-weather/SW-All.csv"), "utf8").trim().split("\n");
  const path = join(scratch, "weather.csv");
  writeFileSync(path, [header, ...rows.filter((row) => row.slice(0, 10) < lastDay.slice(0, 10))].join("\n"));
  return ["--space-weather", path];
}

function medianFitS(scratch: string, weather: string[]): number {
  const fittable = histories.filter((history) => history.length >= 3);
  const step = Math.ceil(fittable.length / TIMED_FITS);
  const path = join(scratch, "one.3le");
  return median(
    fittable
      .filter((_, k) => k % step === 0)
      .map((history) => {
        writeFileSync(path, textOf(history));
        return run("fit", path, "--json", ...weather).seconds;
      }),
  );
}

function printCalls(objects: readonly SurveyedObject[]): void {
  const fell = objects.filter(({ object }) => decays[object]?.startsWith(YEAR));
  const meets = ({ reentry }: SurveyedObject, from: string, to: string): boolean =>
    reentry !== null && reentry.earliest.slice(0, 10) <= to && (reentry.latest ?? "9999") >= from;
  const isCalled = (row: SurveyedObject): boolean => meets(row, `${YEAR}-01-01`, `${YEAR}-12-31`);
  const holds = (row: SurveyedObject): boolean => meets(row, decays[row.object], decays[row.object]);
  const table = tableOf(fell, [
    ["object", (row) => row.object],
    ["sets", (row) => row.sets],
    ["basis", (row) => (row.rough ? "rough" : "fit")],
    ["came down", (row) => decays[row.object]],
    ["forecast", (row) => row.reentry?.time.slice(0, 10) ?? "-"],
    ["window", (row) => (row.reentry ? windowInWords(row.reentry) : "-")],
    ["holds it", (row) => (holds(row) ? "yes" : "no")],
  ]);
  const calls = fell.filter(isCalled).length;
  console.log(`\n${terminalTable(table)}`);
  console.log(
    `Called, with a window that reaches into ${YEAR}: ${calls} of ${fell.length}, ${judge(calls >= TARGET.calls)}`,
  );
  console.log(`The window holds the day: ${fell.filter(holds).length} of ${fell.length}`);

  const wrong = objects.filter((row) => !(row.object in decays) && isCalled(row));
  const inside = wrong.filter(
    ({ reentry }) => reentry?.earliest.startsWith(YEAR) && reentry.latest?.startsWith(YEAR),
  );
  if (wrong.length > 0)
    console.log(
      `\nNot listed as down, with a window that reaches into ${YEAR}:\n${terminalTable(fallingTable(wrong))}`,
    );
  console.log(
    `False windows inside ${YEAR}: ${inside.length}, ${judge(inside.length <= TARGET.falseWindows)}`,
  );
}

function printConvergence(objects: readonly SurveyedObject[]): void {
  const long = objects.filter(({ sets }) => sets >= 15);
  const share = long.filter(({ converged }) => converged).length / long.length;
  console.log(
    `Converged: ${percent(share)} of the ${long.length} with 15 or more sets, ${judge(share >= TARGET.converged)}`,
  );
  for (const { object, sets, reason, rough, probability } of objects)
    if (probability === null || (rough && sets >= 3)) console.log(`  ${object}, ${sets} sets: ${reason}`);
}

/** Nine simulated near-circular objects for each real one. */
function writePadded(path: string): void {
  writeFileSync(path, textOf(records));
  for (let copy = 0; copy < 9; copy++) {
    const padding = histories.flatMap((history, k) =>
      history.map(([name, first, second]) =>
        renumbered(
          [name, first, overwritten(overwritten(second, 26, "0010000"), 52, "14.50000000")],
          FIRST_PADDING_NUMBER + copy * histories.length + k,
        ),
      ),
    );
    appendFileSync(path, textOf(padding));
  }
}

inScratchFolder((scratch) => {
  const weather = weatherFlags(scratch);
  const survey = (file: string, out: string) =>
    run("survey", file, "--threads", "2", "--json", "--out", out, ...weather);
  const out = flags.out ?? join(scratch, "survey");
  const fitS = medianFitS(scratch, weather);
  const { seconds, peakMb, stdout } = survey(catalogue, out);
  const { objects }: Survey = JSON.parse(stdout);
  const ratio = seconds / (objects.length * fitS);
  console.log(
    `${objects.length} objects in ${fixed(seconds, 0)} s; the median cold fit takes ${fixed(fitS, 2)} s`,
  );
  console.log(`Fits per object: ${fixed(ratio, 2)}, ${judge(ratio <= TARGET.fitsPerObject)}`);
  console.log(`Peak memory: ${fixed(peakMb, 0)} MB, ${judge(peakMb < TARGET.peakMb)}`);
  printConvergence(objects);
  printCalls(objects);

  // Padding adds only to the reading and the listing. With the fits kept, no thread's memory hides that.
  const [padded, copy] = [join(scratch, "padded.3le"), join(scratch, "copy")];
  writePadded(padded);
  cpSync(out, copy, { recursive: true });
  const [plain, tenfold] = [survey(catalogue, copy), survey(padded, copy)];
  const growthMb = tenfold.peakMb - plain.peakMb;
  console.log(`\nRun again: ${fixed(plain.seconds, 1)} s and ${fixed(plain.peakMb, 0)} MB`);
  console.log(
    `Padded tenfold: ${fixed(tenfold.seconds, 1)} s and ${fixed(tenfold.peakMb, 0)} MB, ${judge(growthMb < TARGET.growthMb)}`,
  );
});
