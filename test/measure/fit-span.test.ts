import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { DAY_S } from "../../src/astro/constants.js";
import { fitSpanOf, fitToSamples, fitToWave } from "../../src/measure/fit-span.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });

test("a wave's fit, in closed form and from samples, is the least-squares polynomial over the span", () => {
  const cases = fc.record({
    phaseRad: between(0, 6.3),
    beatDays: between(4, 200),
    way: fc.constantFrom(1, -1),
    days: between(6, 30),
    isLagging: fc.boolean(),
    hasDrag: fc.boolean(),
  });
  fc.assert(
    fc.property(cases, ({ phaseRad, beatDays, way, days, isLagging, hasDrag }) => {
      const halfS = (days * DAY_S) / 2;
      const span = { halfS, lagS: isLagging ? halfS : 0, hasDrag };
      const rateRadS = (way * 2 * Math.PI) / (beatDays * DAY_S);
      const timesS = Array.from({ length: 300 }, (_, k) => ((k + 0.5) / 150 - 1) * halfS - span.lagS);
      const values = timesS.map((timeS) => Math.cos(phaseRad + rateRadS * timeS));
      const design = timesS.map((timeS) => (hasDrag ? [0, 1, 2] : [0, 1]).map((n) => (timeS / halfS) ** n));
      const wanted = solve(new Matrix(design), Matrix.columnVector(values)).to1DArray();
      for (const found of [
        fitToWave(Math.cos(phaseRad), Math.sin(phaseRad), rateRadS, span),
        fitToSamples(timesS, values, span),
      ])
        found.forEach((value, n) => expect(value * halfS ** n).toBeCloseTo(wanted[n] ?? 0, 2));
    }),
  );
});

test("a set's B* tells whether drag was fitted, whether the span ends at the epoch, and how drag shortens it", () => {
  const spanOf = (bstar, decayS) => fitSpanOf(DAY_S / 2, bstar, -decayS / (5 * DAY_S) ** 2);
  const [none, older, light, heavy] = [spanOf(0, 0), spanOf(1e-4, 3), spanOf(2e-4, 1), spanOf(2e-4, 300)];
  expect(none).toMatchObject({ hasDrag: false, lagS: 0 });
  expect(older).toEqual({ ...none, lagS: none.halfS });
  expect(light).toMatchObject({ hasDrag: true, lagS: 0 });
  expect(light.halfS).toBeLessThan(none.halfS);
  expect(heavy.halfS).toBeLessThan(light.halfS / 4);
});
