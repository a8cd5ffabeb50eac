import { describe, expect, test } from "vitest";
import { cowellPerigees } from "../../scripts/baseline/cowell.js";
import { stiefelScheifeleMissKm } from "../../scripts/validation/stiefel-scheifele.js";
import { propagate } from "../../src/index.js";
import { DEFAULT_TOLERANCE } from "../../src/propagate/propagator.js";
import {
  changed,
  modern,
  ORBIT,
  REFERENCE,
  secondsBetween,
  worst,
  worstRadiusKm,
  worstTimeS,
} from "../support/explorer.js";

describe("Explorer 28 against the independent integration", () => {
  const { perigees, impact } = propagate(ORBIT, { orbits: 200 });

  test("perigees 1 to 193 are within 2 s, 0.1 km and 0.01 degrees", () => {
    expect(perigees.map((row) => row.orbit)).toEqual(REFERENCE.slice(0, 193).map((row) => row.orbit));
    expect(worstTimeS(perigees, REFERENCE)).toBeLessThan(2);
    expect(worstRadiusKm(perigees, REFERENCE)).toBeLessThan(0.1);
    expect(
      worst(
        perigees.flatMap((row, i) => [
          row.latitudeDeg - REFERENCE[i].latitude_deg,
          row.longitudeDeg - REFERENCE[i].longitude_deg,
        ]),
      ),
    ).toBeLessThan(0.01);
  });

  test("it strikes the ground minutes before the 194th", () => {
    expect(secondsBetween(REFERENCE[193].time, impact.time)).toBeGreaterThan(200);
    expect(secondsBetween(REFERENCE[193].time, impact.time)).toBeLessThan(400);
  });

  test("a hundredfold tighter tolerance moves perigee 190 by under 0.1 s", () => {
    const tight = propagate(ORBIT, { orbits: 190, tolerance: DEFAULT_TOLERANCE / 100 });
    expect(Math.abs(secondsBetween(tight.perigees[189].time, perigees[189].time))).toBeLessThan(0.1);
  });

  test("190 orbits take at most 45,000 force evaluations, and each is counted", () => {
    let calls = 0;
    const { forceEvaluations } = propagate(ORBIT, {
      orbits: 190,
      extraForces: [{ accelerate: () => void calls++ }],
    });
    expect(forceEvaluations).toBe(calls);
    expect(calls).toBeLessThan(45000);
  });
});

test("the zonal field alone, which does next to no work, takes no more steps than a full model", () => {
  const orbit = modern({ aKm: 24400, e: 0.72, meanAnomalyDeg: 1 });
  const cost = (model) => propagate(changed(orbit, {}, model), { orbits: 10 }).forceEvaluations;
  expect(cost({ gravityOrder: 0, sun: false, moon: false })).toBeLessThanOrEqual(cost({}));
});

test("Stiefel and Scheifele's satellite ends within 1 m of their result", () => {
  expect(stiefelScheifeleMissKm()).toBeLessThan(0.001);
});

describe("against a Cowell integration of the same forces", () => {
  const transfer = { aKm: 24400, e: 0.7305, iDeg: 7, argpDeg: 178 };

  test.each([
    [
      "a 16x16 field, albedo and planets",
      changed(ORBIT, {}, { gravityDegree: 16, gravityOrder: 16, albedo: true, planets: true }),
      Infinity,
    ],
    ["a light object in shadow at every perigee", modern({ ...transfer, e: 0.7 }, { srpM2Kg: 2 }), 20],
    [
      "long eclipses near apogee",
      modern({ aKm: 90000, e: 0.85, iDeg: 3, raanDeg: 0, argpDeg: 355 }, { srpM2Kg: 2 }),
      200,
    ],
    [
      "eclipses that graze as their season begins",
      modern({ aKm: 26560, e: 0.72, iDeg: 63.4, raanDeg: 20, argpDeg: 270 }, { srpM2Kg: 2 }),
      20,
    ],
    ["drag at a 150 km perigee", modern({ ...transfer, e: 0.7325 }, { dragM2Kg: 0.02 }), Infinity],
  ])(
    "%s: 30 perigees within 5 m, and 0.05 s plus a thousandth of the shadow's effect",
    (_, orbit, maxStepS) => {
      const { perigees, forceEvaluations } = propagate(orbit, { orbits: 30 });
      const shadowS = worstTimeS(
        propagate(changed(orbit, {}, { shadow: false }), { orbits: 30 }).perigees,
        perigees,
      );
      const cowell = cowellPerigees(orbit, 30, 1e-14, maxStepS).perigees;
      expect(
        worst(perigees.map((row, i) => secondsBetween(row.time, orbit.epoch) - cowell[i].elapsedS)),
      ).toBeLessThan(0.05 + shadowS / 1000);
      expect(worstRadiusKm(perigees, cowell)).toBeLessThan(0.005);
      expect(forceEvaluations).toBeLessThan(30 * 250);
      expect(shadowS > 10).toBe(orbit.model.shadow && orbit.model.srpM2Kg > 0);
    },
  );
});
