import { CENTURY_S, RAD_PER_ARCSEC } from "./constants.js";
import { compose, rotation, type Mat3 } from "./vector.js";

/** IAU 1976 precession (Lieske and others, 1977). */
export function modFromJ2000(ttS: number): Mat3 {
  const t = ttS / CENTURY_S;
  const zeta = (2306.2181 + (0.30188 + 0.017998 * t) * t) * t * RAD_PER_ARCSEC;
  const theta = (2004.3109 - (0.42665 + 0.041833 * t) * t) * t * RAD_PER_ARCSEC;
  const z = (2306.2181 + (1.09468 + 0.018203 * t) * t) * t * RAD_PER_ARCSEC;
  return compose(rotation("z", -z), rotation("y", theta), rotation("z", -zeta));
}

/** IAU 1976 mean obliquity of the ecliptic. */
export function meanObliquityRad(ttS: number): number {
  const t = ttS / CENTURY_S;
  return (84381.448 - (46.815 + (0.00059 - 0.001813 * t) * t) * t) * RAD_PER_ARCSEC;
}

/** Nutation, from its angles in longitude and obliquity. */
export function todFromMod(ttS: number, longitudeRad: number, obliquityRad: number): Mat3 {
  const meanRad = meanObliquityRad(ttS);
  return compose(
    rotation("x", -meanRad - obliquityRad),
    rotation("z", -longitudeRad),
    rotation("x", meanRad),
  );
}
