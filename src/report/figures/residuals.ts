// The paper's Figures 7 and 8.
import { groupBy, largest, smallest } from "../../astro/statistics.js";
import type { Fit } from "../../fit/fit.js";
import type { Residual, ResidualReport } from "../../measure/residual-report.js";
import type { Manoeuvre } from "../../orbit/history.js";
import { clockTime, duration, rounded } from "../format.js";
import { manoeuvresOf } from "../manoeuvres.js";
import { markup, type Content } from "../markup.js";
import { sourceOf } from "../tables.js";
import { calendarOf } from "./calendar.js";
import { drawChart, FRAME, type Band, type Point, type Scale, type Series, type Span } from "./chart.js";
import { robustExtent } from "./extent.js";
import { manoeuvreEvents } from "./manoeuvres.js";
import { px, type Figure } from "./svg.js";

type Key = "dtS" | "dhKm" | "directionDeg";

const KINDS = {
  dtS: { name: "time", what: "time of perigee passage", unit: "s", sigma: "sigmaS" },
  dhKm: { name: "height", what: "perigee height", unit: "km", sigma: "sigmaHeightKm" },
  directionDeg: { name: "direction", what: "direction of perigee", unit: "deg", sigma: null },
} as const;

function sigmaOf(row: Residual, key: Key): number | undefined {
  const { sigma } = KINDS[key];
  return sigma ? row[sigma] : undefined;
}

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
    const { unit } = KINDS[key];
    const sigma =
      sigmaOf(row, key) === undefined ? "" : ` with a sigma of ${rounded(sigmaOf(row, key))} ${unit}`;
    return y === null
      ? []
      : [
          {
            x: row.orbit,
            y,
            tip: `Orbit ${row.orbit}: ${rounded(y)} ${unit}, ${row.role}${sigma}. ${where}`,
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
function sigmaBands(residuals: readonly Residual[], key: Key): Band[] {
  const stretches: Span[][] = [[]];
  for (const row of residuals.toSorted((a, b) => a.orbit - b.orbit)) {
    const [spans, sigma, { orbit, role }] = [stretches[stretches.length - 1], sigmaOf(row, key), row];
    if (sigma !== undefined) spans.push({ x: orbit, low: -2 * sigma, high: 2 * sigma });
    else if (role === "fitted" && spans.length > 0) stretches.push([]);
  }
  // The band may fill the figure, so its label says how wide it gets.
  const widest = largest(stretches.flat().map(({ high }) => high));
  const label = `±2σ, to ${key === "dtS" ? duration(widest) : `${rounded(widest, 2)} km`}`;
  return stretches.map((spans, k) => ({ label: k === 0 ? label : undefined, colour: "orange", spans }));
}

/** A band far wider than the residuals runs off the figure, and does not flatten them. */
const MOST_BAND_TO_RESIDUALS = 4;

function extentWithBand(residuals: readonly Residual[], key: Key): [number, number] {
  const [low, high] = residualExtent(residuals, key);
  const band = 2 * largest([0, ...residuals.map((row) => sigmaOf(row, key) ?? 0)]);
  const reach = Math.min(band, MOST_BAND_TO_RESIDUALS * Math.max(-low, high));
  return [Math.min(low, -reach), Math.max(high, reach)];
}

/** What the user may choose. */
export interface FigureOptions {
  /** To start each title with, in place of the object's name. */
  readonly title?: string;
  /** The lowest and highest residual in time to show, in seconds; then, if given, those in height, in km. */
  readonly yRange?: readonly number[];
}

export interface ResidualFigureOptions extends FigureOptions {
  /** For the end of the titles. */
  readonly caption?: string;
  /** For the end of the file names. */
  readonly suffix?: string;
  readonly manoeuvres?: readonly Manoeuvre[];
  readonly areInnovations?: boolean;
  /** In place of the source's own numbers, for a plot whose controls count that way. */
  readonly isNumberedFromEpoch?: boolean;
}

function residualFigure(counted: readonly Residual[], key: Key, options: ResidualFigureOptions): Figure {
  const { title, yRange, caption = "", suffix = "", manoeuvres = [], areInnovations } = options;
  const numbered = counted.find((row) => row.sourceOrbit !== undefined);
  const shift = numbered && !options.isNumberedFromEpoch ? Number(numbered.sourceOrbit) - numbered.orbit : 0;
  const residuals = counted.map((row) => ({ ...row, orbit: row.orbit + shift }));
  const { name, what, unit } = KINDS[key];
  const kind = areInnovations ? "Innovations" : "Residuals";
  const [low, high] = yRange?.slice(2 * Object.keys(KINDS).indexOf(key)) ?? [];
  const roles = rolesToShow(residuals);
  const showsBooks = key === "dhKm" && new Set(residuals.map((row) => row.book)).size > 1;
  return drawChart({
    name: `${kind.toLowerCase()}-${name}${suffix}`,
    title: `${title ? `${title}: ${kind.toLowerCase()}` : kind} in ${what}${caption}`,
    x: { label: "Orbit number", whole: true },
    calendar: calendarOf(residuals.filter((row) => row[key] !== null && roles.includes(row.role))),
    // A manoeuvre follows the perigee whose number it has.
    events: manoeuvreEvents(manoeuvres, ({ orbit }) => orbit + shift + 0.5),
    y: {
      label: `${key === "directionDeg" ? "Angle from computed" : "Observed − computed"} (${unit})`,
      extent: high === undefined ? extentWithBand(residuals, key) : [low, high],
    },
    bands: sigmaBands(residuals, key),
    series: Object.entries(STYLES).map(([role, style]): Series => ({
      label: role,
      ...style,
      points: residualPoints(
        residuals.filter((row) => row.role === role),
        key,
      ),
    })),
    background: showsBooks ? (scale) => bookBands(residuals, scale) : undefined,
    note: showsBooks ? "bands and numbers: books" : undefined,
  });
}

/** Predictions this many times wider than the fit would flatten it, so it gets a figure of its own. */
const FLATTENS = 4;

/** The time and the height figures; then those of the fitted arc alone, and of directions, where there is need. */
export function residualFigures(
  residuals: readonly Residual[],
  options: ResidualFigureOptions = {},
): Figure[] {
  const { caption = "", suffix = "" } = options;
  const arc = residuals.filter((row) => row.role !== "predicted");
  const width = (rows: readonly Residual[], key: Key): number =>
    extentWithBand(rows, key).reduce((low, high) => high - low);
  const keys = ["dtS", "dhKm"] as const;
  const arcOptions = {
    ...options,
    yRange: undefined,
    caption: `${caption}, fitted arc`,
    suffix: `${suffix}-fitted`,
  };
  return [
    ...keys.map((key) => residualFigure(residuals, key, options)),
    ...keys
      .filter((key) => width(arc, key) > 0 && width(residuals, key) > FLATTENS * width(arc, key))
      .map((key) => residualFigure(arc, key, arcOptions)),
    ...(residuals.some((row) => row.directionDeg !== null)
      ? [residualFigure(residuals, "directionDeg", options)]
      : []),
  ];
}

export const reportFigures = (report: ResidualReport, options: ResidualFigureOptions): Figure[] =>
  residualFigures(report.residuals, {
    title: report.orbit.name,
    manoeuvres: manoeuvresOf(report),
    ...options,
  });

export const innovationsIn = (fit: Fit): Residual[] =>
  fit.residualsBefore.filter((row) => row.role !== "predicted");

export const innovationFigures = (fit: Fit, { title = fit.orbit.name }: FigureOptions): Figure[] =>
  residualFigures(innovationsIn(fit), { title, areInnovations: true, manoeuvres: manoeuvresOf(fit) });
