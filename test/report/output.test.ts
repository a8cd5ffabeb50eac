import { XMLValidator } from "fast-xml-parser";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { residualFigures } from "../../src/report/figures/residuals.js";
import { terminalPlot } from "../../src/report/terminal-plot.js";
import { residualsCsv } from "../../src/report/writers/csv.js";

const HOSTILE = '=1+1</title><script>alert("x")</script>\u0007';
const rows = (dtOf, extra = {}) =>
  Array.from({ length: 30 }, (_, i) => ({
    orbit: i + 1,
    time: "2020-01-01T00:00:00.000Z",
    dtS: dtOf(i),
    dhKm: null,
    directionDeg: null,
    role: i < 20 ? "fitted" : "predicted",
    ...extra,
  }));
const heightsOf = (svg) =>
  Array.from(svg.matchAll(/<circle cx="[^"]+" cy="([^"]+)"[^>]*><title>/g), (match) => Number(match[1]));

test("one wild outlier is drawn at the edge, and does not flatten the rest", () => {
  const [{ svg }] = residualFigures(rows((i) => (i === 7 ? 1e6 : Math.sin(i))));
  const heights = heightsOf(svg.source);
  expect(heights).toHaveLength(29);
  expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(200);
  expect(svg.source).toMatch(/Orbit 8: 1000000 s.*off scale/s);
});

test("a steady drift is drawn whole", () => {
  expect(heightsOf(residualFigures(rows((i) => i ** 3))[0].svg.source)).toHaveLength(30);
});

test.each([
  ["all zero", rows(() => 0)],
  ["one row", rows(() => 3).slice(0, 1)],
  ["hostile text", rows((i) => i, { file: HOSTILE, book: HOSTILE })],
])("figures of %s are well-formed, with units on their axes", (_, residuals) => {
  const figures = residualFigures(residuals).map(({ svg }) => svg.source);
  expect(figures.map((source) => XMLValidator.validate(source))).toEqual([true, true]);
  expect(figures).toEqual([
    expect.stringContaining("computed (s)"),
    expect.stringContaining("computed (km)"),
  ]);
  expect(figures.join()).not.toMatch(/NaN|Infinity|<script|\p{Cc}(?<!\n)/u);
});

test("CSV keeps text as text, and negative numbers as numbers", () => {
  const [row] = Papa.parse(residualsCsv(rows(() => -1.5, { book: HOSTILE })), { header: true }).data;
  expect(row).toMatchObject({ book: `'${HOSTILE}`, dt_s: "-1.5", dh_km: "" });
});

test("the terminal plot tells fitted from predicted", () => {
  const lines = terminalPlot(rows((i) => (i < 20 ? 0 : 5))).split("\n");
  expect([lines[1], lines[9]]).toEqual([
    expect.stringMatching(/^ +5 \|[ +]+$/),
    expect.stringMatching(/^ +0 \|[o.]+$/),
  ]);
});
