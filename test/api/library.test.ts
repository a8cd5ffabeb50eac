import { afterEach, describe, expect, test, vi } from "vitest";
import * as library from "../../src/index.js";
import { fit, formatTle, InputError, lifetime, perigees, propagate } from "../../src/index.js";
import { changed, modern, observed, ORBIT, textOf } from "../support/explorer.js";

test.each([
  [/how far to propagate/, () => propagate(ORBIT)],
  [/ISO 8601 text/, () => propagate(ORBIT, { until: new Date(0) })],
  [/a list of openFile/, () => perigees(["history.tle"])],
  [/must be a list/, () => fit({ perigees: observed("published-perigees.csv") })],
  [/how far.*no option "orbit". Did you mean "orbits"/, () => propagate(ORBIT, { orbit: 3 })],
  [/model must be an object/, () => propagate(ORBIT, { orbits: 1, model: "drag" })],
  [/dragM2Kg/, () => propagate(ORBIT, { orbits: 1, model: { drag: 0.02 } })],
  [/result of elementSets/, () => formatTle(ORBIT)],
  [
    /extra force/,
    () => propagate(ORBIT, { orbits: 1, extraForces: [{ accelerate: (point) => (point.ax = NaN) }] }),
  ],
])("a slip in plain JavaScript is an InputError: %s", (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

const TABLES = observed("published-perigees.csv").slice(0, 8);
const STATION = { latitudeDeg: -26, longitudeDeg: 28, heightM: 0 };
const source = (name) => ({ name, content: textOf(name) });
const SAMPLES = { samples: 2, threads: 1 };

/** Each function that uses an orbit's forces: a call of it, with a misspelling of one of its options. */
const WITH_FORCES = {
  propagate: [(orbit, more) => propagate(orbit, { orbits: 2, ...more }), "tolerence", "tolerance"],
  states: [(orbit, more) => [...library.states(orbit, { orbits: 1, ...more })], "step", "stepS"],
  osculatingElements: [
    (orbit, more) => library.osculatingElements(orbit, { orbits: 2, ...more }),
    "everydays",
    "everyDays",
  ],
  elementSets: [
    (orbit, more) => library.elementSets(orbit, { orbits: 2, ...more }),
    "catalogNumber",
    "catalogueNumber",
  ],
  residuals: [(orbit, more) => library.residuals(TABLES, orbit, more), "fitUntill", "fitUntil"],
  fit: [(orbit, more) => fit(TABLES, { initial: orbit, ...more }), "fitUntill", "fitUntil"],
  explore: [
    (orbit, more) => library.explore(TABLES, orbit, { vary: "i", offsets: [0], ...more }),
    "tolerance",
    "toleranceS",
  ],
  passes: [(orbit, more) => library.passes(orbit, STATION, more), "minElevation", "minElevationDeg"],
  reentry: [
    (orbit, more) => library.reentry(orbit, { ...SAMPLES, until: "1969-01-01", ...more }),
    "altitude",
    "altitudeKm",
  ],
  lifetime: [(orbit, more) => lifetime(orbit, { ...SAMPLES, years: 0.2, ...more }), "year", "years"],
  formatOpm: [(orbit, more) => library.formatOpm(orbit, more), "create", "created"],
  formatOem: [(orbit, more) => [...library.formatOem(orbit, { orbits: 1, ...more })], "step", "stepS"],
  formatWorldMap: [
    (orbit, more) => [...library.formatWorldMap(orbit, { orbits: 1, stepS: 7200, ...more })],
    "untill",
    "until",
  ],
};
const OTHERS = {
  perigees: [(_, more) => perigees([source("published-perigees.csv")], more), "form", "from"],
  readOrbit: [(_, more) => library.readOrbit(source("orbit.json"), more), "nearest", "near"],
  readSpaceWeather: [(_, more) => library.readSpaceWeather(WEATHER, more), "onwarning", "onWarning"],
  formatOmm: [
    (orbit, more) => library.formatOmm(library.elementSets(orbit, { orbits: 1 }), more),
    "create",
    "created",
  ],
  standard: [(_, more) => library.standard(TABLES, more), "models", "model"],
};
const WEATHER = {
  name: "weather.csv",
  content:
    "DATE,AP_AVG,F10.7_OBS,F10.7_DATA_TYPE\n2020-03-01,5,70,OBS\n2020-03-02,6,71,OBS\n2020-03-03,7,72,OBS\n",
};

describe("an unknown option", () => {
  afterEach(() => vi.restoreAllMocks());

  test.each(Object.entries({ ...WITH_FORCES, ...OTHERS }))(
    "of %s is named once, with the nearest",
    async (name, [call, typed, meant]) => {
      const emit = vi.spyOn(process, "emitWarning").mockImplementation(() => undefined);
      const result = await call(ORBIT, { [typed]: 1, unset: undefined });
      const told = [...(result.warnings ?? []), ...emit.mock.calls.map(([message]) => message)];
      expect(told.filter((message) => message.includes("no option"))).toEqual([
        `${name} has no option "${typed}". Did you mean "${meant}"?`,
      ]);
    },
  );

  test("goes to onWarning where there is one, and never into the orbit file", () => {
    const [emit, onWarning] = [vi.spyOn(process, "emitWarning"), vi.fn()];
    perigees([source("published-perigees.csv")], { constructor: 1, onWarning });
    expect([onWarning.mock.calls.length, emit.mock.calls.length]).toEqual([1, 0]);
    expect(JSON.stringify(fit(TABLES, { initial: ORBIT, junk: 1 }).orbit)).not.toContain("junk");
  });
});

test.each(Object.entries(WITH_FORCES))(
  "model in %s is as good as the same in the orbit file",
  async (_, [call]) => {
    const model = { srpM2Kg: 0.03 };
    const laidOver = await call(ORBIT, { model });
    expect(laidOver).toEqual(await call(changed(ORBIT, {}, model), {}));
    expect(laidOver).not.toEqual(await call(ORBIT, {}));
  },
);

test("space weather implies the thermosphere, and a stated drag of none is not replaced", async () => {
  const low = modern({ aKm: 24400, e: 0.73 }, { dragM2Kg: 0.02 });
  const spaceWeather = library.readSpaceWeather(WEATHER);
  const lastTime = (model) => propagate(low, { orbits: 4, model }).perigees[3].time;
  expect(lastTime({ spaceWeather })).toBe(lastTime({ spaceWeather, atmosphere: "thermosphere" }));
  expect(lastTime({ spaceWeather })).not.toBe(lastTime({}));
  const options = { ...SAMPLES, years: 0.2 };
  expect(await lifetime(low, { ...options, model: { dragM2Kg: 0 } })).toEqual(
    await lifetime(changed(low, {}, { dragM2Kg: 0 }), { ...options, assumeDrag: false }),
  );
});
