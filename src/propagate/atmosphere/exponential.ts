// The exponential atmosphere of Vallado, Fundamentals of Astrodynamics and Applications, table 8-4: the US
// Standard Atmosphere 1976 at the ground and CIRA-72 from 25 km, at one middling level of solar activity.
// Its logarithm is a broken line in height. Each corner is rounded into a hyperbola here, because a
// high-order integrator stumbles at every kink.

/** Height in km, density in kg/m3. */
// prettier-ignore
const TABLE = [
  [0, 1.225], [25, 3.899e-2], [30, 1.774e-2], [40, 3.972e-3], [50, 1.057e-3], [60, 3.206e-4], [70, 8.770e-5], 
  [80, 1.905e-5], [90, 3.396e-6], [100, 5.297e-7], [110, 9.661e-8], [120, 2.438e-8], [130, 8.484e-9], [140, 3.845e-9], 
  [150, 2.070e-9], [180, 5.464e-10], [200, 2.789e-10], [250, 7.248e-11], [300, 2.418e-11], [350, 9.518e-12], [400, 3.725e-12], 
  [450, 1.585e-12], [500, 6.967e-13], [600, 1.454e-13], [700, 3.614e-14], [800, 1.170e-14], [900, 5.245e-15], [1000, 3.019e-15], 
  ];
const SCALE_HEIGHT_AT_TOP_KM = 268;

/** Above this, drag is far below the integrator's tolerance. */
export const ATMOSPHERE_TOP_KM = 4000;

const HEIGHTS_KM = TABLE.map(([heightKm]) => heightKm);
const LOG_DENSITIES = TABLE.map(([, density]) => Math.log(density));

/** The line's value and slope at the ground, then each corner's height, squared width and half its bend. */
function roundedLine(logDensities: readonly number[]): Float64Array {
  const slopes = logDensities.map((value, i) =>
    i + 1 < TABLE.length
      ? (logDensities[i + 1] - value) / (HEIGHTS_KM[i + 1] - HEIGHTS_KM[i])
      : -1 / SCALE_HEIGHT_AT_TOP_KM,
  );
  const corners = HEIGHTS_KM.slice(1).flatMap((heightKm, i) => {
    const widthKm = Math.max(20, heightKm / 3);
    return [heightKm, widthKm * widthKm, (slopes[i + 1] - slopes[i]) / 2];
  });
  return Float64Array.of(logDensities[0], slopes[0], ...corners);
}

function logDensity(line: Float64Array, heightKm: number): number {
  let value = line[0] + line[1] * heightKm;
  for (let i = 2; i < line.length; i += 3) {
    const aboveKm = heightKm - line[i];
    value += line[i + 2] * (aboveKm + Math.sqrt(aboveKm * aboveKm + line[i + 1]));
  }
  return value;
}

/** Rounding pulls the curve off the table, so the corners are moved until it is back within 3%. */
function fittedLine(): Float64Array {
  let corners = LOG_DENSITIES;
  for (let pass = 0; pass < 20; pass++) {
    const line = roundedLine(corners);
    corners = corners.map((value, i) => value + LOG_DENSITIES[i] - logDensity(line, HEIGHTS_KM[i]));
  }
  return roundedLine(corners);
}

let line: Float64Array | undefined;

export function densityKgM3(heightKm: number): number {
  return Math.exp(logDensity((line ??= fittedLine()), heightKm));
}
