/** The mean free path times the density: 0.142 m and 5.60e-7 kg/m3 at 100 km (US Standard Atmosphere 1976). */
const FREE_PATH_KG_M2 = 8e-8;
/** Most that comes down from these orbits is a rocket stage. */
const BODY_LENGTH_M = 4;
/** A blunt body's Cd is about 1 in hypersonic continuum flow, and 2.2 in free-molecular flow. */
const CONTINUUM_RATIO = 1 / 2.2;
/** The Knudsen number at which Cd is half-way between the two. */
const HALF_WAY_KNUDSEN = 0.3;

/** Cd over its free-molecular value. The bridge is Kn / (Kn + Kn_half), which has no corner at either end. */
export function dragCoefficientRatio(densityKgM3: number): number {
  const inverseKnudsen = (densityKgM3 * BODY_LENGTH_M) / FREE_PATH_KG_M2;
  return CONTINUUM_RATIO + (1 - CONTINUUM_RATIO) / (1 + HALF_WAY_KNUDSEN * inverseKnudsen);
}
