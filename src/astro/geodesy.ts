import { RAD_PER_DEG } from "./constants.js";
import { fixedFromJ2000 } from "./frames.js";
import { apply, compose, rotation, type Mat3, type Vec3 } from "./vector.js";

/** The figure of the Earth. An orbit's `model` is one. */
export interface Ellipsoid {
  readonly earthRadiusKm: number;
  readonly inverseFlattening: number;
}

export const WGS84: Ellipsoid = { earthRadiusKm: 6378.137, inverseFlattening: 298.257223563 };

/** Geodetic latitude, east longitude and height above the ellipsoid. */
export interface Geodetic {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightKm: number;
}

function eccentricitySquared({ inverseFlattening }: Ellipsoid): number {
  return (2 - 1 / inverseFlattening) / inverseFlattening;
}

export function fixedFromGeodetic(place: Geodetic, ellipsoid: Ellipsoid): Vec3 {
  const e2 = eccentricitySquared(ellipsoid);
  const latitudeRad = place.latitudeDeg * RAD_PER_DEG;
  const longitudeRad = place.longitudeDeg * RAD_PER_DEG;
  const sin = Math.sin(latitudeRad);
  const normalKm = ellipsoid.earthRadiusKm / Math.sqrt(1 - e2 * sin * sin);
  const axialKm = (normalKm + place.heightKm) * Math.cos(latitudeRad);
  return [
    axialKm * Math.cos(longitudeRad),
    axialKm * Math.sin(longitudeRad),
    (normalKm * (1 - e2) + place.heightKm) * sin,
  ];
}

/** Iterates on where the normal meets the polar axis, which has no singularity at the poles. */
export function geodeticFromFixed([x, y, z]: Vec3, ellipsoid: Ellipsoid): Geodetic {
  const e2 = eccentricitySquared(ellipsoid);
  const axial2 = x * x + y * y;
  let shiftedZ = z;
  let normalKm = ellipsoid.earthRadiusKm;
  // Each pass gains a factor of e squared, about 150.
  for (let pass = 0; pass < 6; pass++) {
    const sin = shiftedZ / (Math.sqrt(axial2 + shiftedZ * shiftedZ) || 1);
    normalKm = ellipsoid.earthRadiusKm / Math.sqrt(1 - e2 * sin * sin);
    shiftedZ = z + normalKm * e2 * sin;
  }
  return {
    latitudeDeg: Math.atan2(shiftedZ, Math.sqrt(axial2)) / RAD_PER_DEG,
    longitudeDeg: Math.atan2(y, x) / RAD_PER_DEG,
    heightKm: Math.sqrt(axial2 + shiftedZ * shiftedZ) - normalKm,
  };
}

export function geodeticFromJ2000(positionKm: Vec3, ttS: number, ellipsoid: Ellipsoid): Geodetic {
  return geodeticFromFixed(apply(fixedFromJ2000(ttS), positionKm), ellipsoid);
}

/** Its rows are east, north and up. */
export const localFromFixed = ({ latitudeDeg, longitudeDeg }: Omit<Geodetic, "heightKm">): Mat3 =>
  compose(rotation("x", (90 - latitudeDeg) * RAD_PER_DEG), rotation("z", (90 + longitudeDeg) * RAD_PER_DEG));

/** The ellipsoid's radius of curvature from south to north. */
export function meridianRadiusKm(latitudeDeg: number, ellipsoid: Ellipsoid): number {
  const e2 = eccentricitySquared(ellipsoid);
  return (ellipsoid.earthRadiusKm * (1 - e2)) / (1 - e2 * Math.sin(latitudeDeg * RAD_PER_DEG) ** 2) ** 1.5;
}

/** The unit vector at a longitude and a latitude, then those along which each grows. */
export function sphericalAxes(longitudeDeg: number, latitudeDeg: number): Mat3 {
  const [east, north, up] = localFromFixed({ latitudeDeg, longitudeDeg });
  return [up, east, north];
}

/** A vector's longitude, from 0 to 360 degrees, and its latitude. */
export const anglesOfDeg = ([x, y, z]: Vec3): [number, number] => [
  (Math.atan2(y, x) / RAD_PER_DEG + 360) % 360,
  Math.atan2(z, Math.hypot(x, y)) / RAD_PER_DEG,
];
