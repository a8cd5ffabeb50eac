// What an element set's next revolutions tell of the forces, with and without B*.
import { expect, test } from "vitest";
import { DAY_S } from "../../../src/astro/constants.js";
import { NodeBuilder, SegmentPropagator } from "../../../src/estimate/filter/nodes.js";
import { DRAG_LEVEL } from "../../../src/estimate/filter/noise-levels.js";
import { perigeeObserved } from "../../../src/estimate/first-orbit/from-observed-state.js";
import { perigees, readSpaceWeather } from "../../../src/index.js";
import { measurementsFrom } from "../../../src/measure/from-observations.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL } from "../../../src/orbit/model.js";
import { madeUpRows, weatherCsv } from "../../support/space-weather.js";

const MODEL = { ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL };

/** Simulated weather, with a storm on one day. */
function stormOn(date) {
  const rows = madeUpRows("2023-09-01", 365).map((row) => ({
    ...row,
    f107: 150,
    ap: row.date === date ? 150 : 7,
  }));
  return { ...MODEL, spaceWeather: readSpaceWeather({ name: "sw", content: weatherCsv(rows) }) };
}

/** The rows of a transfer orbit's set, and how much later a unit of Cd A/m makes its spacing end, by propagation. */
function rowsWith(bstar, { model = MODEL, nextDays = Infinity, lastDays = nextDays } = {}) {
  const set = {
    OBJECT_NAME: "TEST",
    NORAD_CAT_ID: 99001,
    EPOCH: "2024-03-01T00:00:00",
    MEAN_MOTION: 2.3,
    ECCENTRICITY: 0.725,
    INCLINATION: 7,
    RA_OF_ASC_NODE: 40,
    ARG_OF_PERICENTER: 70,
    MEAN_ANOMALY: 0,
    BSTAR: bstar,
  };
  const [observation] = perigees([{ name: "set.json", content: JSON.stringify([set]) }]).perigees;
  const [measurement] = measurementsFrom([observation], model);
  const builder = new NodeBuilder(model, 1e-10, measurement.ttS + lastDays * DAY_S);
  const reference = perigeeObserved(measurement, null, model);
  const [light, run] = [0.01, 0.02].map(
    (dragM2Kg) => new SegmentPropagator(builder, reference, { srpM2Kg: 0.01, dragM2Kg }),
  );
  const { revolutions } = observation.elementSet;
  const { rows } = builder.nodeAt(measurement, run, { run, nextTtS: measurement.ttS + nextDays * DAY_S });
  const byDragS = (run.perigee(revolutions).ttS - light.perigee(revolutions).ttS) / 0.01;
  const [spacing, decay] = ["spacing", "decay"].map((wanted) =>
    rows.find(({ quantity }) => quantity === wanted),
  );
  return { spacing, decay, byDragS };
}

test("under steady weather, B* measures all that drag takes off the next revolutions", () => {
  const { decay, byDragS } = rowsWith(2e-3);
  expect(Math.abs(decay.partials[DRAG_LEVEL] / byDragS - 1)).toBeLessThan(0.1);
});

test("a set shows a storm at its epoch, and none that is still to come", () => {
  const [calm, now, later] = ["none", "2024-02-29", "2024-03-03"].map((date) =>
    rowsWith(2e-3, { model: stormOn(date) }),
  );
  const overCalm = ({ decay }) => decay.partials[DRAG_LEVEL] / calm.decay.partials[DRAG_LEVEL];
  expect(overCalm(now)).toBeGreaterThan(1.2);
  expect(overCalm(later)).toBeCloseTo(1, 2);
  // The storm moves the propagated perigees, but not what the set says of the period.
  const movedS = 0.02 * Math.abs(later.byDragS - calm.byDragS);
  expect(movedS).toBeGreaterThan(0.05 * 0.02 * Math.abs(calm.byDragS));
  expect(Math.abs(later.spacing.value - calm.spacing.value)).toBeLessThan(movedS / 5);
});

test("in a dense history only the sets of the last days give their B*, each for its share of the time", () => {
  const [whole, near] = [rowsWith(2e-3), rowsWith(2e-3, { nextDays: 1.2, lastDays: 3 })];
  expect(near.spacing).toBeUndefined();
  expect(near.decay.sigma / whole.decay.sigma).toBeCloseTo(2, 1);
  expect(rowsWith(2e-3, { nextDays: 1.2, lastDays: 30 }).decay).toBeUndefined();
});

test.each([0, 1e-4])("a set with a B* of %d, which is not fitted, says nothing of drag", (bstar) => {
  const { spacing, decay, byDragS } = rowsWith(bstar);
  expect(decay).toBeUndefined();
  expect(Math.abs(spacing.partials[DRAG_LEVEL] / byDragS)).toBeLessThan(0.05);
});
