import { fixedFromJ2000 } from "../astro/frames.js";
import { apply, type Vec3 } from "../astro/vector.js";
import { EGM96 } from "../orbit/egm96.js";
import type { Model } from "../orbit/model.js";

/**
 * The potential energy per unit mass that all the model's harmonics add to the central term's, by the usual
 * recurrences for fully normalised Legendre functions.
 */
export function harmonicPotentialKm2S2(positionJ2000Km: Vec3, ttS: number, model: Model): number {
  const [x, y, z] = apply(fixedFromJ2000(ttS), positionJ2000Km);
  const radiusKm = Math.hypot(x, y, z);
  const [sin, cos, longitudeRad] = [z / radiusKm, Math.hypot(x, y) / radiusKm, Math.atan2(y, x)];
  let total = 0;
  for (const [n, m, c, s] of EGM96) {
    if (n > model.gravityDegree) break;
    if (m > model.gravityOrder) continue;
    const cosine = n === 2 && m === 0 ? -model.j2 / Math.sqrt(5) : c;
    const wave = cosine * Math.cos(m * longitudeRad) + s * Math.sin(m * longitudeRad);
    total += (model.earthRadiusKm / radiusKm) ** n * normalisedLegendre(n, m, sin, cos) * wave;
  }
  return (-model.muKm3S2 / radiusKm) * total;
}

function normalisedLegendre(n: number, m: number, sin: number, cos: number): number {
  let [value, lower] = [m > 0 ? Math.SQRT2 : 1, 0];
  for (let k = 1; k <= m; k++) value *= cos * Math.sqrt((2 * k + 1) / (2 * k));
  for (let k = m + 1, lastRise = 1; k <= n; k++) {
    const rise = Math.sqrt((4 * k * k - 1) / (k * k - m * m));
    [value, lower, lastRise] = [rise * (sin * value - lower / lastRise), value, rise];
  }
  return value;
}
