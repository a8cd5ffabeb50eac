// What an element set's next revolutions tell of the forces, with and without B*.
import { expect, test } from "vitest";
import { NodeBuilder, SegmentPropagator } from "../../../src/estimate/filter/nodes.js";
import { DRAG_LEVEL } from "../../../src/estimate/filter/noise-levels.js";
import { perigeeObserved } from "../../../src/estimate/first-orbit/from-observed-state.js";
import { perigees } from "../../../src/index.js";
import { measurementsFrom } from "../../../src/measure/from-observations.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL } from "../../../src/orbit/model.js";

const MODEL = { ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL };

/** The rows of a transfer orbit's set, and how much later a unit of Cd A/m makes its spacing end, by propagation. */
function rowsWith(bstar) {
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
  const [measurement] = measurementsFrom([observation], MODEL);
  const builder = new NodeBuilder(MODEL, 1e-10);
  const reference = perigeeObserved(measurement, null, MODEL);
  const [light, run] = [0.01, 0.02].map(
    (dragM2Kg) => new SegmentPropagator(builder, reference, { srpM2Kg: 0.01, dragM2Kg }),
  );
  const { revolutions } = observation.elementSet;
  const { rows } = builder.nodeAt(measurement, run, { run, nextTtS: null });
  const byDragS = (run.perigee(revolutions).ttS - light.perigee(revolutions).ttS) / 0.01;
  const shareIn = (wanted) =>
    rows.find(({ quantity }) => quantity === wanted)?.partials[DRAG_LEVEL] / byDragS;
  return { spacing: shareIn("spacing"), decay: shareIn("decay") };
}

test("B* measures all that drag takes off the next revolutions", () => {
  expect(Math.abs(rowsWith(2e-3).decay - 1)).toBeLessThan(0.1);
});

test.each([0, 1e-4])("a set with a B* of %d, which is not fitted, says nothing of drag", (bstar) => {
  const { spacing, decay } = rowsWith(bstar);
  expect(decay).toBeNaN();
  expect(Math.abs(spacing)).toBeLessThan(0.05);
});
