// What element sets are out by for want of terms in SGP4, across the catalogue, beside the constants in src/measure.
// npx tsx scripts/validation/set-biases.ts DATA [EVERY=4]
import { DAY_S } from "../../src/astro/constants.js";
import { innerProduct } from "../../src/astro/linear-algebra.js";
import { groupBy, median } from "../../src/astro/statistics.js";
import { LUNAR_SHARE } from "../../src/estimate/filter/noise-levels.js";
import { LUNAR_SHARE_AHEAD } from "../../src/measure/element-set-bias.js";
import { usualLunarShare } from "../../src/measure/lunar-periodics.js";
import { SHORT_PERIOD_SIZES, shortPeriodForms } from "../../src/measure/short-periodics.js";
import { filterDeadObjects, PRIOR_YEARS } from "./catalogue-histories.js";
import { normalOf, regress } from "./regression.js";

const BANDS_KM = [0, 300, 450, 700, 1200, 2500];
const FAR_S = 1.5 * DAY_S;
const PRIOR_SIGMA = 3;
const IN_USE = [...SHORT_PERIOD_SIZES, LUNAR_SHARE_AHEAD];

const [folder, every = "4"] = process.argv.slice(2);
const objects = await filterDeadObjects(folder, { ...PRIOR_YEARS, every: Number(every) }, (pass, model) => {
  const middle = pass.nodes.length >> 1;
  const perigee = pass.nodes[middle].reference;
  const heightKm = perigee.radiusKm - model.earthRadiusKm;
  const usual = usualLunarShare(perigee);
  const share = usual + pass.smoothed[middle].mean[LUNAR_SHARE];
  return {
    fromKm: perigee.periodS > FAR_S ? Infinity : Number(BANDS_KM.findLast((fromKm) => fromKm <= heightKm)),
    usual,
    share,
    normal: normalOf(pass, IN_USE.length, ({ reference, rows }) => ({
      onRow: ({ quantity, partials }) => {
        const isSpacing = quantity === "spacing";
        const atEpochS = rows.find((row) => row.quantity === "time")?.partials[LUNAR_SHARE] ?? 0;
        return [
          ...shortPeriodForms(reference).map((form) => (isSpacing ? 0 : innerProduct(form, partials))),
          isSpacing ? (share * (partials[LUNAR_SHARE] + atEpochS)) / LUNAR_SHARE_AHEAD : 0,
        ];
      },
    })),
  };
});

function report(title: string, own: typeof objects): void {
  const { values } = regress(
    own.map(({ normal }) => normal),
    IN_USE,
    (i, j) => (i === j ? PRIOR_SIGMA ** 2 : 0),
  );
  const [share, usual] = (["share", "usual"] as const).map((key) =>
    median(own.map((object) => object[key])).toFixed(2),
  );
  console.log(
    `${title.padEnd(14)} ${own.length} objects. Lunar share ${share}, usual ${usual}. Short-period sizes, and the lunar share ahead: ${values.map((value) => value.toFixed(2)).join(", ")}`,
  );
}

for (const [fromKm, own] of [...groupBy(objects, (object) => object.fromKm)].sort(([a], [b]) => a - b))
  report(fromKm < Infinity ? `from ${fromKm} km` : "far", own);
report("all", objects);
console.log(`Those in use are ${IN_USE.join(", ")}`);
