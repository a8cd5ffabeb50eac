// The memories of the filter's processes and the shares of its anisotropy, by maximum likelihood over the catalogue, beside
// the values in use. Each is moved up and down with the noise levels found again, and a parabola gives its best value.
// The range is over five folds of objects, each left out in turn. No forecast is looked at.
// npx tsx scripts/validation/process-constants.ts DATA [EVERY=4]
import { largest, smallest, sum } from "../../src/astro/statistics.js";
import type { FilterPass } from "../../src/estimate/filter/filter-passes.js";
import { bestLevels } from "../../src/estimate/filter/level-search.js";
import { filterUnder } from "../../src/estimate/filter/multiple-hypotheses.js";
import { settingsOf } from "../../src/estimate/filter/noise-estimation.js";
import { logPriorOf, PROCESSES, type Levels } from "../../src/estimate/filter/noise-levels.js";
import { transitionOver } from "../../src/propagate/partials/perigee-transition.js";
import type { Process } from "../../src/propagate/partials/process-noise.js";
import { filterDeadObjects, PRIOR_YEARS } from "./catalogue-histories.js";

const FOLDS = 5;

interface Constant {
  readonly name: string;
  readonly value: number;
  /** The factor by which it is moved. */
  readonly step: number;
  readonly scaled: (factor: number) => Process[];
}

const memories = new Map(
  PROCESSES.flatMap(({ force, level, memoryDays }) => (force && memoryDays ? [[level, memoryDays]] : [])),
);
const CONSTANTS: Constant[] = [
  ...[...memories].map(([level, value]) => ({
    name: `${level}, days`,
    value,
    step: 2,
    scaled: (factor: number) =>
      PROCESSES.map((own) => (own.level === level ? { ...own, memoryDays: factor * value } : own)),
  })),
  ...(["lateralShare", "dragShare"] as const).map((key) => ({
    name: key,
    value: Number(PROCESSES.find(({ anisotropy }) => anisotropy)?.anisotropy?.[key]),
    step: 1.3,
    scaled: (factor: number) =>
      PROCESSES.map(({ anisotropy, ...own }) => ({
        ...own,
        anisotropy: anisotropy && { ...anisotropy, [key]: factor * anisotropy[key] },
      })),
  })),
];

function logPosterior(pass: FilterPass, processes: readonly Process[]): number {
  const { levels, rmsLevels, sizes } = pass.noiseEstimate;
  const nodes = pass.nodes.map(({ segment, ...node }) => ({
    ...node,
    segment: segment && { ...segment, transition: transitionOver(segment.revolutions, processes) },
  }));
  const [choices, names] = [pass.steps.map(({ choice }) => choice), [...rmsLevels.keys()]];
  const settingsFor = (own: Levels) => settingsOf(pass.prior, nodes[0], own, sizes);
  const best = bestLevels({ nodes, choices }, levels, names, settingsFor).levels;
  return filterUnder(nodes, choices, settingsFor(best)).logWeight + logPriorOf(best, names);
}

const [folder, every = "4"] = process.argv.slice(2);
const gains = await filterDeadObjects(folder, { ...PRIOR_YEARS, every: Number(every) }, (pass) => {
  const now = logPosterior(pass, PROCESSES);
  return CONSTANTS.map(({ step, scaled }) =>
    [1 / step, step].map((factor) => logPosterior(pass, scaled(factor)) - now),
  );
});

console.log(`${gains.length} objects`);
CONSTANTS.forEach(({ name, value, step }, k) => {
  const gainsOf = (some: typeof gains) => [0, 1].map((side) => sum(some.map((own) => own[k][side])));
  const bestOf = (some: typeof gains): number => {
    const [down, up] = gainsOf(some);
    const steps = up + down < 0 ? (down - up) / (2 * (up + down)) : Math.sign(up - down) * Infinity;
    return value * step ** Math.max(-2, Math.min(2, steps));
  };
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    bestOf(gains.filter((_, n) => n % FOLDS !== fold)),
  );
  const [best, least, most] = [bestOf(gains), smallest(folds), largest(folds)].map((own) =>
    Number(own.toPrecision(2)),
  );
  const each = gainsOf(gains).map((gain) => (gain / gains.length).toFixed(2));
  console.log(
    `${name.padEnd(20)} ${best}, from ${least} to ${most}; in use ${value}. A step down and up gains an object ${each.join(" and ")}`,
  );
});
