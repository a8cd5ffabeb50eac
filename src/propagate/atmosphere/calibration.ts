// The correction of the thermosphere's density that the catalogue's own drag gives. scripts/atmosphere/calibrate.ts
// derives it, from element sets before 2025-03-01.

/** Which of the thermosphere's terms it has: a constant, the mean flux, latitude, local time and the seasons. */
export const CALIBRATED_TERMS = Int32Array.of(0, 1, 2, 8, 9, 10, 18, 21, 22, 23, 24);

/** Of the density's logarithm: each term's coefficient times the weight, and then times its square. */
// prettier-ignore
export const CALIBRATION = Float64Array.of(
  -0.424, 1.428, -2.337, 0.077, 0.154, 0.185, -0.118, 0.142, 0.113, 0.056, -0.098,
  0.634, -1.142, -0.918, -0.015, -0.190, -0.212, 0.039, -0.220, -0.145, 0.024, 0.131,
);

/** It rises smoothly from 0 at 110 km, where no orbit lasts to measure anything, through a half at 360 km. */
export function calibrationWeight(heightKm: number): number {
  const square = (Math.max(0, heightKm - 110) / 250) ** 2;
  return square / (1 + square);
}
