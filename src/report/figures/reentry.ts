// When the satellite comes down, how it falls, and where.
import type { Topology } from "topojson-specification";
import { DAY_S } from "../../astro/constants.js";
import { groupBy, largest, present, smallest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { clockTime } from "../format.js";
import { drawChart } from "./chart.js";
import { reentryMap } from "./reentry-map.js";
import type { Figure } from "./svg.js";

const BINS = 30;

function timesFigure({ reentry, points, samples, altitudeKm }: ReentryPrediction): Figure | null {
  if (!reentry || points.length === 0) return null;
  const times = points.map((point) => parseUtc(point.time));
  const [ownTtS, earliestTtS] = [parseUtc(reentry.time), parseUtc(reentry.earliest)];
  const latestTtS = reentry.latest ? parseUtc(reentry.latest) : largest(times);
  const marginS = Math.max(1, (latestTtS - earliestTtS) / 15);
  const [fromTtS, binS] = [earliestTtS - marginS, (latestTtS - earliestTtS + 2 * marginS) / BINS];
  // Dates tell nothing within a day or two, so a narrow window is drawn from the best estimate.
  const [unitS, unit] =
    BINS * binS > 4 * DAY_S ? [0, ""] : BINS * binS > 3 * 3600 ? [3600, "Hours"] : [60, "Minutes"];
  const place = (ttS: number): number => (unitS ? (ttS - ownTtS) / unitS : ttS);
  const counts = groupBy(times, (ttS) => Math.floor((ttS - fromTtS) / binS));
  const outline = Array.from({ length: BINS }, (_, k) =>
    [k, k + 1].map((edge) => ({
      x: place(fromTtS + edge * binS),
      y: (100 * (counts.get(k)?.length ?? 0)) / samples,
    })),
  ).flat();
  const top = largest(outline.map(({ y }) => y));
  return drawChart({
    name: "reentry-times",
    title: `When the satellite descends through ${altitudeKm} km`,
    x: unitS
      ? { label: `${unit} from ${clockTime(reentry.time).slice(0, 16)} UTC` }
      : { label: "UTC", dates: true },
    y: { label: "Share of the samples (%)", extent: [0, top] },
    series: [{ label: "samples", colour: "orange", shape: "line", points: outline }],
    bands: [
      {
        label: "95% window",
        colour: "blue",
        spans: [earliestTtS, latestTtS].map((ttS) => ({ x: place(ttS), low: 0, high: 2 * top })),
      },
    ],
    events: { label: "best estimate", marks: [{ x: place(ownTtS) }] },
  });
}

function fallFigure({ fall }: ReentryPrediction, which: "apogee" | "perigee"): Figure | null {
  if (fall.length < 2) return null;
  const rows = fall.map((row) => ({ x: parseUtc(row.time), heightsKm: row[`${which}Km`] }));
  return drawChart({
    name: `reentry-${which}`,
    title: `The height of ${which}`,
    x: { label: "UTC", dates: true },
    y: {
      label: "Above the equatorial radius (km)",
      extent: [smallest(rows.map((row) => row.heightsKm[0])), largest(rows.map((row) => row.heightsKm[2]))],
    },
    series: [
      {
        label: "median",
        colour: "blue",
        shape: "line",
        points: rows.map(({ x, heightsKm }) => ({ x, y: heightsKm[1] })),
      },
    ],
    bands: [
      {
        label: "95% of the samples still up",
        colour: "blue",
        spans: rows.map(({ x, heightsKm: [low, , high] }) => ({ x, low, high })),
      },
    ],
  });
}

/** `coastlines` is world-atlas's land-110m.json. The map comes last, and always. */
export function reentryFigures(prediction: ReentryPrediction, coastlines: Topology): Figure[] {
  return present([
    timesFigure(prediction),
    fallFigure(prediction, "apogee"),
    fallFigure(prediction, "perigee"),
    reentryMap(prediction, coastlines),
  ]);
}
