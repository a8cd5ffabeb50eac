// The sets are simulated. Each case is a kind of fault that users of other tools have reported.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseUtc } from "../../src/astro/time.js";
import {
  parseOrbit,
  passes,
  perigees,
  propagate,
  readOrbit,
  readSpaceWeather,
  reentry,
} from "../../src/index.js";

const SET = {
  NORAD_CAT_ID: "91234",
  EPOCH: "2024-03-01T03:00:00",
  MEAN_MOTION: 2.006,
  ECCENTRICITY: 0.7,
  INCLINATION: 63,
  RA_OF_ASC_NODE: 10,
  ARG_OF_PERICENTER: 270,
  MEAN_ANOMALY: 10,
};
const fileOf = (...records) => ({ name: "sets.json", content: JSON.stringify(records) });
const timesOf = (source, options?) => perigees([source], options).perigees.map(({ time }) => parseUtc(time));

test("of two sets on one revolution, the later epoch is the orbit, though its perigee is the earlier", () => {
  const later = { ...SET, EPOCH: "2024-03-01T04:00:00", MEAN_ANOMALY: 45, MEAN_MOTION: 2 };
  expect(readOrbit(fileOf(SET, later))).toEqual(readOrbit(fileOf(later)));
});

test("a reissue replaces the set of the same epoch, with a warning", () => {
  const [reissue, warnings] = [{ ...SET, MEAN_ANOMALY: 12 }, []];
  expect(timesOf(fileOf(SET, reissue), { onWarning: (text) => warnings.push(text) })).toEqual(
    timesOf(fileOf(reissue)),
  );
  expect(warnings.join()).toContain("is replaced");
});

test("EPOCH_MICROSECONDS is added to a whole-second epoch, and only to that", () => {
  const [whole] = timesOf(fileOf(SET));
  expect(timesOf(fileOf({ ...SET, EPOCH_MICROSECONDS: "750000" }))[0] - whole).toBeCloseTo(0.75, 2);
  expect(
    timesOf(fileOf({ ...SET, EPOCH: `${SET.EPOCH}.75`, EPOCH_MICROSECONDS: "750000" }))[0] - whole,
  ).toBeCloseTo(0.75, 2);
});

test("whole numbers may be written with a point", () => {
  expect(
    timesOf(fileOf({ ...SET, NORAD_CAT_ID: "91234.0", EPHEMERIS_TYPE: "0.0" }), { object: "91234" }),
  ).toEqual(timesOf(fileOf(SET)));
});

test("a server's error is not put down to Horizons", () => {
  expect(() => timesOf({ name: "a.json", content: '{"error":"Please log in."}' })).toThrow(
    /from a server.*log in/,
  );
});

const LOW = {
  version: 1,
  epoch: "2024-03-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 24400, e: 0.73, iDeg: 27, raanDeg: 10, argpDeg: 180, meanAnomalyDeg: 180 },
};

test("a true anomaly is read as one, and no hint offers the key of another quantity", () => {
  const withAngle = (key) => ({
    ...LOW,
    elements: { aKm: 26600, e: 0.74, iDeg: 0, raanDeg: 0, argpDeg: 0, [key]: 120 },
  });
  // Kepler's equation: E is 67.62 degrees.
  expect(parseOrbit(withAngle("trueAnomalyDeg")).elements.meanAnomalyDeg).toBeCloseTo(28.41, 1);
  for (const key of ["eccentricAnomalyDeg", "trueAnomaly", "meanAnomalyRad", "aM"])
    expect(() => parseOrbit(withAngle(key))).toThrow(/^(?!.*Did you mean)/);
});

test("where perigee is low, propagate says that drag is assumed, or that it is off", () => {
  const [assumed, off] = [undefined, { dragM2Kg: 0 }].map((model) => propagate(LOW, { orbits: 20, model }));
  expect([assumed.warnings.join(), off.warnings.join()]).toEqual([
    expect.stringMatching(/assumed to be 0.015/),
    expect.stringMatching(/drag is off/),
  ]);
  expect(assumed.perigees[19].time < off.perigees[19].time).toBe(true);
});

test("each prediction says so when the space weather is of other years", async () => {
  const content = "DATE,AP_AVG,F10.7_OBS,F10.7_DATA_TYPE\n2015-03-01,5,75,OBS\n";
  const model = { dragM2Kg: 0.02, spaceWeather: readSpaceWeather({ name: "old.csv", content }) };
  const results = [
    propagate(LOW, { orbits: 2, model }),
    passes(LOW, { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 }, { to: "2024-03-02", model }),
    await reentry(LOW, { samples: 2, threads: 1, until: "2024-04-01", model }),
  ];
  for (const { warnings } of results) expect(warnings.join()).toContain("2015-03-01, far from this span");
});

test("an OPM's area with no coefficient is not dropped in silence", () => {
  const warnings = [];
  const content = readFileSync("fixtures/awkward/mass-zero.opm", "utf8").replace(/^DRAG_COEFF.*\n/m, "");
  readOrbit({ name: "a.opm", content }, { onWarning: (text) => warnings.push(text) });
  expect(warnings.join()).toContain("gives no DRAG_COEFF");
});
