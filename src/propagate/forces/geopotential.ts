import { fixedFromJ2000 } from "../../astro/frames.js";
import { apply, norm, type Vec3 } from "../../astro/vector.js";
import { harmonic } from "../../orbit/egm96.js";
import { zonalDegreeOf, type Model } from "../../orbit/model.js";

/**
 * The potential energy per unit mass that all the model's harmonics add to the central term's, by the usual
 * recurrences for fully normalised Legendre functions.
 */
export function harmonicPotentialKm2S2(positionJ2000Km: Vec3, ttS: number, model: Model): number {
  const fixedKm = apply(fixedFromJ2000(ttS), positionJ2000Km);
  const radiusKm = norm(fixedKm);
  const sin = fixedKm[2] / radiusKm;
  const cos = Math.hypot(fixedKm[0], fixedKm[1]) / radiusKm;
  const longitudeRad = Math.atan2(fixedKm[1], fixedKm[0]);
  const { gravityDegree, gravityOrder, earthRadiusKm, j2, muKm3S2 } = model;
  const ratio = earthRadiusKm / radiusKm;
  let total = 0;
  // Each value of a Legendre function carries its own power of the ratio.
  for (let m = 0, diagonal = 1; m <= gravityOrder; m++) {
    const cosine = Math.cos(m * longitudeRad);
    const sine = Math.sin(m * longitudeRad);
    let value = m > 0 ? Math.SQRT2 * diagonal : 1;
    const top = m === 0 ? zonalDegreeOf(model) : gravityDegree;
    for (let n = m, lower = 0, lastRise = 1; n <= top; n++) {
      const { c, s } = harmonic(n, m);
      total += value * ((n === 2 && m === 0 ? -j2 / Math.sqrt(5) : c) * cosine + s * sine);
      const rise = Math.sqrt((4 * (n + 1) ** 2 - 1) / ((n + 1) ** 2 - m * m));
      const higher = rise * ratio * (sin * value - (ratio * lower) / lastRise);
      lower = value;
      value = higher;
      lastRise = rise;
    }
    diagonal *= ratio * cos * Math.sqrt((2 * m + 3) / (2 * m + 2));
  }
  return (-muKm3S2 / radiusKm) * total;
}
