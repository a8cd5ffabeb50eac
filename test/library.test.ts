import { expect, test } from "vitest";
import { fit, InputError, perigees, propagate } from "../src/index.js";
import { observed, ORBIT } from "./support/explorer.js";

test.each([
  [/how far to propagate/, () => propagate(ORBIT)],
  [/ISO 8601 text/, () => propagate(ORBIT, { until: new Date(0) })],
  [/a list of openFile/, () => perigees(["history.tle"])],
  [/must be a list/, () => fit({ perigees: observed("published-perigees.csv") })],
  [
    /extra force/,
    () => propagate(ORBIT, { orbits: 1, extraForces: [{ accelerate: (point) => (point.ax = NaN) }] }),
  ],
])("a slip in plain JavaScript is an InputError: %s", (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
