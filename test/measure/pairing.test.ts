// Simulated perigees of a transfer orbit under drag, a month apart, against orbits whose drag is wrong.
import { describe, expect, test } from "vitest";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { fit, propagate, residuals } from "../../src/index.js";
import { modern } from "../support/explorer.js";

const withDrag = (dragM2Kg) =>
  modern({ aKm: 24400, e: 0.731, iDeg: 7, raanDeg: 40, argpDeg: 70 }, { dragM2Kg });
const all = propagate(withDrag(0.06), { orbits: 602 }).perigees;
const seen = all.filter(({ orbit }) => orbit % 75 === 0);
/** It states the mean of the revolutions before and after it. */
const statedAt = (orbit, errorS = 0) => ({
  time: formatUtc(parseUtc(all[orbit - 1].time) + errorS),
  meanPeriodS: (parseUtc(all[orbit].time) - parseUtc(all[orbit - 2].time)) / 2,
});
const stated = seen.map(({ orbit }) => statedAt(orbit));
const numbersOf = (rows, orbit) => residuals(rows, orbit).residuals.map((row) => row.orbit);
const wanted = seen.map(({ orbit }) => orbit);

describe.each([0.04, 0.08])(
  "with a Cd A/m of %d for 0.06, which slips by revolutions between them",
  (dragM2Kg) => {
    const orbit = withDrag(dragM2Kg);

    test("their stated periods pair them with the right perigees, where times alone cannot", () => {
      expect(numbersOf(stated, orbit)).toEqual(wanted);
      expect(
        numbersOf(
          seen.map(({ time }) => ({ time })),
          orbit,
        ),
      ).not.toEqual(wanted);
    });

    test("one wrong period miscounts none", () => {
      const spoilt = stated.with(1, { ...stated[1], meanPeriodS: 1.2 * stated[1].meanPeriodS });
      expect(numbersOf(spoilt, orbit)).toEqual(wanted);
    });
  },
);

test("a fitted history has no slip, even for a row just outside it, and a later slip counts from its end", () => {
  const first = withDrag(0.06);
  const rows = all
    .filter(({ orbit }) => orbit <= 300 && orbit >= 200 && orbit % 10 === 0)
    .map(({ time, heightKm }) => ({ time, heightKm }));
  const { orbit } = fit(rows, { initial: first, drift: "on" });
  const early = statedAt(200, -0.05);
  expect(numbersOf([early, statedAt(250)], orbit)).toEqual([200, 250]);
  expect(residuals([early, statedAt(250)], orbit).statistics.predicted.timeMaxS).toBeLessThan(1);
  const lighter = { ...orbit, model: { ...orbit.model, dragM2Kg: 0.02 } };
  const report = residuals(stated.slice(4), lighter).residuals;
  expect(report.map((row) => row.orbit)).toEqual(wanted.slice(4));
  expect(report.at(-1).dtS).toBeLessThan(-2 * stated.at(-1).meanPeriodS);
});
