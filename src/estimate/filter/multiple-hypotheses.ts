// A Kalman filter that keeps several hypotheses of what happened: whether each record was an outlier, and whether each segment
// was quiet, had a surge of its forces, held a burn, or was miscounted. Later records decide between them (Reid, IEEE Transactions
// on Automatic Control 24, 1979).
import { innerProduct, quadraticForm } from "../../astro/linear-algebra.js";
import type { WhiteNoise } from "../../orbit/history.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { BLOCK } from "../../propagate/partials/process-noise.js";
import { choiceOf, QUIET, type Choice } from "./event-priors.js";
import {
  isTiming,
  measurementUpdate,
  noiseVariance,
  timeUpdate,
  type FilterSettings,
  type Hypothesis,
} from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import type { FilterRow } from "./filter-row.js";
import type { FilterNode, Segment } from "./nodes.js";
import type { Levels } from "./level-priors.js";

/** These bound the cost. scripts/validation/filter-constants.ts shows that wider ones gain nothing. */
export const PRUNING = { mostHypotheses: 8, leastLogOdds: -14, agreedSteps: 3, mostMiscount: 5 };

/** An innovation under this many sigmas gives no reason to think of another hypothesis. */
const INNOVATION_GATE = 2.5;

const isOutsideGate = ({ updates }: Hypothesis, { rows }: FilterNode, levels: Levels): boolean =>
  updates.some(
    ({ innovation, gain, partials, variance }, k) =>
      innovation ** 2 >
      INNOVATION_GATE ** 2 * (innerProduct(gain, partials) * variance + noiseVariance(rows[k], levels)),
  );

/** Whether the records before it had foreseen all its values to their source's usual sigmas, so that the gate would show an outlier. */
const isConfirmed = ({ updates }: Hypothesis, { rows }: FilterNode): boolean =>
  updates.every(
    ({ gain, partials, variance }, k) =>
      innerProduct(gain, partials) * variance < (INNOVATION_GATE * rows[k].sigma) ** 2,
  );

/** The sigma of a white noise, with this covariance for a sigma of 1, that would make a row's innovation ordinary. */
function noiseNeeded(row: FilterRow, block: readonly number[], prior: Gaussian, levels: Levels): number {
  const { partials, value, bias } = row;
  const usual = bias * bias + quadraticForm(prior.covariance, partials) + noiseVariance(row, levels);
  const excess =
    (value - innerProduct(partials, prior.mean)) ** 2 - (isTiming(row) ? 1 : INNOVATION_GATE ** 2) * usual;
  return Math.sqrt(Math.max(0, excess / quadraticForm(block, partials.slice(0, BLOCK))));
}

/** The burn that would make the record's innovations ordinary, or null if its source's own errors could. */
function burnFor(
  prior: Gaussian,
  { transition: { byWhiteNoise } }: Segment,
  to: FilterNode,
  levels: Levels,
): WhiteNoise | null {
  let [atPerigeeMS, atApogeeMS] = [0, 0];
  for (const row of to.rows) {
    if (isTiming(row))
      atPerigeeMS = Math.max(atPerigeeMS, noiseNeeded(row, byWhiteNoise.atPerigeeMS, prior, levels));
    else if (row.quantity !== "decay")
      atApogeeMS = Math.max(atApogeeMS, noiseNeeded(row, byWhiteNoise.atApogeeMS, prior, levels));
  }
  if (atPerigeeMS + atApogeeMS === 0) return null;
  // No burn is quite along the path at perigee.
  return {
    atPerigeeMS: Math.max(atPerigeeMS, atApogeeMS / 10),
    atApogeeMS: Math.max(atApogeeMS, atPerigeeMS / 3),
    dragM2Kg: 0,
  };
}

/** Strong drag can leave the time unsure by whole revolutions. The record's period and direction then tell the count. */
function otherCounts({ predicted, recounted }: Hypothesis, { reference, measurement }: FilterNode): Choice[] {
  if (!measurement.hasDirection) return [];
  const sigma = predicted.timeSigmaS / reference.periodS;
  const reach = Math.min(PRUNING.mostMiscount, Math.round(INNOVATION_GATE * sigma));
  const choices: Choice[] = [];
  for (let k = 1; k <= reach; k++)
    choices.push(choiceOf({ recounted: recounted - k }), choiceOf({ recounted: recounted + k }));
  return choices;
}

/** A burn late in a segment has had little time to show, so where no period is measured it may be far larger. */
const lateIn = (burn: WhiteNoise): WhiteNoise => ({ ...burn, atPerigeeMS: 8 * burn.atPerigeeMS });

/** What may follow from one hypothesis. */
function branchesOf(
  before: Hypothesis | null,
  from: FilterNode | null,
  to: FilterNode,
  settings: FilterSettings,
): Hypothesis[] {
  const segment = from?.segment ?? null;
  const prior = timeUpdate(before, from, to, settings);
  const quiet = measurementUpdate(before, prior, QUIET, segment, to, settings);
  const branches = [quiet];
  const isSurprise = isOutsideGate(quiet, to, settings.levels);
  if (!isSurprise && isConfirmed(quiet, to)) return branches;
  const choices = [choiceOf({ isOutlier: true })];
  if (segment?.transition.spanS && isSurprise) {
    choices.push(choiceOf({ isSurge: true }), ...otherCounts(quiet, to));
    // Before the second record there is no telling a burn from an outlier in the first.
    const burn = before?.before ? burnFor(prior, segment, to, settings.levels) : null;
    if (burn) choices.push(choiceOf({ burn }));
    if (burn && to.rows[0].quantity !== "spacing") choices.push(choiceOf({ burn: lateIn(burn) }));
  }
  for (const choice of choices)
    branches.push(measurementUpdate(before, prior, choice, segment, to, settings));
  return branches;
}

/** The likeliest hypotheses up to `to`, best first, from those up to `from`. */
export function branched(
  hypotheses: readonly Hypothesis[],
  from: FilterNode | null,
  to: FilterNode,
  settings: FilterSettings,
): Hypothesis[] {
  const all: Hypothesis[] = [];
  for (const before of from ? hypotheses : [null]) all.push(...branchesOf(before, from, to, settings));
  const ranked = all
    .filter(({ logWeight }) => logWeight > -Infinity)
    .sort((a, b) => b.logWeight - a.logWeight);
  if (ranked.length === 0) throw new LostOrbitError("no hypothesis explains the observations.");
  if (ranked.length === 1) return ranked;
  // Hypotheses that have agreed of late have all but the same future, so the best stands for the rest.
  const kept = new Map<string, Hypothesis>();
  for (const hypothesis of ranked) {
    const isUnlikely = hypothesis.logWeight - ranked[0].logWeight < PRUNING.leastLogOdds;
    if (isUnlikely || kept.size === PRUNING.mostHypotheses) break;
    const choices = recentChoicesOf(hypothesis, PRUNING.agreedSteps);
    if (!kept.has(choices)) kept.set(choices, hypothesis);
  }
  return [...kept.values()];
}

/** A hypothesis's last choices, in brief. */
function recentChoicesOf(hypothesis: Hypothesis | null, steps: number): string {
  if (!hypothesis || steps === 0) return "";
  const { isOutlier, isSurge, burn, recounted = "" } = hypothesis.choice;
  const segment = burn ? Math.round(Math.log(burn.atPerigeeMS)) : isSurge ? "surge" : `quiet${recounted}`;
  return `${isOutlier ? "outlier" : segment} ${recentChoicesOf(hypothesis.before, steps - 1)}`;
}

/** The likeliest hypotheses of all the nodes, best first. */
export function filter(nodes: readonly FilterNode[], settings: FilterSettings): Hypothesis[] {
  let hypotheses: Hypothesis[] = [];
  for (let k = 0; k < nodes.length; k++)
    hypotheses = branched(hypotheses, nodes[k - 1] ?? null, nodes[k], settings);
  return hypotheses;
}

/** The one hypothesis that makes these choices. */
export function filterUnder(
  nodes: readonly FilterNode[],
  choices: readonly Choice[],
  settings: FilterSettings,
): Hypothesis {
  let [hypothesis, from]: [Hypothesis | null, FilterNode | null] = [null, null];
  for (let k = 0; k < nodes.length; from = nodes[k++]) {
    const prior = timeUpdate(hypothesis, from, nodes[k], settings);
    hypothesis = measurementUpdate(hypothesis, prior, choices[k], from?.segment ?? null, nodes[k], settings);
  }
  return hypothesis as Hypothesis;
}
