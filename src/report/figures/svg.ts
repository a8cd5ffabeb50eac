import { sum } from "../../astro/statistics.js";
import { markup, type Content, type Markup } from "../markup.js";

/** Okabe and Ito's colour-blind-safe set. A page restyles each by its name for dark mode. */
const COLOURS = {
  blue: "#0072b2",
  orange: "#d55e00",
  green: "#009e73",
  grey: "#8a8a8a",
  ink: "#1a1a1a",
} as const;
export type Colour = keyof typeof COLOURS;

export const WIDTH = 680;
export const BAND_OPACITY = 0.22;

export interface Figure {
  /** The file name, without ".svg". */
  readonly name: string;
  readonly title: string;
  readonly svg: Markup;
}

/** Coordinates to a tenth of a pixel. */
export const px = (value: number): number => Math.round(value * 10) / 10;

/** A figure that stands alone on white paper. */
export function figure(name: string, title: string, height: number, body: Content): Figure {
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img" aria-label="${title}" font-family="Helvetica, Arial, sans-serif" font-size="13" color="${COLOURS.ink}" fill="currentColor">
<rect class="paper" width="${WIDTH}" height="${height}" fill="#fff"/>
<text class="heading" x="8" y="22" font-size="15" font-weight="bold">${title.length > 80 ? `${title.slice(0, 77)}...` : title}</text>
${body}</svg>`;
  return { name, title, svg };
}

export type Shape = "disc" | "ring" | "cross" | "line" | "band" | "event" | "up" | "down";

/** One point, in the colour of the group round it. Its tip shows on hover. */
export function mark(shape: Shape, x: number, y: number, tip?: string, radius = 3): Markup {
  const title = tip && markup`<title>${tip}</title>`;
  const at = `M${px(x)} ${px(y)}`;
  switch (shape) {
    case "disc":
      return markup`<circle cx="${px(x)}" cy="${px(y)}" r="${radius}" fill="currentColor">${title}</circle>`;
    case "ring":
      return markup`<circle cx="${px(x)}" cy="${px(y)}" r="${radius}" fill="none" stroke="currentColor" stroke-width="1.4" pointer-events="all">${title}</circle>`;
    case "cross":
      return markup`<path d="${at}m-4 -4l8 8m0 -8l-8 8" stroke="currentColor" stroke-width="2" pointer-events="bounding-box">${title}</path>`;
    case "line":
      return markup`<path d="${at}m-7 0h14" stroke="currentColor" stroke-width="2"/>`;
    case "band":
      return markup`<path d="${at}m-7 -6h14v12h-14z" fill="currentColor" fill-opacity="${BAND_OPACITY}"/>`;
    case "event":
      return markup`<path d="${at}m0 -5l4 5l-4 5l-4 -5z" fill="currentColor">${title}</path>`;
    default:
      return markup`<path d="${at}${shape === "up" ? "l5 9h-10z" : "l5 -9h-10z"}" fill="currentColor">${title}</path>`;
  }
}

export const coloured = (colour: Colour, body: Content): Markup =>
  markup`<g class="${colour}" color="${COLOURS[colour]}">${body}</g>\n`;

export interface LegendEntry {
  readonly label: string;
  readonly shape: Shape;
  readonly colour: Colour;
}

/** Entries are spaced for the larger type that a phone uses. Where that leaves too little room, all shrink. */
export function legend(entries: readonly LegendEntry[], left: number): Markup[] {
  const widthOf = ({ label }: LegendEntry): number => 34 + 9.5 * label.length;
  const fullWidth = sum(entries.map(widthOf));
  let x = Math.max(8, Math.min(left, WIDTH - fullWidth));
  const shrink = Math.min(1, (WIDTH - x) / fullWidth);
  const size = shrink < 1 && markup` font-size="${px(Math.min(13, 19 * shrink))}"`;
  return entries.map(({ label, shape, colour }) => {
    const start = x;
    x += shrink * widthOf({ label, shape, colour });
    return markup`${coloured(colour, mark(shape, start + 6, shape === "up" ? 38 : 43))}<text x="${start + 18}" y="48"${size}>${label}</text>`;
  });
}
