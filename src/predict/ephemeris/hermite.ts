import { add, scale, type State, type Vec3 } from "../../astro/vector.js";

type Timed = State & { readonly ttS: number };

/** Cubic Hermite interpolation between two states. */
export function positionBetween(a: Timed, b: Timed, ttS: number): Vec3 {
  const spanS = b.ttS - a.ttS;
  const x = spanS > 0 ? (ttS - a.ttS) / spanS : 0;
  const rise = x * x * (3 - 2 * x);
  const positions = add(scale(a.positionKm, 1 - rise), scale(b.positionKm, rise));
  return add(
    positions,
    scale(add(scale(a.velocityKmS, 1 - x), scale(b.velocityKmS, -x)), spanS * x * (1 - x)),
  );
}
