// Whole processes, as a user meets them.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder, runLongarc } from "./process.js";
import { mediansMs } from "./timing.js";

const COMMAND = "dist/bin/longarc.cjs";
const explorer = (name: string) => `fixtures/explorer28/${name}`;
const longarc =
  (...args: string[]) =>
  () =>
    execFileSync(process.execPath, [COMMAND, ...args], { stdio: "ignore" });
const seconds = (ms: number) => `${(ms / 1000).toFixed(2)} s`;

/** An orbit like Chandra's, which stays up for decades. */
const LONG_LIVED = {
  version: 1,
  epoch: "2000-01-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 80800, e: 0.7, iDeg: 28.5, raanDeg: 184, argpDeg: 278, meanAnomalyDeg: 180 },
};

function startUp(scratch: string): void {
  const runs = {
    propagate: ["propagate", explorer("orbit.json"), "--orbits", "190"],
    "World Map fit": ["fit", explorer("world-map.txt"), "--initial", explorer("rough-orbit.json")],
    demo: ["demo", "--out", scratch],
  };
  // Node reads extra certificates at start-up, which can double an empty run and so flatter every ratio.
  const { NODE_EXTRA_CA_CERTS, ...plain } = process.env;
  const settings = {
    "as the environment is": process.env,
    ...(NODE_EXTRA_CA_CERTS && { "without NODE_EXTRA_CA_CERTS": plain }),
  };
  for (const [setting, env] of Object.entries(settings)) {
    const all = [["-e", "0"], ...Object.values(runs).map((args) => [COMMAND, ...args])];
    const [emptyMs, ...times] = mediansMs(
      all.map((args) => () => execFileSync(process.execPath, args, { stdio: "ignore", env })),
      15,
      1,
    );
    console.log(`Whole process, ${setting}: node -e 0 takes ${emptyMs.toFixed(0)} ms`);
    Object.keys(runs).forEach((name, k) =>
      console.log(`  ${name}: ${times[k].toFixed(0)} ms, ${(times[k] / emptyMs).toFixed(1)} times`),
    );
  }
}

function tleFits(data: string): void {
  for (const [name, year] of [
    ["ogo-1", 2018],
    ["astron", 2016],
    ["vela4-transtage", 2019],
    ["chandra", 2019],
  ] as const) {
    const file = join(data, "tle", `${name}.3le`);
    if (!existsSync(file))
      return console.log(`Two-year TLE fits: skipped, as there is no ${file}. Give the folder with --data.`);
    const [ms] = mediansMs([longarc("fit", file, "--from", `${year}-01-01`, "--to", `${year + 2}-01-01`)], 5);
    console.log(`Two-year TLE fit with no first guess, ${name}: ${seconds(ms)}`);
  }
}

function samples(scratch: string): void {
  longarc("fit", explorer("world-map.txt"), "--initial", explorer("rough-orbit.json"), "--out", scratch)();
  const run = (count: number, threads: number) =>
    longarc("reentry", join(scratch, "orbit.json"), "--samples", `${count}`, "--threads", `${threads}`);
  const [one, two, tenth] = mediansMs([run(1000, 1), run(1000, 2), run(100, 2)], 3);
  console.log(
    `1,000 re-entry samples: ${seconds(one)} on one thread, ${seconds(two)} on two (${(one / two).toFixed(2)} times faster)`,
  );
  console.log(`100 samples on two threads: ${seconds(tenth)}`);
}

function scaling(scratch: string, long: boolean): void {
  const orbit = join(scratch, "long-lived.json");
  writeFileSync(orbit, JSON.stringify(LONG_LIVED));
  const [few, many] = mediansMs(
    [300, 3000].map((count) => longarc("propagate", orbit, "--orbits", `${count}`)),
    3,
  );
  console.log(`propagate: 300 orbits ${seconds(few)}, 3,000 orbits ${seconds(many)}`);

  for (const [rows, until] of [
    ["1.05 million", "2002-01-01"],
    ...(long ? [["10.5 million", "2020-01-01"]] : []),
  ]) {
    longarc("propagate", orbit, "--until", until, "--format", "world-map", "--out", scratch)();
    let peakMb = 0;
    const read = () => ({ peakMb } = runLongarc("perigees", join(scratch, "world-map.txt")));
    const [ms] = mediansMs([read], 3);
    console.log(`Reading a World Map of ${rows} rows: ${seconds(ms)}, ${Math.round(peakMb)} MB at most`);
  }
  if (!long) console.log("Ten million rows: skipped; give --long.");
}

export function benchCommands(data: string, long: boolean): void {
  inScratchFolder((scratch) => {
    startUp(scratch);
    tleFits(data);
    samples(scratch);
    scaling(scratch, long);
  });
}
