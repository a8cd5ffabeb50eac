// The filter's constants by maximum likelihood over the catalogue, beside the values in use: the memories of the forces'
// `processes`, the odds of `events`, the errors of element `sets`, or their `correlations` in time. Each is moved up and down,
// with the noise levels and the best hypothesis found again, and a parabola gives its best value within that step. Five folds
// of histories are each left out in turn, which gives the range, and what the best value gains on histories that did not
// choose it. No forecast is looked at.
// npx tsx scripts/validation/filter-constants.ts DATA processes|events|sets|correlations [EVERY=4]
import { unlessRefused } from "../../src/astro/errors.js";
import { largest, present, smallest, sum } from "../../src/astro/statistics.js";
import type { FilterPass } from "../../src/estimate/filter/filter-passes.js";
import { bestLevels } from "../../src/estimate/filter/level-search.js";
import { filter } from "../../src/estimate/filter/multiple-hypotheses.js";
import type { FilterNode } from "../../src/estimate/filter/nodes.js";
import { settingsOf } from "../../src/estimate/filter/settings.js";
import { logPriorOf, type Levels } from "../../src/estimate/filter/level-priors.js";
import type { Model } from "../../src/index.js";
import { filterDeadObjects, filterDenseYears, PRIOR_YEARS } from "./catalogue-histories.js";
import { GROUPS } from "./filter-constant-list.js";
import { foldsOf } from "./folds.js";

function logPosterior({ noiseEstimate, prior, steps }: FilterPass, nodes: readonly FilterNode[]): number {
  const { levels, rmsLevels, sizes } = noiseEstimate;
  const [choices, names] = [steps.map(({ choice }) => choice), [...rmsLevels.keys()]];
  const settingsFor = (own: Levels) => settingsOf(prior, own, sizes);
  const best = bestLevels({ nodes, choices }, levels, names, settingsFor).levels;
  return filter(nodes, settingsFor(best))[0].logWeight + logPriorOf(best, names).value;
}

const [folder, group, every = "4"] = process.argv.slice(2);
if (!GROUPS[group]) throw new Error(`name a group: ${Object.keys(GROUPS).join(", ")}`);
const { constants, needsDense, rebuilder } = GROUPS[group];

/** What a step down and a step up of each constant gain one object. */
function gainsOf(pass: FilterPass, rebuilt: () => readonly FilterNode[]): number[][] {
  const now = logPosterior(pass, rebuilt());
  return constants.map(({ value, step, set }) =>
    [value / step, value * step].map((trial) => {
      set(trial);
      try {
        return logPosterior(pass, rebuilt()) - now;
      } finally {
        set(value);
      }
    }),
  );
}

const tried = (pass: FilterPass, model: Model) =>
  unlessRefused(() => gainsOf(pass, rebuilder(pass.nodes, model)));
const found = await (needsDense
  ? filterDenseYears(folder, tried)
  : filterDeadObjects(folder, { ...PRIOR_YEARS, every: Number(every) }, tried));
const gains = present(found);

console.log(`${gains.length} histories, and ${found.length - gains.length} that a trial lost`);
constants.forEach(({ name, value, step }, k) => {
  const parabolaOf = (some: typeof gains) => {
    const [down, up] = [0, 1].map((side) => sum(some.map((own) => own[k][side])));
    const [slope, curvature] = [(up - down) / 2, up + down];
    const peak = curvature < 0 ? -slope / curvature : Math.sign(slope);
    return {
      best: Math.max(-1, Math.min(1, peak)),
      gainAt: (steps: number) => slope * steps + (curvature * steps ** 2) / 2,
    };
  };
  const folds = foldsOf(gains).map(({ heldOut, training }) => {
    const { best } = parabolaOf(training);
    return { best, gain: parabolaOf(heldOut).gainAt(best) };
  });
  const bests = folds.map(({ best }) => best);
  const [best, least, most] = [parabolaOf(gains).best, smallest(bests), largest(bests)].map((steps) =>
    Number((value * step ** steps).toPrecision(2)),
  );
  const gain = sum(folds.map(({ gain }) => gain)) / gains.length;
  console.log(
    `${name.padEnd(28)} ${best}, from ${least} to ${most}; in use ${value}. Out of fold it gains a history ${gain.toFixed(2)}`,
  );
});
