import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  fitHistory,
  fitIntegral,
  predict,
  predictEnd,
  PREDICTIONS,
  REENTRIES,
} from "../../scripts/validation/cases.js";
import { skyValue } from "../../src/astro/sky.js";
import { parseUtc } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { fit, openFile, perigees, readOrbit, readSpaceWeather } from "../../src/index.js";
import { initialStateJ2000 } from "../../src/orbit/orbit.js";
import { worstTimeS } from "../support/explorer.js";
import { DATA, hasRealData } from "../support/real-data.js";

const list = (path, options?) => perigees([openFile(`${DATA}/${path}`)], options).perigees;
const orbitIn = (path, options?) => readOrbit(openFile(`${DATA}/formats/${path}`), options);

const REFUSALS = {
  "ccsds/ISS.resampled.truncated.txt": /near-circular/,
  "ccsds/OEMExample1.txt": /MARS BARYCENTER/,
  "ccsds/OEMExample3.xml": /MARS BARYCENTER/,
  "ccsds/OEMExample5.txt": /near-circular \(e = 0.0013\)/,
  "ccsds/OEMExample5ITRF.txt": /near-circular \(e = 0.0013\)/,
  "ccsds/OMMExample1.txt": /near-circular/,
  "ccsds/OMMExample2.xml": /near-circular/,
  "ccsds/OPMExample1.txt": /one orbit/,
  "ccsds/OPMExample2.txt": /one orbit/,
  "ccsds/OPMExample3.xml": /one orbit/,
  "horizons/ceres_vectors_csv.txt": /not geocentric/,
  "horizons/moon_geocentric_vectors_noncsv.txt": /too coarse/,
  "omm/celestrak_science.tle": /--object/,
  "sscweb/cluster1_gse_locator_a.txt": /no perigee in this file/,
  "sscweb/cluster1_gse_locator_b.txt": /no perigee in this file/,
  "stk/stk_02674_pv.e": /no perigee in this file/,
};

describe.skipIf(!hasRealData)("real third-party files", () => {
  test("49258 fits across the burn that raised its inclination from 51.1 to 63.6 degrees", () => {
    const rows = list("population/catalogue-2022-2023.3le.gz", { object: "49258" });
    const { converged, diagnosis } = fit(rows);
    expect(converged).toBe(true);
    expect(Math.abs(diagnosis.manoeuvres[0].planeTurnDeg - 12.5)).toBeLessThan(0.5);
  });

  test("every file in formats/ is read, or refused for its true reason", () => {
    const paths = readdirSync(`${DATA}/formats`, { recursive: true }).filter((path) => path.includes("/"));
    expect(paths.length).toBeGreaterThan(18);
    for (const path of paths) {
      if (path in REFUSALS) expect(() => list(`formats/${path}`), path).toThrow(REFUSALS[path]);
      else expect(list(`formats/${path}`), path).toMatchObject([{ heightKm: expect.closeTo(650, -1) }]);
    }
  });

  test("an OPM's state gives the elements that it lists itself", () => {
    const { elements, model } = orbitIn("ccsds/OPMExample2.txt");
    expect(elements).toMatchObject({ aKm: expect.closeTo(41399.5123, 2), e: expect.closeTo(0.020842611, 7) });
    expect(model.srpM2Kg).toBeCloseTo(13 / 1913, 9);
  });

  test("one ISS state in GCRF and in ITRF is the same state, to within UT1 - UTC", () => {
    // The file's own first row, with the speed raised so that the orbit has a perigee.
    const text = (name) =>
      Buffer.concat(
        Array.from(openFile(`${DATA}/formats/ccsds/${name}`).content, (chunk) => Buffer.from(chunk)),
      ).toString();
    const [inertial, fixed] = ["OEMExample5.txt", "OEMExample5ITRF.txt"].map((name) =>
      readOrbit({
        name,
        content: text(name).replace(/^(2017-04-11T22:31\S+(?: +\S+){3}) +(-?)6/m, "$1 $27"),
      }),
    );
    expect(
      norm(subtract(initialStateJ2000(inertial).positionKm, initialStateJ2000(fixed).positionKm)),
    ).toBeLessThan(0.25);
  });

  test("Horizons's Moon is our Moon", () => {
    const orbit = orbitIn("horizons/moon_geocentric_vectors_noncsv.txt", { near: "2020-01-01" });
    expect(
      norm(subtract(initialStateJ2000(orbit).positionKm, skyValue("moon", parseUtc(orbit.epoch)))),
    ).toBeLessThan(0.2);
  });

  test("ESA's two lists of INTEGRAL's perigees agree", () => {
    const rows = [
      list("integral/orbit.dat", { columns: ["orbit", "time", "height"] }),
      list("integral/revno"),
    ];
    expect(rows.map((all) => all.length)).toEqual([1849, 2191]);
    expect(rows[1].slice(0, 1849).map(({ orbit }) => orbit)).toEqual(rows[0].map(({ orbit }) => orbit));
    // They were made at different times, and differ by seconds.
    expect(worstTimeS(rows[0].slice(0, 1700), rows[1])).toBeLessThan(10);
  });

  test.each(PREDICTIONS)("$name is predicted within $targetS s, far better than by SGP4", (item) => {
    const { converged, longarcS, sgp4S } = predict(DATA, item);
    expect(converged).toBe(true);
    expect(longarcS).toBeLessThan(Math.min(item.targetS, sgp4S / 10));
  });

  test("Prognoz 6 fits within 10 s, and its bad records are named", () => {
    const { statistics, residuals } = fitHistory(DATA, "prognoz-6", { from: "2016-01-01", to: "2018-01-01" });
    expect(statistics.fitted.timeMedianS).toBeLessThan(10);
    expect(residuals.filter(({ role }) => role === "rejected").map(({ line }) => line)).toEqual([89, 92, 95]);
  });

  test("INTEGRAL fits within 30 s between burns, and its burns at revolutions 1496 to 1504 are reported", () => {
    expect(fitIntegral(DATA, 500, 525).statistics.fitted.timeRmsS).toBeLessThan(30);
    const { converged, diagnosis } = fitIntegral(DATA, 1480, 1520);
    const large = diagnosis.manoeuvres.filter(({ deltaVMS }) => deltaVMS > 1);
    expect(converged).toBe(true);
    expect(large.map(({ time, periodChangeS }) => [time.slice(0, 10), periodChangeS / 1000])).toEqual([
      ["2015-01-13", expect.closeTo(-7.1, 0)],
      ["2015-01-24", expect.closeTo(-15, 0)],
      ["2015-02-04", expect.closeTo(-6.6, 0)],
    ]);
  });

  test("INTEGRAL's small burns of two years pass for noise in the speed, not for a body that changes shape", () => {
    const { statistics } = fitIntegral(DATA, 1370, 1628);
    expect(statistics.rejected.count).toBe(0);
    expect(statistics.fitted.timeRmsS).toBeLessThan(0.2);
  });

  test.each([
    ["44710", "2019-03-08", "2020-08-29"],
    ["41472", "2015-09-27", "2017-03-20"],
    ["24715", "2017-07-04", "2018-12-26"],
    ["39037", "2021-02-20", "2022-08-14"],
  ])("the decay of %s fits with no large jump, and its revolutions count up", (object, from, to) => {
    const spaceWeather = readSpaceWeather(openFile(`${DATA}/space-weather/SW-All.csv`));
    const { converged, diagnosis, residuals } = fit(list(`population/tle/${object}.3le`, { from, to }), {
      model: { spaceWeather },
    });
    const numbers = residuals.map(({ orbit }) => orbit);
    const large = diagnosis.manoeuvres.filter(({ deltaVMS }) => deltaVMS > 5);
    expect([converged, large, numbers]).toEqual([true, [], numbers.toSorted((a, b) => a - b)]);
  });

  test.each(REENTRIES)("$name came down inside its window", async (item) => {
    const { holdsTruth, widthS, errorS } = await predictEnd(DATA, item, 100);
    expect([holdsTruth, widthS < 4 * 86400]).toEqual([true, true]);
    expect(Math.abs(errorS)).toBeLessThan(item.name === "prognoz-6" ? 900 : 86400);
  });
});
