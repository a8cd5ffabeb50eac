import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { driftingErrors, simulatedHistory } from "../../../scripts/validation/filter-simulation.js";
import { gaussianFrom } from "../../../scripts/validation/simulation.js";
import { formatUtc, parseUtc } from "../../../src/astro/time.js";
import { rotateState, rotation } from "../../../src/astro/vector.js";
import {
  explore,
  fit,
  formatOem,
  formatOpm,
  openFile,
  parseOrbit,
  passes,
  perigees,
  propagate,
  readOrbit,
  reentry,
  residuals,
} from "../../../src/index.js";
import { epochTtS, initialStateJ2000 } from "../../../src/orbit/orbit.js";
import {
  changeBetween,
  displaced,
  orbitFrom,
  perigeeStateOf,
  stateAtPerigee,
} from "../../../src/propagate/perigee-state.js";
import { RevolutionPartials } from "../../../src/propagate/partials/revolution-partials.js";
import { transitionOver } from "../../../src/propagate/partials/perigee-transition.js";
import { Propagator } from "../../../src/propagate/propagator.js";
import { changed, modern, observed, ORBIT, read, secondsBetween, worst } from "../../support/explorer.js";

const share = (errors) => errors.filter((error) => Math.abs(error) < 2).length / errors.length;
const later = (row, seconds) => ({ ...row, time: formatUtc(parseUtc(row.time) + seconds) });
const rejectedOf = (result) => result.residuals.flatMap((row, i) => (row.role === "rejected" ? i : []));
const AIR = { atmosphere: "exponential" };

describe("24 simulated histories with known drifts and burns", () => {
  const runs = Array.from({ length: 24 }, (_, seed) => driftingErrors(seed));

  test("converge, and the truth lies within two sigmas about 95% of the time", () => {
    expect(runs.filter(({ result }) => !result.converged)).toEqual([]);
    for (const part of ["along", "ahead"]) {
      expect(share(runs.flatMap((run) => run[part])), part).toBeGreaterThan(0.9);
      expect(share(runs.flatMap((run) => run[part])), part).toBeLessThan(0.995);
    }
  });

  test("each burn is dated and sized, and no other is found", () => {
    for (const { result, burn } of runs) {
      const found = result.diagnosis.manoeuvres;
      expect(found).toHaveLength(burn ? 1 : 0);
      if (!burn) continue;
      expect(Math.abs(parseUtc(found[0].time) - burn.ttS)).toBeLessThan(2 * 86400);
      expect(found[0].periodChangeS / burn.periodChangeS).toBeCloseTo(1, 0);
      // Vis-viva at perigee: dP / P = 3 a v dv / mu, with v about 9 to 10 km/s.
      expect((found[0].deltaVMS * 3 * 30000 * 9.5 * 51700) / 398600e3 / found[0].periodChangeS).toBeCloseTo(
        1,
        0,
      );
      expect(result.orbit.cautions).toContainEqual(expect.stringMatching(/manoeuvred/));
    }
  });
});

describe("the orbit file of a drifting fit needs nothing else", () => {
  const { observations, truth, fitUntil } = simulatedHistory(3);
  const result = fit(observations, { fitUntil, model: AIR });
  const orbit = parseOrbit(JSON.parse(JSON.stringify(result.orbit)));
  const end = orbit.history.perigees.at(-1);

  test("the forces drift, and the verdict says why", () => {
    expect(result).toMatchObject({
      converged: true,
      forces: "drifting",
      forcesReason: expect.stringMatching(/changed/),
    });
    expect(result.foretoldRmsS).toBeGreaterThan(result.statistics.fitted.timeRmsS);
  });

  test("it gives the fit's own residuals and cautions", () => {
    const again = residuals(observations, orbit);
    expect(worst(again.residuals.map((row, i) => row.dtS - result.residuals[i].dtS))).toBeLessThan(1e-3);
    expect(again.warnings).toEqual(expect.arrayContaining(orbit.cautions));
  });

  test("its perigees follow the truth between observations and through the burn, and its sigmas grow past the end", () => {
    const found = propagate(orbit, { orbits: end.orbit + 60 }).perigees;
    const errors = found
      .slice(0, end.orbit)
      .map(({ time, sigmaS }, k) => (parseUtc(time) - truth.perigees[k].ttS) / sigmaS);
    expect(share(errors)).toBeGreaterThan(0.8);
    expect(found.at(-1).sigmaS).toBeGreaterThan(10 * found[end.orbit - 1].sigmaS);
  });

  test("its ephemeris has those same perigees", () => {
    const orbits = orbit.history.perigees[1].orbit + 2;
    const listed = propagate(orbit, { orbits }).perigees;
    const timed = read([...formatOem(orbit, { orbits })].join(""));
    expect(timed).toHaveLength(orbits);
    expect(worst(timed.map((row, k) => secondsBetween(row.time, listed[k].time)))).toBeLessThan(0.05);
  });

  test("its OPM holds the state at the end of the arc", () => {
    const warnings = [];
    const start = readOrbit(
      { name: "end.opm", content: formatOpm(orbit) },
      { onWarning: (text) => warnings.push(text) },
    );
    const [next] = propagate(start, { orbits: 1 }).perigees;
    expect(warnings).toEqual([expect.stringMatching(/sigmas far from its epoch are too small/)]);
    expect(Math.abs(secondsBetween(next.time, end.time))).toBeLessThan(0.01);
  });

  test("a force that is switched off no longer drifts, and a caution says where the change acts", () => {
    const model = { dragM2Kg: 0 };
    const drifts = orbit.history.drifts.map((drift) =>
      drift.force === "drag" ? { ...drift, valueM2Kg: 0.05 } : drift,
    );
    const [off, offInSurge] = [orbit, { ...orbit, history: { ...orbit.history, drifts } }].map((own) =>
      propagate(own, { orbits: end.orbit + 20, model }),
    );
    expect(offInSurge.perigees.at(-1).time).toBe(off.perigees.at(-1).time);
    expect(off.warnings).toContainEqual(expect.stringMatching(/acts only beyond/));
    expect(propagate(orbit, { orbits: 1, model: AIR }).warnings).toEqual(orbit.cautions);
  });

  test("reentry adds a drag factor only if it is given one", async () => {
    const factorOf = async (more) =>
      (await reentry(orbit, { samples: 2, threads: 1, until: "2020-06-01", ...more })).dragFactor;
    expect([await factorOf({}), await factorOf({ dragFactor: 3 })]).toEqual([null, 3]);
  });

  test("passes, explore and reentry repeat its cautions", async () => {
    const station = { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 };
    const family = explore(observations, orbit, { fitUntil });
    for (const { warnings } of [
      passes(orbit, station, { from: end.time }),
      family,
      await reentry(orbit, { samples: 4, threads: 1, until: "2021-01-01" }),
    ])
      expect(warnings).toEqual(expect.arrayContaining(orbit.cautions));
    expect(family.warnings).toContainEqual(expect.stringMatching(/leave out later drifts/));
    expect([family.converged, family.members.length > 6, family.spread.timeRangeS > 100]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test.each([
    [(history) => ({ ...history, perigees: history.perigees.toReversed() }), /does not follow/],
    [(history) => ({ ...history, covariance: [[1]] }), /must be square/],
    [(history) => ({ ...history, walk: 1 }), /unknown key "walk"/],
  ])("a damaged history is refused (%#)", (damage, message) => {
    expect(() => parseOrbit({ ...orbit, history: damage(orbit.history) })).toThrow(message);
  });
});

describe("bad records", () => {
  const rows = simulatedHistory(2).observations.slice(0, 20);
  const other = simulatedHistory(4).observations;

  test.each([0, 1, 9, 19])(
    "one that is an hour late at place %i is rejected, and is no manoeuvre",
    (place) => {
      const result = fit(rows.with(place, later(rows[place], 3600)), { drift: "on", model: AIR });
      expect([result.converged, rejectedOf(result), result.diagnosis.manoeuvres]).toEqual([
        true,
        [place],
        [],
      ]);
    },
  );

  test.each([0, 9, 19])("another object's at place %i is rejected", (place) => {
    const result = fit(rows.with(place, other[place]), { drift: "on", model: AIR });
    expect([result.converged, rejectedOf(result)]).toEqual([true, [place]]);
  });

  function turnedAtRandom(own, sigmaDeg) {
    const gaussian = gaussianFrom(2);
    return own.map((row) => ({
      ...row,
      stateJ2000: rotateState(rotation("z", (sigmaDeg * gaussian() * Math.PI) / 180), row.stateJ2000),
    }));
  }

  test.each([
    ["shuffled times", rows.map((row, i) => ({ ...row, time: rows[(7 * i) % 20].time }))],
    ["times at random", ((gaussian) => rows.map((row) => later(row, 20000 * gaussian())))(gaussianFrom(1))],
    ["perigees that point a few degrees out at random", turnedAtRandom(rows, 4)],
    ["two objects in turn", rows.map((row, i) => (i % 2 ? other[i] : row))],
    ["one object and then another", [...rows.slice(0, 10), ...other.slice(10, 20)]],
  ])("%s do not converge", (_, spoilt) => {
    const { converged, orbit } = fit(spoilt, { model: AIR });
    expect([converged, orbit.covariance]).toEqual([false, undefined]);
  });
});

describe("times alone, with a first guess", () => {
  const times = observed("world-map.txt")
    .slice(0, 44)
    .map(({ time }) => ({ time }));

  test("do not converge if they are shuffled against their orbit numbers", () => {
    const shuffled = times.map((row, k) => ({ ...row, orbit: 1 + ((17 * k) % times.length) }));
    expect(fit(shuffled, { initial: ORBIT })).toMatchObject({
      converged: false,
      reason: expect.stringMatching(/shuffled/),
    });
  });

  test("fit from the right plane", () => {
    for (const drift of ["auto", "on"])
      expect(fit(times, { initial: changed(ORBIT, { aKm: 30 }), method: "full", drift }).converged).toBe(
        true,
      );
  });

  test.each([{ raanDeg: 60 }, { argpDeg: -25 }])(
    "from a plane wrong by %j, either find an orbit that does fit or do not converge",
    (error) => {
      for (const options of [{ method: "trend" }, { method: "full" }, { drift: "on" }]) {
        const { converged, statistics, foretoldRmsS } = fit(times, {
          initial: changed(ORBIT, error),
          ...options,
        });
        expect(
          converged ? Math.max(statistics.fitted.timeRmsS, options.drift ? foretoldRmsS : 0) : 0,
          JSON.stringify(options),
        ).toBeLessThan(20);
      }
    },
  );
});

/** With all their noise, the odds on constant forces are too near the prior's to test the choice. */
function setsWithATenthOfTheirNoise() {
  const sets = perigees([openFile("fixtures/simulated/history.tle")]).perigees;
  const errors = residuals(sets, readOrbit(openFile("fixtures/simulated/truth.json"))).residuals;
  return sets.map((set, k) => later(set, -0.9 * errors[k].dtS));
}

test.each([
  ["the paper's tables", observed("published-perigees.csv"), { initial: ORBIT, method: "full" }],
  ["simulated TLEs of constant forces", setsWithATenthOfTheirNoise(), {}],
])("%s give one set of initial conditions", (_, rows, options) => {
  const { converged, forces, orbit } = fit(rows, options);
  expect([converged, forces, orbit.history]).toEqual([true, "constant", undefined]);
});

test("the filter's partials are within a tenth of differences between propagations", () => {
  const shapes = fc.record({
    aKm: fc.integer({ min: 12000, max: 90000 }),
    heightKm: fc.integer({ min: 400, max: 900 }),
    raanDeg: fc.integer({ min: 0, max: 359 }),
  });
  fc.assert(
    fc.property(shapes, ({ aKm, heightKm, raanDeg }) => {
      const orbit = modern(
        { aKm, e: 1 - (6378 + heightKm) / aKm, iDeg: 20, raanDeg, meanAnomalyDeg: 0 },
        { srpM2Kg: 0.05, dragM2Kg: 0.05 },
      );
      const start = { ttS: epochTtS(orbit), stateJ2000: initialStateJ2000(orbit) };
      const run = (change, forces = {}) => {
        const model = { ...orbit.model, ...forces };
        const moved = displaced(perigeeStateOf(start, model), change);
        const trajectory = new Propagator(
          orbitFrom({ ttS: moved.ttS, stateJ2000: stateAtPerigee(moved, model) }, model),
          { tolerance: 1e-13 },
        );
        trajectory.extend(Infinity, 8);
        return trajectory.perigees;
      };
      const base = run([0, 0, 0, 0, 0, 0]);
      fc.pre(base.length === 8);
      const { rows } = transitionOver(new RevolutionPartials(orbit.model).along([start, ...base], 0.05), [
        { force: "srp" },
        { force: "drag" },
      ]);
      const linear = Matrix.from1DArray(6, 8, rows)
        .mmul(Matrix.columnVector([0, 1, 0, 0, 0, 0, 0.02, 0.02]))
        .getColumn(0);
      const [from, to] = [base, run([0, 1, 0, 0, 0, 0], { srpM2Kg: 0.07, dragM2Kg: 0.07 })].map((found) =>
        perigeeStateOf(found[7], orbit.model),
      );
      // Beside the size of the parts, which may cancel.
      const scaleS = Math.abs(rows[1]) + 0.02 * (Math.abs(rows[6]) + Math.abs(rows[7]));
      expect(Math.abs(changeBetween(from, to)[0] - linear[0]) / scaleS).toBeLessThan(0.1);
    }),
    { numRuns: 20 },
  );
});
