import { sgp4, twoline2satrec } from "satellite.js";
import { describe, expect, test } from "vitest";
import { frameFromJ2000 } from "../../../src/astro/frames.js";
import { parseUtc } from "../../../src/astro/time.js";
import { apply } from "../../../src/astro/vector.js";
import {
  elementSets,
  fit,
  formatOmm,
  formatTle,
  openFile,
  osculatingElements,
  perigees,
  propagate,
  readOrbit,
  states,
} from "../../../src/index.js";
import { longarc, scratchFolder } from "../../support/command.js";
import { fixture, modern, ORBIT, read, secondsBetween, worst, worstTimeS } from "../../support/explorer.js";

const path = scratchFolder();
const MOLNIYA = { ...modern({ aKm: 26560, e: 0.72, iDeg: 63.4 }), catalogueNumber: "879" };
const SPAN = { until: "2020-04-01" };

/** The sets as satellite.js reads them from the text's columns, with nothing of our own reader. */
function recordsOf(text) {
  const lines = text.trimEnd().split("\n");
  return lines.flatMap((line, k) => (k % 3 === 1 ? twoline2satrec(line, lines[k + 1]) : []));
}

/** From the set whose epoch is nearest, as a tracking program would choose. */
function positionKmAt(records, time, laterS = 0) {
  const minutes = (record) => (Date.parse(time) / 864e5 + 2440587.5 - record.jdsatepoch) * 1440;
  const nearest = records.reduce((a, b) => (Math.abs(minutes(b)) < Math.abs(minutes(a)) ? b : a));
  return Object.values(sgp4(nearest, minutes(nearest) + laterS / 60).position);
}

describe.each([
  ["a 12-hour orbit", MOLNIYA, 32, 15],
  ["a four-day orbit", modern({ aKm: 106000, e: 0.9, iDeg: 40 }), 8, 600],
  [
    "an equatorial transfer orbit with drag",
    modern({ aKm: 24400, e: 0.73, iDeg: 0.01 }, { dragM2Kg: 0.02 }),
    36,
    25,
  ],
  ["a retrograde orbit", modern({ aKm: 30000, e: 0.6, iDeg: 170 }), 27, 15],
  ["a two-hour orbit with drag", modern({ aKm: 7500, e: 0.11, iDeg: 98 }, { dragM2Kg: 0.02 }), 32, 3],
])("the element sets of %s", (_, orbit, count, mostKm) => {
  const series = elementSets(orbit, SPAN);
  const text = formatTle(series);
  const own = propagate(orbit, SPAN).perigees;

  test("cover the span, a day or a revolution each", () => {
    const sets = series.elementSets;
    expect(Math.abs(sets.length - count)).toBeLessThan(2);
    expect([sets[0].from <= "2020-03-01T00:00:00.000Z", sets.at(-1).to >= SPAN.until]).toEqual([true, true]);
    expect(sets.slice(1).filter((set, k) => set.from > sets[k].to)).toEqual([]);
  });

  test("put every perigee within a second and a half of ours", () => {
    const records = recordsOf(text);
    const misses = own.map(({ time }) => {
      const [before, at, after] = [-5, 0, 5].map((byS) => Math.hypot(...positionKmAt(records, time, byS)));
      return (5 * (before - after)) / (2 * (before - 2 * at + after));
    });
    expect(worst(misses)).toBeLessThan(1.5);
  });

  test("stray no further than they say", () => {
    const records = recordsOf(text);
    const residualsKm = Array.from(states(orbit, { ...SPAN, stepS: 1777 }), ({ time, positionKm }) => {
      const wanted = apply(frameFromJ2000("TEME", parseUtc(time)), positionKm);
      return Math.hypot(...positionKmAt(records, time).map((value, k) => value - wanted[k]));
    });
    const statedKm = worst(series.elementSets.map((set) => set.worstMissKm));
    expect(worst(residualsKm)).toBeLessThan(1.05 * statedKm);
    expect(statedKm).toBeLessThan(mostKm);
  });

  test("read back alike as TLEs and as OMMs, checksums and all", () => {
    const onWarning = (message) => expect.unreachable(message);
    const [asTle, asOmm] = [text, formatOmm(series)].map((content) => read(content, { onWarning }));
    expect(worstTimeS(asTle, asOmm)).toBeLessThan(0.003);
    expect(
      worstTimeS(
        asTle,
        series.elementSets.map(({ epoch }) => ({ time: epoch })),
      ),
    ).toBeLessThan(1.5);
  });
});

test("the object's number goes from its TLEs to the orbit, and back into TLEs", () => {
  const write = (catalogueNumber) => formatTle(elementSets(MOLNIYA, { orbits: 1, catalogueNumber }));
  expect(write()).toMatch(/^879\n1 00879U .{60}\n2 00879 .{61}\n/);
  expect(write("180123")).toMatch(/^1 J0123U/m);
  expect(readOrbit({ name: "input", content: write("j0123") }).catalogueNumber).toBe("180123");
  expect(() => write("340000")).toThrow(/--format omm/);
  expect(() => write("ISS")).toThrow(/catalogue number/);
  expect(elementSets(modern({}), { orbits: 1 }).warnings.join()).toMatch(/99999.*--catalogue-number/);
});

test.each(["1 25544U", "# x", "a\nb\u001b[31m"])("the name %j stays a title", (name) => {
  const text = formatTle(elementSets({ ...MOLNIYA, name }, { orbits: 1, every: 4 }));
  expect(text).toMatch(/^[ -~]+\n1 .*\n2 .*\n$/);
  expect(read(text, { onWarning: expect.unreachable })).toHaveLength(1);
});

test("a year that a TLE cannot hold is refused, but an OMM takes it", () => {
  const series = elementSets(modern({}, {}, "2060-01-01T00:00:00Z"), { orbits: 1 });
  expect(() => formatTle(series)).toThrow(/2060 would be misread/);
  expect(read(formatOmm(series))[0].time).toMatch(/^20(59|60)/);
});

test("where SGP4 cannot follow, as to Explorer 28's end, it is said", () => {
  const series = elementSets(ORBIT, { from: "1968-05-01", until: "1969-01-01" });
  expect(series.warnings.join()).toMatch(/SGP4 cannot follow/);
  expect(formatTle(series)).not.toMatch(/NaN/);
  expect(elementSets(MOLNIYA, { orbits: 9 }).warnings).toEqual([]);
});

describe("a span with its own start", () => {
  const drifting = fit(perigees([openFile("fixtures/simulated/history.tle")]).perigees, {
    fitUntil: "2022-07-01",
    drift: "on",
  }).orbit;

  test.each([
    ["after the epoch", MOLNIYA, "2020-03-10", "2020-03-14"],
    ["across the epoch", MOLNIYA, "2020-02-27", "2020-03-03"],
    ["before the epoch", MOLNIYA, "2020-02-20", "2020-02-24"],
    ["across a drifting fit's end", drifting, "2022-05-01", "2022-08-01"],
  ])("%s has the perigees of the whole run", (_, orbit, from, until) => {
    const runs = [
      from < orbit.epoch ? propagate(orbit, { until: from }).perigees.reverse() : [],
      until > orbit.epoch ? propagate(orbit, { until }).perigees : [],
    ];
    const wanted = runs.flat().filter(({ time }) => time > from && time < until);
    expect(wanted.length).toBeGreaterThan(3);
    expect(propagate(orbit, { from, until }).perigees).toEqual(wanted);
    expect(propagate(orbit, { from, orbits: 3 }).perigees.map(({ time }) => time)).toEqual(
      wanted.slice(0, 3).map(({ time }) => time),
    );
    const [first] = states(orbit, { from, until });
    const daily = osculatingElements(orbit, { from, until, everyDays: 1 });
    expect([first, daily[0], daily[2]].map(({ time }) => secondsBetween(time, from))).toEqual([0, 0, 172800]);
  });

  test.each([
    [/goes forward/, { from: "1966-01-01", until: "1965-12-01" }],
    [/goes forward/, { from: "1966-01-01", orbits: -2 }],
    [/how far/, { from: "1966-01-01" }],
    [/meets the ground on 1968-07.*before --from/, { from: "1969-01-01", orbits: 1 }],
  ])("is refused: %s", (message, options) => {
    expect(() => propagate(ORBIT, options)).toThrow(message);
  });
});

test("the command prints only the sets, and tells of their misses and the fit's cautions beside them", () => {
  const file = path("orbit.json", JSON.stringify({ ...MOLNIYA, cautions: ["It was steered."] }));
  const { status, stdout, stderr } = longarc("propagate", file, "--orbits", "4", "--format", "tle");
  expect([status, stdout]).toEqual([0, formatTle(elementSets(MOLNIYA, { orbits: 4 }))]);
  expect(stderr).toMatch(/At worst SGP4 is [\d.]+ km.*\nwarning: It was steered/);
  expect(longarc("propagate", file, "--orbits", "1").stdout).toContain("Caution: It was steered.");
  expect(longarc("propagate", fixture("orbit.json"), "--orbits", "1", "--catalogue-number", "5").status).toBe(
    2,
  );
});
