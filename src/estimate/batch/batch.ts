// Batch least squares (differential correction): the arc is widened by stages, and the last is edited and iterated to the end.
import { exactSelection, roughSelection, stagesOf } from "../../measure/arc.js";
import type { Measurement } from "../../measure/measurement.js";
import { pairUp } from "../../measure/pairing.js";
import type { Orbit } from "../../orbit/orbit.js";
import { withAnglesInRange } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { movedTo } from "../../propagate/epoch.js";
import { COARSE_TOLERANCE } from "../../propagate/propagator.js";
import type { Estimate, Estimator } from "../estimator.js";
import type { Iteration } from "../iteration.js";
import { implausibility, MOST_REJECTED } from "../plausibility.js";
import { iterate, tiesTo, type BatchIterate, type Problem } from "./gauss-newton.js";
import type { Equation } from "./observation-equations.js";
/** A short arc cannot always tell its blunders, so it is not judged. */
const LEAST_ROWS_TO_JUDGE = 10;

function faultOf(
  { computed, rows, rejected, failure }: BatchIterate,
  stage: readonly Measurement[],
): string | null {
  const lost = stage.length - rows.length;
  if (failure) return failure;
  if (lost + rejected.size > MOST_REJECTED * stage.length) {
    return `${lost + rejected.size} of ${stage.length} observations do not fit the orbit that the others give`;
  }
  return implausibility(
    rows.filter((row) => !rejected.has(row.measurement)),
    computed,
  );
}

interface BatchSettings extends Problem {
  /** Where the answer is wanted, if that is not where the start is. */
  readonly epoch?: string;
  /** Whether the start is so close that it needs no stages. */
  readonly isClose?: boolean;
}

export interface BatchEstimate extends Estimate {
  /** The last equations, if their partials hold at `orbit`. */
  readonly equations?: readonly Equation[];
}

export const batchLeastSquares: Estimator<BatchSettings, BatchEstimate> = (start, problem) => {
  const { data, arc, epoch = start.epoch, isClose = false } = problem;
  const iterations: Iteration[] = [];
  const early = { ...problem, aPriori: [...problem.aPriori, ...tiesTo(start, problem.coordinates)] };
  let lastGood: BatchIterate | null = null;
  const atEpoch = (orbit: Orbit): Orbit =>
    withAnglesInRange(epoch === orbit.epoch ? orbit : (movedTo(orbit, epoch) ?? orbit));
  const result = (
    { computed, rows, rejected, stalled }: BatchIterate,
    stage: readonly Measurement[],
    fault: string | null,
  ): Estimate => {
    const kept = new Set(
      rows.map((row) => row.measurement).filter((measurement) => !rejected.has(measurement)),
    );
    return {
      orbit: atEpoch(computed.orbit),
      converged: !fault,
      fitsPart: computed === lastGood?.computed,
      reason:
        fault ??
        (stalled
          ? "further steps gain less than the noise"
          : "the last correction was under a tenth of its own sigma"),
      iterations,
      used: [...kept],
      rejected: stage.filter((measurement) => !kept.has(measurement)),
    };
  };

  let computed = new ComputedOrbit(start, { trial: true, tolerance: COARSE_TOLERANCE });

  const selection = roughSelection(data, arc, start);
  const stages = isClose ? [] : stagesOf(selection, start);
  // The final stage takes all the data, so an early one need do so only if the one before it is short.
  if (stages.length > 1 && stages[stages.length - 2].length > selection.length / 2) stages.pop();
  for (const stage of stages) {
    const estimate = iterate(computed, pairUp(data, computed, stage), early, false, iterations);
    const fault = faultOf(estimate, stage);
    if (fault && stage.length >= LEAST_ROWS_TO_JUDGE) return result(lastGood ?? estimate, selection, fault);
    if (!fault) lastGood = estimate;
    computed = estimate.computed;
  }
  computed = new ComputedOrbit(atEpoch(computed.orbit), { trial: true });
  const stage = exactSelection(data, arc, computed);
  const estimate = iterate(computed, pairUp(data, computed, stage), problem, true, iterations);
  const fault = faultOf(estimate, stage);
  if (fault && lastGood && lastGood.rows.length < stage.length) return result(lastGood, selection, fault);
  const correction = result(estimate, stage, fault);
  const isFlipped = correction.orbit.elements.iDeg !== estimate.computed.orbit.elements.iDeg;
  return fault || isFlipped ? correction : { ...correction, equations: estimate.equations };
};
