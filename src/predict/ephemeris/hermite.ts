import { add, scale, subtract, type State, type Vec3 } from "../../astro/vector.js";

type TimedMotion = State & { readonly ttS: number };

/** Cubic Hermite interpolation between two states. */
export function stateBetween(a: TimedMotion, b: TimedMotion, ttS: number): State {
  const spanS = b.ttS - a.ttS;
  if (!(spanS > 0)) return a;
  const x = (ttS - a.ttS) / spanS;
  const chordKmS = scale(subtract(b.positionKm, a.positionKm), 1 / spanS);
  const mix = (ofChord: number, ofFirst: number, ofLast: number): Vec3 =>
    add(scale(chordKmS, ofChord), add(scale(a.velocityKmS, ofFirst), scale(b.velocityKmS, ofLast)));
  return {
    positionKm: add(a.positionKm, scale(mix(x * x * (3 - 2 * x), x * (1 - x) ** 2, -x * x * (1 - x)), spanS)),
    velocityKmS: mix(6 * x * (1 - x), (1 - x) * (1 - 3 * x), x * (3 * x - 2)),
  };
}
