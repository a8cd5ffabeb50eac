import { expect, test } from "vitest";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { explore, fit, formatOpm, openFile, passes, perigees, readOrbit, reentry } from "../../src/index.js";
import { secondsBetween } from "../support/explorer.js";

const TRUTH = readOrbit(openFile("fixtures/simulated/truth.json"));
const OBSERVED = perigees([openFile("fixtures/simulated/history.tle")]).perigees;
const { converged, orbit, residuals, statistics } = fit(OBSERVED, { fitUntil: "2022-07-01", drift: "off" });

test("simulated TLEs fit with no first guess, to their 3 s of noise, and the spoilt one is named", () => {
  expect(converged).toBe(true);
  expect(residuals.filter(({ role }) => role === "rejected").map(({ line }) => line)).toEqual([35]);
  expect(statistics.predicted.timeRmsS).toBeLessThan(6);
  expect(orbit.model.srpM2Kg).toBeCloseTo(TRUTH.model.srpM2Kg, 2);
});

test("if their forces may vary, a year's predictions are within their sigmas", () => {
  const predicted = fit(OBSERVED, { fitUntil: "2022-07-01", drift: "on" }).residuals.filter(
    ({ role }) => role === "predicted",
  );
  expect(predicted.length).toBeGreaterThan(10);
  const beyond = (sigmas) => predicted.filter(({ dtS, sigmaS }) => Math.abs(dtS) > sigmas * sigmaS);
  // One in twenty is expected beyond two.
  expect(beyond(2).length).toBeLessThanOrEqual(1);
  expect(beyond(2.5)).toEqual([]);
});

test("the fit's OPM keeps the forces of a real object", () => {
  const { model } = readOrbit({ name: "fit.opm", content: formatOpm(orbit) });
  expect(model).toMatchObject({ gravityOrder: 16, albedo: true, atmosphere: "calibrated-3" });
});

test("with the true drag, the fit's window holds the true re-entry, fifteen months on", async () => {
  const withDrag = { ...orbit, model: { ...orbit.model, dragM2Kg: TRUTH.model.dragM2Kg } };
  const options = { samples: 60, dragFactor: 1, threads: 1 };
  const { earliest, latest } = (await reentry(withDrag, options)).reentry;
  const { time } = (await reentry(TRUTH, options)).reentry;
  expect([earliest < time, time < latest]).toEqual([true, true]);
  expect(secondsBetween(latest, earliest)).toBeLessThan(6 * 3600);
});

test("passes and explore warn of missing drag once perigee is low, and not before", () => {
  const station = { latitudeDeg: -34, longitudeDeg: 18, heightM: 0 };
  const airless = { ...orbit, model: { ...orbit.model, dragM2Kg: 0 } };
  const warningsOn = (date) => [
    ...passes(airless, station, { from: date, to: date }).warnings,
    ...explore(OBSERVED.slice(0, 5), airless, { vary: "srp", offsets: [0], at: date }).warnings,
  ];
  expect(warningsOn("2023-01-01")).toEqual([]);
  expect(warningsOn("2023-10-01")).toEqual(Array(2).fill(expect.stringContaining("drag is off")));
});

test("a burn too large to count the revolutions across is found from the stated periods", () => {
  const burnTtS = parseUtc(OBSERVED[20].time);
  const hastened = (row) => ({
    ...row,
    time: formatUtc(burnTtS + 0.873 * (parseUtc(row.time) - burnTtS)),
    meanPeriodS: 0.873 * row.meanPeriodS,
    elementSet: { ...row.elementSet, spanS: 0.873 * row.elementSet.spanS, meanElements: undefined },
  });
  const result = fit([...OBSERVED.slice(12, 21), ...OBSERVED.slice(21, 27).map(hastened)]);
  const { time, periodChangeS } = result.diagnosis.manoeuvres.reduce((a, b) =>
    b.periodChangeS < a.periodChangeS ? b : a,
  );
  expect(periodChangeS / OBSERVED[20].meanPeriodS).toBeCloseTo(-0.127, 2);
  expect([OBSERVED[20].time <= time, time <= OBSERVED[21].time]).toEqual([true, true]);
});
