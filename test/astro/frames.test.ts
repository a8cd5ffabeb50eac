import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { elementsFromState, stateFromElements } from "../../src/astro/elements.js";
import { fixedFromJ2000, frameFromJ2000 } from "../../src/astro/frames.js";
import { fixedFromGeodetic, geodeticFromFixed, WGS84 } from "../../src/astro/geodesy.js";
import { sunlitFraction } from "../../src/astro/shadow.js";
import { parseUtc } from "../../src/astro/time.js";
import { apply, norm, subtract } from "../../src/astro/vector.js";
import { ORBIT } from "../support/explorer.js";

const apartKm = (a, b) => norm(subtract(a, b));
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("Vallado, Fundamentals of Astrodynamics and Applications, example 3-15", () => {
  const ttS = parseUtc("2004-04-06T07:51:28.386009Z");
  const j2000Km = [5102.5096, 6123.01152, 6378.1363];

  test.each([
    ["MOD", [5094.0290167, 6127.8709363, 6380.2478885]],
    ["TOD", [5094.5147804, 6127.3664612, 6380.3445328]],
    ["TEME", [5094.1801621, 6127.6446595, 6380.3445327]],
  ])("%s within 1 m", (frame, wantedKm) => {
    expect(apartKm(apply(frameFromJ2000(frame, ttS), j2000Km), wantedKm)).toBeLessThan(0.001);
  });

  test("Earth-fixed within 2 m, given that day's UT1 - UTC of -0.44 s", () => {
    expect(
      apartKm(apply(fixedFromJ2000(ttS - 0.4399619), j2000Km), [-1033.4750313, 7901.3055856, 6380.3445328]),
    ).toBeLessThan(0.002);
  });
});

describe("geodetic coordinates", () => {
  test("45 degrees geodetic at the surface is 44.8076 degrees geocentric", () => {
    const [x, , z] = fixedFromGeodetic({ latitudeDeg: 45, longitudeDeg: 0, heightKm: 0 }, WGS84);
    expect((Math.atan2(z, x) * 180) / Math.PI).toBeCloseTo(44.8076, 4);
  });

  test("a pole stands on WGS 84's polar radius", () => {
    const { latitudeDeg, heightKm } = geodeticFromFixed([0, 0, -6356.7523142 - 100], WGS84);
    expect(latitudeDeg).toBe(-90);
    expect(heightKm).toBeCloseTo(100, 6);
  });

  test("any place survives a round trip to a millimetre", () => {
    fc.assert(
      fc.property(
        between(-90, 90),
        between(-180, 180),
        between(-600, 4e5),
        (latitudeDeg, longitudeDeg, heightKm) => {
          const fixed = fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm }, WGS84);
          expect(apartKm(fixedFromGeodetic(geodeticFromFixed(fixed, WGS84), WGS84), fixed)).toBeLessThan(
            1e-6,
          );
        },
      ),
    );
  });
});

describe("elements", () => {
  test("the paper's elements give the paper's state vector (section II)", () => {
    const { positionKm, velocityKmS } = stateFromElements(ORBIT.elements, ORBIT.model.muKm3S2);
    expect(apartKm(positionKm, [6099.5844, 602.05128, 2409.1608])).toBeLessThan(0.05);
    expect(apartKm(velocityKmS, [1.1047527, 9.8556127, -4.4520836])).toBeLessThan(5e-5);
  });

  test("any state survives a round trip, equatorial and retrograde ones included", () => {
    const angle = between(-360, 360);
    const elements = fc.record({
      aKm: between(7e3, 3e5),
      e: between(0.01, 0.99),
      iDeg: between(0, 180),
      raanDeg: angle,
      argpDeg: angle,
      meanAnomalyDeg: angle,
    });
    fc.assert(
      fc.property(elements, (given) => {
        const state = stateFromElements(given, 398600);
        const back = stateFromElements(elementsFromState(state, 398600), 398600);
        expect(apartKm(back.positionKm, state.positionKm)).toBeLessThan(1e-5);
        expect(apartKm(back.velocityKmS, state.velocityKmS)).toBeLessThan(1e-8);
      }),
      { numRuns: 500 },
    );
  });
});

test("the shadow is total on its axis, half at the Earth's limb, and absent beside it", () => {
  const lit = (offAxisKm) => sunlitFraction([-40000, offAxisKm, 0], [1.496e8, 0, 0], 6378);
  expect([lit(0), lit(7000)]).toEqual([0, 1]);
  expect(lit(6378)).toBeCloseTo(0.5, 1);
});
