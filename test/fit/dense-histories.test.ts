// Simulated element sets whose errors run on from one to the next, and follow the Moon.
import { describe, expect, test } from "vitest";
import { gaussianFrom } from "../../scripts/validation/simulation.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm, scale } from "../../src/astro/vector.js";
import { fit, parseOrbit, residuals } from "../../src/index.js";
import { runArc } from "../../src/predict/ephemeris/perigees.js";

import { orbitFrom } from "../../src/propagate/perigee-state.js";

const DAY_S = 86400;
const TRUTH = parseOrbit({
  version: 1,
  epoch: "2020-01-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 26100, e: 0.68, iDeg: 27, raanDeg: 40, argpDeg: 110, meanAnomalyDeg: 180 },
  model: { srpM2Kg: 0.02, gravityDegree: 8, gravityOrder: 8 },
});
const PASSAGES = runArc(TRUTH, { orbits: 750 }).perigees;
const FITTED = 500;

function history(seed, every) {
  const gaussian = gaussianFrom(seed);
  const kept = Math.exp((-every * 0.49) / 5);
  const shared = [gaussian(), gaussian()];
  const phase = 6 * gaussian();
  return PASSAGES.slice(0, FITTED)
    .filter((_, k) => k % every === 0)
    .map(({ ttS, stateJ2000: { positionKm, velocityKmS } }) => {
      shared.forEach((value, k) => (shared[k] = kept * value + Math.sqrt(1 - kept ** 2) * gaussian()));
      const lateS =
        0.5 * shared[0] + Math.sin(phase + (2 * Math.PI * ttS) / (27.6 * DAY_S)) + 0.05 * gaussian();
      const radiusKm = norm(positionKm) + 0.4 * shared[1] + 0.05 * gaussian();
      const stateJ2000 = { positionKm: scale(positionKm, radiusKm / norm(positionKm)), velocityKmS };
      return {
        kind: "tle",
        time: formatUtc(ttS + lateS),
        radiusKm,
        stateJ2000,
        meanPeriodS: PASSAGES[1].ttS - PASSAGES[0].ttS,
      };
    });
}

const LATER = PASSAGES.slice(FITTED)
  .filter((_, k) => k % 25 === 24)
  .map(({ ttS }) => ({ time: formatUtc(ttS) }));
const errorS = (rows) => residuals(LATER, fit(rows, { drift: "on" }).orbit).statistics.predicted.timeRmsS;

test("a set a day forecasts better than a set a fortnight", () => {
  const ratios = [1, 2, 3, 4].map((seed) => {
    const daily = history(seed, 2);
    return Math.log(errorS(daily) / errorS(daily.filter((_, k) => k % 14 === 11)));
  });
  expect(ratios.reduce((a, b) => a + b)).toBeLessThan(0);
});

test("the monthly error is not taken for motion, in an orbit square to the ecliptic", () => {
  const elements = { aKm: 35500, e: 0.64, iDeg: 67, raanDeg: 180, argpDeg: 212, meanAnomalyDeg: 180 };
  const passages = runArc(parseOrbit({ ...TRUTH, elements }), { orbits: 125 }).perigees;
  const rows = passages.slice(0, 97).map(({ ttS, stateJ2000 }) => ({
    kind: "tle",
    time: formatUtc(ttS + 4 * Math.sin((2 * Math.PI * ttS) / (27.3 * DAY_S))),
    radiusKm: norm(stateJ2000.positionKm),
    stateJ2000,
    meanPeriodS: passages[1].ttS - passages[0].ttS,
  }));
  const last = [{ time: formatUtc(passages[124].ttS) }];
  const { dtS } = residuals(last, fit(rows, { drift: "on" }).orbit).residuals[0];
  expect(Math.abs(dtS)).toBeLessThan(2);
});

test("sets that strong drag leaves revolutions from their predictions are counted, not rejected", () => {
  const elements = { aKm: 19000, e: 0.657, iDeg: 24, raanDeg: 40, argpDeg: 30, meanAnomalyDeg: 180 };
  let orbit = parseOrbit({ ...TRUTH, elements, model: { ...TRUTH.model, atmosphere: "calibrated" } });
  const rows = [1, 1.05, 0.95, 1.1, 1, 0.9, 1.05, 0.95, 1.2].map((share) => {
    const model = { ...orbit.model, dragM2Kg: 0.008 * share };
    const [before, last, next] = runArc({ ...orbit, model }, { orbits: 120 }).perigees.slice(-3);
    orbit = orbitFrom(last, model);
    const { ttS, stateJ2000 } = last;
    return {
      kind: "tle",
      time: formatUtc(ttS),
      radiusKm: norm(stateJ2000.positionKm),
      stateJ2000,
      meanPeriodS: (next.ttS - before.ttS) / 2,
    };
  });
  const result = fit(rows);
  expect(result.residuals.map(({ role }) => role)).not.toContain("rejected");
  expect(result.residuals[8].orbit - result.residuals[0].orbit).toBe(8 * 119);
});

describe("a set a fortnight", () => {
  const rows = history(5, 28);
  const whole = fit(rows);

  test.each([
    ["three sets", [...rows, ...rows.slice(-3)]],
    ["the whole file", [...rows, ...rows]],
  ])("%s given twice change nothing", (_, repeated) => {
    expect(fit(repeated).orbit).toEqual(whole.orbit);
  });

  test("leaving out any one set changes the height rms by under a factor of 1.5", () => {
    for (const k of rows.keys()) {
      const ratio =
        fit(rows.toSpliced(k, 1)).statistics.fitted.heightRmsKm / whole.statistics.fitted.heightRmsKm;
      expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.5));
    }
  });
});

test("a dense history sees a burn within days, with its change of period and no turn of the plane", () => {
  const rows = history(6, 2).slice(0, 120);
  const burnTtS = parseUtc(rows.at(-5).time);
  const burnt = rows.map((row) => {
    const ttS = parseUtc(row.time);
    return { ...row, time: formatUtc(ttS + (10 * Math.max(0, ttS - burnTtS)) / row.meanPeriodS) };
  });
  const [manoeuvre, ...others] = fit(burnt).diagnosis.manoeuvres;
  expect(others).toEqual([]);
  expect(Math.abs(manoeuvre.periodChangeS - 10)).toBeLessThan(1);
  expect(manoeuvre.planeTurnDeg).toBeLessThan(0.01);
});
