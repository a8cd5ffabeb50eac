// What element sets are out by for want of terms in SGP4, across the catalogue, beside the constants in src/measure.
// npx tsx scripts/validation/set-biases.ts DATA [EVERY=4]
import { innerProduct } from "../../src/astro/linear-algebra.js";
import { groupBy, median } from "../../src/astro/statistics.js";
import { LUNAR_SHARE } from "../../src/estimate/filter/noise-levels.js";
import { USUAL_BIAS_SHARES } from "../../src/measure/element-set-bias.js";
import { FAR_PERIOD_S } from "../../src/measure/fit-span.js";
import { SHORT_PERIOD_SIZES, shortPeriodForms } from "../../src/measure/short-periodics.js";
import { filterDeadObjects, PRIOR_YEARS } from "./catalogue-histories.js";
import { normalOf, regress, whitenedRowsOf } from "./regression.js";

const BANDS_KM = [0, 300, 450, 700, 1200, 2500];
const PRIOR_SIGMA = 3;

const [folder, every = "4"] = process.argv.slice(2);
const objects = await filterDeadObjects(folder, { ...PRIOR_YEARS, every: Number(every) }, (pass, model) => {
  const middle = pass.nodes.length >> 1;
  const perigee = pass.nodes[middle].reference;
  const heightKm = perigee.radiusKm - model.earthRadiusKm;
  const share = USUAL_BIAS_SHARES[0] + pass.smoothed[middle].mean[LUNAR_SHARE];
  return {
    fromKm:
      perigee.periodS >= FAR_PERIOD_S ? Infinity : Number(BANDS_KM.findLast((fromKm) => fromKm <= heightKm)),
    share,
    normal: normalOf(
      whitenedRowsOf(pass, SHORT_PERIOD_SIZES.length, ({ reference }) => ({
        onRow: ({ quantity, partials }) =>
          shortPeriodForms(reference).map((form) =>
            quantity === "spacing" ? 0 : innerProduct(form, partials),
          ),
      })),
      SHORT_PERIOD_SIZES.length,
    ),
  };
});

function report(title: string, own: typeof objects): void {
  const { values } = regress(
    own.map(({ normal }) => normal),
    SHORT_PERIOD_SIZES,
    (i, j) => (i === j ? PRIOR_SIGMA ** 2 : 0),
  );
  const share = median(own.map((object) => object.share)).toFixed(2);
  console.log(
    `${title.padEnd(14)} ${own.length} objects. Lunar share ${share}. Short-period sizes: ${values.map((value) => value.toFixed(2)).join(", ")}`,
  );
}

for (const [fromKm, own] of [...groupBy(objects, (object) => object.fromKm)].sort(([a], [b]) => a - b))
  report(fromKm < Infinity ? `from ${fromKm} km` : "far", own);
report("all", objects);
console.log(`Those in use are ${SHORT_PERIOD_SIZES.join(", ")}`);
