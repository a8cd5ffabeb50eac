// Fits the thermosphere to every other NRLMSISE-00 row, writes its coefficients, and reports on the rest.
// Run it from the project's root: npx tsx scripts/atmosphere/tune.ts
import { writeFileSync } from "node:fs";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { mean, rms } from "../../src/astro/statistics.js";
import { densityKgM3 } from "../../src/propagate/atmosphere/exponential.js";
import type { Coefficients } from "../../src/propagate/atmosphere/thermosphere-coefficients.js";
import { TERM_COUNT, Thermosphere } from "../../src/propagate/atmosphere/thermosphere.js";
import { HELD_OUT_ROWS, logError, LOWER_ATMOSPHERE, TUNING_ROWS } from "./msis-rows.js";

/** A first guess, and how far the fit may move it before that costs as much as one row 5% out. */
type Prior = readonly [value: number, sigma: number];

const series = (constant: Prior, sigma: number, level: Prior = [0, sigma]): Prior[] => [
  constant,
  level,
  ...Array<Prior>(TERM_COUNT - 2).fill([0, sigma]),
];

const PRIORS: Record<keyof Coefficients, [about: string, Prior[]]> = {
  profile: [
    "The base's temperature in 100 K, and the width of its rounding in 10 km.",
    [
      [2.6, 0.5],
      [1, 0.3],
    ],
  ],
  temperature: ["The logarithm of the exospheric temperature in 1,000 K.", series([-0.1, 1], 0.1, [0.9, 1])],
  gradient: [
    "The hyperbolic sine of the logarithm of Bates's shape parameter in 0.015 per km.",
    series([0, 0.5], 0.1, [0, 0.3]),
  ],
  nitrogen: [
    "Logarithms of kg/m3 at the base. Nitrogen stands for molecular oxygen too.",
    series([-16.3, 1], 0.07),
  ],
  oxygen: ["", series([-19, 1], 0.15)],
  helium: ["", series([-28, 1], 0.5)],
  hydrogen: [
    "A constant, and the power of the exospheric temperature.",
    [
      [-34.5, 1],
      [-3, 1],
    ],
  ],
  hotOxygen: [
    "A constant, and the term in the level of the flux.",
    [
      [-34, 1],
      [2, 3],
    ],
  ],
  lower: ["The lower atmosphere's departure from its line, at 105 km.", series([0, 0.01], 0.15)],
  lowerLine: [
    "That line's logarithm at the ground, its slope per 10 km, and half its bend at each corner.",
    [
      [0.2, 1],
      [-1, 1],
      [-0.3, 1],
      [0.2, 1],
      [-0.3, 1],
      [-0.6, 0.3],
    ],
  ],
};
const ROW_SIGMA = 0.05;

const priors = Object.values(PRIORS).flatMap(([, list]) => list);
const values = Float64Array.from(priors, ([value]) => value);
let used = 0;
const coefficients = Object.fromEntries(
  Object.entries(PRIORS).map(([name, [, list]]) => [name, values.subarray(used, (used += list.length))]),
) as unknown as Coefficients;
const air = new Thermosphere(coefficients);

// The table is a mean over the globe and the year, so each of its heights borrows the circumstances of many rows.
const tableRows = LOWER_ATMOSPHERE.flatMap(([heightKm, densityKgM3], k) =>
  TUNING_ROWS.filter((_, i) => i % 200 === k).map((row) => ({ ...row, heightKm, densityKgM3 })),
);
const rows = [...TUNING_ROWS, ...tableRows];
const residuals = () => [
  ...rows.map((row) => logError(air, row) / ROW_SIGMA),
  ...priors.map(([value, sigma], i) => (values[i] - value) / sigma),
];

// Levenberg and Marquardt.
for (let pass = 0, damping = 0.1; pass < 25; pass++) {
  const now = residuals();
  const start = values.slice();
  const slopes = priors.map((_, i) => {
    values[i] += 1e-6;
    const column = Float64Array.from(residuals(), (value, j) => (value - now[j]) / 1e-6);
    values[i] = start[i];
    return column;
  });
  const dot = (a: Float64Array, b: Float64Array) => {
    let sum = 0;
    for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
    return sum;
  };
  const normal = slopes.map((a) => slopes.map((b) => dot(a, b)));
  const pull = Matrix.columnVector(slopes.map((a) => dot(a, Float64Array.from(now))));
  for (; damping < 1e6; damping *= 5) {
    const damped = normal.map((row, i) => row.map((value, j) => (i === j ? value * (1 + damping) : value)));
    const step = new CholeskyDecomposition(new Matrix(damped)).solve(pull).getColumn(0);
    values.set(start.map((value, i) => value - step[i]));
    if (rms(residuals()) < rms(now)) break;
    values.set(start);
  }
  damping /= 5;
}
values.set(values.map((value) => Number(value.toFixed(4))));

const entries = Object.entries(PRIORS).map(([name, [about]]) => {
  const list = coefficients[name as keyof Coefficients].join(", ");
  return `${about && `  /** ${about} */\n`}  ${name}: Float64Array.of(${list}),\n`;
});
writeFileSync(
  "src/propagate/air/thermosphere-coefficients.ts",
  "// Written by scripts/atmosphere/tune.ts, from densities of NRLMSISE-00 (Picone and others, 2002).\n" +
    "// A long list has one coefficient for each of the terms in thermosphere.ts.\n\n" +
    `// prettier-ignore\nexport const COEFFICIENTS = {\n${entries.join("")}};\n\n` +
    "export type Coefficients = Readonly<Record<keyof typeof COEFFICIENTS, Float64Array>>;\n",
);

const BANDS_KM = [
  [100, 120],
  [120, 150],
  [150, 250],
  [250, 400],
  [400, 600],
  [600, 800],
  [800, 1500],
  [150, 800],
];
const percent = (value: number) => Number((100 * value).toFixed(1));
console.table(
  BANDS_KM.map(([lowKm, highKm]) => {
    const band = HELD_OUT_ROWS.filter(({ heightKm }) => heightKm >= lowKm && heightKm < highKm);
    const errors = band.map((row) => logError(air, row));
    const table = band.map((row) => Math.log(densityKgM3(row.heightKm) / row.densityKgM3));
    return {
      km: `${lowKm}-${highKm}`,
      rows: band.length,
      "rms %": percent(rms(errors)),
      "mean %": percent(mean(errors)),
      "exponential's factor": Math.exp(rms(table)).toFixed(2),
    };
  }),
);
console.log("Below 100 km, rms % from the table:", percent(rms(tableRows.map((row) => logError(air, row)))));
