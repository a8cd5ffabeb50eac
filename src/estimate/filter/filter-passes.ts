// The whole estimate: segments, noise levels and smoother by turns, until the segments lie on the smoothed path.
import type { Measurement } from "../../measure/measurement.js";
import type { ProcessNoise } from "../../propagate/partials/process-noise.js";
import { displaced, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { FirstPass } from "./first-pass.js";
import { stepsOf, type Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { filterUnder } from "./multiple-hypotheses.js";
import type { FilterNode, NodeBuilder } from "./nodes.js";
import { estimateNoise, type NoiseEstimate } from "./noise-estimation.js";
import type { Levels } from "./level-priors.js";
import { relinearised } from "./reference-trajectory.js";
import { settingsOf, type FilterPrior } from "./settings.js";
import { smooth } from "./smoother.js";

export interface FilterPass {
  readonly nodes: readonly FilterNode[];
  readonly prior: FilterPrior;
  readonly noiseEstimate: NoiseEstimate;
  /** The best hypothesis at each node, and the states that it gives. */
  readonly steps: readonly Hypothesis[];
  readonly smoothed: readonly Gaussian[];
  readonly noise: ProcessNoise;
  readonly isConverged: boolean;
}

/** The place of the last record that is not taken as an outlier, or -1. */
export const lastGoodPlace = ({ steps }: FilterPass): number =>
  steps.findLastIndex(({ choice }) => !choice.isOutlier);

const MOST_PASSES = 8;

/**
 * A smoothed covariance is the filtered one less most of itself, so one that starts as wide as the prior's is lost
 * in rounding. The covariances come from a second run, whose start is narrower but still far wider than its end.
 * It allows for the uncertainty of the noise levels.
 */
function smoothedStates(
  nodes: readonly FilterNode[],
  steps: readonly Hypothesis[],
  prior: FilterPrior,
  { rmsLevels, sizes }: NoiseEstimate,
): Gaussian[] {
  const means = smooth(steps, false);
  const perigee = displaced(nodes[0].reference, means[0].mean);
  const sigmas = prior.sigmas.with(TIME, 0.003 * perigee.periodS).with(PERIOD, 1e-4 * perigee.periodS);
  const settings = settingsOf({ ...prior, perigee, sigmas }, rmsLevels, sizes);
  const again = filterUnder(
    nodes,
    steps.map(({ choice }) => choice),
    settings,
  );
  return smooth(stepsOf(again), true).map(({ covariance }, k) => ({ mean: means[k].mean, covariance }));
}

/** `onPass` is told of each pass's result. */
export function iterateFilter(
  data: readonly Measurement[],
  prior: FilterPrior,
  builder: NodeBuilder,
  onPass: (pass: FilterPass) => void,
  onProgress?: (done: number, total: number) => void,
): FilterPass {
  const first = new FirstPass(prior, builder);
  for (const [k, measurement] of data.entries()) {
    first.add(measurement, data[k + 1]);
    onProgress?.(k + 1, data.length);
  }
  let { nodes, sizes } = first;
  let levels: Levels = new Map();
  for (let count = 1; ; count++) {
    const noiseEstimate = estimateNoise(
      nodes,
      prior,
      { levels, sizes },
      count === 1 ? first.hypotheses[0] : null,
    );
    ({ levels, sizes } = noiseEstimate);
    const steps = stepsOf(noiseEstimate.hypotheses[0]);
    const smoothed = smoothedStates(nodes, steps, prior, noiseEstimate);
    const { noise } = settingsOf(prior, levels, sizes);
    const next = relinearised(nodes, steps, smoothed, noise, builder);
    const pass = { nodes, prior, noiseEstimate, steps, smoothed, noise, isConverged: next === null };
    onPass(pass);
    if (!next || count === MOST_PASSES) return pass;
    nodes = next;
  }
}

/** The smoothed perigee at each node, numbered from 1. */
export function smoothedPerigeesOf({
  nodes,
  smoothed,
  steps,
}: FilterPass): (PerigeeState & { orbit: number })[] {
  let orbit = 1;
  const places: (PerigeeState & { orbit: number })[] = [];
  for (let k = 0; k < nodes.length; k++) {
    if (k > 0) orbit += (nodes[k - 1].segment?.revolutions.length ?? 0) + steps[k].recounted;
    const { ttS, periodS, radiusKm, axes } = displaced(nodes[k].reference, smoothed[k].mean);
    places.push({ ttS, periodS, radiusKm, axes, orbit });
  }
  return places;
}
