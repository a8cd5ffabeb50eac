import { geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import type { Descent } from "../../predict/reentry/descent.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { clockTime, coordinates } from "../format.js";
import { markup, type Markup } from "../markup.js";
import { coloured, figure, legend, mark, px, WIDTH, type Figure, type Shape } from "./svg.js";

const [LEFT, TOP] = [74, 62];
const MAP_WIDTH = WIDTH - LEFT - 26;
const MAP_HEIGHT = MAP_WIDTH / 2;
/** More than this only darkens the same pixels. */
const MOST_POINTS = 2000;

/** `world` is world-atlas's land-110m.json: Natural Earth's coastlines. */
export function reentryMap({ reentry, points, altitudeKm }: ReentryPrediction, world: Topology): Figure {
  const projection = geoEquirectangular()
    .scale(MAP_WIDTH / (2 * Math.PI))
    .translate([LEFT + MAP_WIDTH / 2, TOP + MAP_HEIGHT / 2])
    .precision(0);
  const at = (longitudeDeg: number, latitudeDeg: number): number[] =>
    (projection([longitudeDeg, latitudeDeg]) ?? [0, 0]).map(px);
  const land = geoPath(projection).digits(1)(feature(world, world.objects.land));
  const longitudes = [-180, -120, -60, 0, 60, 120, 180];
  const latitudes = [-60, -30, 0, 30, 60];
  const grid = [
    ...longitudes.map((value) => `M${at(value, 0)[0]} ${TOP}v${MAP_HEIGHT}`),
    ...latitudes.map((value) => `M${LEFT} ${at(0, value)[1]}h${MAP_WIDTH}`),
  ];
  const point = (shape: Shape, descent: Descent, radius: number): Markup => {
    const [x, y] = at(descent.longitudeDeg, descent.latitudeDeg);
    return mark(
      shape,
      x,
      y,
      `Orbit ${descent.orbit}: ${clockTime(descent.time)} UTC, ${coordinates(descent)}`,
      radius,
    );
  };
  const signed = (value: number): string => String(value).replace("-", "−");
  return figure(
    "reentry-map",
    `Where the satellite descends through ${altitudeKm} km`,
    TOP + MAP_HEIGHT + 56,
    [
      markup`<path d="${land}" fill-opacity=".12" stroke="currentColor" stroke-opacity=".55" stroke-width=".5"/>
<path d="${grid}" stroke="currentColor" stroke-opacity=".12"/>
<rect x="${LEFT}" y="${TOP}" width="${MAP_WIDTH}" height="${MAP_HEIGHT}" fill="none" stroke="currentColor"/>
<g text-anchor="middle">${longitudes.map((value) => markup`<text x="${at(value, 0)[0]}" y="${TOP + MAP_HEIGHT + 22}">${signed(value)}</text>`)}
<text x="${LEFT + MAP_WIDTH / 2}" y="${TOP + MAP_HEIGHT + 46}">East longitude (deg)</text>
<text transform="translate(18 ${TOP + MAP_HEIGHT / 2}) rotate(-90)">Latitude (deg)</text></g>
<g text-anchor="end">${latitudes.map((value) => markup`<text x="${LEFT - 8}" y="${at(0, value)[1]}" dy=".35em">${signed(value)}</text>`)}</g>\n`,
      coloured(
        "orange",
        points.slice(0, MOST_POINTS).map((descent) => point("disc", descent, 2)),
      ),
      reentry && coloured("blue", point("ring", reentry, 7)),
      legend(
        [
          { label: "samples", shape: "disc", colour: "orange" },
          { label: "the nominal orbit", shape: "ring", colour: "blue" },
        ],
        LEFT,
      ),
    ],
  );
}
