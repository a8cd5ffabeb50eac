// Written by scripts/atmosphere/tune.ts, from densities of NRLMSISE-00 (Picone and others, 2002).
// A long list has one coefficient for each of the terms in thermosphere.ts.

// prettier-ignore
export const COEFFICIENTS = {
  /** The base's temperature in 100 K, and the width of its rounding in 10 km. */
  profile: Float64Array.of(4.3473, 1.3161),
  /** The logarithm of the exospheric temperature in 1,000 K. */
  temperature: Float64Array.of(-0.0611, 0.8934, 0.0689, 0.4841, 0.1099, 0.0995, 0.0913, -0.0609, -0.0124, 0.1133, 0.1297, -0.0236, 0.0218, -0.0372, -0.0022, 0.0122, -0.103, -0.018, 0.3056, 0.1192, 0.009, 0.0061, -0.0061, 0.008, 0.0145),
  /** The hyperbolic sine of the logarithm of Bates's shape parameter in 0.015 per km. */
  gradient: Float64Array.of(0.0797, 0.4575, 0.08, -0.1515, -0.0466, -0.4024, -0.418, 0.0195, 0.3113, -0.4666, -0.1787, 0.1127, -0.218, 0.15, -0.1177, -0.2023, 0.0975, -0.1655, -0.5704, -0.2201, -0.4823, 0.0161, -0.056, -0.0639, -0.0515),
  /** Logarithms of kg/m3 at the base. Nitrogen stands for molecular oxygen too. */
  nitrogen: Float64Array.of(-17.7423, 0.0172, 0.0755, -0.0555, -0.0017, 0.0285, 0.1258, 0.0426, 0.1214, -0.1587, -0.0531, -0.0714, 0.0292, 0.1058, -0.0616, -0.1526, -0.0751, 0.1997, 0.4485, -0.0571, -0.0987, -0.0142, -0.0488, 0.0559, 0.0548),
  oxygen: Float64Array.of(-19.657, 0.2517, 0.0117, -0.2046, -0.0397, 0.3709, 0.178, 0.0189, -0.3559, 0.4539, -0.0483, 0.2534, 0.219, 0.1222, 0.1721, 0.2586, 0.4603, 0.1066, -0.2057, -0.1559, 0.8715, -0.0229, -0.0379, 0.1252, 0.1123),
  helium: Float64Array.of(-29.3193, 0.3988, 0.4031, -0.4836, 0.0447, 0.056, -0.6833, -0.4125, 0.2655, 0.1584, -0.4254, 0.2435, -0.129, -0.0949, 0.0758, 0.103, 0.2529, 0.2184, -2.896, 2.1859, 0.2346, 0.031, -0.0417, 0.1439, 0.2003),
  /** A constant, and the power of the exospheric temperature. */
  hydrogen: Float64Array.of(-35.2959, -2.9031),
  /** A constant, and the term in the level of the flux. */
  hotOxygen: Float64Array.of(-34.6609, -0.6433),
  /** The lower atmosphere's departure from its line, at 105 km. */
  lower: Float64Array.of(0.013, -0.0976, -0.0367, 0.2245, -0.0015, -0.1206, -0.2961, -0.1301, -0.1309, -0.151, 0.0901, -0.1135, -0.0785, -0.1194, 0.1663, -0.0926, -0.26, 0.4073, -0.1178, 0.0028, -0.1892, 0.0203, -0.1349, 0.1281, 0.0573),
  /** That line's logarithm at the ground, its slope per 10 km, and half its bend at each corner. */
  lowerLine: Float64Array.of(0.4756, -1.0989, -0.2966, 0.3894, -0.6261, 0.1664),
};

export type Coefficients = Readonly<Record<keyof typeof COEFFICIENTS, Float64Array>>;
