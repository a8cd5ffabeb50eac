// Simulated sets of a far orbit: SGP4 fitted to half a day of an integrated trajectory, from any place on it.
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { DAY_S, EARTH_MU_KM3_S2 } from "../../src/astro/constants.js";
import { elementsFromState, periodS } from "../../src/astro/elements.js";
import { frameFromJ2000 } from "../../src/astro/frames.js";
import { plus } from "../../src/astro/linear-algebra.js";
import { rms } from "../../src/astro/statistics.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm, rotateState, scale } from "../../src/astro/vector.js";
import { fit, parseOrbit, perigees, residuals } from "../../src/index.js";
import { sgp4Path } from "../../src/ingest/formats/sgp4.js";
import { ComputedOrbit } from "../../src/propagate/computed-orbit.js";

const TRUTH = parseOrbit({
  version: 1,
  epoch: "2024-03-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 85000, e: 0.8, iDeg: 50, raanDeg: 100, argpDeg: 250, meanAnomalyDeg: 180 },
  model: { srpM2Kg: 0.015 },
});
const PATH = new ComputedOrbit(TRUTH);

function setAt(epochTtS) {
  const timesS = Array.from({ length: 25 }, (_, k) => k * 1800);
  const states = timesS.map((s) => rotateState(frameFromJ2000("TEME", epochTtS), PATH.stateAt(epochTtS + s)));
  const weighted = (some) => some.flatMap((own, k) => scale(own.positionKm, 1 / norm(states[k].positionKm)));
  const computed = ([revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg]) =>
    weighted(
      timesS.map(
        sgp4Path({ revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg, epochTtS, bstar: 0 }),
      ),
    );
  const { aKm, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg } = elementsFromState(states[0], EARTH_MU_KM3_S2);
  let mean = [DAY_S / periodS(aKm, EARTH_MU_KM3_S2), e, iDeg, raanDeg, argpDeg, meanAnomalyDeg];
  for (let round = 0; round < 5; round++) {
    const own = computed(mean);
    const partials = mean.map((value, k) => plus(computed(mean.with(k, value + 1e-6)), -1, own));
    const step = solve(
      new Matrix(partials).transpose(),
      Matrix.columnVector(plus(weighted(states), -1, own)),
    );
    mean = plus(mean, 1e-6, step.to1DArray());
  }
  const keys = [
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
  ];
  return {
    NORAD_CAT_ID: 99999,
    EPOCH: formatUtc(epochTtS),
    BSTAR: 0,
    ...Object.fromEntries(keys.map((key, k) => [key, k < 3 ? mean[k] : (mean[k] + 360) % 360])),
  };
}

test("sets that are fitted to half a day are found to be so, and the true perigees are predicted from them", () => {
  const sets = Array.from({ length: 60 }, (_, k) => setAt(parseUtc(TRUTH.epoch) + k * 0.75 * DAY_S));
  const rows = perigees([{ name: "sets.json", content: JSON.stringify(sets) }]).perigees;
  const trueTtS = ({ time }) => PATH.at(PATH.nearest(parseUtc(time))).ttS;
  expect(rms(rows.map((row) => parseUtc(row.time) - trueTtS(row)))).toBeGreaterThan(15);

  const orbit = parseOrbit(JSON.parse(JSON.stringify(fit(rows.slice(0, 40), { drift: "on" }).orbit)));
  const later = rows.slice(40);
  const truths = later.map((row) => ({ time: formatUtc(trueTtS(row)) }));
  expect(orbit.history.perigees.at(-1).shortSpanShare).toBeCloseTo(1, 1);
  expect(residuals(truths, orbit).statistics.predicted.timeMaxS).toBeLessThan(2);
  expect(residuals(later, orbit).statistics.predicted.timeMedianS).toBeLessThan(2);
});
