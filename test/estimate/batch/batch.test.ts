import { describe, expect, test } from "vitest";
import { coverage, errorsInSigmas, noisyPerigees, SOLVE } from "../../../scripts/validation/simulation.js";
import { formatUtc, parseUtc } from "../../../src/astro/time.js";
import { scale } from "../../../src/astro/vector.js";
import { linearise, residualVector } from "../../../src/estimate/batch/observation-equations.js";
import { fit, formatOem, propagate } from "../../../src/index.js";
import { measurementsFrom } from "../../../src/measure/from-observations.js";
import { pairUp } from "../../../src/measure/pairing.js";
import { compare } from "../../../src/measure/residuals.js";
import { epochTtS, initialStateJ2000, osculatingPeriodS, restartedAt } from "../../../src/orbit/orbit.js";
import { Coordinates, QUANTITY_NAMES } from "../../../src/orbit/parameters.js";
import { ComputedOrbit } from "../../../src/propagate/computed-orbit.js";
import { movedTo } from "../../../src/propagate/epoch.js";
import {
  changed,
  hasOnlyFiniteNumbers,
  modern,
  observed,
  ORBIT,
  read,
  worst,
} from "../../support/explorer.js";

const WORLD_MAP = observed("world-map.txt");
const PUBLISHED = observed("published-perigees.csv");
const later = (row, seconds) => ({ ...row, time: formatUtc(parseUtc(row.time) + seconds) });
const worstDtS = (result) => worst(result.residuals.map((row) => row.dtS));
const rejectedOf = (result) => result.residuals.flatMap((row, i) => (row.role === "rejected" ? i : []));

describe("the paper's tables, with solar pressure set to 0", () => {
  const initial = changed(ORBIT, {}, { srpM2Kg: 0 });

  test.each([
    { method: "full", drift: "off" },
    { method: "trend", orbits: 190 },
  ])("the diagnosis of %j names solar pressure", (options) => {
    const { statistics, diagnosis } = fit(PUBLISHED, { initial, ...options });
    expect(statistics.fitted.timeRmsS).toBeGreaterThan(20);
    expect(diagnosis.suggestion).toMatchObject({ parameter: "srp", value: expect.closeTo(0.014, 2) });
    expect(diagnosis.suggestion.timeRmsS).toBeLessThan(10);
    expect(diagnosis.manoeuvres).toEqual([]);
  });

  test("the slow wave is the year", () => {
    expect(Math.abs(fit(PUBLISHED, { initial, orbits: 190 }).diagnosis.wave.periodDays - 365)).toBeLessThan(
      30,
    );
  });

  test.each([[["a", "e", "srp"]], [SOLVE]])(
    "solving for %j finds 0.013 to 0.016 m2/kg, and a time rms under 10 s",
    (solve) => {
      const { orbit, statistics, converged } = fit(PUBLISHED, { initial, solve });
      expect(converged).toBe(true);
      expect(Math.abs(orbit.model.srpM2Kg - 0.0145)).toBeLessThan(0.0015);
      expect(statistics.fitted.timeRmsS).toBeLessThan(10);
    },
  );
});

describe("the simulated World Map", () => {
  test.each([1, -1])("converges within 3 s from a start wrong in everything (sign %i)", (sign) => {
    const errors = {
      aKm: 1000 * sign,
      e: 0.0005 * sign,
      iDeg: 0.3 * sign,
      raanDeg: 0.3,
      argpDeg: -0.3 * sign,
    };
    const result = fit(WORLD_MAP, { initial: changed(ORBIT, errors, { srpM2Kg: 0.00725 }), method: "full" });
    expect([result.converged, rejectedOf(result)]).toEqual([true, []]);
    expect(worstDtS(result)).toBeLessThan(3);
    expect(result.diagnosis.overlaps).toMatchObject({ count: 12, heightRmsKm: expect.closeTo(6.8, 0) });
  });

  test("fits with no first guess: within 3 s on its own force model, and within a minute on the default one", () => {
    const [own, usual] = [ORBIT.model, undefined].map((model) => fit(WORLD_MAP, { model }));
    expect([own.converged, usual.converged, own.residuals[0].orbit]).toEqual([true, true, 1]);
    expect(worstDtS(own)).toBeLessThan(3);
    expect(worstDtS(usual)).toBeLessThan(60);
  });

  test("fits with no first guess across gaps of months, with a bad first record", () => {
    const sparse = [0, 1, 2, 30, 31, 62, 63, 64, 100, 131].map((i) => WORLD_MAP[i]);
    const result = fit(
      [later(sparse[0], 40000), ...sparse.slice(1), WORLD_MAP[45], WORLD_MAP[85], WORLD_MAP[115]],
      { model: ORBIT.model },
    );
    expect([result.converged, rejectedOf(result)]).toEqual([true, [0]]);
    expect(result.statistics.fitted.timeMaxS).toBeLessThan(3);
  });

  test.each(["1965-12-01T00:00:00Z", "1967-09-01T00:00:00Z"])(
    "fits from an orbit whose epoch is %s, and keeps that epoch",
    (epoch) => {
      const result = fit(WORLD_MAP.slice(0, 60), {
        initial: changed(movedTo(ORBIT, epoch), { aKm: 100, e: 1e-4 }),
        method: "full",
      });
      expect([result.converged, result.orbit.epoch, result.orbit.frame]).toEqual([true, epoch, "MOD"]);
      expect(worstDtS(result)).toBeLessThan(3);
    },
  );
});

describe("partials are within 1e-4 of central differences", () => {
  const LONG_STEPS = {
    a: 0.02,
    e: 4e-6,
    i: 6e-3,
    raan: 6e-3,
    argp: 6e-3,
    m: 5e-3,
    srp: 1e-3,
    drag: 6e-6,
    j2: 2e-6,
  };

  test.each([
    ["Explorer 28", ORBIT],
    [
      "an orbit with shadow, drag and a 4x4 field",
      modern({ aKm: 40000, e: 0.835, iDeg: 10 }, { srpM2Kg: 0.03, dragM2Kg: 0.02 }),
    ],
  ])("on %s", (_, orbit) => {
    const data = measurementsFrom(read([...formatOem(orbit, { orbits: 40 })].join("")), orbit.model);
    const computed = new ComputedOrbit(orbit);
    const rows = compare(pairUp(data, computed), computed);
    const coordinates = new Coordinates(
      QUANTITY_NAMES.filter((name) => name !== "drag" || orbit.model.dragM2Kg > 0),
    );
    const equations = linearise(computed, rows, coordinates);
    coordinates.names.forEach((name, k) => {
      // Long steps between independent runs: no replay, and none of the product's step sizes.
      const step = LONG_STEPS[name];
      const [farBelow, below, above, farAbove] = [-2 * step, -step, step, 2 * step].map((size) =>
        residualVector(
          compare(
            rows,
            new ComputedOrbit(coordinates.move(orbit, coordinates.along(k, size)), { tolerance: 1e-15 }),
          ),
        ),
      );
      // Each column as the fit sees it: times, heights and angles over their sigmas.
      const central = equations.map(
        ({ sigma }, i) => (8 * (below[i] - above[i]) - (farBelow[i] - farAbove[i])) / (12 * step) / sigma,
      );
      const misses = equations.map(({ partials, sigma }, i) => partials[k] / sigma - central[i]);
      expect(worst(misses) / worst(central), name).toBeLessThan(1e-4);
    });
  });
});

describe("errors are honest", () => {
  test("the 95% intervals of 30 noisy simulations hold the truth about that often", () => {
    const shares = coverage(30, 30);
    const mean = shares.reduce((a, b) => a + b) / shares.length;
    expect(mean).toBeGreaterThan(0.9);
    expect(mean).toBeLessThan(0.99);
  });

  test.each([1, 2, 3])(
    "with 10%% blunders, the first row among them, they are named and the truth is kept (seed %i)",
    (seed) => {
      const blunders = { 0: 3000, 7: -60, 19: 86400, 20: 300, 41: -7200 };
      const rows = noisyPerigees(ORBIT, 60, seed).map((row, i) =>
        i in blunders ? later(row, blunders[i]) : i === 53 ? { ...row, radiusKm: row.radiusKm + 100 } : row,
      );
      const result = fit(rows, { initial: changed(ORBIT, { aKm: 200, e: -1e-4 }), solve: SOLVE });
      expect([result.converged, rejectedOf(result)]).toEqual([true, [0, 7, 19, 20, 41, 53]]);
      expect(worst(errorsInSigmas(result, ORBIT))).toBeLessThan(3);
    },
  );
});

describe("faults that other tools have had", () => {
  const noisy = noisyPerigees(ORBIT, 30, 5).map(({ orbit, time, radiusKm }) => ({ orbit, time, radiusKm }));
  const options = { initial: changed(ORBIT, { aKm: 20 }), solve: ["a", "e", "m"] };

  test("heights and their sigmas given in metres give the same solution", () => {
    const [km, metres] = [
      ["km", 1],
      ["m", 1000],
    ].map(([unit, factor]) => {
      const lines = noisy.map(({ orbit, time, radiusKm }) =>
        [orbit, time, radiusKm * factor, 2, 1.5 * factor].join(),
      );
      return fit(
        read([`orbit,time,radius_${unit},sigma_time_s,sigma_height_${unit}`, ...lines].join("\n")),
        options,
      ).orbit.elements;
    });
    // A thousandth of its sigma.
    expect(metres.aKm).toBeCloseTo(km.aKm, 2);
  });

  test("scaling every sigma changes neither the solution nor, as it follows the residuals, the covariance", () => {
    const [one, ten] = [1, 10].map((k) =>
      fit(noisy, { ...options, sigmaTimeS: 2 * k, sigmaHeightKm: 1.5 * k }),
    );
    expect(Math.abs(ten.orbit.elements.aKm - one.orbit.elements.aKm)).toBeLessThan(
      one.uncertainty.sigmas[0] / 10,
    );
    expect(ten.uncertainty.sigmas[0] / one.uncertainty.sigmas[0]).toBeCloseTo(1, 2);
  });

  test("a row with a large sigma counts for little", () => {
    const rows = noisy.map((row, i) => (i === 29 ? { ...later(row, 500), sigmaTimeS: 1e4 } : row));
    const result = fit(rows, { ...options, sigmaTimeS: 2, rejectSigmas: 0 });
    expect(Math.abs(result.residuals[29].dtS - 500)).toBeLessThan(10);
  });

  test("editing ends with a point anywhere near the threshold, and names the blunder", () => {
    const outcomes = [7, 8, 9, 10, 11, 12, 13, 14, 16, 20].map((seconds) => {
      const result = fit(
        noisy.map((row, i) => (i === 12 ? later(row, seconds) : i === 20 ? later(row, 900) : row)),
        options,
      );
      expect(result.converged).toBe(true);
      return rejectedOf(result).join();
    });
    expect(new Set(outcomes)).toEqual(new Set(["20", "12,20"]));
  });

  test("two perigees and six unknowns give the rank and what is undetermined, and no NaN", () => {
    const result = fit(noisy.slice(0, 2), { initial: ORBIT, solve: SOLVE.slice(0, 6) });
    expect(result.uncertainty).toMatchObject({
      rank: 4,
      sigmas: null,
      undetermined: [expect.stringMatching(/rank 4 of 6.*the inclination.*undetermined/)],
    });
    expect([result.orbit.covariance, hasOnlyFiniteNumbers(result)]).toEqual([undefined, true]);
  });

  test.each([
    ["a period 1/25 long", changed(ORBIT, { aKm: 3700 })],
    ["half the period", changed(ORBIT, { aKm: -51000, e: -0.028 })],
    ["an epoch a revolution early", { ...ORBIT, epoch: "1965-05-23T16:07:00Z" }],
    ["the wrong side of the Earth", changed(ORBIT, { raanDeg: 150 })],
  ])("a first guess with %s recovers or says that it did not", (_, initial) => {
    for (const method of ["trend", "full"]) {
      const result = fit(WORLD_MAP.slice(0, 44), { initial, method });
      expect(hasOnlyFiniteNumbers(result)).toBe(true);
      expect(
        !result.converged || result.statistics.fitted.timeRmsS < 30,
        `${method}: ${result.statistics.fitted.timeRmsS}`,
      ).toBe(true);
      expect(result.converged || result.orbit.covariance === undefined).toBe(true);
    }
  });
});

describe("physical parameters and priors", () => {
  test("solar pressure that the data would have negative is held at zero", () => {
    const rows = propagate(changed(ORBIT, {}, { srpM2Kg: 0 }), { orbits: 60 }).perigees;
    const bent = propagate(ORBIT, { orbits: 60 }).perigees.map((row, i) =>
      later({ time: rows[i].time }, parseUtc(rows[i].time) - parseUtc(row.time)),
    );
    const result = fit(bent, { initial: ORBIT, solve: ["a", "srp"] });
    expect([result.orbit.model.srpM2Kg, result.warnings]).toEqual([
      0,
      [expect.stringContaining("held at zero")],
    ]);
  });

  test("a tight prior holds its parameter, and sets its sigma", () => {
    const { orbit, uncertainty } = fit(PUBLISHED, {
      initial: ORBIT,
      solve: ["a", "e", "srp"],
      priors: { srp: { value: 0.01, sigma: 1e-6 } },
    });
    expect(orbit.model.srpM2Kg).toBeCloseTo(0.01, 5);
    expect(uncertainty.sigmas[2] / 1e-6).toBeCloseTo(1, 1);
  });

  test("drag is found from perigee times", () => {
    const truth = modern({ aKm: 24400, e: 0.7305, iDeg: 7, argpDeg: 178 }, { dragM2Kg: 0.025 });
    const { orbit, converged } = fit(noisyPerigees(truth, 60, 1), {
      initial: changed(truth, { aKm: 5 }, { dragM2Kg: 0 }),
      solve: ["a", "m", "drag"],
    });
    expect([converged, orbit.model.dragM2Kg]).toEqual([true, expect.closeTo(0.025, 4)]);
  });
});

describe("a simulated burn is dated, and an arc without it suggested", () => {
  test.each([2e-5, 1e-2])("a change of speed of %d", (fraction) => {
    const orbit = modern({ e: 0.7 });
    const coast = movedTo(orbit, "2020-06-01T00:00:00Z");
    const state = initialStateJ2000(coast);
    const burnt = restartedAt(coast, epochTtS(coast), {
      ...state,
      velocityKmS: scale(state.velocityKmS, 1 + fraction),
    });
    const rows = [
      ...propagate(orbit, { until: coast.epoch }).perigees,
      ...propagate(burnt, { orbits: 25 }).perigees,
    ].map(({ time, radiusKm }) => ({ time, radiusKm }));
    const { manoeuvres, suggestedArc } = fit(rows, { initial: orbit, method: "full" }).diagnosis;
    expect(manoeuvres).toHaveLength(1);
    expect(Math.abs(parseUtc(manoeuvres[0].time) - epochTtS(coast))).toBeLessThan(6 * 86400);
    expect(manoeuvres[0].periodChangeS / (osculatingPeriodS(burnt) - osculatingPeriodS(coast))).toBeCloseTo(
      1,
      0,
    );
    expect(suggestedArc.to < "2020-06-03").toBe(true);
  });
});
