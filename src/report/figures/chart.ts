import { scaleLinear, type ScaleLinear } from "d3-scale";
import { DAY_S } from "../../astro/constants.js";
import { largest, smallest } from "../../astro/statistics.js";
import { markup, type Content, type Markup } from "../markup.js";
import { dateTicks } from "./date-ticks.js";
import { heldBetween, pathThrough, thinEdge, thinLine, thinMarks, type Place } from "./outline.js";
import {
  BAND_OPACITY,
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

export interface Span {
  readonly x: number;
  readonly low: number;
  readonly high: number;
}

/** A shaded range, in order of x. It is cut off at the frame. */
export interface Band {
  readonly label?: string;
  readonly colour: Colour;
  readonly spans: readonly Span[];
}

/** Things that happened at a value of x, each drawn as an upright line. */
export interface Events {
  readonly label: string;
  readonly marks: readonly Omit<Point, "y">[];
}

export interface Axis {
  readonly label: string;
  /** The data's own range unless given. Points beyond it are drawn as arrows at the edge. */
  readonly extent?: readonly [number, number];
  readonly whole?: boolean;
  /** For an axis of things: the tick at 1, at 2, and so on. */
  readonly names?: readonly string[];
  /** Whether the values are instants, as `parseUtc` gives them. The ticks are then UTC dates. */
  readonly dates?: boolean;
}

export type Scale = ScaleLinear<number, number>;

export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly bands?: readonly Band[];
  readonly events?: Events;
  /** The instants at some values of x, both rising. They give a second ruler, of dates, under the first. */
  readonly calendar?: readonly { readonly x: number; readonly ttS: number }[];
  /** Drawn under the series. With `exact`, the axes fit the extents with no margin. */
  readonly background?: (x: Scale, y: Scale) => Content;
  readonly exact?: boolean;
  readonly note?: string;
}

const HEIGHT = 370;
const CALENDAR_HEIGHT = 40;
export const FRAME = { left: 92, right: WIDTH - 20, top: 62, bottom: HEIGHT - 56 };

function scaleFor(axis: Axis, values: number[], range: [number, number], margin: number): Scale {
  const [low, high] = axis.extent ?? (values.length > 0 ? [smallest(values), largest(values)] : [0, 1]);
  const pad = high > low ? (high - low) * margin : axis.dates ? DAY_S : Math.abs(high) / 10 || 1;
  return scaleLinear([low - pad, high + pad], range);
}

interface Tick {
  readonly at: number;
  readonly text: string;
}

function ticksOf(scale: Scale, axis: Axis, count: number): Tick[] {
  const [low, high] = scale.domain();
  if (axis.dates) return dateTicks(low, high).map(({ ttS, text }) => ({ at: px(scale(ttS)), text }));
  if (axis.names) {
    const stride = Math.ceil(axis.names.length / 12);
    return axis.names.flatMap((text, k) => (k % stride ? [] : { at: px(scale(k + 1)), text }));
  }
  const ticks = scale.ticks(count).filter((value) => !axis.whole || Number.isInteger(value));
  const size = largest(ticks.map(Math.abs));
  const format = scale.tickFormat(count, size < 1e-3 || size >= 1e7 ? "~e" : "f");
  return ticks.map((value) => ({
    at: px(scale(value)),
    text: value === 0 ? "0" : axis.whole ? String(value) : format(value),
  }));
}

/** A label near the right edge moves in, so that a phone's larger type is not cut off. */
const labelsAt = (ticks: readonly Tick[], y: number): Markup[] =>
  ticks.map(
    ({ at, text }) => markup`<text x="${Math.min(at, WIDTH - 5 * text.length)}" y="${y}">${text}</text>`,
  );

function calendarRuler(calendar: NonNullable<Chart["calendar"]>, x: Scale): Markup {
  const instants = calendar.map(({ ttS }) => ttS);
  const place = scaleLinear(
    instants,
    calendar.map((entry) => x(entry.x)),
  );
  const ticks: Tick[] = [];
  for (const { ttS, text } of dateTicks(instants[0], instants[instants.length - 1])) {
    // The dates may be crowded into a part of the axis.
    const at = px(place(ttS));
    if (at - (ticks.at(-1)?.at ?? -Infinity) > 10 * text.length) ticks.push({ at, text });
  }
  const y = HEIGHT + 6;
  return markup`<path fill="none" stroke="currentColor" d="M${FRAME.left} ${y}H${FRAME.right}${ticks.map(({ at }) => `M${at} ${y}v5`)}"/>
<g text-anchor="middle">${labelsAt(ticks, y + 22)}</g><text x="8" y="${y}" dy=".35em">UTC</text>\n`;
}

function axes(chart: Chart, x: Scale, y: Scale): Markup {
  const { left, right, top, bottom } = FRAME;
  const [xTicks, yTicks] = [ticksOf(x, chart.x, 6), ticksOf(y, chart.y, 5)];
  const zero = yTicks.find(({ text }) => text === "0");
  return markup`<g fill="none" stroke="currentColor">
${!chart.exact && markup`<path stroke-opacity=".12" d="${yTicks.map(({ at }) => `M${left} ${at}H${right}`)}"/>`}
${!chart.exact && zero && markup`<path stroke-opacity=".5" d="M${left} ${zero.at}H${right}"/>`}
<path d="M${left} ${top}V${bottom}H${right}${xTicks.map(({ at }) => `M${at} ${bottom}v5`)}${yTicks.map(({ at }) => `M${left} ${at}h-5`)}"/></g>
<g text-anchor="middle">${labelsAt(xTicks, bottom + 22)}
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
  const path =
    (joined || shape === "line") && pathThrough(thinLine(placed.filter(({ offScale }) => !offScale)));
  const line =
    path &&
    markup`<path d="M${path}" fill="none" stroke="currentColor" stroke-width="${shape === "line" ? 1.4 : 1}" stroke-linejoin="round"/>`;
  const radius = points.length > 300 ? 1.8 : 3;
  const marks =
    shape !== "line" &&
    thinMarks(placed, 2 * radius).map((point) =>
      mark(point.offScale ?? shape, point.x, point.y, point.tip, radius),
    );
  const body = coloured(colour, [line, marks]);
  return member
    ? markup`<g data-member="${member.index}" display="${member.shown ? "inline" : "none"}">${body}</g>`
    : body;
}

function drawBand({ colour, spans }: Band, x: Scale, y: Scale): Markup {
  // A single span still needs some width to be seen.
  const shifts = spans.length === 1 ? [-4, 4] : [0];
  const edge = (side: "low" | "high"): Place[] => {
    const places = spans.flatMap((span) => shifts.map((by) => ({ x: x(span.x) + by, y: y(span[side]) })));
    return heldBetween(thinEdge(places, side === "low" ? largest : smallest), FRAME.top, FRAME.bottom);
  };
  const outline = pathThrough([...edge("high"), ...edge("low").reverse()]);
  return coloured(
    colour,
    markup`<path d="M${outline}Z" fill="currentColor" fill-opacity="${BAND_OPACITY}"/>`,
  );
}

function drawEvents(marks: Events["marks"], x: Scale): Markup {
  const lines = marks.map((event) => `M${px(x(event.x))} ${FRAME.top}V${FRAME.bottom}`);
  // Many lines are fainter, so as not to hide the data.
  const opacity = marks.length > 20 ? 0.3 : 0.8;
  return coloured("green", [
    markup`<path d="${lines}" stroke="currentColor" stroke-opacity="${opacity}" stroke-dasharray="4 3"/>`,
    marks.map((event) => mark("event", x(event.x), FRAME.top - 3, event.tip)),
  ]);
}

export function drawChart(chart: Chart): Figure {
  const points = chart.series.flatMap((series) => series.points);
  const bands = (chart.bands ?? []).filter((band) => band.spans.length > 0);
  const spans = bands.flatMap((band) => band.spans);
  const x = scaleFor(
    chart.x,
    [...points, ...spans].map((point) => point.x),
    [FRAME.left, FRAME.right],
    chart.exact ? 0 : 0.02,
  );
  const y = scaleFor(
    chart.y,
    [...points.map((point) => point.y), ...spans.flatMap((span) => [span.low, span.high])],
    [FRAME.bottom, FRAME.top],
    chart.exact ? 0 : 0.08,
  );
  const entries = chart.series.flatMap(({ label, shape, colour, points: own }): LegendEntry[] =>
    label && own.length > 0 ? [{ label, shape, colour }] : [],
  );
  for (const { label, colour } of bands) if (label) entries.push({ label, shape: "band", colour });
  const [first, last] = x.domain();
  const events = chart.events?.marks.filter((event) => event.x >= first && event.x <= last) ?? [];
  if (chart.events && events.length > 0)
    entries.push({ label: chart.events.label, shape: "event", colour: "green" });
  const calendar = chart.calendar && chart.calendar.length > 1 && calendarRuler(chart.calendar, x);
  const [low, high] = y.domain();
  if (!chart.exact && points.some((point) => point.y < low || point.y > high))
    entries.push({ label: "off scale", shape: "up", colour: "grey" });
  const empty =
    points.length + spans.length === 0 &&
    !chart.background &&
    markup`<text x="${WIDTH / 2}" y="${HEIGHT / 2 - 30}" text-anchor="middle">Nothing of this kind was observed.</text>`;
  const note =
    chart.note &&
    markup`<text class="note" x="${FRAME.right}" y="48" text-anchor="end" font-size="11" opacity=".75">${chart.note}</text>`;
  return figure(chart.name, chart.title, HEIGHT + (calendar ? CALENDAR_HEIGHT : 0), [
    chart.background?.(x, y),
    bands.map((band) => drawBand(band, x, y)),
    events.length > 0 && drawEvents(events, x),
    axes(chart, x, y),
    calendar,
    chart.series.map((series) => drawSeries(series, x, y)),
    legend(entries, FRAME.left),
    note,
    empty,
  ]);
}
