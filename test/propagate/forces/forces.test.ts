import fc from "fast-check";
import { expect, test } from "vitest";
import { fixedFromJ2000 } from "../../../src/astro/frames.js";
import { geodeticFromJ2000 } from "../../../src/astro/geodesy.js";
import { skyValue } from "../../../src/astro/sky.js";
import {
  add,
  apply,
  cross,
  dot,
  IDENTITY,
  norm,
  scale,
  subtract,
  transpose,
  unit,
} from "../../../src/astro/vector.js";
import { propagate } from "../../../src/index.js";
import { EGM96, EGM96_J2 } from "../../../src/orbit/egm96.js";
import { DEFAULT_MODEL } from "../../../src/orbit/model.js";
import { densityKgM3 } from "../../../src/propagate/atmosphere/exponential.js";
import { forcesOf } from "../../../src/propagate/dynamics.js";
import { harmonicPotentialKm2S2 } from "../../../src/propagate/forces/geopotential.js";
import { changed, modern, ORBIT, secondsBetween, worstTimeS } from "../../support/explorer.js";

const BARE = { ...DEFAULT_MODEL, gravityDegree: 0, gravityOrder: 0, sun: false, moon: false };
const TT_S = -1.08e9;

function acceleration(model, [x, y, z], [vx, vy, vz] = [0, 0, 0]) {
  const point = { ttS: TT_S, x, y, z, r: Math.hypot(x, y, z), vx, vy, vz, ax: 0, ay: 0, az: 0 };
  for (const force of forcesOf({ ...BARE, ...model })) force.accelerate(point);
  return [point.ax, point.ay, point.az];
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** The textbook sum, with the Legendre functions in closed form (Heiskanen and Moritz, equation 1-62). */
function potential(positionKm) {
  const [x, y, z] = apply(fixedFromJ2000(TT_S), positionKm);
  const r = Math.hypot(x, y, z);
  const [t, longitude] = [z / r, Math.atan2(y, x)];
  return EGM96.filter(([n]) => n <= 16).reduce((total, [n, m, c, s]) => {
    let series = 0;
    for (let k = 0; 2 * k <= n - m; k++) {
      series +=
        ((-1) ** k * factorial(2 * n - 2 * k) * t ** (n - m - 2 * k)) /
        (factorial(k) * factorial(n - k) * factorial(n - m - 2 * k));
    }
    const legendre =
      (Math.sqrt(((m ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m)) *
        (Math.hypot(x, y) / r) ** m *
        series) /
      2 ** n;
    return (
      total +
      (BARE.muKm3S2 / r) *
        (BARE.earthRadiusKm / r) ** n *
        legendre *
        (c * Math.cos(m * longitude) + s * Math.sin(m * longitude))
    );
  }, 0);
}

test("the 16x16 field is the gradient of the textbook potential, over the poles too", () => {
  const component = fc.integer({ min: -100, max: 100 });
  fc.assert(
    fc.property(fc.tuple(component, component, component).filter(norm), (direction) => {
      const at = scale(unit(direction), 6700);
      const gradient = [
        [0.01, 0, 0],
        [0, 0.01, 0],
        [0, 0, 0.01],
      ].map((step) => (potential(add(at, step)) - potential(subtract(at, step))) / 0.02);
      // Most of the terms are over 1e-10 km/s2.
      expect(
        norm(subtract(acceleration({ gravityDegree: 16, gravityOrder: 16 }, at), gradient)),
      ).toBeLessThan(2e-12);
    }),
    { examples: [[skyValue("pole", TT_S)]] },
  );
});

test("the zonal harmonics of degrees 17 to 36 pull as their potential says, by Laplace's integral", () => {
  const pole = skyValue("pole", TT_S);
  // P(n, t) is the mean of (t + i sqrt(1 - t^2) cos x)^n, which 64 points give exactly.
  const legendre = (n, t) =>
    Array.from({ length: 64 }, (_, k) => Math.sqrt(1 - t * t) * Math.cos((Math.PI * (k + 0.5)) / 64)).reduce(
      (total, y) => total + (Math.hypot(t, y) ** n * Math.cos(n * Math.atan2(y, t))) / 64,
      0,
    );
  const high = (at) =>
    EGM96.filter(([n]) => n > 16).reduce(
      (total, [n, , c]) =>
        total +
        (BARE.muKm3S2 / norm(at)) *
          (BARE.earthRadiusKm / norm(at)) ** n *
          Math.sqrt(2 * n + 1) *
          c *
          legendre(n, dot(unit(at), pole)),
      0,
    );
  for (const at of [
    [6600, 0, 0],
    [0, 4000, 5300],
    [-3000, -5000, -3100],
  ]) {
    const gradient = IDENTITY.map((step) => (high(add(at, step)) - high(subtract(at, step))) / 2);
    const [long, short] = [36, 16].map((zonalDegree) => ({ ...BARE, gravityDegree: 16, zonalDegree }));
    const pull = subtract(acceleration(long, at), acceleration(short, at));
    expect(norm(subtract(pull, gradient)) / norm(gradient)).toBeLessThan(1e-3);
    const energy = harmonicPotentialKm2S2(at, TT_S, short) - harmonicPotentialKm2S2(at, TT_S, long);
    expect(energy / high(at)).toBeCloseTo(1, 3);
  }
});

// From heyoka's egm2008_pot, in km2/s2. The two models agree to a few parts in a hundred at these degrees.
test.each([
  [[6600, 0, 0], 2.63286e-5],
  [[0, 4000, 5300], -3.14822e-6],
  [[-3000, -5000, -3100], -4.65763e-6],
  [[100, 200, -6600], 1.75505e-5],
  [[-4700, 4600, 900], -1.35455e-5],
])("degrees 9 to 16 add EGM2008's potential at %j", (fixedKm, wanted) => {
  const at = apply(transpose(fixedFromJ2000(TT_S)), fixedKm);
  const upTo = (degree) =>
    harmonicPotentialKm2S2(at, TT_S, { ...BARE, gravityDegree: degree, gravityOrder: degree });
  expect(Math.abs(upTo(8) - upTo(16) - wanted)).toBeLessThan(5e-7);
});

test("the harmonics that are left out far from the Earth are a few thousandths of the tesserals' pull", () => {
  for (const radiusKm of [10500, 13000, 16000, 30000]) {
    const at = scale(unit([3, -4, 2]), radiusKm);
    const gradient = IDENTITY.map(
      (step) => (potential(add(at, scale(step, 0.1))) - potential(subtract(at, scale(step, 0.1)))) / 0.2,
    );
    const [whole, zonal] = [16, 0].map((gravityOrder) =>
      acceleration({ gravityDegree: 16, gravityOrder }, at),
    );
    expect(norm(subtract(whole, gradient)) / norm(subtract(whole, zonal))).toBeLessThan(3e-3);
  }
});

const SUN = unit(skyValue("sun", TT_S));

test("the lateral parts of solar pressure point the way that the Sun moves, and to the ecliptic's north", () => {
  const pushBy = (srpLateralM2Kg) => acceleration({ srpM2Kg: 1, srpLateralM2Kg }, [7000, 0, 0]);
  const plain = pushBy([0, 0]);
  const east = unit(subtract(unit(skyValue("sun", TT_S + 3600)), SUN));
  const part = (lateral) => scale(subtract(pushBy(lateral), plain), 1 / norm(plain));
  expect(norm(subtract(part([1, 0]), east))).toBeLessThan(0.002);
  expect(norm(subtract(part([0, 1]), cross(SUN, east)))).toBeLessThan(0.002);
});

test("albedo is within a seventh of its peak of a sum over a Lambertian Earth", () => {
  const side = unit(cross(SUN, [0, 0, 1]));
  const patches = Array.from({ length: 20000 }, (_, k) => {
    const z = 1 - (2 * k + 1) / 20000;
    return [
      Math.sqrt(1 - z * z) * Math.cos(2.39996323 * k),
      Math.sqrt(1 - z * z) * Math.sin(2.39996323 * k),
      z,
    ];
  });
  const summed = (at) =>
    patches.reduce(
      (total, up) => {
        const ray = subtract(scale(at, 1 / BARE.earthRadiusKm), up);
        const lit = Math.max(0, dot(up, SUN)) * Math.max(0, dot(up, unit(ray)));
        return add(total, scale(unit(ray), (0.3 * lit * 4) / (patches.length * dot(ray, ray))));
      },
      [0, 0, 0],
    );
  for (const radiusKm of [7400, 10000, 30000]) {
    const peak = norm(summed(scale(SUN, radiusKm)));
    for (const angleRad of [0, 0.6, 1.2, 1.8, 2.4, 3]) {
      const at = scale(add(scale(SUN, Math.cos(angleRad)), scale(side, Math.sin(angleRad))), radiusKm);
      const direct = acceleration({ srpM2Kg: 1 }, at);
      const reflected = scale(
        subtract(acceleration({ srpM2Kg: 1, albedo: true }, at), direct),
        1 / norm(direct),
      );
      expect(norm(subtract(reflected, summed(at))) / peak).toBeLessThan(1 / 7);
    }
  }
});

test("J2 is EGM96's published 1.0826267e-3", () => {
  expect(EGM96_J2).toBeCloseTo(1.0826267e-3, 10);
});

test.each([
  [0, 1.225],
  [50, 1.057e-3],
  [100, 5.297e-7],
  [120, 2.438e-8],
  [200, 2.789e-10],
  [400, 3.725e-12],
  [1000, 3.019e-15],
])("the density at %i km is within 3% of Vallado's %d kg/m3", (heightKm, density) => {
  expect(Math.abs(densityKgM3(heightKm) / density - 1)).toBeLessThan(0.03);
});

test("density falls all the way up, with no jump in its scale height", () => {
  const slopes = Array.from({ length: 3000 }, (_, km) => Math.log(densityKgM3(km) / densityKgM3(km + 1)));
  expect(Math.min(...slopes)).toBeGreaterThan(0);
  expect(Math.max(...slopes.slice(1).map((slope, km) => Math.abs(slope / slopes[km] - 1)))).toBeLessThan(
    0.05,
  );
});

test("drag acts at geodetic height, against the wind of a turning atmosphere", () => {
  const at = scale(unit([1, 0.3, 1]), 6490);
  const velocity = [-3, 9, 1];
  const wind = subtract(velocity, cross(scale(skyValue("pole", TT_S), 7.292115e-5), at));
  const wanted = scale(
    wind,
    -500 * 0.02 * densityKgM3(geodeticFromJ2000(at, TT_S, BARE).heightKm) * norm(wind),
  );
  expect(norm(subtract(acceleration({ dragM2Kg: 0.02 }, at, velocity), wanted)) / norm(wanted)).toBeLessThan(
    1e-3,
  );
});

test("drag shortens the period as King-Hele's formula for a high eccentricity says", () => {
  const [aKm, perigeeKm, drag] = [80000, 6378.137 + 400, 0.5];
  const e = 1 - perigeeKm / aKm;
  const { perigees } = propagate(modern({ aKm, e, iDeg: 90, argpDeg: 0 }, { ...BARE, dragM2Kg: drag }), {
    orbits: 3,
  });
  const periods = [1, 2].map((i) => secondsBetween(perigees[i].time, perigees[i - 1].time));
  const lossKm =
    1000 *
    drag *
    3.725e-12 *
    aKm ** 2 *
    Math.sqrt((2 * Math.PI * 57) / (aKm * e)) *
    Math.sqrt((1 + e) ** 3 / (1 - e));
  expect((periods[0] - periods[1]) / ((1.5 * periods[0] * lossKm) / aKm)).toBeCloseTo(1, 1);
});

test("the planets move Explorer 28's perigees, but by under a second or so", () => {
  const [without, withPlanets] = [false, true].map(
    (planets) => propagate(changed(ORBIT, {}, { planets }), { orbits: 190, tolerance: 1e-13 }).perigees,
  );
  expect(worstTimeS(withPlanets, without)).toBeGreaterThan(0.01);
  expect(worstTimeS(withPlanets, without)).toBeLessThan(3);
});
