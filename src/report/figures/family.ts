import { largest, smallest } from "../../astro/statistics.js";
import type { Exploration } from "../../explore/explore.js";
import type { Valley } from "../../explore/valley.js";
import { QUANTITIES, type QuantityName } from "../../orbit/parameters.js";
import { rounded } from "../format.js";
import { calendarOf } from "./calendar.js";
import { drawChart, type Series } from "./chart.js";
import { contours } from "./contours.js";
import { residualExtent, residualPoints } from "./residuals.js";
import type { Figure } from "./svg.js";

const ends = (values: number[]): [number, number] => [values[0], values[values.length - 1]];

function axisLabel(name: QuantityName): string {
  const { label, unit } = QUANTITIES[name];
  return `${label}${unit && ` (${unit})`}`;
}

/** The map of the time rms, and that of the height rms if heights were observed. */
export function mapFigures({ map, mapAxes }: Exploration): Figure[] {
  if (!map || !mapAxes) return [];
  const { names, x: xs, y: ys, origin, solutions } = mapAxes;
  const [x, y] = [xs, ys].map((grid, k) => {
    const label = axisLabel(names[k]).replace(/^the /, "");
    const half = (grid[1] - grid[0]) / 2;
    return {
      label: label[0].toUpperCase() + label.slice(1),
      extent: [grid[0] - half, ends(grid)[1] + half] as const,
    };
  });
  const marks = solutions
    .map((place, k) => ({ ...place, tip: `Family ${k}` }))
    .map((point) =>
      point.x >= x.extent[0] && point.x <= x.extent[1] && point.y >= y.extent[0] && point.y <= y.extent[1]
        ? [point]
        : [],
    );
  const kinds = [
    ["time", "timeRmsS", "s"],
    ["height", "heightRmsKm", "km"],
  ] as const;
  return kinds
    .filter(([, key]) => map.some((node) => node[key] !== null))
    .map(([what, key, unit]) =>
      drawChart({
        name: `map-${what}`,
        title: `${origin.name ? `${origin.name}: r` : "R"}esiduals in ${what}, for elements of ${origin.epoch.slice(0, 10)}`,
        x,
        y,
        series: [
          { label: "best", colour: "orange", shape: "disc", points: marks[0] },
          { label: "others", colour: "orange", shape: "ring", points: marks.slice(1).flat() },
        ],
        background: contours({ x: xs, y: ys, values: map.map((node) => node[key]), label: "rms", unit }),
        exact: true,
      }),
    );
}

export function valleyFigure({ members }: Exploration, valley: Valley): Figure {
  const points = members.flatMap(({ offset, family, deltaAKm, direction, timeRmsS }, index) =>
    family === 0 && (direction ?? 1) === 1
      ? [{ x: offset, y: deltaAKm, tip: `Member ${index + 1}: time rms ${rounded(timeRmsS)} s` }]
      : [],
  );
  return drawChart({
    name: "valley",
    title: "The valley of good fits",
    x: { label: `Change in ${axisLabel(valley.parameter)}`, extent: ends(valley.offsets) },
    y: { label: "Change in a (km)", extent: ends(valley.deltaAKm) },
    series: [{ label: "members", colour: "orange", shape: "disc", points }],
    background: contours({
      x: valley.offsets,
      y: valley.deltaAKm,
      values: valley.timeRmsS.flat(),
      label: "time rms",
      unit: "s",
    }),
    exact: true,
  });
}

/** The member that a figure shows first: the one that was moved least. */
export const centralMember = ({ members }: Pick<Exploration, "members">): number =>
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
