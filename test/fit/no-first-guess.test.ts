import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { searchOutcome, simulatedTable } from "../../scripts/validation/simulated-tables.js";
import { turnDeg } from "../../src/estimate/first-orbit/from-perigees/orientations.js";
import { fit, parseOrbit, perigees, propagate } from "../../src/index.js";
import { inFrame } from "../../src/orbit/orbit.js";
import { movedTo } from "../../src/propagate/epoch.js";
import { fixture, ORBIT } from "../support/explorer.js";
import { DATA, hasRealData } from "../support/real-data.js";

const open = (name) => [{ name, content: readFileSync(name) }];
const errorDeg = (orbit, truth) =>
  turnDeg(orbit.elements, inFrame(movedTo(truth, orbit.epoch), orbit.frame).elements);

test("the paper's first 25 times and heights give its plane to half a degree, and its later times to 30 s", () => {
  const result = fit(open(fixture("published-perigees.csv")), {
    orbits: 25,
    model: { gravityDegree: 4, gravityOrder: 0 },
  });
  expect(result.converged).toBe(true);
  expect(errorDeg(result.orbit, parseOrbit(ORBIT))).toBeLessThan(0.5);
  expect(result.statistics.predicted.timeMedianS).toBeLessThan(30);
  expect(result.alternatives).toEqual([]);
});

test.each(["far", "molniya", "transfer"])(
  "a simulated %s orbit is found from 60 times and heights",
  (kind) => {
    expect(searchOutcome(kind, 1, 60, true).isListed).toBe(true);
  },
);

describe("30 simulated times of a Molniya orbit", () => {
  const { truth: drawn } = simulatedTable("molniya", 2, 30);
  const truth = { ...drawn, elements: { ...drawn.elements, argpDeg: 270 } };
  const rows = propagate(truth, { orbits: 30 }).perigees;
  const times = rows.map(({ time }) => ({ time }));
  const mirrored = { ...truth, elements: { ...truth.elements, argpDeg: 90 } };

  test("a guess in the wrong hemisphere does not hide the true orbit", () => {
    const result = fit(times, { initial: mirrored });
    const orbits = [result, ...result.alternatives].map(({ orbit }) => orbit);
    expect(Math.min(...orbits.map((orbit) => errorDeg(orbit, truth)))).toBeLessThan(10);
  });

  test("rounded to the second, they leave a mirror image, which one latitude rules out", () => {
    const rough = rows.map(({ time }) => ({ time: `${time.slice(0, 19)}Z` }));
    const { alternatives, warnings } = fit(rough);
    expect(alternatives.map(({ difference }) => difference).join()).toMatch(/mirror image.*one latitude/);
    expect(warnings.join()).toContain("not unique");
    const told = fit(rough.with(0, { ...rough[0], latitudeDeg: rows[0].latitudeDeg }));
    for (const { orbit } of [told, ...told.alternatives])
      expect(Math.sin((orbit.elements.argpDeg * Math.PI) / 180)).toBeLessThan(0);
  });

  test("what the user knows narrows the search", () => {
    const { iDeg, raanDeg, argpDeg } = truth.elements;
    const result = fit(times.slice(0, 12), { inclinationDeg: iDeg + 1, raanDeg: raanDeg - 2, argpDeg });
    expect(errorDeg(result.orbit, truth)).toBeLessThan(6);
  });
});

test("a table's own columns of elements are read", () => {
  const content =
    "time,height,inclination,argp\n2020-01-01T00:00:00,900,63.4,270\n2020-01-01T12:00:00,901,63.5,271\n";
  const [first] = perigees([{ name: "table.csv", content }]).perigees;
  expect(first.statedElements).toEqual({ iDeg: 63.4, argpDeg: 270 });
});

test("too few times are refused, with what would help", () => {
  expect(() => fit(simulatedTable("far", 1, 4).rows.map(({ time }) => ({ time })))).toThrow(
    /at least 10 perigee times.*--inclination/,
  );
});

test("where the default 25 orbits hold too few TLEs, the fit goes on to the full method and says so", () => {
  const history = open("fixtures/simulated/history.tle");
  const result = fit(history, { initial: history[0], to: "2021-12-01" });
  expect(result).toMatchObject({ converged: true, method: "full" });
  expect(result.warnings.join()).toContain("The paper's loop does not suit");
});

describe.skipIf(!hasRealData)("ESA's perigees of INTEGRAL", () => {
  const arc = (first) => {
    const lines = readFileSync(`${DATA}/integral/orbit.dat`, "utf8")
      .split("\n")
      .slice(first - 1, first + 59);
    const [iDeg, argpDeg] = lines[0].trim().split(/\s+/).slice(6).map(Number);
    return { sources: [{ name: "orbit.dat", content: lines.join("\n") }], iDeg, argpDeg };
  };
  const columns = ["orbit", "time", "height"];

  test.each([300, 900, 1200, 1630])(
    "from revolution %i, i and argp are within a degree of the file's own",
    (first) => {
      const { sources, iDeg, argpDeg } = arc(first);
      const { elements } = fit(sources, { columns }).orbit;
      expect(Math.abs(elements.iDeg - iDeg)).toBeLessThan(1);
      expect(Math.abs(((elements.argpDeg + 360) % 360) - argpDeg)).toBeLessThan(1);
    },
  );

  test.each([5, 90])(
    "a guess with its node %i degrees out gives the same orbit, and no manoeuvre",
    (offDeg) => {
      const { sources } = arc(1630);
      const { epoch, elements } = fit(sources, { columns }).orbit;
      const initial = {
        version: 1,
        epoch,
        frame: "J2000",
        elements: { ...elements, raanDeg: elements.raanDeg + offDeg },
      };
      const result = fit(sources, { columns, initial, method: "full" });
      expect(turnDeg(result.orbit.elements, elements)).toBeLessThan(0.1);
      expect([result.forces, result.diagnosis.manoeuvres]).toEqual(["drifting", []]);
    },
  );
});
