import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { simulatedTable } from "../../scripts/validation/simulated-tables.js";
import { explore, fit, parseOrbit, residuals } from "../../src/index.js";
import { PARAMETER_NAMES, withValue } from "../../src/orbit/parameters.js";
import { longarc, scratchFolder } from "../support/command.js";
import { fixture } from "../support/explorer.js";

const path = scratchFolder();
const open = (name) => [{ name, content: readFileSync(name) }];
const HISTORY = "fixtures/simulated/history.tle";
const lowest = (map) => map.reduce((a, b) => ((b.timeRmsS ?? Infinity) < (a.timeRmsS ?? Infinity) ? b : a));
const orbitAt = ({ values }, { origin }) =>
  parseOrbit(PARAMETER_NAMES.reduce((orbit, name) => withValue(orbit, name, values[name]), origin));

test("the map of the paper's tables is lowest at the paper's own angles, and a node's orbit has the rms that it says", () => {
  const tables = open(fixture("published-perigees.csv"));
  const options = { orbits: 25, model: { gravityDegree: 4, gravityOrder: 0 } };
  const { map, mapAxes } = explore(tables, undefined, {
    ...options,
    map: ["argp", "raan"],
    x: [125, 145, 5],
    y: [213, 233, 5],
  });
  expect(map).toHaveLength(25);
  expect(lowest(map)).toMatchObject({ x: 135, y: 223 });
  const { fitted } = residuals(tables, orbitAt(map[0], mapAxes), { orbits: 25 }).statistics;
  expect(fitted.timeRmsS / map[0].timeRmsS).toBeCloseTo(1, 1);
});

test("a linearised map of a batch fit agrees with real propagations", () => {
  const options = { to: "2021-12-01" };
  const { orbit } = fit(open(HISTORY), { ...options, drift: "off" });
  const { map, mapAxes } = explore(open(HISTORY), orbit, { ...options, map: ["e", "argp"] });
  const { predicted } = residuals(open(HISTORY), orbitAt(map[0], mapAxes), options).statistics;
  expect(predicted.heightRmsKm / map[0].heightRmsKm).toBeCloseTo(1, 1);
  expect(map[0].heightRmsKm).toBeGreaterThan(1.2 * map[17 * 36 + 17].heightRmsKm);
});

test("a sequential fit has a valley and a map, lowest at the fit", () => {
  const options = { to: "2021-12-01" };
  const { orbit } = fit(open(HISTORY), { ...options, drift: "on" });
  const { map, mapAxes, valley } = explore(open(HISTORY), orbit, { ...options, map: ["a", "e"], at: 1 });
  expect(valley.timeRmsS.flat().every(Number.isFinite)).toBe(true);
  expect(Math.abs(lowest(map).x - mapAxes.solutions[0].x)).toBeLessThan(2 * (mapAxes.x[1] - mapAxes.x[0]));
});

test("each distinct solution has a family, and the spread is across them all", () => {
  const times = simulatedTable("molniya", 2, 30).rows.map(({ time }) => ({ time }));
  const { members, families, spread } = explore(times);
  expect(families.length).toBeGreaterThan(1);
  expect([...new Set(members.map(({ family }) => family))]).toEqual([...families.keys()]);
  expect(spread.directionRangeDeg).toBeGreaterThan(5);
});

test.each([
  [["--map", "argp"], "two different quantities"],
  [["--x", "0,10,1"], "need --map"],
  [["--map", "argp,raan", "--x", "10,0,1"], "FROM,TO,STEP"],
  [["--map", "argp,raan", "--x", "0,360,1", "--y", "0,360,1"], "the most is 40000"],
])("%j is refused", (flags, words) => {
  const { status, stderr } = longarc("explore", fixture("published-perigees.csv"), ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});

test("the figures and the CSV carry the title, the source's revolution numbers and the range asked for", () => {
  const rows = simulatedTable("far", 1, 40).rows.map(
    ({ time, heightKm }, k) => `${900 + k},${time},${heightKm}`,
  );
  const table = path("table.csv", ["rev,time,height", ...rows].join("\n"));
  const flags = ["--orbits", "30", "--drift", "on", "--title", "Probe", "--y-range", "-500,500"];
  expect(longarc("fit", table, ...flags, "--out", path("fit")).status).toBe(0);
  const text = (name) => readFileSync(path(`fit/${name}`), "utf8");
  for (const words of ["Probe: residuals in time", "Orbit 939:", ">400<"])
    expect(text("residuals-time.svg")).toContain(words);
  expect(text("residuals-height.svg")).toContain("±2σ");
  expect(text("residuals.csv")).toMatch(/source_orbit\n.*,900\n/);
  expect(existsSync(path("fit/innovations.csv"))).toBe(true);
});
