import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { drawChart, FRAME } from "../../src/report/figures/chart.js";
import { dateTicks } from "../../src/report/figures/date-ticks.js";
import { forceFigures } from "../../src/report/figures/forces.js";
import { heldBetween } from "../../src/report/figures/outline.js";
import { residualFigures } from "../../src/report/figures/residuals.js";

const START = parseUtc("2020-01-01");
const dayOf = (days) => formatUtc(START + 86400 * days);
const bandsOf = ({ svg }) =>
  Array.from(svg.source.matchAll(/<path d="M([^"]+)Z" fill="currentColor" fill-opacity/g), ([, path]) =>
    path.split("L").map((place) => place.split(" ").map(Number)),
  );
const marksOf = ({ svg }) =>
  Array.from(svg.source.matchAll(/<circle cx="([^"]+)" cy="([^"]+)"[^>]*><title>/g), ([, x, y]) => [+x, +y]);
const residuals = (count, rowOf) =>
  Array.from({ length: count }, (_, k) => ({
    orbit: k,
    time: dayOf(k),
    dtS: 0,
    dhKm: 0,
    role: "fitted",
    ...rowOf(k),
  }));
const history = (count, rowOf = () => ({})) => ({
  manoeuvres: [],
  perigees: Array.from({ length: count }, (_, k) => ({
    orbit: k,
    time: dayOf(k),
    periodS: 86400 + Math.sin(k),
    srpM2Kg: 0.01,
    dragM2Kg: 0.02,
    sigmas: [1, 0.1, 0.001, 0.02],
    ...rowOf(k),
  })),
});

test.each([
  [
    "2016-12-31T22:30:00Z",
    "2017-01-01T02:10:00Z",
    ["12-31 23:00", "01-01 00:00", "01-01 01:00", "01-01 02:00"],
  ],
  ["2020-02-27T12:00:00Z", "2020-03-02T01:00:00Z", ["2020-02-28", "2020-02-29", "2020-03-01", "2020-03-02"]],
  ["2021-11-20", "2022-11-01", ["2022-01", "2022-03", "2022-05", "2022-07", "2022-09", "2022-11"]],
  ["1983-06-16", "2012-01-01", ["1985", "1990", "1995", "2000", "2005", "2010"]],
])("the ticks from %s to %s are on round dates", (from, to, texts) => {
  const ticks = dateTicks(parseUtc(from), parseUtc(to));
  expect(ticks.map(({ text }) => text)).toEqual(texts);
  for (const { ttS, text } of ticks) expect(formatUtc(ttS).replace("T", " ")).toContain(text);
});

test("a line that leaves the frame keeps its slope up to the edge", () => {
  const line = [
    { x: 0, y: 0 },
    { x: 10, y: 100 },
  ];
  expect(heldBetween(line, 20, 50).map(({ x, y }) => [x, y])).toEqual([
    [0, 20],
    [2, 20],
    [5, 50],
    [10, 50],
  ]);
});

test("a prediction that is two sigmas out lies on the band's edge", () => {
  const [figure] = residualFigures(
    residuals(20, (k) => (k < 10 ? {} : { role: "predicted", sigmaS: k, dtS: 2 * k })),
  );
  const [band] = bandsOf(figure);
  expect(band.slice(0, 10)).toEqual(marksOf(figure).slice(10));
});

test("the band is broken by the fitted arc, and a far wider one does not flatten the residuals", () => {
  const [figure] = residualFigures(
    residuals(30, (k) => (k >= 10 && k < 20 ? {} : { role: "predicted", sigmaS: 1e6, dtS: k - 15 })),
  );
  expect(bandsOf(figure)).toHaveLength(2);
  expect(new Set(bandsOf(figure).flatMap((band) => band.map(([, y]) => y)))).toEqual(
    new Set([FRAME.top, FRAME.bottom]),
  );
  expect(marksOf(figure)[10][1] - marksOf(figure).at(-1)[1]).toBeGreaterThan(20);
});

test("a date lies under its orbit though the period changes, and a manoeuvre between its perigees", () => {
  // Orbit 60 is on 1 March, and from then on an orbit takes two days: 1 July is orbit 121.
  const rows = residuals(130, (k) => ({ time: dayOf(k + Math.max(0, k - 60)) }));
  const manoeuvres = [{ orbit: 60, time: dayOf(60), periodChangeS: 86400, deltaVMS: 150 }];
  const [figure] = residualFigures(rows, { manoeuvres });
  const xOf = (pattern) => Number(pattern.exec(figure.svg.source)[1]);
  const marks = marksOf(figure);
  expect(xOf(/x="([\d.]+)" y="\d+">2020-03</)).toBeCloseTo(marks[60][0], 0);
  expect(xOf(/x="([\d.]+)" y="\d+">2020-07</)).toBeCloseTo(marks[121][0], 0);
  expect(xOf(/d="M([\d.]+) [^>]*><title>Manoeuvre about 2020-03-01.*86400 s longer/)).toBeCloseTo(
    (marks[60][0] + marks[61][0]) / 2,
    0,
  );
});

test("drag is drawn only if it was measured, and solar pressure only if it was fitted", () => {
  const names = (sigmas) => forceFigures(history(5, () => ({ sigmas }))).map(({ name }) => name);
  expect(names([1, 1, 0.001, 0.001])).toEqual(["solar-pressure", "drag", "period"]);
  expect(names([1, 1, 0.001, 0.014])).toEqual(["solar-pressure", "period"]);
  expect(names([1, 1, 0, 0])).toEqual(["period"]);
});

test.each([1, 2, 4000, 40_000])("the figures of a history of %i rows are well-formed and small", (count) => {
  for (const { svg } of forceFigures(history(count))) {
    expect(XMLValidator.validate(svg.source)).toBe(true);
    expect(svg.source).not.toMatch(/NaN|Infinity|undefined/);
    expect(svg.source.length).toBeLessThan(40_000);
  }
});

test("thinning a long line keeps its one spike", () => {
  const points = Array.from({ length: 20_000 }, (_, x) => ({ x, y: x === 7777 ? 1 : 0 }));
  const axis = { label: "" };
  const { svg } = drawChart({
    name: "",
    title: "",
    x: axis,
    y: axis,
    exact: true,
    series: [{ colour: "blue", shape: "line", points }],
  });
  expect(svg.source).toMatch(new RegExp(`L[\\d.]+ ${FRAME.top}L`));
});

test("a failed fit's figure shows the rows that it rejected, and all their dates", () => {
  const [figure] = residualFigures(residuals(900, (k) => (k < 5 ? {} : { role: "rejected", dtS: k * k })));
  expect(figure.svg.source).not.toContain("off scale");
  expect(figure.svg.source).toMatch(/>2020-07<.*>2022-01</);
});
