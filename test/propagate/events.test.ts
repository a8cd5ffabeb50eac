import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { frameFromJ2000 } from "../../src/astro/frames.js";
import { sunlitFraction } from "../../src/astro/shadow.js";
import { skyValue } from "../../src/astro/sky.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { rotateState } from "../../src/astro/vector.js";
import { parseOrbit, propagate } from "../../src/index.js";
import { initialStateJ2000 } from "../../src/orbit/orbit.js";
import { movedTo } from "../../src/propagate/epoch.js";
import { Propagator } from "../../src/propagate/propagator.js";
import { changed, modern, ORBIT, secondsBetween, worstRadiusKm, worstTimeS } from "../support/explorer.js";

const whole = propagate(ORBIT, { orbits: 12 }).perigees;
const TWO_BODY = { gravityDegree: 0, sun: false, moon: false };

describe("no perigee is missed or doubled", () => {
  test.each([1e-6, 1e-8, 1e-13, 1e-15])("at a tolerance of %d", (tolerance) => {
    const { perigees } = propagate(ORBIT, { until: "1965-08-08", tolerance });
    expect(perigees).toHaveLength(12);
    expect(worstTimeS(perigees, whole)).toBeLessThan(tolerance > 1e-7 ? 600 : 2);
  });

  test.each([1, 5, 7])("in a run split exactly at perigee %i", (orbit) => {
    const { time } = whole[orbit - 1];
    const joined = [
      ...propagate(ORBIT, { until: time }).perigees,
      ...propagate(movedTo(ORBIT, time), { until: "1965-08-08" }).perigees,
    ];
    expect(joined).toHaveLength(12);
    expect(worstTimeS(joined, whole)).toBeLessThan(0.01);
  });

  test("a start exactly at perigee is orbit 0, and Kepler's period follows", () => {
    const orbit = modern({ meanAnomalyDeg: 0 }, TWO_BODY);
    const periodS = 2 * Math.PI * Math.sqrt(80000 ** 3 / 398600.4418);
    expect(secondsBetween(propagate(orbit, { orbits: 1 }).perigees[0].time, orbit.epoch)).toBeCloseTo(
      periodS,
      2,
    );
    expect(
      propagate(orbit, { orbits: -2 }).perigees.map((row) => [
        row.orbit,
        Math.round(secondsBetween(row.time, orbit.epoch)),
      ]),
    ).toEqual([
      [0, 0],
      [-1, -Math.round(periodS)],
    ]);
  });

  test("a run can be restarted anywhere in an eclipse", () => {
    const orbit = modern({ aKm: 90000, e: 0.85, iDeg: 3, raanDeg: 0, argpDeg: 355 }, { srpM2Kg: 2 });
    const until = "2020-03-20";
    const { perigees } = propagate(orbit, { until });
    const isShaded = (ttS) =>
      sunlitFraction(new Propagator(orbit).stateAt(ttS).positionKm, skyValue("sun", ttS), 6378) < 1;
    const instants = Array.from({ length: 400 }, (_, k) => parseUtc(orbit.epoch) + 3600 * (k + 1));
    const shaded = instants.filter(isShaded);
    expect(shaded.length).toBeGreaterThan(2);
    for (const ttS of shaded) {
      const last = propagate(movedTo(orbit, formatUtc(ttS)), { until }).perigees.at(-1);
      expect(Math.abs(secondsBetween(last.time, perigees.at(-1).time))).toBeLessThan(0.02);
    }
  });

  test("any orbit, run forward and then back, meets the same perigees", () => {
    const elements = fc.record({
      aKm: fc.integer({ min: 20000, max: 130000 }),
      height: fc.integer({ min: 3000, max: 9000 }),
      iDeg: fc.integer({ min: 0, max: 180 }),
      argpDeg: fc.integer({ min: 0, max: 359 }),
      meanAnomalyDeg: fc.integer({ min: 1, max: 359 }),
    });
    fc.assert(
      fc.property(elements, ({ height, ...rest }) => {
        const orbit = modern({ ...rest, e: 1 - (6378 + height) / rest.aKm }, { srpM2Kg: 0.05 });
        const forward = propagate(orbit, { until: "2020-03-25" }).perigees;
        const backward = propagate(movedTo(orbit, "2020-03-25"), { until: orbit.epoch }).perigees.reverse();
        expect(backward).toHaveLength(forward.length);
        expect(worstTimeS(backward, forward)).toBeLessThan(0.1);
      }),
      { numRuns: 40 },
    );
  });
});

test.each(["J2000", "TOD", "TEME"])("one state given in %s has the same perigees as in MOD", (frame) => {
  const state = rotateState(frameFromJ2000(frame, parseUtc(ORBIT.epoch)), initialStateJ2000(ORBIT));
  const { perigees } = propagate(
    { version: 1, epoch: ORBIT.epoch, frame, state, model: ORBIT.model },
    { orbits: 12 },
  );
  expect(worstTimeS(perigees, whole)).toBeLessThan(0.005);
  expect(worstRadiusKm(perigees, whole)).toBeLessThan(1e-4);
});

describe("the ground", () => {
  const withPerigeeAt = (heightKm, model) =>
    modern({ e: 1 - (6378.137 + heightKm) / 80000, iDeg: 0 }, { ...TWO_BODY, ...model });

  test.each([
    [-500, 0],
    [-0.01, 0],
    [-500, 0.02],
    [60, 0.02],
  ])("a perigee at %f km with drag %f ends in one impact", (heightKm, dragM2Kg) => {
    const { perigees, impact, forceEvaluations } = propagate(withPerigeeAt(heightKm, { dragM2Kg }), {
      orbits: 5,
    });
    expect(perigees.filter((row) => row.heightKm < 0)).toEqual([]);
    expect(perigees.length).toBeLessThan(2);
    expect(Math.abs(impact.latitudeDeg)).toBeLessThan(0.2);
    expect(forceEvaluations).toBeLessThan(20000);
  });

  test("a perigee 10 m up, with no air, is passed", () => {
    const { perigees, impact } = propagate(withPerigeeAt(0.01, {}), { orbits: 3 });
    expect([perigees.length, impact]).toEqual([3, null]);
  });

  test("drag is followed through the last, circular orbits to the ground", () => {
    const { perigees, impact, forceEvaluations } = propagate(
      modern({ aKm: 9000, e: 1 - 6500 / 9000, iDeg: 0 }, { dragM2Kg: 0.02 }),
      { orbits: 5000 },
    );
    expect(impact).not.toBeNull();
    expect(secondsBetween(perigees.at(-1).time, perigees.at(-2).time)).toBeLessThan(95 * 60);
    expect(forceEvaluations / perigees.length).toBeLessThan(400);
  });
});

describe("limits", () => {
  const file = (elements) => ({ ...ORBIT, elements: { ...ORBIT.elements, ...elements } });

  test.each([
    [() => parseOrbit(file({ e: 1 })), /eccentricity\) must be below 1/],
    [() => parseOrbit(file({ e: 0.001 })), /near-circular/],
    [() => parseOrbit(file({ aKm: 138572893 })), /Is it in metres/],
    [() => parseOrbit(file({ aKm: 21.7 })), /Is it aEarthRadii/],
    [() => parseOrbit(file({ aEarthRadii: 21.7 })), /one of "aKm" and "aEarthRadii"/],
    [() => parseOrbit(file({ inclination: 3 })), /unknown key "inclination" in "elements"/],
    [() => parseOrbit(file({ argDeg: 3 })), /Did you mean "argpDeg"/],
    [() => parseOrbit({ ...ORBIT, srpM2Kg: 1 }), /belongs inside "model"/],
    [() => parseOrbit({ ...ORBIT, version: 2 }), /newer longarc/],
    [() => parseOrbit({ ...ORBIT, epoch: "1949-01-01" }), /outside the Sun and Moon table/],
    [
      () =>
        parseOrbit({
          ...ORBIT,
          elements: undefined,
          state: { positionKm: [7000, 0, 0], velocityKmS: [0, 11, 0] },
        }),
      /open orbit/,
    ],
    [
      () =>
        parseOrbit({
          ...ORBIT,
          covariance: {
            parameters: ["aKm", "e"],
            matrix: [
              [1, 2],
              [2, 1],
            ],
          },
        }),
      /not a covariance/,
    ],
    [() => changed(ORBIT, {}, { gravityOrder: 5 }), /order 5 is above the degree 4/],
    [() => propagate(ORBIT, { orbits: 100001 }), /100,000/],
    [() => propagate(ORBIT, { until: "2102-01-01" }), /outside the Sun and Moon table/],
    [() => propagate(modern({}, {}, "2100-12-01T00:00:00Z"), { orbits: 50 }), /only 12 orbits lie within/],
    [() => propagate(ORBIT, {}), /--orbits N and --until DATE/],
    [() => propagate(changed(ORBIT, { e: 0.01 }), { orbits: 1 }), /starts below the Earth's surface/],
  ])("case %#: %s", (attempt, message) => {
    expect(attempt).toThrow(message);
  });

  test("an orbit that the Moon ejects lists its perigees up to then, and says why they end", () => {
    const orbit = modern({ aKm: 230000, e: 0.8, iDeg: 23.4, raanDeg: 5 });
    const { perigees, warnings } = propagate(orbit, { until: "2060-01-01" });
    const [, date] = /(?:meets the Moon on|escapes.* by) ([\d-]+)/.exec(warnings.join());
    expect(perigees).toEqual(propagate(orbit, { orbits: perigees.length }).perigees);
    expect(propagate(orbit, { orbits: 9999 }).perigees).toHaveLength(perigees.length);
    expect([perigees.length > 0, perigees.at(-1).time < date]).toEqual([true, true]);
  });

  test("a in Earth radii, and an epoch with an offset, are the same orbit", () => {
    const orbit = parseOrbit({
      ...file({ aKm: undefined, aEarthRadii: 21.726138 }),
      epoch: "1965-05-29T14:07:00+02:00",
    });
    expect(orbit.elements.aKm).toBeCloseTo(138572.893, 3);
    expect(orbit.epoch).toBe("1965-05-29T12:07:00.000Z");
  });
});
