// A planned impulsive manoeuvre.
import {
  add,
  apply,
  cross,
  IDENTITY,
  scale,
  transpose,
  unit,
  type Mat3,
  type State,
  type Vec3,
} from "../astro/vector.js";

export const BURN_FRAMES = ["TNW", "RTN", "J2000"] as const;

export interface Burn {
  readonly time: string;
  /** TNW is along the velocity, inward, and along the orbit's pole. RTN is up, forward, and along the pole. */
  readonly frame: (typeof BURN_FRAMES)[number];
  readonly deltaVMS: Vec3;
}

/** The state after the burn; or before it, going back in time, which is exact for a burn along the velocity or in J2000. */
export function afterBurn(
  { positionKm, velocityKmS }: State,
  { frame, deltaVMS }: Burn,
  direction: 1 | -1,
): State {
  const pole = unit(cross(positionKm, velocityKmS));
  const first = unit(frame === "TNW" ? velocityKmS : positionKm);
  const axes: Mat3 = frame === "J2000" ? IDENTITY : [first, cross(pole, first), pole];
  return {
    positionKm,
    velocityKmS: add(velocityKmS, scale(apply(transpose(axes), deltaVMS), direction / 1000)),
  };
}
