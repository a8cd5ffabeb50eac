import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { catalogueText, madeUp, stretch } from "../support/catalogue.js";
import { COMMAND, longarc, scratchFolder } from "../support/command.js";

const path = scratchFolder();
const objects = Array.from({ length: 6 }, (_, k) => stretch(1 + k, 28 + 2 * k));
const file = path("simulated.tle", catalogueText(...objects, madeUp(7)));
const command = (folder, threads) => [
  "survey",
  file,
  "--years",
  "0.5",
  "--out",
  path(folder),
  "--threads",
  threads,
];
const namesIn = (folder) =>
  existsSync(path(folder)) ? readdirSync(path(folder)).filter((name) => name.endsWith(".json")) : [];
const filesOf = (folder) =>
  ["survey.csv", ...namesIn(`${folder}/orbits`).map((name) => `orbits/${name}`)].map((name) => [
    name,
    readFileSync(path(`${folder}/${name}`), "utf8"),
  ]);

let reference;
beforeAll(() => {
  reference = longarc(...command("one", "1"), "--json");
});

test("every object is listed, and each eccentric one has an orbit file that other commands take", () => {
  expect(reference.status, reference.stderr).toBe(0);
  const listed = JSON.parse(reference.stdout).objects;
  expect(listed.map(({ object }) => object).join("")).toBe("1234567");
  expect(listed[0].reentry.time).toMatch(/^2023-(09|10)/);
  expect(namesIn("one/orbits")).toHaveLength(6);
  for (const name of ["1.json", "6.json"])
    expect(longarc("propagate", path(`one/orbits/${name}`), "--orbits", "1").status).toBe(0);
  expect(readFileSync(path("one/survey.csv"), "utf8").trim().split("\n")).toHaveLength(8);
  expect(readFileSync(path("one/report.html"), "utf8")).toContain(
    "6 of 6 eccentric objects should come down",
  );
});

test("two threads give the same bytes as one", () => {
  expect(longarc(...command("two", "2"), "--json").stdout).toBe(reference.stdout);
  expect(filesOf("two")).toEqual(filesOf("one"));
});

test("a killed survey keeps the objects that were done, and resumes to the same result", async () => {
  const child = spawn(process.execPath, [COMMAND, ...command("killed", "1")], { stdio: "ignore" });
  const ended = once(child, "exit");
  while (child.exitCode === null && namesIn("killed/.survey").length === 0) await setTimeout(5);
  child.kill("SIGKILL");
  await ended;
  const done = namesIn("killed/.survey");
  const stamps = () => done.map((name) => statSync(path(`killed/orbits/${name}`), { bigint: true }).mtimeNs);
  const before = stamps();
  const resumed = longarc(...command("killed", "2"), "--json");
  expect(resumed.stderr).toContain(`${done.length} of 6 objects`);
  expect(stamps()).toEqual(before);
  expect(resumed.stdout).toBe(reference.stdout);
  expect(filesOf("killed")).toEqual(filesOf("one"));
});

test("the text gives the coming re-entries, and the reason for a rough one", () => {
  expect(longarc(...command("one", "1")).stdout).toMatch(
    /too few element sets.*Coming re-entries:\nobject.*\n +6 +SIMULATED HEO +2023-/s,
  );
});

test("a file that is no catalogue is refused before anything is written", () => {
  const { status, stderr } = longarc("survey", "fixtures/explorer28/world-map.txt", "--out", path("refused"));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/world-map.txt.*no TLE or OMM/)]);
  expect(existsSync(path("refused"))).toBe(false);
});
