import { parseUtc } from "../../astro/time.js";
import type { Model } from "../../orbit/model.js";
import type { Lifetime } from "../../predict/lifetime/lifetime.js";
import { fixed, percent } from "../format.js";
import { drawChart } from "./chart.js";
import type { Figure } from "./svg.js";

/** Perigee height with its band, and the chance of re-entry. */
export function lifetimeFigures(result: Lifetime, { earthRadiusKm }: Model): Figure[] {
  const { evolution, perigeeBand, reenteredBy, samples } = result;
  const epoch = evolution[0].time;
  const own = evolution.map((row) => ({ x: parseUtc(row.time), y: row.perigeeRadiusKm - earthRadiusKm }));
  const heights = (samples > 0 ? perigeeBand : []).map((row) => ({
    x: parseUtc(row.time),
    low: row.lowRadiusKm - earthRadiusKm,
    high: row.highRadiusKm - earthRadiusKm,
  }));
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
      x: { label: "Date (UTC)", dates: true },
      y: { label: "Perigee height (km)" },
      bands: [{ label: "95% of the samples still up", colour: "blue", spans: heights }],
      series: [{ label: "the nominal orbit", colour: "blue", shape: "line", points: own }],
    }),
    drawChart({
      name: "reentry-probability",
      title: "The chance of having come down",
      x: { label: `Years from ${epoch.slice(0, 10)}` },
      y: { label: "Probability (%)", extent: [0, 100] },
      bands: [
        {
          label: "95% confidence interval",
          colour: "blue",
          spans: samples > 0 ? [{ x: 0, low: 0, high: 0 }, ...odds] : [],
        },
      ],
      series: [{ colour: "blue", shape: "disc", joined: true, points: [{ x: 0, y: 0 }, ...marks] }],
    }),
  ];
}
