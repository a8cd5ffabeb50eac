// A file that a release wrote must open whole in every later one. Never edit the files in fixtures/released.
import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { openFile, parseOrbit, perigees, propagate, readOrbit } from "../../src/index.js";
import { rowsOf, textOf, worst, worstRadiusKm, worstTimeS } from "../support/explorer.js";

const v1 = (name) => `fixtures/released/v1/${name}`;
const FILE = JSON.parse(readFileSync(v1("orbit.json"), "utf8"));
const PERIGEES = rowsOf(v1("perigees.csv"));

describe("version 1", () => {
  test("the orbit file opens with every value, the covariance among them", () => {
    expect(FILE.covariance.parameters).toHaveLength(7);
    expect(readOrbit(openFile(v1("orbit.json")))).toEqual(FILE);
  });

  test.each(["orbit.json", "orbit.opm"])("%s still means the same orbit", (name) => {
    const orbit = readOrbit(openFile(v1(name)));
    const found = propagate(orbit, { orbits: 2 }).perigees;
    expect(orbit.model).toEqual(FILE.model);
    expect(worstTimeS(found, PERIGEES)).toBeLessThan(0.01);
    expect(worstRadiusKm(found, PERIGEES)).toBeLessThan(0.001);
  });

  test.each(["drifting", "anisotropy", "zonals"])(
    "%s-orbit.json opens whole, and gives the perigees and sigmas that it gave",
    (name) => {
      const file = JSON.parse(readFileSync(v1(`${name}-orbit.json`), "utf8"));
      const then = rowsOf(v1(`${name}-perigees.csv`));
      const now = propagate(readOrbit(openFile(v1(`${name}-orbit.json`))), { orbits: then.length }).perigees;
      expect(parseOrbit(file)).toEqual(file);
      expect(then.length).toBeGreaterThan(file.history.perigees.at(-1).orbit + 30);
      expect(worstTimeS(now, then)).toBeLessThan(0.1);
      expect(
        now.at(-1).sigmaS /
          Number(
            readFileSync(v1(`${name}-perigees.csv`), "utf8")
              .trim()
              .split(",")
              .at(-1),
          ),
      ).toBeCloseTo(1, 1);
    },
  );

  test.each(["tracking", "burn"])(
    "%s-orbit.json opens whole, and gives the perigees that it gave",
    (name) => {
      const orbit = readOrbit(openFile(v1(`${name}-orbit.json`)));
      expect(orbit).toEqual(JSON.parse(readFileSync(v1(`${name}-orbit.json`), "utf8")));
      const found = propagate(orbit, { orbits: 2 }).perigees;
      expect(worstTimeS(found, rowsOf(v1(`${name}-perigees.csv`)))).toBeLessThan(0.01);
    },
  );

  test("the OPM keeps the sigmas of a and e", () => {
    const { matrix } = readOrbit(openFile(v1("orbit.opm"))).covariance;
    expect(worst([0, 1].map((k) => matrix[k][k] / FILE.covariance.matrix[k][k] - 1))).toBeLessThan(1e-3);
  });

  test.each(["perigees.csv", "perigees.json", "trajectory.oem"])("%s gives its perigees", (name) => {
    const found = perigees([openFile(v1(name))]).perigees;
    expect(found.map(({ orbit }) => orbit)).toEqual([1, 2]);
    expect(worstTimeS(found, PERIGEES)).toBeLessThan(0.01);
    expect(worstRadiusKm(found, PERIGEES)).toBeLessThan(0.001);
  });
});

// The times are those that each atmosphere gave when it was first released.
test.each([
  ["thermosphere", "2024-01-14T22:34:47.709Z"],
  ["calibrated", "2024-01-14T22:36:04.570Z"],
  ["calibrated-2", "2024-01-14T22:34:51.285Z"],
  ["calibrated-3", "2024-01-14T22:33:53.924Z"],
])(
  "a transfer orbit that names the %s atmosphere keeps its perigees, through a simulated storm",
  (atmosphere, time) => {
    const [f107, ap] = ["150 160 175 190 180 170 165 150 140 135", "5 7 30 80 20 9 4 4 12 6"];
    const spaceWeather = { start: "2024-01-01", observedUntil: "2024-01-10", f107, ap };
    const orbit = parseOrbit({
      version: 1,
      epoch: "2024-01-02T00:00:00Z",
      frame: "J2000",
      elements: { aKm: 24400, e: 0.728, iDeg: 27, raanDeg: 40, argpDeg: 70, meanAnomalyDeg: 180 },
      model: { dragM2Kg: 0.05, atmosphere, spaceWeather },
    });
    const last = propagate(orbit, { orbits: 30 }).perigees.at(-1);
    expect(Math.abs(Date.parse(last.time) - Date.parse(time))).toBeLessThan(100);
  },
);

describe("the shipped JSON Schema, under an independent validator", () => {
  const isValid = new Ajv2020().compile(JSON.parse(readFileSync("dist/orbit.schema.json", "utf8")));
  const { elements, ...bare } = FILE;
  const state = { positionKm: [7000, 0, 0], velocityKmS: [0, 10, 1] };

  test.each([
    ["a fit's file", FILE],
    ["a drifting fit's file", JSON.parse(readFileSync(v1("drifting-orbit.json"), "utf8"))],
    ["the paper's orbit", JSON.parse(textOf("orbit.json"))],
    ["a state", { version: 1, epoch: FILE.epoch, frame: "TEME", state }],
  ])("takes %s", (_, file) => {
    expect([isValid(file), parseOrbit(file).version]).toEqual([true, 1]);
  });

  test.each([
    ["an unknown key", { ...FILE, model: { srp: 1 } }],
    ["an open orbit", { ...FILE, elements: { ...elements, e: 1 } }],
    ["another version", { ...FILE, version: 2 }],
    ["neither elements nor a state", bare],
    ["both elements and a state", { ...FILE, state }],
    ["two semimajor axes", { ...FILE, elements: { ...elements, aEarthRadii: 21 } }],
  ])("refuses %s, as longarc does", (_, file) => {
    expect(isValid(file)).toBe(false);
    expect(() => parseOrbit(file)).toThrow();
  });
});
