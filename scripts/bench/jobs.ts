// Fits and Monte Carlo runs as whole processes, and the warm propagator.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../../src/astro/statistics.js";
import type { Case } from "../validation/population-cases.js";
import { inScratchFolder, runLongarc } from "./process.js";
import { leastMs, mediansMs } from "./timing.js";

const readJson = (file: string) => JSON.parse(readFileSync(file, "utf8"));
const explorer = (name: string) => resolve("fixtures/explorer28", name);
const duration = (ms: number) => (ms < 100 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`);

function isSkipped(job: string, file: string): boolean {
  if (existsSync(file)) return false;
  console.log(`${job}: skipped, as there is no ${file}. Give the data's folder with --data.`);
  return true;
}

function fitCase(data: string, { object, from, until }: Case, out: string) {
  const [file, weather] = [`population/tle/${object}.3le`, "space-weather/SW-All.csv"].map((name) =>
    join(data, name),
  );
  return runLongarc("fit", file, "--from", from, "--to", until, "--space-weather", weather, "--out", out);
}

/** Every fourth forecast case. */
export function benchFits(data: string): void {
  const [job, list] = ["fit --out on two years of TLEs", join(data, "population/forecasts.json")];
  if (isSkipped(job, list)) return;
  const cases = (readJson(list) as Case[]).filter((_, k) => k % 4 === 0);
  inScratchFolder((out) => {
    const timesMs = cases.map((one) => fitCase(data, one, out).ms);
    console.log(
      `${job}: ${duration(median(timesMs))} at the median, and ${duration(Math.max(...timesMs))} at most`,
    );
  });
}

export async function benchOrbits(): Promise<void> {
  const orbit = readJson(explorer("orbit.json"));
  const { propagate } = await import(pathToFileURL(resolve("dist/index.js")).href);
  const [ms] = leastMs([() => propagate(orbit, { orbits: 190 })], 100);
  console.log(`190 orbits of Explorer 28, warm: ${duration(ms)}`);
}

export function benchSamples(): void {
  inScratchFolder((out) => {
    runLongarc("fit", explorer("world-map.txt"), "--initial", explorer("rough-orbit.json"), "--out", out);
    const flags = ["--samples", "1000", "--threads", "2"];
    const [ms] = mediansMs([() => runLongarc("reentry", join(out, "orbit.json"), ...flags)], 3);
    console.log(`1,000 re-entry samples of Explorer 28 on two threads: ${duration(ms)}`);
  });
}

export function benchLongArc(data: string): void {
  const [job, file] = ["All 29 years of OSCAR 10", join(data, "tle/oscar-10.3le")];
  if (isSkipped(job, file)) return;
  const { ms, peakMb, converged } = runLongarc("fit", file);
  console.log(`${job}: ${duration(ms)}, in ${peakMb.toFixed(0)} MB${converged ? "" : ", not converged"}`);
}

/** The first three transfer orbits among the real re-entries, each fitted until six months before its end. */
export function benchTransferSamples(data: string): void {
  const [job, list] = ["200 samples on two threads", join(data, "population/reentries.json")];
  if (isSkipped(job, list)) return;
  for (const one of (readJson(list) as Case[]).filter(({ kind }) => kind === "transfer").slice(0, 3))
    inScratchFolder((out) => {
      fitCase(data, one, out);
      const { ms } = runLongarc("reentry", join(out, "orbit.json"), "--samples", "200", "--threads", "2");
      console.log(`${job}, object ${one.object}: ${duration(ms)}`);
    });
}
