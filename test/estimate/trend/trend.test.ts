import { describe, expect, test } from "vitest";
import { wrapDeg } from "../../../src/astro/vector.js";
import { fit, osculatingElements, propagate, residuals } from "../../../src/index.js";
import { movedTo } from "../../../src/propagate/epoch.js";
import { changed, fixture, modern, observed, ORBIT, ROUGH, rowsOf, worst } from "../../support/explorer.js";

const WORLD_MAP = observed("world-map.txt");
const PUBLISHED = observed("published-perigees.csv");
const timesOf = (rows) => rows.flatMap((row) => row.dtS ?? []);

describe("fitted on 25 orbits of the simulated World Map, every time to orbit 120 is within 3 s", () => {
  test.each([
    ["the rough orbit", ROUGH],
    ["a 1,500 km too large and e 0.001 too small", changed(ORBIT, { aKm: 1500, e: -0.001 })],
    ["a 1,500 km too small", changed(ORBIT, { aKm: -1500 })],
    ["an epoch inside the arc", changed(movedTo(ORBIT, "1965-08-04T00:00:00Z"), { aKm: 30, e: -1e-4 })],
  ])("from %s", (_, initial) => {
    const result = fit(WORLD_MAP, { initial });
    expect([result.method, result.converged]).toEqual(["trend", true]);
    expect(result.residuals.map((row) => row.role)).toEqual(
      WORLD_MAP.map((row) => (row.orbit <= 25 ? "fitted" : "predicted")),
    );
    expect(worst(timesOf(result.residuals))).toBeLessThan(3);
  });
});

describe("fitted on 25 orbits of the paper's tables", () => {
  const result = fit(PUBLISHED, { initial: ROUGH });

  test("its 17 later perigee times, to orbit 190, are within 20 s", () => {
    const later = timesOf(result.residuals.filter((row) => row.role === "predicted"));
    expect(later).toHaveLength(17);
    expect(worst(later)).toBeLessThan(20);
  });

  test("Table II is within 3e-4 Earth radii, 5e-5 in e and 0.02 degrees", () => {
    const ours = osculatingElements(result.orbit, { orbits: 190, every: 10 }).slice(1);
    const table = rowsOf(fixture("published-elements.csv"));
    const misses = (column, key) =>
      table.flatMap((row, i) => (row[column] === null ? [] : wrapDeg(ours[i][key] - row[column])));
    expect(worst(misses("a_earth_radii", "aEarthRadii"))).toBeLessThan(3e-4);
    expect(worst(misses("e", "e"))).toBeLessThan(5e-5);
    expect(
      worst([...misses("i_deg", "iDeg"), ...misses("argp_deg", "argpDeg"), ...misses("raan_deg", "raanDeg")]),
    ).toBeLessThan(0.02);
  });

  test("the arc widens through 5, 10 and 25 orbits, and only a and e move", () => {
    expect([...new Set(result.iterations.map((row) => row.orbits))]).toEqual([5, 10, 25]);
    expect(result.orbit.elements).toEqual({
      ...ROUGH.elements,
      aKm: expect.closeTo(138573, 0),
      e: expect.closeTo(0.95251, 5),
    });
    expect(result.orbit.covariance.parameters).toEqual(["aKm", "e"]);
  });

  test("the first step is the paper's formula", () => {
    const rows = residuals(PUBLISHED.slice(0, 5), ROUGH).residuals;
    const times = rows.map((row) => (Date.parse(row.time) - Date.parse(ROUGH.epoch)) / 1000 - row.dtS);
    const ratio =
      times.reduce((sum, t, i) => sum + t * rows[i].dtS, 0) / times.reduce((sum, t) => sum + t * t, 0);
    expect(result.iterations[1].aKm).toBeCloseTo(ROUGH.elements.aKm * (1 + (2 / 3) * ratio), 3);
  });
});

describe("residuals", () => {
  test("warn of a perigee low enough for drag, unless drag is on", () => {
    const [off, on] = [0, 0.02].map((dragM2Kg) => modern({ aKm: 24400, e: 0.7305 }, { dragM2Kg }));
    const rows = propagate(on, { orbits: 3 }).perigees;
    expect(residuals(rows, off).warnings).toEqual([
      expect.stringMatching(/as low as \d+ km, but drag is off/),
    ]);
    expect(residuals(rows, on).warnings).toEqual([]);
  });

  test("are observed minus computed, and null where nothing was observed", () => {
    const [first] = propagate(ORBIT, { orbits: 1 }).perigees;
    const late = new Date(Date.parse(first.time) + 10000).toISOString();
    const rows = residuals(
      [{ time: late }, { orbit: 1, heightKm: first.heightKm + 2, file: "other" }],
      ORBIT,
    ).residuals;
    expect(rows).toMatchObject([
      { orbit: 1, dtS: expect.closeTo(10, 2), dhKm: null },
      { orbit: 1, dtS: null, dhKm: expect.closeTo(2, 6) },
    ]);
  });

  test("follow a drift past half a period", () => {
    const rows = residuals(WORLD_MAP, changed(ORBIT, { aKm: 1500 })).residuals;
    expect(rows.map((row) => row.orbit)).toEqual(WORLD_MAP.map((row) => row.orbit));
  });

  test("take a table whose numbers start anywhere", () => {
    const values = (rows) =>
      residuals(rows, ORBIT).residuals.map(({ orbit, dtS, dhKm }) => [orbit, dtS, dhKm]);
    expect(values(PUBLISHED.map((row) => ({ ...row, orbit: row.orbit + 500 })))).toEqual(values(PUBLISHED));
  });

  test("say so when the orbit ends before an observation", () => {
    const report = residuals([PUBLISHED[0], { time: "1969-01-01T00:00:00Z" }], ORBIT);
    expect(report.residuals[1].dtS).toBeNull();
    expect(report.warnings).toEqual([
      expect.stringMatching(
        /1 of the observations have no residual: the orbit meets the ground on 1968-07-04/,
      ),
    ]);
  });
});

test.each([
  [() => fit(PUBLISHED.slice(0, 2), { initial: ROUGH }), /too few observations.*at least 3/],
  [() => fit([], { initial: ROUGH }), /too few observations/],
  [() => fit(PUBLISHED.slice(0, 4)), /Give a first guess with --initial/],
  [() => fit(PUBLISHED, { method: "trend" }), /needs --initial/],
  [() => fit(PUBLISHED, { initial: ROUGH, sigmaTimeS: 1 }), /Add --method full/],
  [() => fit(PUBLISHED, { initial: ROUGH, solve: ["a", "ecc"] }), /Did you mean "e"/],
  [
    () => fit([{ time: PUBLISHED[0].time, radiusKm: NaN }], { initial: ROUGH }),
    /observation 1 has a radiusKm/,
  ],
  [() => residuals([{ orbit: 1, heightKm: 583000 }], ORBIT), /a thousand times/],
])("bad input is refused: %#", (attempt, message) => {
  expect(attempt).toThrow(message);
});
