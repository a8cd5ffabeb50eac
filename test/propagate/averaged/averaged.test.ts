import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DAY_S, YEAR_S } from "../../../src/astro/constants.js";
import { norm, subtract } from "../../../src/astro/vector.js";
import { parseOrbit, standard } from "../../../src/index.js";
import { epochTtS, initialStateJ2000 } from "../../../src/orbit/orbit.js";
import { meanFromState, stateFromMean } from "../../../src/propagate/averaged/conversion.js";
import { canBeAveraged, LongArc, meanTrajectoryOf } from "../../../src/propagate/averaged/long-arc.js";
import { AveragedTheory } from "../../../src/propagate/averaged/theory.js";
import { Propagator } from "../../../src/propagate/propagator.js";
import { observed, ORBIT } from "../../support/explorer.js";
import { orbitBetween } from "../../support/high-orbits.js";

const J2_ALONE = { gravityDegree: 2, gravityOrder: 0, sun: false, moon: false };

function integrated(orbit, years, floorKm = 50) {
  const trajectory = new Propagator(orbit, { floorKm });
  trajectory.extend(epochTtS(orbit) + years * YEAR_S);
  return trajectory;
}

function largestErrorKm(orbit, years, averaged = orbit) {
  const arc = new LongArc(averaged, epochTtS(orbit) + years * YEAR_S, 50);
  const perigees = integrated(orbit, years).perigees.filter(({ ttS }, k) => k % 7 === 0 && ttS < arc.endTtS);
  return Math.max(
    ...perigees.map(({ ttS, stateJ2000 }) =>
      Math.abs(arc.shapeAt(ttS).perigeeRadiusKm - norm(stateJ2000.positionKm)),
    ),
  );
}

describe("against published results", () => {
  test("the node of a sun-synchronous orbit turns 0.9856 degrees a day", () => {
    // At a = 7,178 km the textbook inclination is 98.6 degrees.
    const orbit = orbitBetween(720, 880, { iDeg: 98.6 }, J2_ALONE);
    const rates = new Float64Array(8);
    const [sin, cos] = [Math.sin, Math.cos].map((f) => f((98.6 * Math.PI) / 180));
    new AveragedTheory(orbit.model).rates(0, Float64Array.of(7178.137, 0.011, 0, 0, 0, -sin, cos, 0), rates);
    expect((((rates[4] / sin) * 180) / Math.PI) * DAY_S).toBeCloseTo(0.9856, 2);
  });

  test("Explorer 28's perigee, which swings by 35,000 km, follows the paper's to 2%", () => {
    expect(standard().averagedHeightKm).toMatchObject({ count: 47 });
    expect(standard().averagedHeightKm.before.rms).toBeLessThan(450);
    expect(standard(observed("reference-perigees.csv")).averagedHeightKm).toBeNull();
  });
});

describe("against the numerical propagator", () => {
  test("J2 squared keeps the direction of perigee to 0.002 degrees after 2,000 revolutions", () => {
    const orbit = orbitBetween(300, 20000, { iDeg: 20, argpDeg: 30 }, J2_ALONE);
    const { ttS, stateJ2000 } = integrated(orbit, 1.4).perigees[2000];
    const trajectory = new Propagator(orbit);
    const theory = new AveragedTheory(orbit.model);
    const real = meanFromState(theory, ttS + 10500, trajectory.stateAt(ttS + 10500));
    const path = meanTrajectoryOf(orbit, theory);
    while (path.ttS < ttS + 10500) path.advance();
    const apartRad = norm(subtract([...path.at(ttS + 10500).slice(1, 4)], [...real.slice(1, 4)])) / 0.6;
    expect((apartRad * 180) / Math.PI).toBeLessThan(0.002);
    expect(theory.perigeeRadiusKm(ttS, path.at(ttS))).toBeCloseTo(norm(stateJ2000.positionKm), 1);
  });

  test.each([
    [
      "a transfer orbit in the thermosphere",
      1,
      orbitBetween(250, 35786, { iDeg: 6 }, { dragM2Kg: 0.02, atmosphere: "thermosphere" }),
    ],
    [
      "a nearly circular orbit in exponential air",
      1,
      orbitBetween(500, 700, { iDeg: 51 }, { dragM2Kg: 0.01 }),
    ],
    ["an equatorial orbit", 1, orbitBetween(600, 30000, { iDeg: 0 })],
    ["a retrograde equatorial orbit", 1, orbitBetween(600, 30000, { iDeg: 180 })],
    ["a 24-hour orbit", 1, orbitBetween(24400, 47170, { iDeg: 63.4, argpDeg: 270 })],
    [
      "a field of 8x8",
      1,
      orbitBetween(1200, 39150, { iDeg: 63.4, argpDeg: 270 }, { gravityDegree: 8, gravityOrder: 8 }),
    ],
    ["an apogee of 100,000 km", 6, orbitBetween(9000, 93000, { iDeg: 40 })],
  ])("%s keeps its perigee for two years to %d km", (_, limitKm, orbit) => {
    expect(largestErrorKm(orbit, 2)).toBeLessThan(limitKm);
  });

  test.each([
    ["an equatorial transfer orbit, whose perigee J2 lowers as it decays", 140, 10000, { iDeg: 6 }],
    ["an orbit that grazes 105 km, where drag is stiff", 112, 30000, { iDeg: 46, argpDeg: 20 }],
    ["a Molniya orbit that grazes it in the far south", 95, 39000, { iDeg: 63, argpDeg: 270, raanDeg: 90 }],
  ])("%s comes down when it should, to a fiftieth of its life", (_, perigeeKm, apogeeKm, angles) => {
    const orbit = orbitBetween(perigeeKm, apogeeKm, angles, { dragM2Kg: 0.015, atmosphere: "thermosphere" });
    const untilTtS = epochTtS(orbit) + YEAR_S;
    const numerical = new Propagator(orbit, { floorKm: 80 });
    numerical.extend(untilTtS, 1e5);
    const lives = [new LongArc(orbit, untilTtS, 80, 1e-7, 0.1).downTtS, numerical.impact.ttS].map(
      (ttS) => ttS - epochTtS(orbit),
    );
    expect(Math.abs(lives[0] / lives[1] - 1)).toBeLessThan(0.02);
  });

  test("the 12-hour resonance is needed, and is followed", () => {
    const orbit = orbitBetween(1200, 39130, { iDeg: 63.4, argpDeg: 280 });
    expect(largestErrorKm(orbit, 6)).toBeLessThan(1.5);
    expect(
      largestErrorKm(orbit, 6, { ...orbit, model: { ...orbit.model, gravityOrder: 0 } }),
    ).toBeGreaterThan(5);
  });

  test("so is the shadow, on a light object", () => {
    const orbit = orbitBetween(3000, 30000, { iDeg: 15 }, { srpM2Kg: 1 });
    expect(largestErrorKm(orbit, 1)).toBeLessThan(1);
    expect(largestErrorKm(orbit, 1, { ...orbit, model: { ...orbit.model, shadow: false } })).toBeGreaterThan(
      3,
    );
  });

  test("any orbit that can be averaged keeps its perigee for three months", () => {
    const angle = fc.integer({ min: 0, max: 359 });
    const angles = fc.record({
      iDeg: fc.integer({ min: 0, max: 180 }),
      raanDeg: angle,
      argpDeg: angle,
      meanAnomalyDeg: angle,
    });
    fc.assert(
      fc.property(
        fc.integer({ min: 500, max: 9000 }),
        fc.integer({ min: 10000, max: 70000 }),
        angles,
        (low, high, given) => {
          expect(
            largestErrorKm(orbitBetween(low, high, given, { srpM2Kg: 0.02, dragM2Kg: 0.02 }), 0.25),
          ).toBeLessThan(3);
        },
      ),
      { numRuns: 40 },
    );
  });
});

test("a state comes back from its mean elements to 20 m", () => {
  const orbit = orbitBetween(400, 36000, { iDeg: 28, argpDeg: 50 });
  const [theory, ttS, state] = [new AveragedTheory(orbit.model), epochTtS(orbit), initialStateJ2000(orbit)];
  const back = stateFromMean(theory, ttS, meanFromState(theory, ttS, state));
  expect(norm(subtract(back.positionKm, state.positionKm))).toBeLessThan(0.02);
});

describe("handing over", () => {
  const falling = orbitBetween(400, 35786, { iDeg: 50, raanDeg: 240, argpDeg: 178 }, { dragM2Kg: 0.02 });
  const untilTtS = epochTtS(falling) + 25 * YEAR_S;

  test("the last weeks end within two days of a run that is numerical throughout", () => {
    const realTtS = integrated(falling, 2).impact.ttS;
    const arc = new LongArc(falling, untilTtS, 50);
    const { downTtS } = arc;
    const samplingStart = arc.orbitBefore(downTtS - 60 * DAY_S);
    expect(Math.abs(downTtS - realTtS)).toBeLessThan(2 * DAY_S);
    expect((downTtS - epochTtS(samplingStart)) / DAY_S).toBeCloseTo(60.25, 0);
    expect(Math.abs(integrated(parseOrbit(samplingStart), 1).impact.ttS - realTtS)).toBeLessThan(2 * DAY_S);
  });

  test("an orbit near the Moon is never averaged, so it ends when the numerical propagator says", () => {
    const orbit = parseOrbit(ORBIT);
    expect([canBeAveraged(orbit), canBeAveraged(falling)]).toEqual([false, true]);
    const { downTtS } = new LongArc(orbit, epochTtS(orbit) + 25 * YEAR_S, 100);
    expect(downTtS).toBeCloseTo(integrated(orbit, 4, 100).impact.ttS, -2);
  });
});
