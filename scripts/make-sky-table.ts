// Samples ELP/MPP02, VSOP87 and the IAU 1980 nutation into fixtures/sky-table.bin. Takes some minutes.
import { writeFileSync } from "node:fs";
import data from "astronomia/data";
import { Moon } from "astronomia/elp";
import { nutation } from "astronomia/nutation";
import { Planet } from "astronomia/planetposition";
import { AU_KM, DAY_S, RAD_PER_ARCSEC } from "../src/astro/constants.js";
import { modFromJ2000, todFromMod } from "../src/astro/precession.js";
import {
  SERIES_LAYOUT,
  segmentCount,
  TABLE_START_TT_S,
  type SeriesLayout,
  type SeriesName,
} from "../src/astro/sky-layout.js";
import { J2000_MJD, JD_MINUS_MJD } from "../src/astro/time.js";
import { apply, compose, rotation, scale, subtract, type Vec3 } from "../src/astro/vector.js";

const julianDate = (ttS: number) => JD_MINUS_MJD + J2000_MJD + ttS / DAY_S;

// Where the theories' ecliptic lies in the frame of DE405 (Chapront and Francou, ELP/MPP02, 2003).
const equatorFromEcliptic = compose(
  rotation("z", 0.05028 * RAD_PER_ARCSEC),
  rotation("x", -84381.4096 * RAD_PER_ARCSEC),
);

const moon = new Moon(data.elpMppDeFull);

function heliocentricKm(series: unknown, ttS: number): Vec3 {
  const { lon, lat, range } = new Planet(series).position2000(julianDate(ttS));
  const direction: Vec3 = [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  return apply(equatorFromEcliptic, scale(direction, range * AU_KM));
}

const planet = (series: unknown) => (ttS: number) =>
  subtract(heliocentricKm(series, ttS), heliocentricKm(data.vsop87Bearth, ttS));

const SOURCES: Record<SeriesName, (ttS: number) => Vec3> = {
  moon: (ttS) => {
    const { x, y, z } = moon.positionXYZ(julianDate(ttS));
    return apply(equatorFromEcliptic, [x, y, z]);
  },
  sun: (ttS) => scale(heliocentricKm(data.vsop87Bearth, ttS), -1),
  venus: planet(data.vsop87Bvenus),
  mars: planet(data.vsop87Bmars),
  jupiter: planet(data.vsop87Bjupiter),
  nutation: (ttS) => {
    const [longitudeRad, obliquityRad] = nutation(julianDate(ttS));
    return [longitudeRad, obliquityRad, 0];
  },
  pole: (ttS) => {
    const [longitudeRad, obliquityRad] = SOURCES.nutation(ttS);
    return compose(todFromMod(ttS, longitudeRad, obliquityRad), modFromJ2000(ttS))[2];
  },
};

/** Interpolates at Chebyshev-Lobatto nodes. They include the ends, so segments join without a step. */
function fitSegment(source: (ttS: number) => Vec3, layout: SeriesLayout, segment: number): number[] {
  const degree = layout.terms - 1;
  const halfS = (layout.segmentDays * DAY_S) / 2;
  const samples = Array.from({ length: layout.terms }, (_, node) =>
    source(TABLE_START_TT_S + (2 * segment + 1 + Math.cos((Math.PI * node) / degree)) * halfS),
  );
  const endWeight = (index: number) => (index === 0 || index === degree ? 0.5 : 1);
  return samples.flatMap((_, term) =>
    [0, 1, 2].map((axis) => {
      const total = samples.reduce(
        (sum, sample, node) =>
          sum + endWeight(node) * sample[axis] * Math.cos((Math.PI * node * term) / degree),
        0,
      );
      return Math.round((2 * endWeight(term) * total) / degree / layout.quantum);
    }),
  );
}

const values: number[] = [];
for (const [name, layout] of Object.entries(SERIES_LAYOUT)) {
  console.log(name);
  for (let segment = 0; segment < segmentCount(layout); segment++) {
    values.push(...fitSegment(SOURCES[name as SeriesName], layout, segment));
  }
}
const bytes = Buffer.alloc(4 * values.length);
values.forEach((value, index) => bytes.writeInt32LE(value, 4 * index));
writeFileSync(new URL("../fixtures/sky-table.bin", import.meta.url), bytes);
