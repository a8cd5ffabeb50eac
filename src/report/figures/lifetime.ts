import { parseUtc } from "../../astro/time.js";
import type { Model } from "../../orbit/model.js";
import type { DisposalBurn } from "../../predict/lifetime/disposal.js";
import type { EvolutionRow, Lifetime } from "../../predict/lifetime/lifetime.js";
import { fixed, percent } from "../format.js";
import { drawChart, type Point } from "./chart.js";
import type { Figure } from "./svg.js";

/** Perigee height with its band, and the chance of re-entry. */
export function lifetimeFigures(result: Lifetime, { earthRadiusKm }: Model): Figure[] {
  const { evolution, perigeeBand, reenteredBy, samples } = result;
  const epoch = evolution[0].time;
  const pointsOf = (rows: readonly EvolutionRow[] = []): Point[] =>
    rows.map((row) => ({ x: parseUtc(row.time), y: row.perigeeRadiusKm - earthRadiusKm }));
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
      series: [
        {
          label: "with no burn",
          colour: "grey",
          shape: "line",
          points: pointsOf(result.evolutionWithoutBurns),
        },
        {
          label: result.evolutionWithoutBurns ? "with the burn" : "the nominal orbit",
          colour: "blue",
          shape: "line",
          points: pointsOf(evolution),
        },
      ],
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
    ...disposalFigures(result),
  ];
}

function disposalFigures({ burn, burnCosts = [] }: Lifetime): Figure[] {
  if (!burn) return [];
  const pointOf = ({ time, deltaVMS }: DisposalBurn): Point => ({
    x: parseUtc(time),
    y: Math.abs(deltaVMS),
    tip: `${deltaVMS} m/s on ${time.slice(0, 10)}`,
  });
  const at = (apsis: string): Point[] => burnCosts.filter((cost) => cost.apsis === apsis).map(pointOf);
  return [
    drawChart({
      name: "disposal-cost",
      title: "The cost of disposal, by the date of the burn",
      x: { label: "Date of the burn (UTC)", dates: true },
      y: { label: "Delta-v (m/s)" },
      series: [
        { label: "at apogee, roughly", colour: "blue", shape: "disc", joined: true, points: at("apogee") },
        { label: "at perigee", colour: "green", shape: "ring", points: at("perigee") },
        { label: "chosen, by samples", colour: "orange", shape: "cross", points: [pointOf(burn)] },
      ],
    }),
  ];
}
