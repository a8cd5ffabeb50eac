// A new kind of measurement needs no change to an estimator. This one is the manual's example.
import { expect, test } from "vitest";
import { formatUtc } from "../../src/astro/time.js";
import { norm, subtract, unit } from "../../src/astro/vector.js";
import { batchLeastSquares } from "../../src/estimate/batch/batch.js";
import { sequentialFilter } from "../../src/estimate/filter/filter.js";
import { Arc } from "../../src/measure/arc.js";
import { epochTtS } from "../../src/orbit/orbit.js";
import { Coordinates, ELEMENT_NAMES } from "../../src/orbit/parameters.js";
import { ComputedOrbit } from "../../src/propagate/computed-orbit.js";
import { changed, modern } from "../support/explorer.js";

const noise = {
  sigma: 0.01,
  isStated: true,
  group: "range",
  resolution: 0,
  bias: 0,
  sharedBias: 0,
};

/** The distance from a point that is fixed in J2000. */
const range = (ttS, fromKm, rangeKm) => ({
  observation: { time: formatUtc(ttS) },
  ttS,
  roughTtS: ttS,
  number: null,
  hasDirection: true,
  rows(reference) {
    const state = reference.stateAt(ttS);
    if (!state) return null;
    const towardsKm = subtract(state.positionKm, fromKm);
    const partials = [{ ttS, row: [...unit(towardsKm), 0, 0, 0] }];
    return [{ quantity: "range", residual: rangeKm - norm(towardsKm), partials, noise }];
  },
});

const truth = modern({ aKm: 26560, e: 0.72, iDeg: 63 });
const exact = new ComputedOrbit(truth);
const PLACES = [
  [6378, 0, 0],
  [0, 6378, 0],
  [0, 0, 6378],
];
const data = Array.from({ length: 45 }, (_, k) => {
  const ttS = epochTtS(truth) + 7000 * (k + 1);
  return range(ttS, PLACES[k % 3], norm(subtract(exact.stateAt(ttS).positionKm, PLACES[k % 3])));
});
const guess = changed(truth, { aKm: 0.2, e: 1e-5, iDeg: 0.003, argpDeg: -0.003 });
const task = { data, arc: new Arc({}), rejectSigmas: 4 };
const held = { value: 0, sigma: 0 };

test.each([
  [
    "the batch",
    () => batchLeastSquares(guess, { ...task, coordinates: new Coordinates(ELEMENT_NAMES), aPriori: [] }),
  ],
  [
    "the filter",
    () =>
      sequentialFilter(guess, {
        ...task,
        hasInitial: true,
        model: truth.model,
        forces: { srp: held, drag: held },
      }),
  ],
])("%s fits ranges", (_, estimate) => {
  const errorKm = (orbit) =>
    norm(
      subtract(
        new ComputedOrbit(orbit).stateAt(data[30].ttS).positionKm,
        exact.stateAt(data[30].ttS).positionKm,
      ),
    );
  const { converged, reason, orbit } = estimate();
  expect(converged, reason).toBe(true);
  expect(errorKm(guess)).toBeGreaterThan(3);
  expect(errorKm(orbit)).toBeLessThan(0.03);
});
