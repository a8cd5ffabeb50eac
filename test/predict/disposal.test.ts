import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseUtc } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import {
  formatOpm,
  launch,
  lifetime,
  openFile,
  orbit,
  parseOrbit,
  passes,
  propagate,
  readOrbit,
  reentry,
  states,
} from "../../src/index.js";
import { injectedAt } from "../../src/predict/launch/launch.js";
import { longarc, scratchFolder } from "../support/command.js";
import { ORBIT } from "../support/explorer.js";

const path = scratchFolder();
const MU = 398600.4418;
const TWO_BODY = { gravityDegree: 0, sun: false, moon: false, srpM2Kg: 0, dragM2Kg: 0 };
const GTO = {
  perigeeHeightKm: 600,
  apogeeHeightKm: 35786,
  inclinationDeg: 6,
  argpDeg: 178,
  epoch: "2027-03-01",
  massKg: 1200,
  areaM2: 14,
};
const typed = (more = {}) => orbit({ ...GTO, ...more }).orbit;

test("a typed orbit has its heights, its area-to-mass ratios and Kepler's period", () => {
  const {
    orbit: own,
    perigeeHeightKm,
    apogeeHeightKm,
    periodS,
  } = orbit({ ...GTO, model: { gravityDegree: 0 } });
  expect([perigeeHeightKm, apogeeHeightKm, periodS]).toEqual(
    [600, 35786, 2 * Math.PI * Math.sqrt(24571.137 ** 3 / MU)].map((value) => expect.closeTo(value, 6)),
  );
  expect([own.model.dragM2Kg, own.model.srpM2Kg]).toEqual(
    [(2.2 * 14) / 1200, (1.3 * 14) / 1200].map((value) => expect.closeTo(value, 9)),
  );
});

test("a dispersion in apogee is one in the time of perigee, and none in its height", () => {
  const own = typed({ sigmaApogeeKm: 100, model: TWO_BODY });
  const [first] = propagate(own, { orbits: 1 }).perigees;
  expect(first.sigmaS / (parseUtc(first.time) - parseUtc(own.epoch))).toBeCloseTo(
    (1.5 * 50) / own.elements.aKm,
    4,
  );
});

test("a file's orbit is described at a date, and at now or its end", () => {
  const at = "2027-03-05T12:00:00.000Z";
  const [state] = states(typed(), { from: at, until: at });
  const { stateJ2000, orbit: moved } = orbit({ at }, typed());
  expect([moved.epoch, norm(subtract(stateJ2000.positionKm, state.positionKm)) < 1e-3]).toEqual([at, true]);
  expect(orbit({ at: "end" }, { ...typed(), fittedUntil: at }).orbit.epoch).toBe(at);
  expect(
    Math.abs(Date.parse(orbit({ ...GTO, epoch: "now", at: "now" }).orbit.epoch) - Date.now()),
  ).toBeLessThan(6e5);
});

test("a burn at apogee moves perigee as vis-viva says", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -50, max: 500 }),
      fc.integer({ min: 0, max: 359 }),
      (deltaVMS, meanAnomalyDeg) => {
        const apogeeKm = 6378.137 + 35786;
        const speedKmS = Math.sqrt(MU * (2 / apogeeKm - 1 / 24571.137)) + deltaVMS / 1000;
        const { perigees } = propagate(typed({ meanAnomalyDeg, model: TWO_BODY }), {
          orbits: 3,
          burns: [{ when: "apogee", deltaVMS }],
        });
        expect(perigees[2].radiusKm).toBeCloseTo(2 / (2 / apogeeKm - speedKmS ** 2 / MU) - apogeeKm, 4);
      },
    ),
    { numRuns: 20 },
  );
});

test("a burn at perigee neither loses that perigee nor doubles it", () => {
  const [own, burns] = [typed({ meanAnomalyDeg: 90 }), [{ when: "perigee", deltaVMS: 0 }]];
  const times = (options) =>
    propagate(own, { orbits: 4, ...options }).perigees.map(({ time }) => Date.parse(time) / 1000);
  expect(times({ burns })).toEqual(times().map((time) => expect.closeTo(time, 1)));
});

test("every prediction takes a burn, and so does an OPM", async () => {
  const burns = [{ when: "apogee", deltaVMS: -80 }];
  const [down, life] = await Promise.all(
    [reentry, lifetime].map((predict) => predict(typed(), { burns, samples: 8, threads: 1 })),
  );
  for (const { reentry: own } of [down, life])
    expect([own.earliest, own.latest].map((time) => time.slice(0, 13))).toEqual([
      "2027-03-01T10",
      "2027-03-01T10",
    ]);
  expect(life.evolutionWithoutBurns.at(-1).time).toMatch(/^2052/);
  expect(passes(typed(), { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 }, { burns }).warnings.join()).toMatch(
    /meets the ground on 2027-03-01/,
  );
  const read = readOrbit({ name: "a.opm", content: formatOpm(typed(), { burns }) });
  expect(propagate(read, { orbits: 2 }).impact.time.slice(0, 19)).toBe(
    propagate(typed(), { orbits: 2, burns }).impact.time.slice(0, 19),
  );
});

test("the burn that --down-within finds reaches its odds on another seed, and half of it does not", async () => {
  const { burn, burnCosts } = await lifetime(typed(), { downWithinYears: 2, samples: 0 });
  const oddsOf = async (share) =>
    (
      await lifetime(typed(), {
        years: 2,
        seed: 77,
        samples: 60,
        burns: [{ when: burn.time, deltaVMS: share * burn.deltaVMS }],
      })
    ).reenteredBy.at(-1).probability;
  expect([(await oddsOf(1)) >= 0.9, (await oddsOf(0.5)) < 0.9]).toEqual([true, true]);
  expect(burnCosts.length).toBeGreaterThan(20);
  expect(
    (await lifetime(typed({ perigeeHeightKm: 120 }), { downWithinYears: 25, samples: 0 })).burn,
  ).toBeNull();
});

test("a launch map of Explorer 28 agrees with full propagations, and has its own three years", async () => {
  const { cells } = await launch(ORBIT, {
    from: "1965-05-29",
    to: "1965-11-29",
    stepDays: 90,
    stepHours: 3,
    years: 8,
  });
  const agree = cells.filter(({ injection, lifetimeDays }) => {
    const { impact } = propagate(injectedAt(ORBIT, parseUtc(injection)), {
      until: new Date(Date.parse(injection) + 8 * 365.25 * 864e5).toISOString(),
    });
    return impact
      ? Math.abs((Date.parse(impact.time) - Date.parse(injection)) / 864e5 - lifetimeDays) < 30
      : lifetimeDays === null;
  });
  expect(agree.length).toBeGreaterThanOrEqual(0.85 * cells.length);
  // It was injected at 12:07, and came down on 1968-07-04.
  expect(Math.abs(cells[4].lifetimeDays - 1132)).toBeLessThan(60);
});

test("a burn at or after the last perigee of a sequential fit leaves its samples close together", async () => {
  const fitted = readOrbit(openFile("fixtures/released/v1/drifting-orbit.json"));
  const { time, periodS } = fitted.history.perigees.at(-1);
  const [next] = orbit({ burns: [{ when: "perigee", deltaVMS: -1 }] }, fitted).orbit.model.burns;
  expect((parseUtc(next.time) - parseUtc(time)) / periodS).toBeCloseTo(1, 1);
  const burns = [{ when: time, deltaVMS: -1 }];
  const { perigeeBand } = await lifetime(fitted, { burns, years: 0.1, samples: 10, threads: 1 });
  expect(perigeeBand.at(-1).highRadiusKm - perigeeBand.at(-1).lowRadiusKm).toBeLessThan(30);
});

test("burns are put in order, and one in J2000 turns with the injection", () => {
  const burn = (time) => ({ time, frame: "J2000", deltaVMS: [10, 0, 0] });
  const burns = [burn("2027-03-02T00:00:00Z"), burn("2027-03-01T05:00:00Z")];
  const planned = parseOrbit({ ...typed(), model: { burns } });
  expect(planned.model.burns).toEqual(burns.toReversed());
  const [x, y] = injectedAt(planned, parseUtc("2027-03-01T06:00")).model.burns[0].deltaVMS;
  expect([x, y]).toEqual([expect.closeTo(0, 0), expect.closeTo(10, 1)]);
});

test("every caution of an orbit is repeated, though two start alike", async () => {
  const cautions = ["3 stations disagree.", "12 observations were rejected."];
  const own = { ...typed(), cautions };
  const results = [
    await lifetime(own, { years: 0.1, samples: 0 }),
    await launch(own, { from: "2027-03-01", to: "2027-03-01", stepHours: 24, years: 0.1, threads: 1 }),
  ];
  for (const { warnings } of results) expect(warnings).toEqual(expect.arrayContaining(cautions));
});

test("an injection an hour later is over the same place, 15 degrees round in its node", () => {
  const later = orbit({}, injectedAt(typed(), parseUtc("2027-03-01T01:00")));
  expect(later.longitudeDeg).toBeCloseTo(orbit(GTO).longitudeDeg, 5);
  expect(later.orbit.elements.raanDeg).toBeCloseTo(15.04, 0);
});

test("the commands write their files, and refuse what cannot be", () => {
  const flags = "--perigee 250 --apogee 35786 --epoch 2027-03-01 --mass 1200 --area 14".split(" ");
  expect(longarc("orbit", ...flags, "--out", path("gto")).status).toBe(0);
  const file = path("gto/orbit.json");
  const map = longarc(
    "launch",
    file,
    "--from",
    "2027-03-01",
    "--to",
    "2027-03-02",
    "--step-hours",
    "8",
    "--years",
    "1",
    "--out",
    path("map"),
  );
  expect(map.stdout).toMatch(/Of 6 injections.*best hour/s);
  expect(readdirSync(path("map"))).toEqual([
    "launch-lifetime.svg",
    "launch-perigee.svg",
    "launch.csv",
    "report.html",
  ]);
  for (const [args, message] of [
    [["orbit", ...flags.with(1, "40000")], /perigee, 40000 km, is above the apogee/],
    [["orbit", ...flags.with(7, "-5")], /--mass must be/],
    [["propagate", file, "--orbits", "2", "--burn", "perigee,900"], /escapes/],
    [["propagate", file, "--orbits", "2", "--burn", "2020-01-01,1"], /before the orbit's epoch/],
    [["launch", file, "--from", "2027-01-01", "--to", "2040-01-01"], /limit is 100,000.*--step-days/],
  ])
    expect(longarc(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
