import { describe, expect, test } from "vitest";
import { explore, propagate, residuals } from "../../src/index.js";
import { observed, ORBIT, secondsBetween, worst } from "../support/explorer.js";

const WORLD_MAP = observed("world-map.txt");

describe("the paper's Set 1 and Set 2", () => {
  const { members, spread, valley } = explore(WORLD_MAP, ORBIT, {
    vary: "argp",
    offsets: [0.01, 0, -0.01],
    orbits: 25,
    at: 190,
  });
  const [set1, set2] = members;

  test("0.01 degrees more argument of perigee needs 0.51 km more a, within 0.06 km", () => {
    expect(members.map((member) => member.orbit.elements.argpDeg - ORBIT.elements.argpDeg)).toEqual(
      [0.01, 0, -0.01].map((offset) => expect.closeTo(offset, 9)),
    );
    expect(Math.abs(set1.orbit.elements.aKm - set2.orbit.elements.aKm - 0.51)).toBeLessThan(0.06);
    expect(set1.timeRmsS).toBeLessThan(3);
  });

  test("without that, the residual at orbit 25 is about 87 s", () => {
    expect(Math.abs(set1.uncorrected.lastDtS - 87)).toBeLessThan(2);
  });

  test("the spread is that of the members' own predictions", () => {
    const offsets = members.map(({ orbit }) =>
      secondsBetween(propagate(orbit, { orbits: 190 }).perigees[189].time, spread.time),
    );
    expect(spread.timeRangeS).toBeCloseTo(Math.max(...offsets) - Math.min(...offsets), 2);
  });

  test("a corner of the valley has the rms of a real propagation", () => {
    const halfCellKm = (valley.deltaAKm[1] - valley.deltaAKm[0]) / 2;
    const aKm = ORBIT.elements.aKm + valley.deltaAKm[0] + halfCellKm;
    const real = residuals(
      WORLD_MAP,
      { ...set1.orbit, elements: { ...set1.orbit.elements, aKm } },
      { orbits: 25 },
    ).statistics.fitted.timeRmsS;
    expect(valley.timeRmsS[0].at(-1) / real).toBeCloseTo(1, 2);
  });
});

test.each([
  ["j2", 1e-7],
  ["srp", 0.001],
  ["e", 1e-5],
])("a change of %s is absorbed by a, as section V says", (vary, offset) => {
  const [member] = explore(WORLD_MAP, ORBIT, { vary, offsets: [offset], orbits: 25 }).members;
  expect(member.timeRmsS).toBeLessThan(Math.min(2, member.uncorrected.timeRmsS));
});

test("the weakest directions are followed to the tolerance, and no further", () => {
  const rows = observed("published-perigees.csv").slice(0, 30);
  const { members, directions } = explore(rows, ORBIT, { toleranceS: 5 });
  const real = members.map(({ orbit }) => residuals(rows, orbit).statistics.predicted.timeRmsS);
  expect([directions.length, members.length > 6]).toEqual([2, true]);
  expect(worst(real.map((rmsS, i) => rmsS - members[i].timeRmsS))).toBeLessThan(0.02);
  expect(worst(real)).toBeLessThan(5);
  expect(worst(real)).toBeGreaterThan(4);
  expect(worst(members.map((member) => member.deltaAKm))).toBeGreaterThan(5);
});

test.each([
  [{ vary: "a", offsets: [1] }, /cannot be a/],
  [{ vary: "argp" }, /needs --offsets/],
  [{ offsets: [1] }, /needs --vary/],
  [{ vary: "e", offsets: [0.5] }, /with the offset 0.5, .*below 1/],
  [{ toleranceS: 0.01, orbits: 25 }, /already/],
])("%j is refused", (options, message) => {
  expect(() => explore(WORLD_MAP, ORBIT, options)).toThrow(message);
});
