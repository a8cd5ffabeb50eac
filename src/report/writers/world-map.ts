import { geodeticFromJ2000, WGS84, type Geodetic } from "../../astro/geodesy.js";
import { formatUtc } from "../../astro/time.js";
import type { Orbit } from "../../orbit/orbit.js";
import { sampleStates, type StatesOptions } from "../../predict/ephemeris/ephemeris.js";
import { printable } from "../markup.js";

/** The subsatellite point and height, each minute unless told otherwise. A listing names no ellipsoid, so it is WGS 84. */
export function* worldMapRows(
  orbit: Orbit,
  span: readonly [number, number],
  options: StatesOptions,
): Generator<Geodetic & { time: string }> {
  for (const { ttS, stateJ2000 } of sampleStates(orbit, span, {
    ...options,
    stepS: options.stepS ?? 60,
  })) {
    yield { time: formatUtc(ttS), ...geodeticFromJ2000(stateJ2000.positionKm, ttS, WGS84) };
  }
}

/** The trajectory as a World Map listing that `perigees` reads back, a line at a time. */

export function* worldMapAcross(
  orbit: Orbit,
  span: readonly [number, number],
  options: StatesOptions,
): Generator<string> {
  const name = printable(orbit.name ?? "").slice(0, 200);
  let heading = `# WORLD MAP  ${name}\n# COMPUTED BY LONGARC, NOT OBSERVED. GEODETIC, WGS 84.\n\nDATE        TIME(UT)      LONG(DEG)  LAT(DEG)   HEIGHT(KM)\n`;
  for (const { time, latitudeDeg, longitudeDeg, heightKm } of worldMapRows(orbit, span, options)) {
    const place =
      longitudeDeg.toFixed(4).padStart(11) +
      latitudeDeg.toFixed(4).padStart(10) +
      heightKm.toFixed(3).padStart(13);
    yield `${heading}${time.slice(0, 10)}  ${time.slice(11, 23)}${place}\n`;
    heading = "";
  }
}
