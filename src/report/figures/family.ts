import { scaleLinear } from "d3-scale";
import { largest, smallest } from "../../astro/statistics.js";
import type { Exploration } from "../../explore/explore.js";
import type { Valley } from "../../explore/valley.js";
import { QUANTITIES } from "../../orbit/parameters.js";
import { rounded } from "../format.js";
import { markup, type Content } from "../markup.js";
import { calendarOf } from "./calendar.js";
import { drawChart, FRAME, type Scale, type Series } from "./chart.js";
import { residualExtent, residualPoints } from "./residuals.js";
import { px, type Figure } from "./svg.js";

/** One hue from light to dark, which reads in grey and for every kind of colour vision. */
const SHADES = ["#ffffff", "#deebf7", "#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#084594"];

function shading({ offsets, deltaAKm, timeRmsS }: Valley, x: Scale, y: Scale): Content {
  const all = timeRmsS.flat().map((value) => Math.max(value, 1e-3));
  const [low, high] = [smallest(all), largest(all)];
  const level = scaleLinear([Math.log(low), Math.log(high) + 1e-9], [0, SHADES.length]);
  const edges = (values: number[], scale: Scale): number[] =>
    [values[0], ...values.slice(1).map((value, i) => (value + values[i]) / 2), values[values.length - 1]].map(
      (value) => px(scale(value)),
    );
  const [xs, ys] = [edges(offsets, x), edges(deltaAKm, y)];
  const paths = SHADES.map(() => "");
  timeRmsS.forEach((row, j) => {
    const shades = row.map((value) => Math.floor(level(Math.log(Math.max(value, low)))));
    for (let from = 0, i = 1; i <= row.length; i++) {
      if (shades[i] === shades[from]) continue;
      paths[shades[from]] += `M${xs[from]} ${ys[j]}H${xs[i]}V${ys[j + 1]}H${xs[from]}z`;
      from = i;
    }
  });
  const keyLeft = FRAME.right - 70 - 16 * SHADES.length;
  return markup`<g shape-rendering="crispEdges">${paths.map((path, k) => path && markup`<path fill="${SHADES[k]}" d="${path}"/>`)}
${SHADES.map((shade, k) => markup`<rect x="${keyLeft + 16 * k}" y="36" width="16" height="14" fill="${shade}"/>`)}
<rect x="${keyLeft}" y="36" width="${16 * SHADES.length}" height="14" fill="none" stroke="currentColor" stroke-opacity=".4"/></g>
<text x="${keyLeft - 6}" y="48" text-anchor="end">time rms ${rounded(low, 2)} s</text><text x="${FRAME.right - 64}" y="48">${rounded(high, 2)} s</text>`;
}

export function valleyFigure({ members }: Exploration, valley: Valley): Figure {
  const { label, unit } = QUANTITIES[valley.parameter];
  const ends = (values: number[]): [number, number] => [values[0], values[values.length - 1]];
  const points = members.flatMap(({ offset, deltaAKm, direction, timeRmsS }, index) =>
    (direction ?? 1) === 1
      ? [{ x: offset, y: deltaAKm, tip: `Member ${index + 1}: time rms ${rounded(timeRmsS)} s` }]
      : [],
  );
  return drawChart({
    name: "valley",
    title: "The valley of good fits",
    x: { label: `Change in ${label}${unit && ` (${unit})`}`, extent: ends(valley.offsets) },
    y: { label: "Change in a (km)", extent: ends(valley.deltaAKm) },
    series: [{ label: "members", colour: "orange", shape: "disc", points }],
    background: (x, y) => shading(valley, x, y),
    exact: true,
  });
}

/** The member that a figure shows first: the one that was moved least. */
export const centralMember = ({ members }: Exploration): number =>
  members.reduce(
    (best, member, i) => (Math.abs(member.offset) < Math.abs(members[best].offset) ? i : best),
    0,
  );

/** All members in grey, and one picked out. With `slider`, each can be picked out in turn. */
export function membersFigure(exploration: Exploration, slider: boolean): Figure {
  const central = centralMember(exploration);
  const kept = exploration.members.map(({ residuals }) => residuals.filter((row) => row.role !== "rejected"));
  const extents = kept.flatMap((rows) => residualExtent(rows, "dtS"));
  const lines = kept.map((rows, i): Series => ({
    label: i === 0 ? "all members" : undefined,
    colour: "grey",
    shape: "line",
    points: residualPoints(rows, "dtS"),
  }));
  const picked = kept.flatMap((rows, index): Series[] => {
    const shown = index === central;
    const label = shown ? (slider ? "chosen member" : `member ${index + 1}`) : undefined;
    return shown || slider
      ? [
          {
            label,
            colour: "blue",
            shape: "disc",
            joined: true,
            points: residualPoints(rows, "dtS"),
            member: slider ? { index, shown } : undefined,
          },
        ]
      : [];
  });
  return drawChart({
    name: "members-time",
    title: "The members' residuals in time of perigee passage",
    x: { label: "Orbit number", whole: true },
    y: { label: "Observed − computed (s)", extent: [smallest(extents), largest(extents)] },
    series: [...lines, ...picked],
    calendar: calendarOf(kept[central].filter((row) => row.dtS !== null)),
  });
}
