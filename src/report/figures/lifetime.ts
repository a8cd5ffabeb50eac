import { YEAR_S } from "../../astro/constants.js";
import { largest, smallest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { Model } from "../../orbit/model.js";
import type { Lifetime } from "../../predict/lifetime.js";
import { fixed, percent } from "../format.js";
import { markup, type Markup } from "../markup.js";
import { drawChart, type Scale } from "./chart.js";
import { coloured, px, type Figure } from "./svg.js";

interface Span {
  readonly x: number;
  readonly low: number;
  readonly high: number;
}

function band(spans: readonly Span[]): (x: Scale, y: Scale) => Markup {
  return (x, y) => {
    const edge = (side: "low" | "high"): string[] =>
      spans.map((span) => `${px(x(span.x))} ${px(y(span[side]))}`);
    const outline = [...edge("high"), ...edge("low").reverse()].join("L");
    return coloured(
      "blue",
      spans.length > 0 && markup`<path d="M${outline}Z" fill="currentColor" fill-opacity=".22"/>`,
    );
  };
}

/** Perigee height with its band, and the chance of re-entry. */
export function lifetimeFigures(result: Lifetime, { earthRadiusKm }: Model): Figure[] {
  const { evolution, perigeeBand, reenteredBy, samples } = result;
  const epoch = evolution[0].time;
  const epochTtS = parseUtc(epoch);
  const yearsOf = (time: string): number => (parseUtc(time) - epochTtS) / YEAR_S;
  const label = `Years from ${epoch.slice(0, 10)}`;
  const own = evolution.map((row) => ({ x: yearsOf(row.time), y: row.perigeeRadiusKm - earthRadiusKm }));
  const heights = (samples > 0 ? perigeeBand : []).map((row) => ({
    x: yearsOf(row.time),
    low: row.lowRadiusKm - earthRadiusKm,
    high: row.highRadiusKm - earthRadiusKm,
  }));
  const allKm = [...own.map(({ y }) => y), ...heights.flatMap(({ low, high }) => [low, high])];
  const odds = reenteredBy.map(({ years, low, high }) => ({ x: years, low: 100 * low, high: 100 * high }));
  const marks = reenteredBy.map(({ time, years, probability, low, high }) => ({
    x: years,
    y: 100 * probability,
    tip: `By ${time.slice(0, 10)}: ${percent(probability)} (${fixed(100 * low, 1)} to ${fixed(100 * high, 1)}%)`,
  }));
  return [
    drawChart({
      name: "perigee-height",
      title: "Perigee height",
      x: { label, extent: [0, largest([...own, ...heights].map(({ x }) => x))] },
      y: { label: "Perigee height (km)", extent: [smallest(allKm), largest(allKm)] },
      background: band(heights),
      series: [{ label: "the orbit itself", colour: "blue", shape: "line", points: own }],
      ...(samples > 0 && { note: "Shaded: 95% of the samples still up" }),
    }),
    drawChart({
      name: "reentry-probability",
      title: "The chance of having come down",
      x: { label },
      y: { label: "Probability (%)", extent: [0, 100] },
      background: band([{ x: 0, low: 0, high: 0 }, ...odds]),
      series: [{ colour: "blue", shape: "disc", joined: true, points: [{ x: 0, y: 0 }, ...marks] }],
      ...(samples > 0 && { note: `Shaded: 95% confidence interval, from ${samples} samples` }),
    }),
  ];
}
