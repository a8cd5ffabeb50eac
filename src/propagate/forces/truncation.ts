// Far from the Earth the high harmonics are too weak to be worth their cost.
import { COARSE_DEGREE } from "../../orbit/model.js";

/** A harmonic is left out where distance has weakened it to this share of its size on the ground. A larger jump would show in the times. */
const LEAST_SHARE = 1e-5;

/** The Earth's radius over the distance is counted in so many steps. */
export const SHELLS = 64;

const known: Uint8Array[] = [];

/** The highest degree that is summed in each shell. A coarse field is always summed whole. */
export const degreesFelt = (degree: number): Uint8Array =>
  (known[degree] ??= Uint8Array.from({ length: SHELLS + 1 }, (_, shell) => {
    const felt = Math.log(LEAST_SHARE) / Math.log(Math.min((shell + 0.5) / SHELLS, 0.99));
    return Math.min(degree, Math.max(COARSE_DEGREE, felt));
  }));
