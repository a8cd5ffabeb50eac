// Simulated element sets whose errors run on from one to the next, and follow the Moon.
import { describe, expect, test } from "vitest";
import { gaussianFrom } from "../../scripts/validation/simulation.js";
import { plus } from "../../src/astro/linear-algebra.js";
import { skyValue } from "../../src/astro/sky.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { cross, dot, norm, unit } from "../../src/astro/vector.js";
import { SURGE } from "../../src/estimate/filter/event-priors.js";
import { historyOf } from "../../src/estimate/filter/history.js";
import { chooseAndCorrect } from "../../src/fit/choose.js";
import { fit, parseOrbit, residuals } from "../../src/index.js";
import { fitSpanOf } from "../../src/measure/fit-span.js";
import { lunarErrorAt } from "../../src/measure/lunar-periodics.js";
import { shortPeriodErrorAt } from "../../src/measure/short-periodics.js";
import { tesseralErrorAt } from "../../src/measure/tesseral-periodics.js";
import { REAL_OBJECT_MODEL } from "../../src/orbit/model.js";
import { runArc } from "../../src/predict/ephemeris/perigees.js";
import { displaced, orbitFrom, perigeeStateOf, stateAtPerigee } from "../../src/propagate/perigee-state.js";

const DAY_S = 86400;
const TRUTH = parseOrbit({
  version: 1,
  epoch: "2020-01-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 26100, e: 0.68, iDeg: 27, raanDeg: 40, argpDeg: 110, meanAnomalyDeg: 180 },
  model: { ...REAL_OBJECT_MODEL, srpM2Kg: 0.02 },
});
const PASSAGES = runArc(TRUTH, { orbits: 750 }).perigees;
const FITTED = 500;

/** The set of a passage: with the biases of real ones, and later and higher by so much more. */
function setOf(passage, lunarShare, lateS = 0, higherKm = 0) {
  const own = perigeeStateOf(passage, TRUTH.model);
  const span = fitSpanOf(own.periodS, 0, 0);
  const known = plus(shortPeriodErrorAt(own), 1, tesseralErrorAt(own, 0, span).perigee);
  const biased = displaced(own, plus(known, lunarShare, lunarErrorAt(own, 0, span).perigee));
  const seen = displaced(biased, [lateS, 0, higherKm, 0, 0, 0]);
  const stateJ2000 = stateAtPerigee(seen, TRUTH.model);
  return {
    kind: "tle",
    time: formatUtc(seen.ttS),
    radiusKm: seen.radiusKm,
    stateJ2000,
    meanPeriodS: own.periodS,
  };
}

function history(seed, every) {
  const gaussian = gaussianFrom(seed);
  const kept = Math.exp((-every * 0.49) / 5);
  const shared = [gaussian(), gaussian()];
  const phase = 6 * gaussian();
  return PASSAGES.slice(0, FITTED)
    .filter((_, k) => k % every === 0)
    .map((passage) => {
      shared.forEach((value, k) => (shared[k] = kept * value + Math.sqrt(1 - kept ** 2) * gaussian()));
      const lateS =
        0.5 * shared[0] +
        0.5 * Math.sin(phase + (2 * Math.PI * passage.ttS) / (27.6 * DAY_S)) +
        0.05 * gaussian();
      return setOf(passage, 0.8, lateS, 0.4 * shared[1] + 0.05 * gaussian());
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

test.each([0, 1])(
  "sets with a share of %d of the lunar terms show it, and the later ones are predicted with it",
  (share) => {
    const elements = { aKm: 35500, e: 0.64, iDeg: 67, raanDeg: 180, argpDeg: 212, meanAnomalyDeg: 180 };
    const passages = runArc(parseOrbit({ ...TRUTH, elements }), { orbits: 125 }).perigees;
    const rows = passages.map((passage) => setOf(passage, share));
    const { orbit } = fit(rows.slice(0, 97), { drift: "on" });
    const last = [{ time: formatUtc(passages[124].ttS) }];
    expect(orbit.history.perigees.at(-1).lunarShare).toBeCloseTo(share, 1);
    expect(Math.abs(residuals(last, orbit).residuals[0].dtS)).toBeLessThan(1);
    expect(residuals(rows.slice(97), orbit).statistics.predicted.timeMaxS).toBeLessThan(1);
  },
);

describe("a plate that spins", () => {
  const north = [0, -0.3978, 0.9175];

  /** A set a month. It shows an area that goes as 1 + 2 cos^2 of the angle from its axis, and reflects along that. */
  function setsOf(elements, turnsPerYear = 0) {
    let [passage] = runArc(parseOrbit({ ...TRUTH, elements }), { orbits: 1 }).perigees;
    return Array.from({ length: 180 }, () => {
      const turnRad = (2 * Math.PI * turnsPerYear * (passage.ttS - PASSAGES[0].ttS)) / (365.25 * DAY_S);
      const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
      const axis = unit([0.4 * cos - 0.7 * sin, 0.4 * sin + 0.7 * cos, 0.6]);
      const sun = unit(skyValue("sun", passage.ttS + 2.5 * DAY_S));
      const [facing, ahead] = [sun, unit(passage.stateJ2000.velocityKmS)].map((way) => dot(way, axis));
      const model = {
        ...TRUTH.model,
        srpM2Kg: 0.05 * (1 + 2 * facing ** 2),
        srpLateralM2Kg: [cross(north, sun), north].map((way) => -0.04 * facing * dot(way, axis)),
        dragM2Kg: 0.07 * (1 + 2 * ahead ** 2),
      };
      passage = runArc(orbitFrom(passage, model), { orbits: 11 }).perigees.at(-1);
      return setOf(passage, 0.5);
    }).filter((_, k) => k % 6 === 0);
  }

  test.each([
    ["lateralShare", "above the atmosphere", TRUTH.elements],
    ["dragShare", "in it", { ...TRUTH.elements, aKm: 24500, e: 0.721, iDeg: 7 }],
  ])("is forecast far better with its %s, %s", (share, _, elements) => {
    const rows = setsOf(elements);
    const orbit = parseOrbit(JSON.parse(JSON.stringify(fit(rows.slice(0, 24)).orbit)));
    const drifts = orbit.history.drifts.map((drift) =>
      drift.anisotropy ? { ...drift, anisotropy: { ...drift.anisotropy, [share]: 0 } } : drift,
    );
    const errorOf = (own) => residuals(rows.slice(24), own).statistics.predicted.timeRmsS;
    expect(errorOf(orbit)).toBeLessThan(errorOf({ ...orbit, history: { ...orbit.history, drifts } }) / 3);
  });

  test("is found to drift far faster if its axis precesses, and its sigmas then hold", () => {
    const [fixed, precessing] = [0, 0.15].map((turnsPerYear) => setsOf(TRUTH.elements, turnsPerYear));
    const [steady, drifting] = [fixed, precessing].map((rows) => chooseAndCorrect(rows.slice(0, 24), {}));
    const driftOf = ({ pass }) => pass.noiseEstimate.levels.get("axisDrift");
    expect(driftOf(drifting)).toBeGreaterThan(3 * driftOf(steady));
    for (const { dtS, sigmaS } of residuals(precessing.slice(24), drifting.estimate.orbit).residuals)
      expect(Math.abs(dtS)).toBeLessThan(2.5 * sigmaS);
  });
});

test("sets that strong drag leaves revolutions from their predictions are counted, not rejected", () => {
  const elements = { aKm: 19000, e: 0.657, iDeg: 24, raanDeg: 40, argpDeg: 30, meanAnomalyDeg: 180 };
  let orbit = parseOrbit({ ...TRUTH, elements, model: { ...TRUTH.model, atmosphere: "calibrated-3" } });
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

test("steps too small to report as manoeuvres still widen the forecast", () => {
  const stepped = history(6, 8).map((row, k) => {
    // The period changes by 1.5 s at each of two sets.
    const lateS = 1.5 * 8 * (Math.max(0, k - 25) - Math.max(0, k - 45));
    return { ...row, time: formatUtc(parseUtc(row.time) + lateS) };
  });
  const { pass, estimate } = chooseAndCorrect(stepped, { drift: "on" });
  const [{ sigmaS }] = residuals([{ time: formatUtc(PASSAGES[538].ttS) }], estimate.orbit).residuals;
  expect(pass.steps.some(({ choice }) => choice.burn)).toBe(true);
  expect(estimate.orbit.history.manoeuvres).toEqual([]);
  // A random walk of the period, by 4.5 s^2 in 496 revolutions, moves the time so far in 42 more.
  expect(Math.abs(Math.log(sigmaS / Math.sqrt(((4.5 / 496) * 42 ** 3) / 3)))).toBeLessThan(0.4);
});

test("a forecast allows for surges over as much of its time as the arc had", () => {
  const { pass, plan } = chooseAndCorrect(history(5, 25), { drift: "on" });
  const walkWith = (count) => {
    const steps = pass.steps.map((step, k) => ({ ...step, choice: { ...step.choice, isSurge: k <= count } }));
    return historyOf({ ...pass, steps }, plan.model).history.walks.atPerigeeMS;
  };
  // Of 19 equal intervals, 5 have the greater variance.
  expect((walkWith(5) / walkWith(0)) ** 2).toBeCloseTo((14 + 5 * SURGE.varianceFactor) / 19, 1);
});
