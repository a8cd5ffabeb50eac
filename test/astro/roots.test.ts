import fc from "fast-check";
import { expect, test } from "vitest";
import { findMinimum } from "../../src/astro/roots.js";

const SHAPES = {
  "the distance near a perigee": (x) => Math.hypot(7, 10 * x),
  "a corner": (x) => (x < 0 ? -3 * x : x),
  "a flat floor": (x) => x ** 4,
  "a lopsided dip": (x) => Math.expm1(x) - x,
};
const between = (min, max) => fc.double({ min, max, noNaN: true });

test.each(Object.entries(SHAPES))(
  "the minimum of %s is found from either side, or the end nearest it",
  (_, shape) => {
    fc.assert(
      fc.property(
        between(-12, 12),
        between(-10, -1),
        between(1, 10),
        fc.boolean(),
        (centre, low, high, isReversed) => {
          const [from, to] = isReversed ? [high, low] : [low, high];
          const found = findMinimum((x) => shape(x - centre), from, to, 1e-4);
          expect(Math.abs(found - Math.min(high, Math.max(low, centre)))).toBeLessThan(1e-4);
        },
      ),
    );
  },
);

test("the search ends where the function is not a number, or the tolerance is below rounding", () => {
  expect(Math.abs(findMinimum(() => NaN, -1, 1, 1e-6))).toBeLessThanOrEqual(1);
  expect(findMinimum((x) => (x - 7e8) ** 2, 7e8 - 50, 7e8 + 80, 1e-12)).toBeCloseTo(7e8, 5);
});
