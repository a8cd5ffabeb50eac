import { fixedFromJ2000 } from "../../astro/frames.js";
import { apply, norm, type Vec3 } from "../../astro/vector.js";
import { EGM96_MAX_ZONAL_DEGREE, harmonic } from "../../orbit/egm96.js";
import { zonalDegreeOf, type Model } from "../../orbit/model.js";

const knownTerms: { c: number; s: number; rise: number }[][] = [];

/** An order's coefficients, from its own degree up, each with the factor of the recurrence to the next degree. */
function termsOf(m: number): (typeof knownTerms)[number] {
  return (knownTerms[m] ??= Array.from({ length: EGM96_MAX_ZONAL_DEGREE + 1 - m }, (_, k) => {
    const { c, s } = harmonic(m + k, m);
    const next = m + k + 1;
    return { c, s, rise: Math.sqrt((4 * next ** 2 - 1) / (next ** 2 - m * m)) };
  }));
}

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
    const terms = termsOf(m);
    for (let n = m, lower = 0, lastRise = 1; n <= top; n++) {
      const { c, s, rise } = terms[n - m];
      total += value * ((n === 2 && m === 0 ? -j2 / Math.sqrt(5) : c) * cosine + s * sine);
      const higher = rise * ratio * (sin * value - (ratio * lower) / lastRise);
      lower = value;
      value = higher;
      lastRise = rise;
    }
    diagonal *= ratio * cos * Math.sqrt((2 * m + 3) / (2 * m + 2));
  }
  return (-muKm3S2 / radiusKm) * total;
}
