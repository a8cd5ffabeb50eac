// A Kalman filter that keeps several hypotheses of what happened: whether each record was an outlier, and whether each segment
// was quiet, had a surge of its forces, held a burn, or was miscounted. Later records decide between them (Reid, IEEE Transactions
// on Automatic Control 24, 1979).
import { innerProduct, quadraticForm } from "../../astro/linear-algebra.js";
import { groupBy } from "../../astro/statistics.js";
import type { WhiteNoise } from "../../orbit/history.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { BLOCK } from "../../propagate/partials/process-noise.js";
import type { Choice } from "./event-priors.js";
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

/** The burn that would make the record's innovations ordinary, or null if its source's own errors could. */
function burnFor(
  prior: Gaussian,
  { transition }: Segment,
  to: FilterNode,
  levels: Levels,
): WhiteNoise | null {
  const needed = (source: keyof WhiteNoise, rows: readonly FilterRow[]): number => {
    const block = transition.byWhiteNoise[source];
    const sizes = rows.map((row) => {
      const { partials, value, bias } = row;
      const usual = bias * bias + quadraticForm(prior.covariance, partials) + noiseVariance(row, levels);
      const excess =
        (value - innerProduct(partials, prior.mean)) ** 2 -
        (isTiming(row) ? 1 : INNOVATION_GATE ** 2) * usual;
      return excess / quadraticForm(block, partials.slice(0, BLOCK));
    });
    return Math.sqrt(Math.max(0, ...sizes));
  };
  const atPerigeeMS = needed("atPerigeeMS", to.rows.filter(isTiming));
  const atApogeeMS = needed(
    "atApogeeMS",
    to.rows.filter((row) => !isTiming(row) && row.quantity !== "decay"),
  );
  if (atPerigeeMS + atApogeeMS === 0) return null;
  // No burn is quite along the path at perigee.
  return {
    atPerigeeMS: Math.max(atPerigeeMS, atApogeeMS / 10),
    atApogeeMS: Math.max(atApogeeMS, atPerigeeMS / 3),
    dragM2Kg: 0,
  };
}

/** Strong drag can leave the time unsure by whole revolutions. The record's period and direction then tell the count. */
function otherCounts({ predicted, recounted }: Hypothesis, { reference, measurement }: FilterNode): number[] {
  if (!measurement.hasDirection) return [];
  const sigma = predicted.timeSigmaS / reference.periodS;
  const reach = Math.min(PRUNING.mostMiscount, Math.round(INNOVATION_GATE * sigma));
  return Array.from({ length: reach }, (_, k) => [recounted - k - 1, recounted + k + 1]).flat();
}

/** A burn late in a segment has had little time to show, so where no period is measured it may be far larger. */
const lateIn = (burn: WhiteNoise): WhiteNoise => ({ ...burn, atPerigeeMS: 8 * burn.atPerigeeMS });

/** The likeliest hypotheses up to `to`, best first, from those up to `from`. */
export function branched(
  hypotheses: readonly Hypothesis[],
  from: FilterNode | null,
  to: FilterNode,
  settings: FilterSettings,
): Hypothesis[] {
  const segment = from?.segment ?? null;
  const all = (from ? hypotheses : [null]).flatMap((before) => {
    const prior = timeUpdate(before, from, to, settings);
    const under = ({
      isOutlier = false,
      isSurge = false,
      burn = null,
      recounted,
    }: Partial<Choice>): Hypothesis =>
      measurementUpdate(before, prior, { isOutlier, isSurge, burn, recounted }, segment, to, settings);
    const quiet = under({});
    const isSurprise = isOutsideGate(quiet, to, settings.levels);
    if (!isSurprise && isConfirmed(quiet, to)) return [quiet];
    const usual = [quiet, under({ isOutlier: true })];
    if (!segment?.transition.spanS || !isSurprise) return usual;
    const hasPeriod = to.rows[0].quantity === "spacing";
    // Before the second record there is no telling a burn from an outlier in the first.
    const burn = before?.before ? burnFor(prior, segment, to, settings.levels) : null;
    return [
      ...usual,
      under({ isSurge: true }),
      ...otherCounts(quiet, to).map((recounted) => under({ recounted })),
      ...(burn ? [under({ burn }), ...(hasPeriod ? [] : [under({ burn: lateIn(burn) })])] : []),
    ];
  });
  const ranked = all
    .filter(({ logWeight }) => logWeight > -Infinity)
    .sort((a, b) => b.logWeight - a.logWeight);
  if (ranked.length === 0) throw new LostOrbitError("no hypothesis explains the observations.");
  if (ranked.length === 1) return ranked;
  // Hypotheses that have agreed of late have all but the same future, so the best stands for the rest.
  const likely = ranked.filter(({ logWeight }) => logWeight - ranked[0].logWeight >= PRUNING.leastLogOdds);
  return [...groupBy(likely, (hypothesis) => recentChoicesOf(hypothesis, PRUNING.agreedSteps)).values()]
    .map(([best]) => best)
    .slice(0, PRUNING.mostHypotheses);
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
  return nodes.reduce<Hypothesis[]>(
    (hypotheses, to, k) => branched(hypotheses, nodes[k - 1] ?? null, to, settings),
    [],
  );
}

/** The one hypothesis that makes these choices. */
export function filterUnder(
  nodes: readonly FilterNode[],
  choices: readonly Choice[],
  settings: FilterSettings,
): Hypothesis {
  return nodes.reduce<Hypothesis | null>((before, to, k) => {
    const from = nodes[k - 1] ?? null;
    return measurementUpdate(
      before,
      timeUpdate(before, from, to, settings),
      choices[k],
      from?.segment ?? null,
      to,
      settings,
    );
  }, null) as Hypothesis;
}
