import { expect, test } from "vitest";
import { skyState } from "../../src/astro/sky.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { add, cross, norm, scale, subtract, unit } from "../../src/astro/vector.js";
import { parseOrbit, propagate, reentry, states } from "../../src/index.js";
import { orbitFromState } from "../../src/orbit/orbit.js";
import { forcesOf } from "../../src/propagate/dynamics.js";
import { Propagator } from "../../src/propagate/propagator.js";

const START_TT_S = parseUtc("2030-01-01T00:00:00Z");

/** It climbs to meet the Moon, and would pass so far behind it but for its pull. */
function towardsMoon(behindKm, speedKmS = 0.6) {
  const moon = skyState("moon", START_TT_S);
  const [out, ahead] = [unit(moon.positionKm), unit(moon.velocityKmS)];
  const relativeKmS = subtract(add(scale(out, speedKmS), scale(ahead, 0.25)), moon.velocityKmS);
  const aside = unit(cross(cross(out, ahead), relativeKmS));
  const positionKm = add(moon.positionKm, add(scale(unit(relativeKmS), -70000), scale(aside, behindKm)));
  const state = { positionKm, velocityKmS: add(moon.velocityKmS, relativeKmS) };
  return { state, orbit: orbitFromState(START_TT_S, state, { dragM2Kg: 0 }) };
}

/** The classical Runge-Kutta method at a short, fixed step. */
function rungeKutta({ state, orbit }, spanS) {
  const forces = forcesOf(orbit.model);
  const rates = (ttS, [x, y, z, vx, vy, vz]) => {
    const point = { ttS, x, y, z, vx, vy, vz, r: Math.hypot(x, y, z), ax: 0, ay: 0, az: 0 };
    for (const force of forces) force.accelerate(point);
    const pull = -orbit.model.muKm3S2 / point.r ** 3;
    return [vx, vy, vz, point.ax + pull * x, point.ay + pull * y, point.az + pull * z];
  };
  let y = [...state.positionKm, ...state.velocityKmS];
  for (let [ttS, h] = [START_TT_S, 10]; ttS < START_TT_S + spanS; ttS += h) {
    const after = (slope, share) =>
      rates(
        ttS + share * h,
        y.map((value, k) => value + share * h * slope[k]),
      );
    const a = rates(ttS, y);
    const b = after(a, 0.5);
    const c = after(b, 0.5);
    const d = after(c, 1);
    y = y.map((value, k) => value + (h * (a[k] + 2 * b[k] + 2 * c[k] + d[k])) / 6);
  }
  return y.slice(0, 3);
}

test.each([6000, -6000, 15000])(
  "a pass %d km behind the Moon agrees with Runge-Kutta to a metre, two days on",
  (behindKm) => {
    const start = towardsMoon(behindKm);
    const { positionKm } = new Propagator(start.orbit).stateAt(START_TT_S + 3 * 86400);
    expect(norm(subtract(positionKm, rungeKutta(start, 3 * 86400)))).toBeLessThan(1e-3);
  },
);

test("a path to the Moon ends on its surface, and `reentry` gives the window and the odds", async () => {
  const { orbit } = towardsMoon(0);
  const { lunarImpact, reentry: down, escape } = await reentry(orbit, { samples: 20, threads: 1 });
  expect([down, escape, lunarImpact.probability]).toEqual([null, null, 1]);
  expect(lunarImpact.earliest < lunarImpact.time && lunarImpact.time < lunarImpact.latest).toBe(true);
  const last = [...states(orbit, { until: "2030-01-05" })].at(-1);
  expect(norm(subtract(last.positionKm, skyState("moon", parseUtc(last.time)).positionKm))).toBeCloseTo(
    1737.4,
    0,
  );
  expect(propagate(orbit, { orbits: 3 }).warnings.join()).toContain(
    `meets the Moon on ${formatUtc(parseUtc(lunarImpact.time), 0).slice(0, 16)}`,
  );
});

test("one that the Moon throws out is reported as an escape", async () => {
  const outcomes = await Promise.all(
    [4500, -4500].map((behindKm) =>
      reentry(parseOrbit(towardsMoon(behindKm, 1).orbit), { samples: 5, threads: 1, until: "2030-06-01" }),
    ),
  );
  expect(outcomes.map(({ escape }) => escape?.probability ?? 0).sort()).toEqual([0, 1]);
});
