import { scaleLinear, type ScaleLinear } from "d3-scale";
import { largest, smallest } from "../../astro/statistics.js";
import { markup, type Content, type Markup } from "../markup.js";
import {
  coloured,
  figure,
  legend,
  mark,
  px,
  WIDTH,
  type Colour,
  type Figure,
  type LegendEntry,
  type Shape,
} from "./svg.js";

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly tip?: string;
}

export interface Series {
  /** Its name in the legend, if it is to have one. */
  readonly label?: string;
  readonly colour: Colour;
  readonly shape: Shape;
  readonly points: readonly Point[];
  /** Whether a line runs through the marks. */
  readonly joined?: boolean;
  /** For a slider: the series shows only while this member is chosen. */
  readonly member?: { readonly index: number; readonly shown: boolean };
}

export interface Axis {
  readonly label: string;
  /** The data's own range unless given. Points beyond it are drawn as arrows at the edge. */
  readonly extent?: readonly [number, number];
  readonly whole?: boolean;
}

export type Scale = ScaleLinear<number, number>;

export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Drawn under the series. With `exact`, the axes fit the extents with no margin. */
  readonly background?: (x: Scale, y: Scale) => Content;
  readonly exact?: boolean;
  readonly note?: string;
}

const HEIGHT = 370;
export const FRAME = { left: 92, right: WIDTH - 20, top: 62, bottom: HEIGHT - 56 };

function scaleFor(axis: Axis, values: number[], range: [number, number], margin: number): Scale {
  const [low, high] = axis.extent ?? (values.length > 0 ? [smallest(values), largest(values)] : [0, 1]);
  const pad = high > low ? (high - low) * margin : Math.abs(high) / 10 || 1;
  return scaleLinear([low - pad, high + pad], range);
}

function ticksOf(scale: Scale, axis: Axis, count: number): { at: number; text: string }[] {
  const ticks = scale.ticks(count).filter((value) => !axis.whole || Number.isInteger(value));
  const size = largest(ticks.map(Math.abs));
  const format = scale.tickFormat(count, size < 1e-3 || size >= 1e7 ? "~e" : "f");
  return ticks.map((value) => ({
    at: px(scale(value)),
    text: value === 0 ? "0" : axis.whole ? String(value) : format(value),
  }));
}

function axes(chart: Chart, x: Scale, y: Scale): Markup {
  const { left, right, top, bottom } = FRAME;
  const [xTicks, yTicks] = [ticksOf(x, chart.x, 6), ticksOf(y, chart.y, 5)];
  const zero = yTicks.find(({ text }) => text === "0");
  return markup`<g fill="none" stroke="currentColor">
${!chart.exact && markup`<path stroke-opacity=".12" d="${yTicks.map(({ at }) => `M${left} ${at}H${right}`)}"/>`}
${!chart.exact && zero && markup`<path stroke-opacity=".5" d="M${left} ${zero.at}H${right}"/>`}
<path d="M${left} ${top}V${bottom}H${right}${xTicks.map(({ at }) => `M${at} ${bottom}v5`)}${yTicks.map(({ at }) => `M${left} ${at}h-5`)}"/></g>
<g text-anchor="middle">${xTicks.map(({ at, text }) => markup`<text x="${at}" y="${bottom + 22}">${text}</text>`)}
<text x="${(left + right) / 2}" y="${HEIGHT - 10}">${chart.x.label}</text>
<text transform="translate(18 ${(top + bottom) / 2}) rotate(-90)">${chart.y.label}</text></g>
<g text-anchor="end">${yTicks.map(({ at, text }) => markup`<text x="${left - 8}" y="${at}" dy=".35em">${text}</text>`)}</g>\n`;
}

function drawSeries({ colour, shape, points, joined, member }: Series, x: Scale, y: Scale): Markup {
  const placed = points.map((point) => {
    const height = y(point.y);
    const offScale: Shape | null =
      height < FRAME.top - 0.5 ? "up" : height > FRAME.bottom + 0.5 ? "down" : null;
    return {
      x: x(point.x),
      y: Math.max(FRAME.top, Math.min(FRAME.bottom, height)),
      tip: point.tip,
      offScale,
    };
  });
  const path = placed
    .filter(({ offScale }) => !offScale)
    .map((point) => `${px(point.x)} ${px(point.y)}`)
    .join("L");
  const line =
    (joined || shape === "line") &&
    path &&
    markup`<path d="M${path}" fill="none" stroke="currentColor" stroke-width="${shape === "line" ? 1.4 : 1}" stroke-linejoin="round"/>`;
  const radius = points.length > 300 ? 1.8 : 3;
  const marks =
    shape !== "line" &&
    placed.map((point) => mark(point.offScale ?? shape, point.x, point.y, point.tip, radius));
  const body = coloured(colour, [line, marks]);
  return member
    ? markup`<g data-member="${member.index}" display="${member.shown ? "inline" : "none"}">${body}</g>`
    : body;
}

export function drawChart(chart: Chart): Figure {
  const points = chart.series.flatMap((series) => series.points);
  const x = scaleFor(
    chart.x,
    points.map((point) => point.x),
    [FRAME.left, FRAME.right],
    chart.exact ? 0 : 0.02,
  );
  const y = scaleFor(
    chart.y,
    points.map((point) => point.y),
    [FRAME.bottom, FRAME.top],
    chart.exact ? 0 : 0.08,
  );
  const entries = chart.series.flatMap(({ label, shape, colour, points: own }): LegendEntry[] =>
    label && own.length > 0 ? [{ label, shape, colour }] : [],
  );
  const [low, high] = y.domain();
  if (!chart.exact && points.some((point) => point.y < low || point.y > high))
    entries.push({ label: "off scale", shape: "up", colour: "grey" });
  const empty =
    points.length === 0 &&
    markup`<text x="${WIDTH / 2}" y="${HEIGHT / 2 - 30}" text-anchor="middle">Nothing of this kind was observed.</text>`;
  const note =
    chart.note &&
    markup`<text class="note" x="${FRAME.right}" y="48" text-anchor="end" font-size="11" opacity=".75">${chart.note}</text>`;
  return figure(chart.name, chart.title, HEIGHT, [
    chart.background?.(x, y),
    axes(chart, x, y),
    chart.series.map((series) => drawSeries(series, x, y)),
    legend(entries, FRAME.left),
    note,
    empty,
  ]);
}
