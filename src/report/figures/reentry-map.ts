import { ticks } from "d3-array";
import { geoBounds, geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { wrapDeg } from "../../astro/vector.js";
import type { Descent } from "../../predict/forecast/descent.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { clockTime, coordinates } from "../format.js";
import { markup, type Markup } from "../markup.js";
import { coloured, figure, legend, mark, px, WIDTH, type Figure, type Shape } from "./svg.js";

const [LEFT, TOP] = [74, 62];
const MAP_WIDTH = WIDTH - LEFT - 26;
const MAP_HEIGHT = MAP_WIDTH / 2;
/** More than this only darkens the same pixels. */
const MOST_POINTS = 2000;
/** The coastlines bear no closer look. */
const NARROWEST_DEG = 40;

/** `world` is world-atlas's land-110m.json: Natural Earth's coastlines. */
export function reentryMap(
  { reentry, points, groundTrack, altitudeKm }: ReentryPrediction,
  world: Topology,
): Figure {
  const track = {
    type: "LineString" as const,
    coordinates: groundTrack.map((place) => [place.longitudeDeg, place.latitudeDeg]),
  };
  const [[west, south], [east, north]] = geoBounds(track);
  const spanDeg = east - west + (east < west ? 360 : 0);
  const widthDeg = Math.max(NARROWEST_DEG, 1.5 * spanDeg, 3 * (north - south));
  const [zoom, middle] =
    widthDeg < 180 ? [360 / widthDeg, [west + spanDeg / 2, (south + north) / 2]] : [1, [0, 0]];
  const projection = geoEquirectangular()
    .rotate([-middle[0], 0])
    .center([0, middle[1]])
    .scale((zoom * MAP_WIDTH) / (2 * Math.PI))
    .translate([LEFT + MAP_WIDTH / 2, TOP + MAP_HEIGHT / 2])
    .clipExtent([
      [LEFT, TOP],
      [LEFT + MAP_WIDTH, TOP + MAP_HEIGHT],
    ])
    .precision(0);
  const at = (longitudeDeg: number, latitudeDeg: number): number[] =>
    (projection([longitudeDeg, latitudeDeg]) ?? [0, 0]).map(px);
  const path = geoPath(projection).digits(1);
  const land = path(feature(world, world.objects.land));
  const around = (centre: number, reach: number): number[] =>
    ticks(centre - reach / zoom, centre + reach / zoom, 5);
  const longitudes = zoom > 1 ? around(middle[0], 175).map(wrapDeg) : [-180, -120, -60, 0, 60, 120, 180];
  const latitudes =
    zoom > 1 ? around(middle[1], 85).filter((value) => Math.abs(value) <= 90) : [-60, -30, 0, 30, 60];
  const grid = [
    ...longitudes.map((value) => `M${at(value, 0)[0]} ${TOP}v${MAP_HEIGHT}`),
    ...latitudes.map((value) => `M${LEFT} ${at(0, value)[1]}h${MAP_WIDTH}`),
  ];
  const isShown = ({ longitudeDeg, latitudeDeg }: Descent): boolean =>
    Math.abs(wrapDeg(longitudeDeg - middle[0])) <= 180 / zoom &&
    Math.abs(latitudeDeg - middle[1]) <= 90 / zoom;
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
      groundTrack.length > 0 &&
        coloured(
          "green",
          markup`<path d="${path(track)}" fill="none" stroke="currentColor" stroke-opacity=".7"/>`,
        ),
      coloured(
        "orange",
        points
          .filter(isShown)
          .slice(0, MOST_POINTS)
          .map((descent) => point("disc", descent, 2)),
      ),
      reentry && coloured("blue", point("ring", reentry, 7)),
      legend(
        [
          { label: "samples", shape: "disc", colour: "orange" },
          { label: "the nominal orbit", shape: "ring", colour: "blue" },
          ...(groundTrack.length > 0
            ? [{ label: "ground track of a late sample", shape: "line", colour: "green" } as const]
            : []),
        ],
        LEFT,
      ),
    ],
  );
}
