// The residuals of raw tracking against time, and the family of orbits that it allows.
import { groupBy, largest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { Exploration } from "../../explore/explore.js";
import type { Member } from "../../explore/member.js";
import type { TrackingResidual } from "../../measure/tracking-report.js";
import { clockTime, rounded } from "../format.js";
import { drawChart, type Point, type Series } from "./chart.js";
import type { FigureOptions } from "./residuals.js";
import type { Figure } from "./svg.js";

const PLOTS = [
  ["along-track", "alongTrackArcsec", "RA and Dec, along the track", "arcsec"],
  ["across-track", "acrossTrackArcsec", "RA and Dec, across the track", "arcsec"],
  ["azimuth", "dAzDeg", "azimuth", "deg"],
  ["elevation", "dElDeg", "elevation", "deg"],
  ["range", "dRangeKm", "range", "m"],
  ["range-rate", "dRangeRateKmS", "range rate", "m/s"],
] as const;

/** The busiest stations each have a style. The rest share the last. */
const STYLES: readonly Pick<Series, "colour" | "shape">[] = [
  { colour: "blue", shape: "disc" },
  { colour: "orange", shape: "disc" },
  { colour: "green", shape: "disc" },
  { colour: "ink", shape: "ring" },
  { colour: "blue", shape: "ring" },
  { colour: "grey", shape: "ring" },
];

export function trackingFigures(all: readonly TrackingResidual[], { title }: FigureOptions = {}): Figure[] {
  const stations = [...groupBy(all, ({ station }) => station)]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([name]) => name);
  const named = stations.length > STYLES.length ? stations.slice(0, STYLES.length - 1) : stations;
  const lastFitted = all.some(({ role }) => role === "predicted")
    ? all.findLast(({ role }) => role === "fitted")
    : undefined;
  return PLOTS.flatMap(([name, key, what, unit]) => {
    const rows = all.filter((row) => row[key] != null);
    if (rows.length === 0) return [];
    const pointOf = (row: TrackingResidual): Point => {
      const y = Number(row[key]) * (unit.startsWith("m") ? 1000 : 1);
      return {
        x: parseUtc(row.time),
        y,
        tip: `${row.station}, ${clockTime(row.time)}: ${rounded(y)} ${unit}, ${row.role}`,
      };
    };
    const kept = rows.filter(({ role }) => role !== "rejected");
    const reach = largest((kept.length > 0 ? kept : rows).map((row) => Math.abs(pointOf(row).y)));
    const series = STYLES.map((style, k): Series => ({
      ...style,
      label: named[k] ?? "others",
      points: kept
        .filter(({ station }) =>
          k < named.length ? station === named[k] : k === named.length && !named.includes(station),
        )
        .map(pointOf),
    }));
    return drawChart({
      name: `tracking-${name}`,
      title: `${title ? `${title}: r` : "R"}esiduals in ${what}`,
      x: { label: "UTC", dates: true },
      y: { label: `Observed − computed (${unit})`, extent: [-reach, reach] },
      series: [
        ...series,
        {
          label: "rejected",
          colour: "grey",
          shape: "cross",
          points: rows.filter(({ role }) => role === "rejected").map(pointOf),
        },
      ],
      events: lastFitted && { label: "end of fit", marks: [{ x: parseUtc(lastFitted.time) }] },
    });
  });
}

/** Within one sigma, in two dimensions. */
const CLOSE_COST = 2.3;

export function rangingFigures({ members, rangedFrom }: Exploration): Figure[] {
  const chart = (
    name: string,
    title: string,
    labels: readonly string[],
    placeOf: (member: Member) => number[],
  ): Figure => {
    const points = (isWanted: (cost: number, k: number) => boolean): Point[] =>
      members.flatMap((member, k) => {
        const [[x, y], cost] = [placeOf(member), Number(member.ranging?.chiSquaredExcess)];
        return isWanted(cost, k) ? { x, y, tip: `Member ${k + 1}, of family ${member.family}` } : [];
      });
    return drawChart({
      name,
      title,
      x: { label: labels[0] },
      y: { label: labels[1] },
      series: [
        {
          label: "within 3 sigmas",
          colour: "grey",
          shape: "ring",
          points: points((cost) => cost > CLOSE_COST),
        },
        {
          label: "within 1 sigma",
          colour: "blue",
          shape: "disc",
          points: points((cost) => cost <= CLOSE_COST),
        },
        { label: "best", colour: "orange", shape: "cross", points: points((_, k) => k === 0) },
      ],
    });
  };
  return [
    chart(
      "range-rate",
      `The orbits that fit, from ${rangedFrom?.station} at ${clockTime(String(rangedFrom?.time))} UTC`,
      ["Range (km)", "Range rate (km/s)"],
      ({ ranging }) => [Number(ranging?.rangeKm), Number(ranging?.rangeRateKmS)],
    ),
    chart(
      "a-e",
      "The sizes and shapes of the orbits that fit",
      ["Semimajor axis (km)", "Eccentricity"],
      ({ orbit }) => [orbit.elements.aKm, orbit.elements.e],
    ),
  ];
}
