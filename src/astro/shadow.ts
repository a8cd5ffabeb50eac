// The Earth's conical shadow, from the overlap of two discs: Montenbruck and Gill, Satellite Orbits, 3.4.2.
import { SUN_RADIUS_KM } from "./constants.js";
import { dot, norm, subtract, type Vec3 } from "./vector.js";

/** The share of the Sun's disc that the satellite sees past a spherical Earth: 0 in the umbra, 1 in full light. */
export function sunlitFraction(positionKm: Vec3, sunKm: Vec3, earthRadiusKm: number): number {
  const toSunKm = subtract(sunKm, positionKm);
  const radiusKm = norm(positionKm);
  const sunDistanceKm = norm(toSunKm);
  const sun = Math.asin(SUN_RADIUS_KM / sunDistanceKm);
  const earth = Math.asin(Math.min(1, earthRadiusKm / radiusKm));
  const apart = Math.acos(clamp(-dot(positionKm, toSunKm) / (radiusKm * sunDistanceKm)));
  if (apart >= sun + earth) return 1;
  if (apart <= Math.abs(earth - sun)) return Math.max(0, 1 - (earth / sun) ** 2);
  const toChord = (apart * apart + sun * sun - earth * earth) / (2 * apart);
  const halfChord = Math.sqrt(Math.max(0, sun * sun - toChord * toChord));
  const overlap =
    sun * sun * Math.atan2(halfChord, toChord) +
    earth * earth * Math.atan2(halfChord, apart - toChord) -
    apart * halfChord;
  return 1 - overlap / (Math.PI * sun * sun);
}

const clamp = (cosine: number): number => Math.max(-1, Math.min(1, cosine));
