// The correction of the thermosphere's density that the catalogue's own drag gives. scripts/atmosphere/calibrate.ts
// derives it, from element sets before 2025-03-01.
import type { Atmosphere } from "../../orbit/model.js";

/** The correction is a cubic in a weight that rises with height. It is nil at first, so three of its Bernstein terms are left. */
export const CALIBRATION_BANDS = 3;

/** Of the density's logarithm: for each of the thermosphere's terms in turn, a coefficient for each band. */
// prettier-ignore
export const CALIBRATION = Float64Array.of(
  -0.031, -0.164, 0.170,  0.475, 0.570, 0.017,  -2.874, -2.976, -1.807,
  0.592, 0.512, 0.369,  -5.503, -1.625, 0.101,  0.190, -0.053, 0.056,
  -0.050, -0.133, 0.033,  -1.797, -1.357, -0.683,  -0.064, 0.046, 0.001,
  0.030, 0.110, 0.019,  0.090, 0.058, -0.199,  -0.128, 0.003, 0.435,
  0.305, -0.165, -0.117,  0.086, -0.059, -0.106,  -0.014, 0.047, -0.030,
  -0.066, -0.032, 0.009,  -0.000, -0.125, 0.296,  -0.068, -0.175, 0.036,
  0.110, -0.161, -0.177,  0.101, -0.757, 1.011,  -0.126, 0.071, -0.169,
  0.047, 0.014, -0.029,  0.035, -0.002, -0.019,  -0.027, 0.038, 0.087,
  -0.052, 0.036, -0.010,
);

/** That of the files which name "calibrated". It has no terms in the day's flux or in Ap. */
// prettier-ignore
const FIRST_CALIBRATION = Float64Array.of(
  -0.1413333, -0.0713333, 0.21,  0.476, 0.5713333, 0.286,  -0.779, -1.864, -3.255,
  0, 0, 0,  0, 0, 0,  0, 0, 0,
  0, 0, 0,  0, 0, 0,  0.0256667, 0.0463333, 0.062,
  0.0513333, 0.0393333, -0.036,  0.0616667, 0.0526667, -0.027,  0, 0, 0,
  0, 0, 0,  0, 0, 0,  0, 0, 0,
  0, 0, 0,  0, 0, 0,  0, 0, 0,
  -0.0393333, -0.0656667, -0.079,  0, 0, 0,  0, 0, 0,
  0.0473333, 0.0213333, -0.078,  0.0376667, 0.027, -0.032,  0.0186667, 0.0453333, 0.08,
  -0.0326667, -0.0216667, 0.033,
);

export const CALIBRATIONS: Partial<Record<Atmosphere, Float64Array>> = {
  calibrated: FIRST_CALIBRATION,
  "calibrated-2": CALIBRATION,
};

/** Fills in each band's share at a height. The weight is 0 at 110 km, where no orbit lasts to measure anything, and a half at 360 km. */
export function fillBands(at: { readonly heightKm: number }, bands: Float64Array): void {
  const square = (Math.max(0, at.heightKm - 110) / 250) ** 2;
  const weight = square / (1 + square);
  bands[0] = 3 * weight * (1 - weight) * (1 - weight);
  bands[1] = 3 * weight * weight * (1 - weight);
  bands[2] = weight * weight * weight;
}
