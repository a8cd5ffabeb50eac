// The noise levels that the filter finds across the catalogue, beside the priors in src/estimate/filter/level-priors.ts.
// A prior is right when it stays where it is: that is a step of expectation-maximisation. No forecast is looked at.
// npx tsx scripts/validation/noise-priors.ts DATA [EVERY=4]
import { groupBy, mean, median, rms, smallest } from "../../src/astro/statistics.js";
import { logDeviationsOf, priorOf, TRACKING_QUALITY } from "../../src/estimate/filter/level-priors.js";
import { DRAG_PER_SRP } from "../../src/orbit/model.js";
import { filterDeadObjects, PRIOR_YEARS } from "./catalogue-histories.js";

const [folder, every = "4"] = process.argv.slice(2);
const objects = await filterDeadObjects(
  folder,
  { ...PRIOR_YEARS, every: Number(every) },
  ({ nodes, noiseEstimate: { levels, rmsLevels, sizes } }) => {
    // Drag's levels are shares of its variability at that height, so they should come out alike in every band.
    const lowestKm = smallest(nodes.map(({ measurement }) => Number(measurement.observation.heightKm)));
    const band = lowestKm < 250 ? "low" : lowestKm < 400 ? "middle" : "high";
    const { common, logs } = logDeviationsOf(levels, [...rmsLevels.keys()]);
    const found = [...rmsLevels].map(([name, rmsLevel], k) => ({
      name: name.startsWith("drag") ? `${name}, ${band}` : name,
      log: Math.log(priorOf(name).median) + logs[k],
      variance: Math.log(rmsLevel / Number(levels.get(name))),
    }));
    return { lowestKm, sizes, found, common };
  },
);
const levels = objects.flatMap(({ found }) => found);
for (const [name, own] of groupBy(levels, (level) => level.name)) {
  const prior = priorOf(name.split(",")[0]);
  const centre = mean(own.map(({ log }) => log));
  const spread = Math.sqrt(mean(own.map(({ log, variance }) => (log - centre) ** 2 + variance)));
  console.log(
    `${name.padEnd(18)} ${own.length} objects: ${Math.exp(centre).toPrecision(2)}, spread ${spread.toFixed(2)}; the prior is ${prior.median}, ${prior.spread}`,
  );
}

const commons = objects.map(({ common }) => common);
console.log(
  `The sets' common factor: ${Math.exp(mean(commons)).toPrecision(2)}, and its estimates spread by ${rms(commons).toFixed(2)}; the prior is 1, ${TRACKING_QUALITY.spread}`,
);

const ratios = objects.filter(({ lowestKm }) => lowestKm < 700).map(({ sizes }) => sizes.drag / sizes.srp);
const scatter = rms(ratios.map((ratio) => Math.log(ratio / DRAG_PER_SRP)));
console.log(
  `Cd A/m over Cr A/m: a median of ${median(ratios).toPrecision(3)}, and ${scatter.toFixed(2)} for dragLevel`,
);

// The catalogue parts here: intact stages and craft lie below, and debris is spread over two decades above.
const pressuresM2Kg = objects.filter(({ lowestKm }) => lowestKm >= 250).map(({ sizes }) => sizes.srp);
const intact = pressuresM2Kg.filter((value) => value < 0.025);
console.log(
  `Cr A/m: ${intact.length} of ${pressuresM2Kg.length} objects are intact, with a median of ${median(intact).toPrecision(2)}`,
);
