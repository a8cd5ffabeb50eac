import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  densityAt,
  HELD_OUT_ROWS,
  logError,
  LOWER_ATMOSPHERE,
} from "../../../scripts/atmosphere/msis-rows.js";
import { DAY_S, YEAR_S } from "../../../src/astro/constants.js";
import { SkySeries } from "../../../src/astro/sky.js";
import { mean, rms } from "../../../src/astro/statistics.js";
import { parseUtc } from "../../../src/astro/time.js";
import { propagate, readSpaceWeather, type Model } from "../../../src/index.js";
import { DEFAULT_MODEL } from "../../../src/orbit/model.js";
import { fluxErrorSigma } from "../../../src/propagate/atmosphere/flux-error.js";
import { Indices } from "../../../src/propagate/atmosphere/indices.js";
import { LocalThermosphere } from "../../../src/propagate/atmosphere/local-thermosphere.js";
import { Thermosphere } from "../../../src/propagate/atmosphere/thermosphere.js";
import { dragCoefficientRatio } from "../../../src/propagate/atmosphere/transitional-flow.js";
import { trimWeather } from "../../../src/propagate/atmosphere/trim-weather.js";
import { drawWeather } from "../../../src/propagate/atmosphere/weather-draw.js";
import { weatherWarnings } from "../../../src/propagate/atmosphere/weather-warnings.js";
import { Drag } from "../../../src/propagate/forces/drag.js";
import { madeUpRows, weatherCsv, type WeatherRow } from "../../support/space-weather.js";

const NO_FILE: Model = { ...DEFAULT_MODEL, dragM2Kg: 0.02, atmosphere: "thermosphere" };
const modelOf = (rows: WeatherRow[]) => ({
  ...NO_FILE,
  spaceWeather: readSpaceWeather({ name: "sw", content: weatherCsv(rows) }),
});
const ROWS = madeUpRows("2020-01-01", 1096);
const MODEL = modelOf(ROWS);
const END_TT_S = parseUtc("2023-01-01");

function indicesAt(model: Model, ttS: number) {
  const indices = new Indices(model);
  indices.moveTo({ ttS });
  return { fluxSfu: indices.fluxSfu, meanFluxSfu: indices.meanFluxSfu, heating: indices.heating };
}

test("the calibrated density rises with the flux and with Ap, and falls with height", () => {
  const meanDensity = (heightKm, f107, ap) => {
    const model = {
      ...modelOf(ROWS.map((row) => ({ ...row, f107, ap }))),
      atmosphere: "calibrated-3" as const,
    };
    const local = new LocalThermosphere(new SkySeries("pole"), new SkySeries("sun"), model);
    return heightKm.map((own) =>
      mean(
        Array.from({ length: 24 }, (_, k) => {
          local.heightKm = own;
          const [x, y, z] = [6030 * Math.cos(2.4 * k), 6030 * Math.sin(2.4 * k), k % 2 ? 2920 : -2920];
          local.moveTo({ ttS: END_TT_S - YEAR_S * (1 + k / 24), x, y, z, r: 6700 });
          return local.densityKgM3;
        }),
      ),
    );
  };
  const heightsKm = [150, 200, 300, 450, 700, 1000];
  const [low, middle, high, storm] = [
    [70, 12],
    [150, 12],
    [250, 12],
    [250, 200],
  ].map(([f107, ap]) => meanDensity(heightsKm, f107, ap));
  heightsKm.forEach((_, k) => {
    expect([low[k] < middle[k], middle[k] < high[k], 1.1 * high[k] < storm[k]]).toEqual([true, true, true]);
  });
  expect(high).toEqual(high.toSorted((a, b) => b - a));
});

test("the past flux and the last day's heating are those of the days before", () => {
  const rows = ROWS.map((row) => ({
    ...row,
    ...(row.date < "2021-06-01" ? { f107: 100, ap: 20 } : { f107: 200, ap: 0 }),
  }));
  const indices = new Indices(modelOf(rows));
  const at = (date) => (indices.moveTo({ ttS: parseUtc(`${date}T12:00:00Z`) }), indices);
  // The centred mean has 40 days of 100 and 41 of 200, and the spline keeps two thirds of a day's value at its noon.
  expect(at("2021-06-01").pastExcess).toBeCloseTo((100 - 150.6) / (100 + 150.6), 2);
  expect(at("2021-06-01").heatingFall).toBeCloseTo((2 / 3) * Math.LN2, 2);
  expect(at("2021-08-01").pastExcess).toBeCloseTo(0, 3);
});

describe("the density", () => {
  const air = new Thermosphere();

  test.each([
    [150, 800, 0.2],
    [100, 150, 0.1],
    [150, 400, 0.08],
    [400, 800, 0.12],
    [800, 1500, 0.12],
  ])(
    "from %i to %i km is within %f rms of NRLMSISE-00, on rows that were not tuned to",
    (lowKm, highKm, limit) => {
      const rows = HELD_OUT_ROWS.filter(({ heightKm }) => heightKm >= lowKm && heightKm <= highKm);
      expect(rms(rows.map((row) => Math.expm1(logError(air, row))))).toBeLessThan(limit);
    },
  );

  test.each(LOWER_ATMOSPHERE)("at %i km is on average near the standard table's", (heightKm, densityKgM3) => {
    const error = mean(HELD_OUT_ROWS.map((row) => logError(air, { ...row, heightKm, densityKgM3 })));
    expect(Math.abs(error)).toBeLessThan(heightKm >= 80 ? 0.08 : 0.15);
  });

  test("is positive, falls with height and has no corner, whatever the indices", () => {
    const within = (min, max) => fc.integer({ min, max });
    const heights = fc.oneof(within(-50, 400), within(400, 4000), fc.constant(300));
    fc.assert(
      fc.property(
        fc.constantFrom(...HELD_OUT_ROWS),
        heights,
        within(40, 900),
        within(40, 600),
        within(0, 400),
        (row, heightKm, fluxSfu, meanFluxSfu, ap) => {
          const [below, at, above] = [-0.01, 0, 0.01].map((stepKm) =>
            Math.log(densityAt(air, { ...row, heightKm: heightKm + stepKm, fluxSfu, meanFluxSfu, ap })),
          );
          expect(above).toBeLessThan(below);
          expect(Math.abs(above - 2 * at + below)).toBeLessThan(2e-6);
        },
      ),
      { numRuns: 3000 },
    );
  });

  test("at 1,000 km under a quiet Sun is greater over the winter pole, where the helium gathers", () => {
    const [row] = HELD_OUT_ROWS;
    const [north, south] = [1, -1].map((z) =>
      densityAt(air, { ...row, heightKm: 1000, at: { x: 0, y: 0, z, r: 1 } }),
    );
    expect(row.sun.z).toBeLessThan(0);
    expect(north / south).toBeGreaterThan(2);
  });

  test("Cd is free-molecular at 200 km, and that of a continuum at 60 km", () => {
    expect(dragCoefficientRatio(2.8e-10)).toBeGreaterThan(0.99);
    expect(2.2 * dragCoefficientRatio(3e-4)).toBeCloseTo(1, 2);
  });
});

describe("drag", () => {
  function decelerationKmS2(model: Model, { at, ttS }, fluxFactor = 1) {
    const drag = new Drag(new SkySeries("pole"), new SkySeries("sun"), model);
    const point = { ...at, ttS, vx: 1000, vy: 0, vz: 0, ax: 0, ay: 0, az: 0 };
    drag.fluxFactor = fluxFactor;
    drag.accelerate(point);
    return -point.ax;
  }

  test("meets the density of NRLMSISE-00, given its indices", () => {
    const rows = HELD_OUT_ROWS.filter(
      (row) => row.heightKm > 150 && Math.abs(row.fluxSfu - row.meanFluxSfu) < 2,
    );
    const errors = rows.map((row) => {
      const start = new Date(Date.UTC(2000, 0, -60) + 1000 * row.ttS).toISOString().slice(0, 10);
      const days = madeUpRows(start, 120).map((day) => ({ ...day, f107: row.meanFluxSfu, ap: row.ap }));
      return Math.log(decelerationKmS2(modelOf(days), row) / (500 * 0.02 * 1e6 * row.densityKgM3));
    });
    expect(rms(errors)).toBeLessThan(0.12);
  });

  test("fluxFactor acts as a greater flux does", () => {
    const row = { at: { x: 6800, y: 0, z: 0, r: 6800 }, ttS: END_TT_S - YEAR_S };
    const greater = decelerationKmS2(modelOf(madeUpRows("2020-01-01", 1096, 180)), row);
    expect(decelerationKmS2(MODEL, row, 1.2) / greater).toBeCloseTo(1, 2);
    expect(greater / decelerationKmS2(MODEL, row)).toBeGreaterThan(1.3);
  });

  test("costs the integrator no more steps than in the exponential table, and converges", () => {
    const elements = { aKm: 24400, e: 0.7305, iDeg: 20, raanDeg: 0, argpDeg: 30, meanAnomalyDeg: 180 };
    const run = (model, tolerance?) =>
      propagate(
        { version: 1, epoch: "2022-11-01T00:00:00Z", frame: "J2000", elements, model },
        { orbits: 300, tolerance },
      );
    const [usual, tight] = [run(MODEL), run(MODEL, 1e-13)];
    expect(usual.forceEvaluations).toBeLessThan(1.05 * run({ dragM2Kg: 0.02 }).forceEvaluations);
    expect(Math.abs(parseUtc(usual.perigees[299].time) - parseUtc(tight.perigees[299].time))).toBeLessThan(
      0.5,
    );
  });
});

describe("the indices", () => {
  const changed = (date: string, change: Partial<WeatherRow>) =>
    ROWS.map((row) => (row.date === date ? { ...row, ...change } : row));

  test("are the flux of the day before, and the centred mean of 81 days", () => {
    const { fluxSfu, meanFluxSfu } = indicesAt(MODEL, parseUtc(`${ROWS[500].date}T12:00:00Z`));
    expect(fluxSfu).toBeCloseTo(Number(ROWS[499].f107), 0);
    expect(meanFluxSfu).toBeCloseTo(mean(ROWS.slice(460, 541).map(({ f107 }) => Number(f107))), 2);
  });

  test("have no corner at any knot, before the file, in it or after it", () => {
    for (let day = -1200; day < 200; day++) {
      const noonTtS = Math.round(END_TT_S / DAY_S + day) * DAY_S;
      const [before, at, after] = [-10, 0, 10].map((stepS) => indicesAt(MODEL, noonTtS + stepS));
      for (const key of ["fluxSfu", "meanFluxSfu", "heating"] as const)
        expect(Math.abs(after[key] - 2 * at[key] + before[key])).toBeLessThan(1e-6);
    }
  });

  test("relax from the file's last values to the mean cycle", () => {
    const high = modelOf(madeUpRows("2020-01-01", 1096, 220));
    const excess = (days) =>
      indicesAt(high, END_TT_S + days * DAY_S).meanFluxSfu /
      indicesAt(NO_FILE, END_TT_S + days * DAY_S).meanFluxSfu;
    expect(indicesAt(high, END_TT_S).meanFluxSfu / 220).toBeCloseTo(1, 1);
    expect(excess(180)).toBeGreaterThan(1.2);
    expect(excess(5000)).toBeCloseTo(1, 2);
  });

  test("follow predicted rows, monthly ones included", () => {
    const monthly = [2, 3, 4, 5, 6].map((month): WeatherRow => ({
      date: `2023-0${month}-01`,
      f107: 100,
      ap: "",
      type: "PRM",
    }));
    expect(
      Math.abs(indicesAt(modelOf([...ROWS, ...monthly]), parseUtc("2023-04-15")).meanFluxSfu - 100),
    ).toBeLessThan(2);
  });

  test.each([
    ["1958-04-01", 243],
    ["1976-06-01", 73],
    ["1990-06-01", 190],
    ["2008-12-01", 68],
    ["2014-04-01", 144],
  ])(
    "with no file are near the smoothed flux that Ottawa and Penticton measured around %s",
    (date, fluxSfu) => {
      expect(Math.abs(Math.log(indicesAt(NO_FILE, parseUtc(date)).meanFluxSfu / fluxSfu))).toBeLessThan(0.15);
    },
  );

  test("ignore a flare, and warn of it only where it bears on the span", () => {
    const model = modelOf(changed("2021-06-10", { f107: 900 }));
    expect(indicesAt(model, parseUtc("2021-06-11T12:00:00Z")).fluxSfu).toBeLessThan(170);
    const warnings = (from, to) => weatherWarnings(model, parseUtc(from), parseUtc(to));
    expect(warnings("2021-01-01", "2022-01-01")).toEqual([
      expect.stringContaining("flare on 2021-06-10 (900)"),
    ]);
    expect(warnings("2022-01-01", "2022-12-31")).toEqual([]);
  });

  test("warn of gaps, of a short file and of none", () => {
    const warnings = (model) =>
      weatherWarnings(model, parseUtc("2024-01-01"), parseUtc("2019-01-01")).join("\n");
    expect(warnings(modelOf(ROWS.toSpliced(10, 5)))).toMatch(
      /starts on 2020-01-01.*ends on 2022-12-31.*2020-01-11 to 2020-01-15/s,
    );
    expect(warnings(NO_FILE)).toMatch(/A file would help/);
    expect(warnings(DEFAULT_MODEL)).toBe("");
  });

  test("are finite, and the same to the last bit after trimming, whatever the file lacks", () => {
    const gaps = fc.array(
      fc.tuple(fc.nat(1095), fc.nat(500), fc.constantFrom({ f107: "" }, { ap: "" }, { type: "PRD" })),
      { maxLength: 3 },
    );
    fc.assert(
      fc.property(gaps, fc.nat(1095), fc.integer({ min: -1200, max: 300 }), (spans, spike, fromDays) => {
        const rows = changed(ROWS[spike].date, { f107: 600 }).map((row, i) =>
          Object.assign(
            { ...row },
            ...spans.filter(([first, days]) => i > first && i <= first + days).map(([, , change]) => change),
          ),
        );
        const model = modelOf(rows);
        const fromTtS = END_TT_S + (fromDays + 0.3) * DAY_S;
        const trimmed = { ...model, spaceWeather: trimWeather(model.spaceWeather, fromTtS) };
        for (const ttS of [0, 1, 30, 400, 1500].map((days) => fromTtS + days * DAY_S)) {
          expect(indicesAt(trimmed, ttS)).toEqual(indicesAt(model, ttS));
          expect(fluxErrorSigma(trimmed, ttS)).toBe(fluxErrorSigma(model, ttS));
          expect(Object.values(indicesAt(model, ttS)).every(Number.isFinite)).toBe(true);
        }
      }),
    );
    expect(trimWeather(MODEL.spaceWeather, END_TT_S).start).toBe("2021-12-28");
  });
});

describe("the flux's uncertainty", () => {
  test("is 0 where it was observed, and grows to the mean cycle's scatter", () => {
    const sigma = (days, model: Model = MODEL) => fluxErrorSigma(model, END_TT_S + days * DAY_S);
    expect([sigma(-500), sigma(-0.1)]).toEqual([0, 0]);
    expect(sigma(10)).toBeLessThan(sigma(90));
    expect(sigma(90)).toBeLessThan(sigma(90, NO_FILE));
    expect(sigma(2400) / sigma(2400, NO_FILE)).toBeCloseTo(1, 1);
  });

  test("a draw is fixed by its seed, and leaves the past alone", () => {
    const draw = (seed) => structuredClone(drawWeather(MODEL, seed, END_TT_S - YEAR_S));
    const later = END_TT_S + 3 * YEAR_S;
    const walked = new Indices(draw(1));
    for (const ttS of [later + 9 * YEAR_S, END_TT_S, later]) walked.moveTo({ ttS });
    expect(walked.fluxSfu).toBe(indicesAt(draw(1), later).fluxSfu);
    expect(walked.fluxSfu).not.toBe(indicesAt(draw(2), later).fluxSfu);
    expect(indicesAt(draw(1), END_TT_S - 50 * DAY_S)).toEqual(indicesAt(MODEL, END_TT_S - 50 * DAY_S));
  });

  test.each([0.25, 0.5, 2, 12, 23, 50])("draws scatter as fluxErrorSigma says, %f years ahead", (years) => {
    const ttS = END_TT_S + years * YEAR_S;
    const likeliestSfu = indicesAt(MODEL, ttS).meanFluxSfu;
    const errors = Array.from({ length: 200 }, (_, seed) =>
      Math.log(indicesAt(drawWeather(MODEL, seed, END_TT_S), ttS).meanFluxSfu / likeliestSfu),
    );
    expect(Math.abs(Math.log(rms(errors) / fluxErrorSigma(MODEL, ttS)))).toBeLessThan(
      years < 5 ? 0.15 : 0.35,
    );
  });
});
