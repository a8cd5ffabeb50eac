import { expect, test } from "vitest";
import { demo, osculatingElements, propagate, standard } from "../../src/index.js";
import { changed, observed, ORBIT, secondsBetween } from "../support/explorer.js";

test("longarc scores as the independent integration does", () => {
  const [ours, theirs] = [standard(), standard(observed("reference-perigees.csv"))];
  expect([ours.timingS.count, ours.heightKm.count]).toEqual([28, 47]);
  expect(ours.timingS.before.max).toBeCloseTo(theirs.timingS.before.max, 0);
  expect(ours.timingS.after.rms).toBeLessThan(ours.timingS.before.rms / 10);
  expect(ours.heightKm.before.max).toBeLessThan(3);
});

test("the paper's own table scores zero, and a program with no Moon scores badly", () => {
  const { timingS, heightKm } = standard(observed("published-perigees.csv"));
  expect([timingS.before.max, heightKm.before.max]).toEqual([0, 0]);
  expect(standard(undefined, { model: { moon: false } }).heightKm.before.rms).toBeGreaterThan(1000);
});

test("an error in a shows as a trend, in a table with no orbit numbers", () => {
  const table = propagate(changed(ORBIT, { aKm: 5 }), { orbits: 190 }).perigees.map(({ time, heightKm }) => ({
    time,
    heightKm,
  }));
  expect(standard(table).timingS.trendPerOrbit).toBeLessThan(-20);
  expect(() => standard([{ time: "2020-01-01T00:00:00Z" }])).toThrow(/none of the paper's perigees/);
});

test("the hours between perigees are those of the paper's Table I", () => {
  const times = [ORBIT.epoch, ...propagate(ORBIT, { orbits: 10 }).perigees.map(({ time }) => time)];
  const table = [139.866, 140.59, 138.86, 139.385, 139.604, 138.773, 140.609, 139.77, 140.35, 140.309];
  expect(times.slice(1).map((time, i) => secondsBetween(time, times[i]) / 3600)).toEqual(
    table.map((hours) => expect.closeTo(hours, 2)),
  );
});

test("elements every 30 days are those of the paper's Table II", () => {
  const [, month, , , , , , seventh] = osculatingElements(ORBIT, { until: "1966-01-01", everyDays: 30 });
  expect(month).toMatchObject({
    elapsedH: 720,
    aEarthRadii: expect.closeTo(21.3898, 2),
    e: expect.closeTo(0.93977, 4),
    iDeg: expect.closeTo(35.535, 1),
  });
  expect(seventh).toMatchObject({
    elapsedH: 5040,
    aEarthRadii: expect.closeTo(21.4652, 3),
    e: expect.closeTo(0.83707, 4),
    iDeg: expect.closeTo(46.159, 1),
  });
});

test("the demo tells the paper's story", async () => {
  const { published, simulated, lifetime, reentry } = await demo();
  expect([
    published.converged,
    simulated.converged,
    lifetime.perigees.length,
    reentry.reentry.time.slice(0, 10),
  ]).toEqual([true, true, 193, "1968-07-04"]);
  // "A maximum of 41,000 km", an inclination "over 50 degrees", and a spike in a that falls back.
  expect(Math.abs(Math.max(...lifetime.perigees.map((row) => row.radiusKm)) - 41000)).toBeLessThan(1500);
  expect(Math.max(...lifetime.perigees.map((row) => row.iDeg))).toBeGreaterThan(50);
  const spike = lifetime.spike.map((row) => row.aKm);
  expect(Math.max(...spike) - spike[0]).toBeGreaterThan(10 * Math.abs(spike.at(-1) - spike[0]));
});
