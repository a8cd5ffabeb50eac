import { present } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { Survey, SurveyedObject } from "../../predict/survey/survey-result.js";
import { fixed } from "../format.js";
import { markup } from "../markup.js";
import { labelOf, reentriesOf, wasSurveyed, windowInWords } from "../survey-summary.js";
import { drawChart, type Point, type Series } from "./chart.js";
import { coloured, px, type Figure } from "./svg.js";

/** The usual bound of low orbit. Higher perigees would squeeze the ones that matter into a line. */
const LOW_PERIGEE_KM = 2000;

type LastSet = NonNullable<SurveyedObject["lastSet"]>;

function populationSeries(
  rows: readonly SurveyedObject[],
  placeOf: (set: LastSet) => { x: number; y: number },
): Series[] {
  const pointsOf = (test: (row: SurveyedObject) => unknown): Point[] =>
    rows.filter(test).flatMap((row) => {
      const { lastSet, reentry } = row;
      if (!lastSet) return [];
      const heights = `${fixed(lastSet.perigeeHeightKm, 0)} by ${fixed(lastSet.apogeeHeightKm, 0)} km`;
      return {
        ...placeOf(lastSet),
        tip: `${labelOf(row)}: ${heights}${reentry ? `, down ${windowInWords(reentry)}` : ""}`,
      };
    });
  return [
    {
      label: "stays up",
      colour: "blue",
      shape: "disc",
      points: pointsOf((row) => !row.reentry && row.probability !== null),
    },
    {
      label: "no forecast",
      colour: "grey",
      shape: "cross",
      points: pointsOf((row) => row.probability === null),
    },
    { label: "comes down", colour: "orange", shape: "ring", points: pointsOf((row) => row.reentry) },
  ];
}

export function populationFigures({ objects }: Survey): Figure[] {
  const surveyed = objects.filter(wasSurveyed);
  const low = surveyed.filter(({ lastSet }) => lastSet && lastSet.perigeeHeightKm < LOW_PERIGEE_KM);
  return present([
    surveyed.length > 0
      ? drawChart({
          name: "population",
          title: "The population, at each object's last element set",
          x: { label: "inclination, degrees" },
          y: { label: "eccentricity" },
          series: populationSeries(surveyed, ({ iDeg, e }) => ({ x: iDeg, y: e })),
        })
      : null,
    low.length > 0
      ? drawChart({
          name: "low-perigees",
          title: "Those with a perigee below 2,000 km",
          x: { label: "eccentricity" },
          y: { label: "perigee height, km" },
          series: populationSeries(low, ({ e, perigeeHeightKm }) => ({ x: e, y: perigeeHeightKm })),
        })
      : null,
  ]);
}

/** Each coming re-entry on its own level, with its window as a bar that is cut off at the survey's dates. */
export function windowsFigure(result: Survey): Figure | null {
  const { coming } = reentriesOf(result);
  if (coming.length === 0) return null;
  const extent = [parseUtc(result.lastEpoch), parseUtc(result.until)] as const;
  const within = (time: string | null): number =>
    Math.max(extent[0], Math.min(extent[1], time ? parseUtc(time) : Infinity));
  const pointsOf = (isRough: boolean): Point[] =>
    coming.flatMap((row, k) =>
      row.rough === isRough
        ? { x: parseUtc(row.reentry.time), y: k + 1, tip: `${labelOf(row)}: ${windowInWords(row.reentry)}` }
        : [],
    );
  return drawChart({
    name: "reentries",
    title: "The coming re-entries, with their 95% windows",
    x: { label: "UTC", dates: true, extent },
    y: {
      label: "object",
      names: coming.map(({ object }) => object.slice(0, 6)),
      extent: [0.8, coming.length + 0.2],
    },
    series: [
      { label: "from a fit", colour: "blue", shape: "disc", points: pointsOf(false) },
      { label: "rough", colour: "orange", shape: "ring", points: pointsOf(true) },
    ],
    background: (x, y) =>
      coming.map(({ rough, reentry: { earliest, latest } }, k) =>
        coloured(
          rough ? "orange" : "blue",
          markup`<path d="M${px(x(within(earliest)))} ${px(y(k + 1))}H${px(x(within(latest)))}" stroke="currentColor" stroke-width="3" stroke-opacity=".4"/>`,
        ),
      ),
  });
}
