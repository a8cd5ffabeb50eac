// The correction of the thermosphere's density that the catalogue's own drag gives. scripts/atmosphere/calibrate.ts
// derives it, from element sets before 2025-03-01.
import type { Atmosphere } from "../../orbit/model.js";

/** The correction is a cubic in a weight that rises with height. It is nil at first, so three of its Bernstein terms are left. */
export const CALIBRATION_BANDS = 3;

/** Of the density's logarithm: for each of the thermosphere's terms in turn, a coefficient for each band. */
// prettier-ignore
export const CALIBRATION = Float64Array.of(
  -0.132, -0.200, 0.209,  -0.187, 0.051, -0.254,  -3.248, -3.396, -2.120,
  0.369, 0.450, 0.373,  -7.115, -2.442, -0.791,  0.444, 0.037, -0.062,
  -0.011, -0.071, 0.063,  0, 0, 0,  -0.069, 0.027, -0.017,
  0.031, 0.108, 0.019,  0.092, 0.058, -0.201,  -0.121, 0.016, 0.434,
  0.303, -0.171, -0.121,  0.106, -0.077, -0.106,  -0.018, 0.048, -0.027,
  -0.068, -0.035, 0.008,  -0.004, -0.132, 0.308,  -0.068, -0.191, 0.038,
  0.104, -0.168, -0.169,  0.053, -0.755, 1.037,  -0.124, 0.062, -0.160,
  0.048, 0.012, -0.030,  0.032, -0.002, -0.020,  -0.024, 0.049, 0.087,
  -0.059, 0.034, -0.016,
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
