// What each Gauss-Markov process adds to the coefficients of the forces, at a time and a place on the orbit.
import { RAD_PER_DEG, TWO_PI, YEAR_S } from "../../astro/constants.js";
import { meanObliquityRad } from "../../astro/precession.js";
import { skyValue } from "../../astro/sky.js";
import { unit, type Vec3 } from "../../astro/vector.js";
import type { Anisotropy } from "../../orbit/history.js";
import type { PerigeeState } from "../perigee-state.js";
import type { Process } from "./process-noise.js";

/** Cr A/m, Cd A/m, the logarithm of the solar flux, and solar pressure's lateral parts. */
export type Inputs = Record<"srp" | "drag" | "flux" | "east" | "north", number>;

/** Whence the sunlight and the atmosphere meet the body, as unit vectors in the J2000 ecliptic frame. */
export interface Aspect {
  readonly ttS: number;
  readonly sun: Vec3;
  /** The direction of motion at perigee, where all the drag is. */
  readonly motion: Vec3;
}

const [COS_OBLIQUITY, SIN_OBLIQUITY] = [Math.cos(meanObliquityRad(0)), Math.sin(meanObliquityRad(0))];
const ecliptic = ([x, y, z]: Vec3): Vec3 => [
  x,
  COS_OBLIQUITY * y + SIN_OBLIQUITY * z,
  COS_OBLIQUITY * z - SIN_OBLIQUITY * y,
];

export const aspectAt = ({ ttS, axes }: Pick<PerigeeState, "ttS" | "axes">): Aspect => ({
  ttS,
  sun: ecliptic(unit(skyValue("sun", ttS))),
  motion: ecliptic(axes[1]),
});

/** a' T b, for each term of a symmetric tensor T. None changes the mean round the ecliptic, which is the force's level. */
function bilinear(term: Anisotropy["term"], a: Vec3, b: Vec3): number {
  switch (term) {
    case "xx-yy":
      return a[0] * b[0] - a[1] * b[1];
    case "xy":
      return a[0] * b[1] + a[1] * b[0];
    case "xz":
      return a[0] * b[2] + a[2] * b[0];
    case "yz":
      return a[1] * b[2] + a[2] * b[1];
    case "zz":
      return Math.sqrt(3) * a[2] * b[2];
  }
}

const NORTH: Vec3 = [0, 0, 1];

/** For a value of 1. */
export function loadingsOf({ force, direction, wave, anisotropy }: Process, aspect: Aspect): Inputs {
  const loadings = { srp: -0, drag: -0, flux: -0, east: -0, north: -0 };
  if (anisotropy) {
    const { term, lateralShare, dragShare } = anisotropy;
    const { sun, motion } = aspect;
    loadings.srp = bilinear(term, sun, sun);
    loadings.drag = dragShare * bilinear(term, motion, motion);
    // Reflected light pushes along the surface's normal, and so away from the side that the surface leans to.
    loadings.east = -lateralShare * bilinear(term, [-sun[1], sun[0], 0], sun);
    loadings.north = -lateralShare * bilinear(term, NORTH, sun);
  } else if (force)
    loadings[direction ?? force] = wave
      ? Math.cos((TWO_PI * wave.cyclesPerYear * aspect.ttS) / YEAR_S - wave.phaseDeg * RAD_PER_DEG)
      : 1;
  return loadings;
}

/** Each force's coefficient, from the processes' values. */
export function coefficientsAt(
  processes: readonly Process[],
  values: readonly number[],
  aspect: Aspect,
): Inputs {
  const totals = { srp: -0, drag: -0, flux: -0, east: -0, north: -0 };
  for (let p = 0; p < processes.length; p++) {
    const { srp, drag, flux, east, north } = loadingsOf(processes[p], aspect);
    totals.srp += values[p] * srp;
    totals.drag += values[p] * drag;
    totals.flux += values[p] * flux;
    totals.east += values[p] * east;
    totals.north += values[p] * north;
  }
  return totals;
}
