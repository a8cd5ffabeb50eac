import { describe, expect, test } from "vitest";
import { cowellPerigees } from "../../scripts/baseline/cowell.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { propagate, states } from "../../src/index.js";
import { DEFAULT_TOLERANCE } from "../../src/propagate/trajectory.js";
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

test("Stiefel and Scheifele's satellite ends within 1 m of their result", () => {
  const [mu, radius, j2, moonMu, moonKm, rate] = [
    398601, 6371.22, 1.08265e-3, 4902.66, 384400, 2.665315780887e-6,
  ];
  const epoch = "2000-01-01T00:00:00Z";
  const start = parseUtc(epoch);
  const force = {
    accelerate(p) {
      const size = (1.5 * j2 * mu * radius ** 2) / p.r ** 5;
      const flat = 5 * (p.z / p.r) ** 2;
      const angle = rate * (p.ttS - start);
      const moon = [Math.sin(angle), (-Math.sqrt(3) / 2) * Math.cos(angle), -Math.cos(angle) / 2].map(
        (value) => value * moonKm,
      );
      const toMoon = subtract(moon, [p.x, p.y, p.z]);
      const [x, y, z] = moon.map(
        (value, i) => moonMu * (toMoon[i] / norm(toMoon) ** 3 - value / moonKm ** 3),
      );
      p.ax += x + size * p.x * (flat - 1);
      p.ay += y + size * p.y * (flat - 1);
      p.az += z + size * p.z * (flat - 3);
    },
  };
  const orbit = {
    version: 1,
    epoch,
    frame: "J2000",
    state: { positionKm: [0, -5888.9727, -3400], velocityKmS: [10.691338, 0, 0] },
    model: { muKm3S2: mu, earthRadiusKm: radius, gravityDegree: 0, sun: false, moon: false },
  };
  const until = formatUtc(start + 288.12768941 * 86400);
  const end = [...states(orbit, { until, stepS: 86400, tolerance: 1e-14, extraForces: [force] })].at(-1);
  expect(end.time).toBe(until);
  expect(norm(subtract(end.positionKm, [-24219.0501, 227962.1064, 129753.4424]))).toBeLessThan(0.001);
});

describe("against a Cowell integration of the same forces", () => {
  const transfer = { aKm: 24400, e: 0.7305, iDeg: 7, argpDeg: 178 };

  test.each([
    [
      "an 8x8 field and planets",
      changed(ORBIT, {}, { gravityDegree: 8, gravityOrder: 8, planets: true }),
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
