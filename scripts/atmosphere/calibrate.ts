// Calibrates the thermosphere on the catalogue's own drag, as a regression of the filters' innovations on the terms of the
// density. It fits under the present calibration and prints the next, for src/propagate/atmosphere/calibration.ts.
// npx tsx scripts/atmosphere/calibrate.ts DATA [EVERY=2]
import { YEAR_S } from "../../src/astro/constants.js";
import { zeros } from "../../src/astro/linear-algebra.js";
import { SkySeries, skyValue } from "../../src/astro/sky.js";
import { median } from "../../src/astro/statistics.js";
import { scale } from "../../src/astro/vector.js";
import type { FilterRow } from "../../src/estimate/filter/filter-row.js";
import { DRAG_LEVEL } from "../../src/estimate/filter/noise-levels.js";
import type { Model } from "../../src/index.js";
import { CALIBRATION_BANDS } from "../../src/propagate/atmosphere/calibration-terms.js";
import { CALIBRATION } from "../../src/propagate/atmosphere/calibration.js";
import { LocalThermosphere } from "../../src/propagate/atmosphere/local-thermosphere.js";
import { precessed } from "../../src/propagate/partials/precession.js";
import { COLUMNS, INPUT_COLUMNS } from "../../src/propagate/partials/revolution-partials.js";
import { ORBIT_SIZE, type PerigeeState } from "../../src/propagate/perigee-state.js";
import { CALIBRATION_ENDS, filterDeadObjects } from "../validation/catalogue-histories.js";
import { FOLDS } from "../validation/folds.js";
import { normalOf, regress, whitenedRowsOf, type Effects } from "../validation/regression.js";

const [folder, every = "2"] = process.argv.slice(2);
const HEIGHTS_KM = [150, 1100];
/** Most drag is felt half a scale height above perigee, which is about this share of the height. */
const ABOVE_PERIGEE = 0.07;
const COUNT = CALIBRATION.length;
/** How far each term ranges, as an rms. */
// prettier-ignore
const TERM_SIZES = [
  1, 0.2, 0.05, 0.06, 0.012, 0.3, 0.1, 0.08, 0.25, 0.6, 0.6, 0.12, 0.15, 0.15, 0.6, 0.6, 0.15, 0.15, 0.1, 0.02, 0.06, 0.7, 0.7, 0.7, 0.7,
  0.02, 0.15, 0.03, 0.55, 0.55, 0.15, 0.03, 0.25, 0.25, 0.45, 0.45, 0.45, 0.45, 0.15, 0.15, 0.04, 0.04, 0.4, 0.4, 0.4, 0.4, 0.03, 0.03,
];
/** A priori, each term is out by this share of the density, or twice that for the first two, and alike in neighbouring bands. */
const PRIOR = { sigma: 0.05, correlation: 0.7 };
/** Ap times the mean flux is held at nothing. Sets a month apart would have it thin the atmosphere in a storm at solar maximum. */
const HELD = { term: 7, sigma: 1e-5 };

function termsAt(
  thermosphere: LocalThermosphere,
  { ttS, axes, radiusKm }: PerigeeState,
  model: Model,
): number[] {
  const [x, y, z] = scale(axes[0], radiusKm);
  const groundKm = model.earthRadiusKm * (1 - (z / radiusKm) ** 2 / model.inverseFlattening);
  thermosphere.heightKm = (radiusKm - groundKm) * (1 + ABOVE_PERIGEE);
  thermosphere.moveTo({ ttS, x, y, z, r: radiusKm });
  return [...thermosphere.calibrationTerms].flatMap((term) =>
    Array.from(thermosphere.bands, (share) => share * term),
  );
}

/** Each coefficient adds its term's share of every revolution's drag, which the later revolutions carry on. */
function effectsUnder(model: Model): Effects {
  const thermosphere = new LocalThermosphere(new SkySeries("pole"), new SkySeries("sun"), model);
  return ({ reference, forces, segment }) => {
    let onOrbit = Array.from({ length: COUNT }, () => zeros(ORBIT_SIZE));
    segment?.revolutions.forEach(({ partials, fromTtS }, k, { length }) => {
      const radiusKm = reference.radiusKm + (k / length) * (segment.arrival.radiusKm - reference.radiusKm);
      const perigee = {
        ...precessed(reference, k, model, skyValue("pole", fromTtS)),
        ttS: fromTtS,
        radiusKm,
      };
      const terms = termsAt(thermosphere, perigee, model);
      onOrbit = onOrbit.map((before, j) =>
        before.map((_, i) => {
          let total = terms[j] * forces.dragM2Kg * partials[i * COLUMNS + INPUT_COLUMNS.drag];
          for (let n = 0; n < ORBIT_SIZE; n++) total += partials[i * COLUMNS + n] * before[n];
          return total;
        }),
      );
    });
    // B* holds the drag of its epoch. No other row has a partial by Cd A/m.
    const atEpoch = termsAt(thermosphere, reference, model);
    const onRow = ({ partials }: FilterRow): number[] =>
      atEpoch.map((term) => term * forces.dragM2Kg * partials[DRAG_LEVEL]);
    return { onOrbit, onRow };
  };
}

const objects = await filterDeadObjects(
  folder,
  {
    from: "2016-03-01",
    to: CALIBRATION_ENDS,
    every: Number(every),
    suits(rows) {
      const heightKm = median(rows.map((row) => Number(row.heightKm)));
      return heightKm > HEIGHTS_KM[0] && heightKm < HEIGHTS_KM[1];
    },
  },
  // All objects share the weather's errors, so it is years that are left out in turn.
  (pass, model) => {
    const rows = whitenedRowsOf(pass, COUNT, effectsUnder(model));
    return Array.from({ length: FOLDS }, (_, fold) =>
      normalOf(
        rows.filter(({ ttS }) => Math.floor(ttS / YEAR_S) % FOLDS === fold),
        COUNT,
      ),
    );
  },
);
const { values, gain } = regress(objects.flat(), CALIBRATION, (i, j) => {
  const [term, other] = [i, j].map((k) => Math.floor(k / CALIBRATION_BANDS));
  const sigma = term === HELD.term ? HELD.sigma : ((term < 2 ? 2 : 1) * PRIOR.sigma) / TERM_SIZES[term];
  return term === other ? sigma ** 2 * PRIOR.correlation ** Math.abs(i - j) : 0;
});
console.log(
  `${objects.length} objects. On years that did not choose them, these gain each a log-likelihood of ${(FOLDS * gain).toFixed(2)}:`,
);
for (let k = 0; k < COUNT; k += CALIBRATION_BANDS)
  console.log(
    values
      .slice(k, k + CALIBRATION_BANDS)
      .map((value) => `${value.toFixed(3)},`)
      .join(" "),
  );
