export const RAD_PER_DEG = Math.PI / 180;
export const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
export const TWO_PI = 2 * Math.PI;
export const DAY_S = 86400;
export const YEAR_S = 365.25 * DAY_S;
export const CENTURY_S = 100 * YEAR_S;

/** Exact, by the definition of the metre. */
export const LIGHT_KM_S = 299792.458;
/** IAU 2012 Resolution B2. */
export const AU_KM = 149597870.7;
/** IAU 2015 Resolution B3. */
export const SUN_RADIUS_KM = 695700;

/** The IAU's mean radius. */
export const MOON_RADIUS_KM = 1737.4;

/** WGS 84 (NIMA TR8350.2). */
export const EARTH_MU_KM3_S2 = 398600.4418;
export const EARTH_ROTATION_RAD_S = 7.292115e-5;

/** Gravitational parameters of JPL DE405; a planet's includes its moons. */
export const BODY_MU_KM3_S2 = {
  sun: 132712440017.987,
  moon: 4902.800582,
  venus: 324858.599,
  mars: 42828.314,
  jupiter: 126712767.863,
} as const;

export type Body = keyof typeof BODY_MU_KM3_S2;
