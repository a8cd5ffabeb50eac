import { describe, expect, test } from "vitest";
import { parseUtc } from "../../src/astro/time.js";
import { fitFiles } from "../../src/report/files/fit.js";
import { explore, fit, openFile, passes, perigees, propagate, readOrbit } from "../../src/index.js";
import { iterationTable } from "../../src/report/tables.js";
import { fitVerdict } from "../../src/report/verdicts.js";
import { passesCsv, perigeesCsv } from "../../src/report/writers/csv.js";
import { changed, modern, observed, ORBIT, read, secondsBetween } from "../support/explorer.js";

describe("the report of a drifting fit", () => {
  const { perigees: rows, ...identity } = perigees([openFile("fixtures/simulated/history.tle")]);
  const result = fit(rows, { ...identity, fitUntil: "2022-07-01", drift: "on" });
  const files = fitFiles(
    result,
    { command: "", inputs: [], version: "", warnings: [] },
    "2020-01-01T00:00:00Z",
  );

  test("has figures of the forces, and calls its one-step predictions so", () => {
    expect(Object.keys(files)).toEqual(expect.arrayContaining(["solar-pressure.svg", "period.svg"]));
    expect(files["report.html"]).toMatch(
      /sequential filter.*--drift is on.*innovations, each time less its prediction from those before it, are \d/s,
    );
    expect(files["report.html"]).not.toMatch(/first guess|NaN|undefined/);
  });

  test("has an orbit file that reads back whole, with a line for each row and the object's number", () => {
    const content = files["orbit.json"];
    expect(readOrbit({ name: "orbit.json", content })).toEqual(result.orbit);
    expect(content.match(/^ +\{"orbit":.*\},?$/gm)).toHaveLength(result.orbit.history.perigees.length);
    expect(content).not.toMatch(/^ +-?\d/m);
    expect(result.orbit.catalogueNumber).toMatch(/^\d+$/);
  });

  test("has sigmas in CSV files that still read back", () => {
    const predicted = propagate(result.orbit, { until: "2022-09-01" }).perigees;
    expect(read(perigeesCsv(predicted)).map(({ time, sigmaTimeS }) => [time, sigmaTimeS])).toEqual(
      predicted.map(({ time, sigmaS }) => [time, sigmaS]),
    );
    expect(files["residuals.csv"]).toMatch(/^orbit,time,dt_s,.*,line,sigma_time_s,sigma_height_km\n/);
  });

  test("judges the predictions by their sigmas, not by the fit", () => {
    const cautionsAt = (sigmas) =>
      fitVerdict({
        ...result,
        residuals: result.residuals.map((row) =>
          row.sigmaS ? { ...row, dtS: 1e4, sigmaS: 1e4 / sigmas } : row,
        ),
        statistics: { ...result.statistics, predicted: { ...result.statistics.predicted, timeMedianS: 1e4 } },
      }).cautions.join();
    expect(cautionsAt(1)).not.toMatch(/predictions/);
    expect(cautionsAt(5)).toMatch(/out by 5 sigmas/);
  });
});

test("the table of iterations says when the epoch moves, and only then", () => {
  const row = (epoch) => ({ epoch, orbits: 1, aKm: 1, e: 0.5, action: "step" });
  const { rows } = iterationTable({
    iterations: ["2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z", "2010-05-06T07:08:00Z"].map(row),
    orbit: { epoch: "2010-05-06T07:08:00Z" },
  });
  expect(rows.map((cells) => cells.at(-1))).toEqual([
    "step",
    expect.stringMatching(/epoch.*2010-05-06 07:08/),
    "step",
  ]);
});

test("a pass's sigma is what Kepler's third law makes of an error in a, and the fit's cautions are repeated", () => {
  const orbit = {
    ...modern(
      { aKm: 26560, e: 0.7, iDeg: 63.4, argpDeg: 270 },
      { gravityDegree: 0, sun: false, moon: false },
    ),
    covariance: { parameters: ["aKm"], matrix: [[0.01]] },
    cautions: ["It was steered."],
  };
  const station = { latitudeDeg: 55, longitudeDeg: 37, heightM: 0 };
  for (const [from, to] of [
    ["2020-04-01", "2020-04-03"],
    ["2020-02-01", "2020-02-03"],
  ]) {
    const found = passes(orbit, station, { from, to });
    expect(found.passes.length).toBeGreaterThan(2);
    for (const { sigmaS, culmination } of found.passes)
      expect(sigmaS / Math.abs((1.5 * 0.1 * secondsBetween(culmination, orbit.epoch)) / 26560)).toBeCloseTo(
        1,
        1.7,
      );
    expect(found.warnings).toEqual(["It was steered."]);
    expect(passesCsv(found.passes)).toMatch(/visible,sigma_time_s,/);
  }
  expect(passes(changed(ORBIT, {}), station).passes[0]).not.toHaveProperty("sigmaS");
});

test("the spread's series is the difference of the members' own runs", () => {
  const options = { vary: "argp", offsets: [0, 0.01], orbits: 25, at: 60 };
  const { members, spread } = explore(observed("published-perigees.csv"), ORBIT, options);
  const [one, other] = members.map(({ orbit }) =>
    propagate(orbit, { orbits: 60 }).perigees.map(({ time }) => parseUtc(time)),
  );
  expect([spread.lastFittedOrbit, spread.series.length]).toEqual([25, 60]);
  for (const { orbit, offsetsS } of spread.series)
    expect(offsetsS[1] - offsetsS[0]).toBeCloseTo(other[orbit - 1] - one[orbit - 1], 1.7);
});
