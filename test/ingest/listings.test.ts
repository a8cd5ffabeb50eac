import { describe, expect, test } from "vitest";
import { formatWorldMap, propagate } from "../../src/index.js";
import {
  fixture,
  modern,
  ORBIT,
  read,
  rowsOf,
  textOf,
  worstRadiusKm,
  worstTimeS,
} from "../support/explorer.js";

const WORLD_MAP = textOf("world-map.txt");
const TRUTH = rowsOf(fixture("world-map-truth.csv"));
const CLEAN = read(WORLD_MAP);
const isRow = (line) => /^19\d\d-/.test(line);
const mapRows = (change, text = WORLD_MAP) =>
  text
    .split("\n")
    .map((line) => (isRow(line) ? change(line.split(/ +/), line) : line))
    .join("\n");
const BOOK_1 = WORLD_MAP.slice(0, WORLD_MAP.indexOf("BOOK 2"));
const ROWS_1 = BOOK_1.split("\n").filter(isRow);
const HEADER = "DATE        TIME(UT)  LONG(DEG)  LAT(DEG)  HEIGHT(KM)";

function withWarnings(content) {
  const warnings = [];
  return { found: read(content, { onWarning: (message) => warnings.push(message) }), warnings };
}

test("all 132 perigees of the simulated World Map are within 0.5 s and 0.1 km of the truth", () => {
  expect(CLEAN.map(({ book, orbit }) => [Number(book), orbit])).toEqual(
    TRUTH.map(({ book, orbit }) => [book, orbit]),
  );
  expect(worstTimeS(CLEAN, TRUTH)).toBeLessThan(0.5);
  expect(worstRadiusKm(CLEAN, TRUTH)).toBeLessThan(0.1);
});

describe("an ordinary listing gives the clean one's perigees", () => {
  const hemisphere = (value, letters, gap) => `${value.replace("-", "")}${gap}${letters[Number(value < 0)]}`;
  const paged = WORLD_MAP.split("\n").flatMap((line, i) =>
    i % 50 === 49 ? [line, "\fWORLD MAP  EXPLORER 28 (IMP 3)", `PAGE ${i}`, HEADER] : line,
  );
  const asCsv = (join, header) => mapRows(join).replaceAll(HEADER, header);

  test.each([
    ["as CSV", asCsv((cells) => cells.join(","), "date,time,lon,lat,alt")],
    [
      "with semicolons and decimal commas",
      asCsv((cells) => cells.join(";").replaceAll(".", ","), "Date;Time;Long;Lat;Height"),
    ],
    ["with spaces and decimal commas", mapRows((_, line) => line.replaceAll(".", ","))],
    [
      "with longitude 0 to 360",
      mapRows(([d, t, lon, ...rest]) => [d, t, ((+lon + 360) % 360).toFixed(3), ...rest].join("  ")),
    ],
    [
      "with west longitude",
      mapRows(([d, t, lon, ...rest]) => [d, t, -lon, ...rest].join("  ")).replaceAll("LONG(DEG)", "LONG(W)"),
    ],
    [
      "with N, S, E and W",
      mapRows(([d, t, lon, lat, h]) =>
        [d, t, hemisphere(lon, "EW", ""), hemisphere(lat, "NS", ""), h].join("  "),
      ),
    ],
    [
      "with those letters spaced",
      mapRows(([d, t, lon, lat, h]) =>
        [d, t, hemisphere(lon, "EW", " "), hemisphere(lat, "NS", " "), h].join("  "),
      ),
    ],
    [
      "in nautical miles",
      mapRows((cells) => [...cells.slice(0, 4), cells[4] / 1.852].join(" ")).replaceAll("(KM)", "(NM)"),
    ],
    ["with a header on every page", paged.join("\n")],
    ["with every row twice", mapRows((_, line) => `${line}\n${line}`)],
    ["with no BOOK lines", WORLD_MAP.replace(/^BOOK.*\n/gm, "")],
    [
      "with a remark on some rows",
      mapRows((cells, line) => (cells[1].endsWith("7:00") ? `${line}  SHADOW ENTRY` : line)),
    ],
  ])("%s", (_, text) => {
    const { found, warnings } = withWarnings(text);
    expect([found.length, warnings]).toEqual([132, []]);
    expect(worstTimeS(found, CLEAN)).toBeLessThan(0.002);
    expect(worstRadiusKm(found, CLEAN)).toBeLessThan(1e-4);
    expect(found[131].longitudeDeg).toBeCloseTo(CLEAN[131].longitudeDeg, 4);
  });

  test.each([
    ["reversed", ROWS_1.toReversed()],
    ["shuffled", ROWS_1.map((_, i) => ROWS_1[(i * 101) % ROWS_1.length])],
  ])("with its rows %s", (_, rows) => {
    expect(read([HEADER, ...rows].join("\n")).map((row) => row.time)).toEqual(
      CLEAN.slice(0, 6).map((row) => row.time),
    );
  });

  test("in chunks of any size", () => {
    const bytes = Buffer.from(`\ufeff${BOOK_1.replaceAll("\n", "\r\n")}`, "utf16le");
    const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, i) =>
      bytes.subarray(7 * i, 7 * i + 7),
    );
    expect(read(chunks)).toEqual(CLEAN.slice(0, 6));
  });
});

describe("a damaged listing", () => {
  test("a gap across a perigee gives no observation there, and a warning", () => {
    const { found, warnings } = withWarnings(BOOK_1.replace(/^1965-06-10 {2}04:3[1-7].*\n/gm, ""));
    expect(found.map((row) => row.orbit)).toEqual([1, 3, 4, 5, 6]);
    expect(warnings).toEqual([
      expect.stringMatching(/input, line \d+: a gap of 8 minutes lies across the perigee near 1965-06-10/),
    ]);
  });

  test.each(["07:56:00", "07:59:00", "08:03:00"])(
    "a misprinted height at %s is left out, and named",
    (clock) => {
      const text = mapRows(
        (cells, line) =>
          cells[0] === "1965-06-04" && cells[1] === clock
            ? [...cells.slice(0, 4), cells[4] - 100].join("  ")
            : line,
        BOOK_1,
      );
      const { found, warnings } = withWarnings(text);
      expect(found).toHaveLength(6);
      expect(worstTimeS(found, TRUTH)).toBeLessThan(0.5);
      expect(warnings).toEqual([
        expect.stringContaining(
          `line ${text.split("\n").findIndex((line) => line.includes(clock)) + 1}: this row is off the curve`,
        ),
      ]);
    },
  );

  test.each([
    [mapRows((cells) => [...cells.slice(0, 4), cells[4] * 1000].join("  "), BOOK_1), /line 6: .*in metres/],
    [[HEADER, ...ROWS_1.slice(0, 20)].join("\n"), /no perigee in this file/],
    [
      mapRows(([d, t, , , h]) => [d, t, h].join("  "), BOOK_1).replace(HEADER, "DATE  TIME  HEIGHT"),
      /height with its latitude/,
    ],
    [BOOK_1.replace("7275.1", "72x5.1"), /line 8: HEIGHT\(KM\) is "72x5.1"/],
    [BOOK_1.replace("LONG(DEG)  LAT(DEG)", "LAT(DEG)  LONG(DEG)"), /line 6: .*beyond 90 degrees/],
  ])("is refused: %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("a listing of whole orbits reads back", () => {
  test("across the joins between batches of rows", () => {
    const orbit = modern({ aKm: 26560, e: 0.72 });
    const wanted = propagate(orbit, { orbits: 400 }).perigees;
    const found = read([...formatWorldMap(orbit, { orbits: 400 })].join(""));
    expect(found.map((row) => row.orbit)).toEqual(wanted.map((row) => row.orbit));
    expect(worstTimeS(found, wanted)).toBeLessThan(0.05);
    expect(worstRadiusKm(found, wanted)).toBeLessThan(0.01);
  });

  test("with extra rows at odd times", () => {
    const [minutes, odd] = [60, 1234.5].map((stepS) => [...formatWorldMap(ORBIT, { orbits: 2, stepS })]);
    expect(
      worstTimeS(read([...minutes, ...odd.slice(1)].join("")), propagate(ORBIT, { orbits: 2 }).perigees),
    ).toBeLessThan(0.05);
  });

  test.each([3600, 6 * 3600])("but not at a step of %i s, which is refused as too coarse", (stepS) => {
    expect(() => read([...formatWorldMap(ORBIT, { orbits: 3, stepS })].join(""))).toThrow(/too coarse/);
  });
});
