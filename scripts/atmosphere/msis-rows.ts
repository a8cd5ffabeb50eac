// The NRLMSISE-00 densities, in two halves, and the thermosphere's errors on them.
import "../../src/node/platform.js";
import { readFileSync } from "node:fs";
import { fixedFromJ2000 } from "../../src/astro/frames.js";
import { fixedFromGeodetic, WGS84 } from "../../src/astro/geodesy.js";
import { skyValue } from "../../src/astro/sky.js";
import { parseUtc } from "../../src/astro/time.js";
import { apply, norm, transpose, type Vec3 } from "../../src/astro/vector.js";
import { heatingOfAp } from "../../src/propagate/atmosphere/solar-cycle.js";
import type { Thermosphere } from "../../src/propagate/atmosphere/thermosphere.js";

const named = ([x, y, z]: Vec3) => ({ x, y, z, r: norm([x, y, z]) });

const ROWS = readFileSync("fixtures/nrlmsise-00-densities.csv", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => {
    const [time, ...cells] = line.split(",");
    const [latitudeDeg, longitudeDeg, heightKm, fluxSfu, meanFluxSfu, ap, densityKgM3] = cells.map(Number);
    const ttS = parseUtc(time);
    const fixedKm = fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm }, WGS84);
    const at = named(apply(transpose(fixedFromJ2000(ttS)), fixedKm));
    const [pole, sun] = [named(skyValue("pole", ttS)), named(skyValue("sun", ttS))];
    return { ttS, at, pole, sun, heightKm, fluxSfu, meanFluxSfu, ap, densityKgM3 };
  });

export type Row = (typeof ROWS)[number];

export const TUNING_ROWS = ROWS.filter((_, i) => i % 2 === 0);
export const HELD_OUT_ROWS = ROWS.filter((_, i) => i % 2 === 1);

export function densityAt(air: Thermosphere, row: Row): number {
  air.heightKm = row.heightKm;
  air.fluxSfu = row.fluxSfu;
  air.meanFluxSfu = row.meanFluxSfu;
  air.heating = heatingOfAp(row.ap);
  air.face(row.at, row.pole, row.sun);
  air.evaluate();
  return air.densityKgM3;
}

export const logError = (air: Thermosphere, row: Row): number =>
  Math.log(densityAt(air, row) / row.densityKgM3);

/** Height in km and density in kg/m3 below the file's reach: the US Standard Atmosphere 1976 to 20 km, then CIRA-72. */
// prettier-ignore
export const LOWER_ATMOSPHERE = [
  [0, 1.225], [10, 0.4135], [20, 8.891e-2], [25, 3.899e-2], [30, 1.774e-2], [40, 3.972e-3], [50, 1.057e-3], [60, 3.206e-4],
  [70, 8.77e-5], [80, 1.905e-5], [90, 3.396e-6],
];
