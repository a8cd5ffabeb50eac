import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { median } from "../../../src/astro/statistics.js";
import { InputError, lifetime, openFile, perigees, readOrbit } from "../../../src/index.js";
import { NO_WEATHER_CAUTION } from "../../../src/orbit/space-weather.js";
import { wilsonInterval } from "../../../src/predict/lifetime/odds.js";
import { longarc, scratchFolder } from "../../support/command.js";
import { ORBIT } from "../../support/explorer.js";
import { orbitBetween } from "../../support/high-orbits.js";
import { DATA, hasRealData } from "../../support/real-data.js";

const ONE = { threads: 1 };
const DECAYING = orbitBetween(190, 9000, {}, { dragM2Kg: 0.02, atmosphere: "thermosphere" });

test("confidence intervals are those of Newcombe (Statistics in Medicine 17, 1998), method 3", () => {
  const close = (low, high) => ({ low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) });
  expect(wilsonInterval(81 / 263, 263)).toEqual(close(0.2553, 0.3662));
  expect(wilsonInterval(0, 20)).toEqual(close(0, 0.1611));
});

test("the odds rise by the year, and the window and the band hold the orbit itself", async () => {
  const { reentry, reenteredBy, perigeeBand, evolution, samples } = await lifetime(DECAYING, {
    ...ONE,
    years: 7.5,
    samples: 30,
  });
  expect(samples).toBe(30);
  expect(reenteredBy.map(({ years }) => years)).toEqual([1, 2, 3, 4, 5, 6, 7, 7.5]);
  const odds = reenteredBy.map(({ probability }) => probability);
  expect(odds).toEqual(odds.toSorted((a, b) => a - b));
  expect(new Set(odds).size).toBeGreaterThan(2);
  expect(reenteredBy.every(({ low, probability, high }) => low <= probability && probability <= high)).toBe(
    true,
  );
  expect(reentry.earliest < reentry.time && (reentry.latest === null || reentry.time < reentry.latest)).toBe(
    true,
  );
  // The evolution is averaged throughout, and the nominal orbit is integrated.
  expect(Math.abs(Date.parse(reentry.time) - Date.parse(evolution.at(-1).time))).toBeLessThan(30 * 86400e3);
  expect(perigeeBand[0].lowRadiusKm).toBeLessThan(evolution[0].perigeeRadiusKm);
  expect(perigeeBand[0].highRadiusKm).toBeGreaterThan(evolution[0].perigeeRadiusKm);
});

test("solar cycles alone spread the re-entry", async () => {
  const { reentry } = await lifetime(DECAYING, { ...ONE, samples: 10, dragFactor: 1 });
  expect(Date.parse(reentry.latest) - Date.parse(reentry.earliest)).toBeGreaterThan(10 * 86400e3);
});

describe("drag", () => {
  const quick = { ...ONE, years: 0.5, samples: 2 };
  const solved = (sigma) => ({
    ...DECAYING,
    covariance: { parameters: ["dragM2Kg"], matrix: [[sigma ** 2]] },
  });

  test.each([
    ["given", DECAYING, 2],
    ["fitted", solved(0.001), 1],
    ["missing", orbitBetween(250, 9000), 3],
  ])("that is %s has its own spread", async (_, orbit, factor) => {
    const { dragFactor, warnings } = await lifetime(orbit, quick);
    expect(dragFactor).toBe(factor);
    expect(/assumed to be 0.015 m2\/kg.*thermosphere/.test(warnings.join())).toBe(factor === 3);
  });

  test("can be left off, with a warning", async () => {
    const result = await lifetime(orbitBetween(250, 9000), { ...quick, assumeDrag: false });
    expect(result).toMatchObject({ dragM2Kg: 0, samples: 0, reentry: null });
    expect(result.warnings.join()).toMatch(/drag is off/);
  });

  test("is not sampled far above the air", async () => {
    const { samples, reenteredBy } = await lifetime(orbitBetween(9000, 30000), ONE);
    expect([samples, reenteredBy.length, reenteredBy[24].high]).toEqual([0, 25, 0]);
  });
});

test("the orbit's own cautions are passed on, once each", async () => {
  const { warnings } = await lifetime(
    { ...DECAYING, cautions: ["It may be steered.", NO_WEATHER_CAUTION] },
    { years: 0.1, samples: 0 },
  );
  expect(warnings).toContain("It may be steered.");
  expect(warnings.filter((warning) => warning === NO_WEATHER_CAUTION)).toHaveLength(1);
});

test("Explorer 28 comes down on its listed date, by the numerical propagator", async () => {
  const { reentry, evolution, warnings } = await lifetime(ORBIT, { ...ONE, samples: 2 });
  expect(reentry.time.slice(0, 10)).toBe("1968-07-04");
  // "About 200 km", and "a maximum of 41,000 km".
  expect(Math.abs(evolution[0].perigeeRadiusKm - 6578)).toBeLessThan(20);
  expect(Math.abs(Math.max(...evolution.map((row) => row.perigeeRadiusKm)) - 41000)).toBeLessThan(1500);
  expect(warnings.join()).toMatch(/too near the Moon/);
});

test("any orbit gives finite numbers, or an InputError", async () => {
  const orbits = fc
    .tuple(
      fc.constantFrom(-500, 60, 95, 130, 200, 500, 5000),
      fc.constantFrom(400, 3000, 35786, 39700, 108000, 380000).map((km) => km + 150),
      fc.record({
        iDeg: fc.constantFrom(0, 28, 63.4, 90, 180),
        argpDeg: fc.nat(359),
        meanAnomalyDeg: fc.nat(359),
      }),
      fc.record({
        dragM2Kg: fc.constantFrom(0, 0.02, 5),
        srpM2Kg: fc.constantFrom(0, 10),
        gravityDegree: fc.constantFrom(0, 4),
        moon: fc.boolean(),
      }),
    )
    .filter(([low, high]) => high > low);
  await fc.assert(
    fc.asyncProperty(orbits, fc.constantFrom(0.001, 1.5), fc.boolean(), async (parts, years, assumeDrag) => {
      try {
        const result = await lifetime(orbitBetween(...parts), { ...ONE, years, samples: 2, assumeDrag });
        JSON.stringify(result, (key, value) => {
          if (typeof value === "number") expect(Number.isFinite(value), key).toBe(true);
          return value;
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/starts below|near-circular/);
      }
    }),
    { numRuns: 200 },
  );
});

test.each([
  [{ years: 5, until: "2030-01-01" }, /not both/],
  [{ years: -1 }, /--years must be/],
  [{ years: 100 }, /1950 to 2100/],
  [{ until: "2010-01-01" }, /after the orbit's epoch/],
  [{ samples: 1.5 }, /--samples must be a whole number/],
  [{ seed: 0.5 }, /--seed must be a whole number/],
  [{ dragFactor: 0.5 }, /--drag-factor/],
  [{ threads: 0 }, /--threads/],
])("%j is refused", async (options, message) => {
  await expect(lifetime(DECAYING, options)).rejects.toThrow(message);
});

describe("the command", () => {
  const path = scratchFolder();
  const file = path("orbit.json", JSON.stringify(DECAYING));

  test("gives the same answer on any number of threads, and another for another seed", () => {
    const run = (...more) =>
      longarc("lifetime", file, "--samples", "30", "--years", "3", "--json", ...more).stdout;
    const one = run("--threads", "1");
    expect(JSON.parse(one).samples).toBe(30);
    expect(run("--threads", "2")).toBe(one);
    expect(run("--threads", "1", "--seed", "2")).not.toBe(one);
  });

  test("states the 5-year and 25-year figures, and writes its files", () => {
    const { status, stdout } = longarc("lifetime", file, "--samples", "5", "--out", path("out"));
    expect(status).toBe(0);
    expect(stdout).toMatch(/within 5 years: .*95% interval.*\n.*within 25 years/);
    const names = readdirSync(path("out"));
    expect(names).toEqual([
      "evolution.csv",
      "perigee-height.svg",
      "reentered-by.csv",
      "reentry-probability.svg",
      "report.html",
    ]);
    for (const name of names)
      expect(readFileSync(path(`out/${name}`), "utf8")).not.toMatch(/NaN|undefined|Infinity/);
  });
});

test.skipIf(!hasRealData).each(["09921", "25788", "15952"])(
  "from one TLE of 2015, %s has its real perigees of 2020 to 2025 to 30 km",
  async (name) => {
    const source = openFile(`${DATA}/population/tle/${name}.3le`);
    const { evolution } = await lifetime(readOrbit(source, { near: "2015-01-01" }), {
      years: 11,
      samples: 0,
    });
    const errorsKm = perigees([source], { from: "2020-01-01", to: "2026-01-01" }).perigees.map(
      ({ time, radiusKm }) => {
        const row = evolution.find((other) => Date.parse(other.time) > Date.parse(time) - 5 * 86400e3);
        return Math.abs(row.perigeeRadiusKm - radiusKm);
      },
    );
    expect(median(errorsKm)).toBeLessThan(30);
  },
);
