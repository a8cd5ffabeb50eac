import { largest, smallest } from "../../astro/statistics.js";
import type { Spread } from "../../explore/spread.js";
import { calendarOf } from "./calendar.js";
import { drawChart, type Series } from "./chart.js";
import type { Figure } from "./svg.js";

/** How the members, which agree in the arc, part beyond it. */
export function spreadFigure({ series, lastFittedOrbit }: Spread): Figure {
  const lines = (series[0]?.offsetsS ?? []).map((_, member): Series => ({
    label: member === 0 ? "members" : undefined,
    colour: "blue",
    shape: series.length > 1 ? "line" : "disc",
    points: series.map(({ orbit, offsetsS }) => ({ x: orbit, y: offsetsS[member] })),
  }));
  const spans = series.map(({ orbit, offsetsS }) => ({
    x: orbit,
    low: smallest(offsetsS),
    high: largest(offsetsS),
  }));
  return drawChart({
    name: "spread",
    title: "How the members' predictions spread",
    x: { label: "Orbit number", whole: true },
    y: { label: "Perigee time − members' mean (s)" },
    series: lines,
    bands: [{ label: "their range", colour: "blue", spans }],
    events: { label: "end of the arc", marks: [{ x: lastFittedOrbit }] },
    calendar: calendarOf(series),
  });
}
