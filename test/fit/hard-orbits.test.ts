// Simulated orbits unlike Explorer 28's, where the data leave much free or the motion is very sensitive.
import { describe, expect, test } from "vitest";
import { gaussianFrom } from "../../scripts/validation/simulation.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { explore, fit, formatOem, propagate, residuals } from "../../src/index.js";
import { changed, modern, read, worst } from "../support/explorer.js";

const EPOCH = "2021-01-01T00:00:00Z";
const ephemerisOf = (orbit, orbits) => read([...formatOem(orbit, { orbits })].join(""));
const rejectedOf = (result) => result.residuals.flatMap((row, i) => (row.role === "rejected" ? i : []));

/** Every so many perigees as a time and a height, with 3 s and 2 km of noise. Row 5 is `blunderS` late. */
function table(orbit, orbits, every, blunderS) {
  const gaussian = gaussianFrom(3);
  return propagate(orbit, { orbits })
    .perigees.filter((_, i) => i % every === 0)
    .map(({ time, heightKm }, i) => ({
      time: formatUtc(parseUtc(time) + 3 * gaussian() + (i === 5 ? blunderS : 0)),
      heightKm: heightKm + 2 * gaussian(),
    }));
}

describe("times and heights that leave the angles nearly free", () => {
  test.each([
    ["a low orbit", modern({ aKm: 8000, e: 0.05, raanDeg: 10, argpDeg: 30 }, {}, EPOCH)],
    [
      "an equatorial orbit",
      modern({ aKm: 40000, iDeg: 0, raanDeg: 0, argpDeg: 30 }, { srpM2Kg: 0.01 }, EPOCH),
    ],
  ])("%s converges in few steps, and says what is barely determined", (_, truth) => {
    const result = fit(table(truth, 400, 11, 900), {
      initial: changed(truth, { aKm: 4, e: -2e-4 }),
      method: "full",
    });
    expect([result.converged, rejectedOf(result)]).toEqual([true, [5]]);
    expect(result.iterations.length).toBeLessThan(20);
    expect(result.statistics.fitted.timeRmsS).toBeLessThan(4);
    expect(result.warnings).toContainEqual(expect.stringMatching(/barely determine the node/));
  });

  test("a family runs for degrees, and says where it stops short of the tolerance", () => {
    const truth = modern({ aKm: 26560, e: 0.72, iDeg: 63.4, raanDeg: 40, argpDeg: 270 }, {}, EPOCH);
    const { spread, warnings } = explore(table(truth, 60, 1, 0), truth, { toleranceS: 1e4 });
    expect(spread.directionRangeDeg).toBeGreaterThan(5);
    expect(warnings).toContainEqual(expect.stringMatching(/ends inside the tolerance, where it is too far/));
  });

  test("the trend method warns of a blunder among eight rows", () => {
    const truth = modern({ aKm: 60000, e: 0.85, iDeg: 150 }, {}, EPOCH);
    const [spoilt, clean] = [900, 0].map(
      (blunderS) => fit(table(truth, 8, 1, blunderS), { initial: truth, method: "trend" }).warnings,
    );
    expect(spoilt).toContainEqual(expect.stringMatching(/far from the rest, and pull the orbit: orbit 6\./));
    expect(clean).toEqual([]);
  });
});

describe("with no first guess", () => {
  test("an orbit whose period the Moon changes by half is counted rightly, and fitted", () => {
    const truth = modern(
      { aKm: 200000, e: 0.9, iDeg: 25, raanDeg: 10, argpDeg: 30 },
      { srpM2Kg: 0.01 },
      EPOCH,
    );
    const rows = ephemerisOf(truth, -25);
    expect(rows.map(({ orbit }) => orbit)).toEqual(rows.map((_, i) => i + 1));
    const { converged, statistics } = fit(rows);
    expect([converged, statistics.fitted.count > 20, statistics.fitted.timeRmsS < 3]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("a sheet of foil, with hundreds of times the usual solar pressure, is fitted", () => {
    const all = ephemerisOf(
      modern({ aKm: 42164, e: 0.4, iDeg: 10, raanDeg: 10, argpDeg: 30 }, { srpM2Kg: 5 }, EPOCH),
      200,
    );
    const { orbit } = fit(all.filter((_, i) => i % 20 === 0));
    expect(orbit.model.srpM2Kg).toBeCloseTo(5, 2);
    expect(worst(residuals(all, orbit).residuals.map(({ dtS }) => dtS))).toBeLessThan(3);
  });
});
