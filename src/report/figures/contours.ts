// Filled contours of a positive quantity, at equal ratios, with their key.
import { contours as contourGenerator } from "d3-contour";
import { largest, smallest } from "../../astro/statistics.js";
import { rounded } from "../format.js";
import { markup, type Content } from "../markup.js";
import { FRAME, type Scale } from "./chart.js";
import { px } from "./svg.js";

export interface Field {
  /** Evenly spaced. The values run through `x` for each of `y`; a null is left grey. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly (number | null)[];
  readonly label: string;
  readonly unit: string;
}

/** One hue from light to dark, which reads in grey and for every kind of colour vision. */
const SHADES = ["#ffffff", "#deebf7", "#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#084594"];
const MISSING = "#b5b5b5";

export const contours =
  ({ x: xs, y: ys, values, label, unit }: Field) =>
  (x: Scale, y: Scale): Content => {
    const logs = values.map((value) => (value === null ? NaN : Math.log(Math.max(value, 1e-3))));
    const [low, high] = [smallest, largest].map((extreme) => extreme(logs.filter(Number.isFinite)));
    // In the generator's coordinates a node lies at the middle of its cell.
    const place = (grid: readonly number[], scale: Scale, at: number): number => {
      const [from, to] = scale.domain();
      return px(scale(Math.min(to, Math.max(from, grid[0] + (at - 0.5) * (grid[1] - grid[0])))));
    };
    const generator = contourGenerator().size([xs.length, ys.length]);
    const path = (field: number[], level: number): string =>
      generator
        .contour(field, level)
        .coordinates.flat()
        .map((ring) => `M${ring.map(([i, j]) => `${place(xs, x, i)} ${place(ys, y, j)}`).join("L")}z`)
        .join("");
    const filled = logs.map((value) => (Number.isNaN(value) ? high : value));
    const keyLeft = FRAME.right - 80 - 16 * SHADES.length;
    return markup`<g fill-rule="evenodd">${SHADES.map((shade, k) => markup`<path fill="${shade}" d="${path(filled, low + ((high - low) * k) / SHADES.length)}"/>`)}
${
  values.includes(null) &&
  markup`<path fill="${MISSING}" d="${path(
    values.map((value) => Number(value === null)),
    0.5,
  )}"><title>No orbit lasts here</title></path>`
}
${SHADES.map((shade, k) => markup`<rect x="${keyLeft + 16 * k}" y="36" width="16" height="14" fill="${shade}"/>`)}
<rect x="${keyLeft}" y="36" width="${16 * SHADES.length}" height="14" fill="none" stroke="currentColor" stroke-opacity=".4"/></g>
<text x="${keyLeft - 6}" y="48" text-anchor="end">${label} ${rounded(Math.exp(low), 2)} ${unit}</text><text x="${FRAME.right - 74}" y="48">${rounded(Math.exp(high), 2)} ${unit}</text>`;
  };
