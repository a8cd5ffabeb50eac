// The paper's Figures 7 and 8.
import { groupBy, largest, smallest } from "../../astro/statistics.js";
import type { Residual } from "../../measure/residual-report.js";
import type { Manoeuvre } from "../../orbit/history.js";
import { clockTime, duration, rounded } from "../format.js";
import { markup, type Content } from "../markup.js";
import { sourceOf } from "../tables.js";
import { calendarOf } from "./calendar.js";
import {
  drawChart,
  FRAME,
  type Band,
  type Span,
  type Chart,
  type Point,
  type Scale,
  type Series,
} from "./chart.js";
import { robustExtent } from "./extent.js";
import { manoeuvreEvents } from "./manoeuvres.js";
import { px, type Figure } from "./svg.js";

type Key = "dtS" | "dhKm";

const STYLES = {
  fitted: { colour: "blue", shape: "disc" },
  predicted: { colour: "orange", shape: "ring" },
  rejected: { colour: "ink", shape: "cross" },
} as const;

export function residualPoints(residuals: readonly Residual[], key: Key): Point[] {
  return residuals.flatMap((row) => {
    const y = row[key];
    const where = [
      row.time && `${clockTime(row.time)} UTC`,
      row.book && `book ${row.book}`,
      row.file && sourceOf(row),
    ]
      .filter(Boolean)
      .join(", ");
    const sigma =
      key === "dtS" && row.sigmaS !== undefined ? ` with a sigma of ${rounded(row.sigmaS)} s` : "";
    return y === null
      ? []
      : [
          {
            x: row.orbit,
            y,
            tip: `Orbit ${row.orbit}: ${rounded(y)} ${key === "dtS" ? "s" : "km"}, ${row.role}${sigma}. ${where}`,
          },
        ];
  });
}

/** The rows that set a figure's scales. Rejected ones do so only where they are most of the story. */
function rolesToShow(residuals: readonly Residual[]): Residual["role"][] {
  const rejected = residuals.filter((row) => row.role === "rejected").length;
  return rejected > residuals.length / 2 ? ["fitted", "predicted", "rejected"] : ["fitted", "predicted"];
}

export function residualExtent(residuals: readonly Residual[], key: Key): [number, number] {
  const sides = rolesToShow(residuals).map((role) =>
    residuals.flatMap((row) => (row.role === role ? (row[key] ?? []) : [])),
  );
  const ends = [0, ...sides.flatMap(robustExtent)];
  return [smallest(ends), largest(ends)];
}

/** Every other book is shaded, and each is numbered where there is room. */
function bookBands(residuals: readonly Residual[], x: Scale): Content {
  const books = [
    ...groupBy(
      residuals.filter((row) => row.book !== undefined),
      (row) => `${row.file} ${row.book}`,
    ).values(),
  ];
  let freeFrom = 0;
  return (books.length < 2 ? [] : books).map((rows, k) => {
    const orbits = rows.map((row) => row.orbit);
    const [from, to] = [
      Math.max(FRAME.left, x(smallest(orbits) - 0.5)),
      Math.min(FRAME.right, x(largest(orbits) + 0.5)),
    ];
    const label = String(rows[0].book).slice(0, 8);
    const hasRoom = (from + to) / 2 - 4 * label.length > freeFrom;
    if (hasRoom) freeFrom = (from + to) / 2 + 4 * label.length;
    return [
      k % 2 === 0 &&
        markup`<rect x="${px(from)}" y="${FRAME.top}" width="${px(to - from)}" height="${FRAME.bottom - FRAME.top}" opacity=".07"/>`,
      hasRoom &&
        markup`<text class="note" x="${px((from + to) / 2)}" y="${FRAME.top + 11}" text-anchor="middle" font-size="10" opacity=".75">${label}</text>`,
    ];
  });
}

/** Two sigmas either side of zero, over each stretch of predictions. */
function sigmaBands(residuals: readonly Residual[]): Band[] {
  const stretches: Span[][] = [[]];
  for (const { orbit, role, sigmaS } of residuals.toSorted((a, b) => a.orbit - b.orbit)) {
    const spans = stretches[stretches.length - 1];
    if (sigmaS !== undefined) spans.push({ x: orbit, low: -2 * sigmaS, high: 2 * sigmaS });
    else if (role === "fitted" && spans.length > 0) stretches.push([]);
  }
  // The band may fill the figure, so its label says how wide it gets.
  const label = `±2σ, to ${duration(largest(stretches.flat().map(({ high }) => high)))}`;
  return stretches.map((spans, k) => ({ label: k === 0 ? label : undefined, colour: "orange", spans }));
}

/** A band far wider than the residuals runs off the figure, and does not flatten them. */
const MOST_BAND_TO_RESIDUALS = 4;

function timeExtent(residuals: readonly Residual[]): [number, number] {
  const [low, high] = residualExtent(residuals, "dtS");
  const bandS = 2 * largest([0, ...residuals.map((row) => row.sigmaS ?? 0)]);
  const reachS = Math.min(bandS, MOST_BAND_TO_RESIDUALS * Math.max(-low, high));
  return [Math.min(low, -reachS), Math.max(high, reachS)];
}

export interface ResidualFigureOptions {
  /** For the end of the titles. */
  readonly caption?: string;
  /** For the end of the file names. */
  readonly suffix?: string;
  readonly manoeuvres?: readonly Manoeuvre[];
}

/** The time and the height figures. */
export function residualFigures(
  residuals: readonly Residual[],
  { caption = "", suffix = "", manoeuvres = [] }: ResidualFigureOptions = {},
): [Figure, Figure] {
  const seriesOf = (key: Key): Series[] =>
    Object.entries(STYLES).map(([role, style]) => ({
      label: role,
      ...style,
      points: residualPoints(
        residuals.filter((row) => row.role === role),
        key,
      ),
    }));
  const roles = rolesToShow(residuals);
  const rulersOf = (key: Key): Pick<Chart, "x" | "calendar" | "events"> => ({
    x: { label: "Orbit number", whole: true },
    calendar: calendarOf(residuals.filter((row) => row[key] !== null && roles.includes(row.role))),
    // A manoeuvre follows the perigee whose number it has.
    events: manoeuvreEvents(manoeuvres, ({ orbit }) => orbit + 0.5),
  });
  const hasBooks = new Set(residuals.map((row) => row.book)).size > 1;
  return [
    drawChart({
      name: `residuals-time${suffix}`,
      title: `Residuals in time of perigee passage${caption}`,
      ...rulersOf("dtS"),
      y: { label: "Observed − computed (s)", extent: timeExtent(residuals) },
      bands: sigmaBands(residuals),
      series: seriesOf("dtS"),
    }),
    drawChart({
      name: `residuals-height${suffix}`,
      title: `Residuals in perigee height${caption}`,
      ...rulersOf("dhKm"),
      y: { label: "Observed − computed (km)", extent: residualExtent(residuals, "dhKm") },
      series: seriesOf("dhKm"),
      background: (scale) => bookBands(residuals, scale),
      note: hasBooks ? "bands and numbers: books" : undefined,
    }),
  ];
}
