// The files that --out writes for `launch`.
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { parseUtc } from "../../astro/time.js";
import type { Orbit } from "../../orbit/orbit.js";
import type { LaunchCell, LaunchMap } from "../../predict/launch/launch.js";
import { drawChart } from "../figures/chart.js";
import { contours } from "../figures/contours.js";
import type { Figure } from "../figures/svg.js";
import { plural } from "../format.js";
import { hourTable, launchVerdict } from "../launch-summary.js";
import { epochInWords } from "../pages/fit.js";
import { figureBlock, page, paragraph, section, tableBlock, type Provenance } from "../pages/page.js";
import { elementTable } from "../tables.js";
import { csvOf } from "../writers/csv.js";
import { figureFiles, type Files } from "./files.js";

function launchFigures({ cells, hoursPerDay, years }: LaunchMap): Figure[] {
  const days = cells.length / hoursPerDay;
  const xs = Array.from({ length: days }, (_, k) => parseUtc(cells[k * hoursPerDay].injection));
  const ys = cells.slice(0, hoursPerDay).map(({ injection }) => (parseUtc(injection) - xs[0]) / 3600);
  // A single day or hour still needs a width.
  const [x, y] = [xs.length > 1 ? xs : [xs[0], xs[0] + DAY_S], ys.length > 1 ? ys : [0, 1]];
  const chart = (
    name: string,
    title: string,
    label: string,
    unit: string,
    valueOf: (cell: LaunchCell) => number,
  ): Figure =>
    drawChart({
      name,
      title,
      x: { label: "Day of injection", dates: true, extent: [x[0], x[x.length - 1]] },
      y: { label: "Hour of injection (UTC)", extent: [0, y[y.length - 1]] },
      series: [],
      background: contours({
        x,
        y,
        label,
        unit,
        values: y.flatMap((_, j) =>
          x.map((_, i) => valueOf(cells[Math.min(i, days - 1) * hoursPerDay + Math.min(j, hoursPerDay - 1)])),
        ),
      }),
      exact: true,
    });
  return [
    chart(
      "launch-lifetime",
      `Lifetime, up to ${plural(years, "year")}`,
      "lifetime",
      "years",
      ({ lifetimeDays }) => Math.max(0.1, lifetimeDays === null ? years : (lifetimeDays * DAY_S) / YEAR_S),
    ),
    chart(
      "launch-perigee",
      "The lowest perigee, down to the 100 km of re-entry",
      "height",
      "km",
      ({ lowestPerigeeHeightKm }) => Math.max(100, lowestPerigeeHeightKm),
    ),
  ];
}

export function launchFiles(orbit: Orbit, map: LaunchMap, provenance: Provenance): Files {
  const figures = launchFigures(map);
  return {
    "launch.csv": csvOf(map.cells, [
      ["injection", "injection"],
      ["lifetime_days", "lifetimeDays"],
      ["lowest_perigee_height_km", "lowestPerigeeHeightKm"],
      ["end", (cell) => cell.end ?? (cell.lifetimeDays === null ? "still up" : "re-entry")],
    ]),
    ...figureFiles(figures),
    "report.html": page("launch window", orbit, launchVerdict(map), provenance, [
      section("The window", figures.map(figureBlock)),
      section("By the hour of injection", tableBlock(hourTable(map))),
      section("The injection", paragraph(epochInWords(orbit)), tableBlock(elementTable({ orbit }))),
    ]),
  };
}
