// The speed targets. Each is a ratio of two times taken in turn, so it depends little on the machine.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../../src/astro/statistics.js";
import { bothRoots } from "./baseline.js";
import { inScratchFolder, runLongarc } from "./process.js";
import { leastMs, mediansMs } from "./timing.js";

interface Case {
  readonly object: string;
  readonly name: string;
  readonly kind: string;
  readonly from: string;
  readonly until: string;
}

const readJson = (file: string) => JSON.parse(readFileSync(file, "utf8"));
const explorer = (name: string) => resolve("fixtures/explorer28", name);
const duration = (ms: number) => (ms < 100 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`);
const verdict = (value: number, limit: number) => `at most ${limit}: ${value <= limit ? "met" : "missed"}`;

function printRatio(job: string, ms: number, againstMs: number, limit: number): void {
  const ratio = ms / againstMs;
  console.log(
    `${job}: ${duration(ms)} against ${duration(againstMs)}, ${ratio.toFixed(2)} (${verdict(ratio, limit)})`,
  );
}

function isSkipped(job: string, ...files: string[]): boolean {
  const missing = files.find((file) => !existsSync(file));
  if (missing) console.log(`${job}: skipped, as there is no ${missing}. Give the data's folder with --data.`);
  return missing !== undefined;
}

/** Every fourth forecast case. The scorer is given one at a time, so that the two builds can take turns. */
export function benchFits(data: string): void {
  const population = resolve(data, "population");
  const scorer = resolve(data, "../tools/score.mjs");
  if (isSkipped("fit --out", population, scorer)) return;
  const roots = bothRoots();
  const cases = (readJson(join(population, "forecasts.json")) as Case[]).filter((_, k) => k % 4 === 0);
  inScratchFolder((scratch) => {
    for (const name of ["tle", "reference.json"]) symlinkSync(join(population, name), join(scratch, name));
    const out = join(scratch, "score.json");
    const rows = cases.map((one) => {
      writeFileSync(join(scratch, "forecasts.json"), JSON.stringify([one]));
      const runs = roots.map((cwd) => {
        const args = [scorer, "forecasts", "--jobs", "1", "--cases", scratch, "--out", out];
        execFileSync(process.execPath, args, { cwd, stdio: "pipe" });
        const [{ fitSeconds, status }] = readJson(out);
        return { ms: 1000 * fitSeconds, status };
      });
      const [before, now] = runs.map(
        ({ ms, status }) => duration(ms) + (status ? ` (status ${status})` : ""),
      );
      console.log(`  ${one.name} to ${one.until}: ${now} against ${before}`);
      return runs;
    });
    const [before, now] = roots.map((_, k) => rows.map((runs) => runs[k].ms));
    printRatio("fit --out, the median case", median(now), median(before), 0.2);
    printRatio("fit --out, the slowest case", Math.max(...now), Math.max(...before), 0.25);
  });
}

export async function benchOrbits(): Promise<void> {
  const orbit = readJson(explorer("orbit.json"));
  const builds = await Promise.all(
    bothRoots().map((root) => import(pathToFileURL(join(root, "dist/index.js")).href)),
  );
  const [beforeMs, nowMs] = leastMs(
    builds.map((build) => () => build.propagate(orbit, { orbits: 190 })),
    100,
  );
  printRatio("190 orbits of Explorer 28, warm", nowMs, beforeMs, 0.6);
}

export function benchSamples(): void {
  inScratchFolder((scratch) => {
    const works = bothRoots().map((root, k) => {
      const out = join(scratch, `${k}`);
      runLongarc(
        root,
        "fit",
        explorer("world-map.txt"),
        "--initial",
        explorer("rough-orbit.json"),
        "--out",
        out,
      );
      return () =>
        runLongarc(root, "reentry", join(out, "orbit.json"), "--samples", "1000", "--threads", "2");
    });
    const [beforeMs, nowMs] = mediansMs(works, 3);
    printRatio("1,000 re-entry samples of Explorer 28 on two threads", nowMs, beforeMs, 0.35);
  });
}

export function benchLongArc(data: string): void {
  const job = "All 29 years of OSCAR 10, against 2005 and 2006";
  const file = join(data, "tle/oscar-10.3le");
  if (isSkipped(job, file)) return;
  const short = () => runLongarc(".", "fit", file, "--from", "2005-01-01", "--to", "2007-01-01");
  const [first, whole, last] = [short(), runLongarc(".", "fit", file), short()];
  printRatio(job, whole.ms, (first.ms + last.ms) / 2, 20);
  console.log(`  Peak memory: ${whole.peakMb.toFixed(0)} MB (${verdict(whole.peakMb, 500)})`);
  if (!whole.converged || !first.converged) console.log("  A fit did not converge.");
}

/** The first three transfer orbits among the real re-entries, each fitted until six months before its end. */
export function benchTransferSamples(data: string): void {
  const job = "200 samples on two threads, against the fit before them";
  const list = join(data, "population/reentries.json");
  const weather = join(data, "space-weather/SW-All.csv");
  if (isSkipped(job, list, weather)) return;
  const cases = (readJson(list) as Case[]).filter(({ kind }) => kind === "transfer").slice(0, 3);
  for (const { object, name, from, until } of cases) {
    inScratchFolder((out) => {
      const file = join(data, "population/tle", `${object}.3le`);
      const fit = runLongarc(
        ".",
        "fit",
        file,
        "--from",
        from,
        "--to",
        until,
        "--space-weather",
        weather,
        "--out",
        out,
      );
      const samples = runLongarc(
        ".",
        "reentry",
        join(out, "orbit.json"),
        "--samples",
        "200",
        "--threads",
        "2",
      );
      printRatio(`${job}, ${name}${fit.converged ? "" : " (not converged)"}`, samples.ms, fit.ms, 5);
    });
  }
}
