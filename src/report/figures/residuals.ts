// The paper's Figures 7 and 8.
import { groupBy, largest, smallest } from "../../astro/statistics.js";
import type { Residual } from "../../compare/residuals.js";
import { clockTime, rounded } from "../format.js";
import { markup, type Content } from "../markup.js";
import { sourceOf } from "../tables.js";
import { drawChart, FRAME, type Point, type Scale, type Series } from "./chart.js";
import { robustExtent } from "./extent.js";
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
    return y === null
      ? []
      : [
          {
            x: row.orbit,
            y,
            tip: `Orbit ${row.orbit}: ${rounded(y)} ${key === "dtS" ? "s" : "km"}, ${row.role}. ${where}`,
          },
        ];
  });
}

export function residualExtent(residuals: readonly Residual[], key: Key): [number, number] {
  const sides = (["fitted", "predicted"] as const).map((role) =>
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

/** The time and the height figures. `suffix` goes on the file names, `caption` on the titles. */
export function residualFigures(residuals: readonly Residual[], caption = "", suffix = ""): [Figure, Figure] {
  const seriesOf = (key: Key): Series[] =>
    Object.entries(STYLES).map(([role, style]) => ({
      label: role,
      ...style,
      points: residualPoints(
        residuals.filter((row) => row.role === role),
        key,
      ),
    }));
  const x = { label: "Orbit number", whole: true };
  const hasBooks = new Set(residuals.map((row) => row.book)).size > 1;
  return [
    drawChart({
      name: `residuals-time${suffix}`,
      title: `Residuals in time of perigee passage${caption}`,
      x,
      y: { label: "Observed − computed (s)", extent: residualExtent(residuals, "dtS") },
      series: seriesOf("dtS"),
    }),
    drawChart({
      name: `residuals-height${suffix}`,
      title: `Residuals in perigee height${caption}`,
      x,
      y: { label: "Observed − computed (km)", extent: residualExtent(residuals, "dhKm") },
      series: seriesOf("dhKm"),
      background: (scale) => bookBands(residuals, scale),
      note: hasBooks ? "bands and numbers: books" : undefined,
    }),
  ];
}
