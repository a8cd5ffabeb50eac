// Calibrates the thermosphere on the catalogue's own drag. Each object's Cd A/m should be constant, so what the fitted
// ones have in common is the density's error. It fits under the present calibration and prints the next, which goes
// into src/propagate/atmosphere/calibration.ts. The present one is one pass from zeros.
// npx tsx scripts/atmosphere/calibrate.ts DATA [EVERY=3] [FIRST=0]
import { Matrix, solve } from "ml-matrix";
import { innerProduct } from "../../src/astro/linear-algebra.js";
import { SkySeries } from "../../src/astro/sky.js";
import { mean, median, rms } from "../../src/astro/statistics.js";
import { parseUtc } from "../../src/astro/time.js";
import { perigeeAxes } from "../../src/estimate/first-orbit/from-perigees/orientations.js";
import { fit, type Model } from "../../src/index.js";
import {
  CALIBRATED_TERMS,
  CALIBRATION,
  calibrationWeight,
} from "../../src/propagate/atmosphere/calibration.js";
import { LocalThermosphere } from "../../src/propagate/atmosphere/local-thermosphere.js";
import { deadObjects, weatherIn } from "../validation/catalogue-histories.js";

const [folder, every = "3", first = "0"] = process.argv.slice(2);
const spaceWeather = weatherIn(folder);
const HEIGHTS_KM = [190, 650];
/** Most drag is felt half a scale height above perigee. */
const ABOVE_PERIGEE_KM = 25;
/** The scatter of the logarithm of Cd A/m that is the object's own, and the prior sigma of a coefficient. */
const [OWN_SCATTER, PRIOR_SIGMA] = [0.15, 0.1];
const FOLDS = 5;

function featuresAt(thermosphere: LocalThermosphere, perigee, model: Model): number[] {
  const [x, y, z] = perigeeAxes(perigee)[0].map((part) => part * perigee.radiusKm);
  const groundKm = model.earthRadiusKm * (1 - (z / perigee.radiusKm) ** 2 / model.inverseFlattening);
  thermosphere.heightKm = perigee.radiusKm - groundKm + ABOVE_PERIGEE_KM;
  thermosphere.moveTo({ ttS: parseUtc(perigee.time), x, y, z, r: perigee.radiusKm });
  const weight = calibrationWeight(thermosphere.heightKm);
  return [weight, weight * weight].flatMap((factor) =>
    Array.from(CALIBRATED_TERMS, (k) => factor * thermosphere.terms[k]),
  );
}

const objects: { features: number[]; value: number; weight: number }[][] = [];
for (const rows of deadObjects(folder, "2018-06-01", Number(every), Number(first))) {
  const heightKm = median(rows.map((row) => Number(row.heightKm)));
  if (rows.length < 40 || heightKm < HEIGHTS_KM[0] || heightKm > HEIGHTS_KM[1]) continue;
  const { converged, orbit } = fit(rows, { model: { spaceWeather }, drift: "on" });
  if (!converged || !orbit.history) continue;
  const thermosphere = new LocalThermosphere(new SkySeries("pole"), new SkySeries("sun"), orbit.model);
  const measured = orbit.history.perigees.filter(({ dragM2Kg, sigmas }) => sigmas[3] < 0.3 * dragM2Kg);
  if (measured.length < 20) continue;
  const own = measured.map((perigee) => ({
    features: featuresAt(thermosphere, perigee, orbit.model),
    value: Math.log(perigee.dragM2Kg),
    weight: 1 / Math.hypot(OWN_SCATTER, perigee.sigmas[3] / perigee.dragM2Kg),
  }));
  const means = own[0].features.map((_, j) => mean(own.map(({ features }) => features[j])));
  const level = mean(own.map(({ value }) => value));
  objects.push(
    own.map(({ features, value, weight }) => ({
      features: features.map((feature, j) => feature - means[j]),
      value: value - level,
      weight,
    })),
  );
}

/** Ridge regression. */
function changeFrom(some: typeof objects): number[] {
  const rows = some.flat();
  const design = new Matrix(rows.map(({ features, weight }) => features.map((feature) => feature * weight)));
  const values = Matrix.columnVector(rows.map(({ value, weight }) => value * weight));
  const normal = design
    .transpose()
    .mmul(design)
    .add(Matrix.eye(design.columns).div(PRIOR_SIGMA ** 2));
  return solve(normal, design.transpose().mmul(values)).to1DArray();
}

const heldOut = Array.from({ length: FOLDS }, (_, fold) => {
  const change = changeFrom(objects.filter((_, k) => k % FOLDS !== fold));
  return objects
    .filter((_, k) => k % FOLDS === fold)
    .flat()
    .map(({ features, value }) => value - innerProduct(features, change));
}).flat();
console.log(
  `${objects.length} objects. Scatter of log Cd A/m: ${rms(objects.flat().map(({ value }) => value)).toFixed(3)}; out of fold, with the change: ${rms(heldOut).toFixed(3)}`,
);
console.log(
  changeFrom(objects)
    .map((change, k) => (CALIBRATION[k] + change).toFixed(3))
    .join(", "),
);
