// What the calibration of the thermosphere's density is a series in.
import type { Indices } from "./indices.js";
import { TERM_COUNT } from "./thermosphere.js";

/** The correction is a cubic in a weight that rises with height. It is nil at first, so three of its Bernstein terms are left. */
export const CALIBRATION_BANDS = 3;

/** Fills in each band's share at a height. The weight is 0 at 110 km, where no orbit lasts to measure anything, and a half at 360 km. */
export function fillBands(at: { readonly heightKm: number }, bands: Float64Array): void {
  const square = (Math.max(0, at.heightKm - 110) / 250) ** 2;
  const weight = square / (1 + square);
  bands[0] = 3 * weight * (1 - weight) * (1 - weight);
  bands[1] = 3 * weight * weight * (1 - weight);
  bands[2] = weight * weight * weight;
}

export const CALIBRATION_TERMS = TERM_COUNT + 23;

/** The thermosphere's own terms, and then those that the catalogue's drag shows it to lack. */
export function fillCalibrationTerms(own: Float64Array, indices: Indices, terms: Float64Array): void {
  for (let k = 0; k < TERM_COUNT; k++) terms[k] = own[k];
  const { 1: level, 3: excess, 5: heating, 8: polar, 9: noon, 10: dusk, 14: tideCos, 15: tideSin } = own;
  const { 18: summer, 22: june, 23: equinox } = own;
  // The density lags behind both indices.
  terms[25] = indices.pastExcess;
  terms[26] = indices.heatingFall;
  terms[27] = indices.heatingFall * level;
  // The terdiurnal tide.
  terms[28] = noon * tideCos - dusk * tideSin;
  terms[29] = dusk * tideCos + noon * tideSin;
  // The day-side bulge and the half-daily tide change with the indices and the season.
  terms[30] = dusk * level;
  terms[31] = noon * excess;
  terms[32] = noon * heating;
  terms[33] = dusk * heating;
  terms[34] = noon * june;
  terms[35] = dusk * june;
  terms[36] = noon * equinox;
  terms[37] = dusk * equinox;
  terms[38] = tideCos * level;
  terms[39] = tideSin * level;
  terms[40] = tideCos * summer;
  terms[41] = tideSin * summer;
  terms[42] = tideCos * june;
  terms[43] = tideSin * june;
  terms[44] = tideCos * equinox;
  terms[45] = tideSin * equinox;
  terms[46] = summer * polar;
  // Mild activity matters less at solar maximum. This levels off, since sets a month apart say little of storms.
  terms[47] = (level * heating) / (1 + heating);
}
