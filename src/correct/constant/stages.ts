// General least squares: the arc is widened by stages, and the last is edited and iterated to the end.
import { exactSelection, roughSelection, stagesOf } from "../../compare/arc.js";
import { ComputedPerigees } from "../../compare/computed-perigees.js";
import type { Datum } from "../../compare/datum.js";
import { pairUp } from "../../compare/pairing.js";
import type { Orbit } from "../../orbit/orbit.js";
import { movedTo } from "../../propagate/epoch.js";
import { COARSE_TOLERANCE } from "../../propagate/trajectory.js";
import { implausibility, MOST_REJECTED, type Correction, type Task } from "../correction.js";
import type { Iteration } from "../iteration.js";
import { withAnglesInRange } from "../parameters.js";
import { iterate, tiesTo, type Estimate, type Problem } from "./least-squares.js";
/** A short arc cannot always tell its blunders, so it is not judged. */
const LEAST_ROWS_TO_JUDGE = 10;

function faultOf({ computed, rows, rejected, failure }: Estimate, stage: readonly Datum[]): string | null {
  const lost = stage.length - rows.length;
  if (failure) return failure;
  if (lost + rejected.size > MOST_REJECTED * stage.length) {
    return `${lost + rejected.size} of ${stage.length} observations do not fit the orbit that the others give`;
  }
  return implausibility(
    rows.filter((row) => !rejected.has(row.datum)),
    computed,
  );
}

/** `epoch` is where the answer is wanted, if that is not where `start` is. A start that `isClose` needs no stages. */
export function correctFully(
  start: Orbit,
  problem: Task & Problem,
  { epoch = start.epoch, isClose = false } = {},
): Correction {
  const { data, arc } = problem;
  const iterations: Iteration[] = [];
  const early = { ...problem, beliefs: [...problem.beliefs, ...tiesTo(start, problem.coordinates)] };
  let lastGood: Estimate | null = null;
  const atEpoch = (orbit: Orbit): Orbit =>
    withAnglesInRange(epoch === orbit.epoch ? orbit : (movedTo(orbit, epoch) ?? orbit));
  const result = (
    { computed, rows, rejected, stalled }: Estimate,
    stage: readonly Datum[],
    fault: string | null,
  ): Correction => {
    const kept = new Set(rows.map((row) => row.datum).filter((datum) => !rejected.has(datum)));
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
      rejected: stage.filter((datum) => !kept.has(datum)),
    };
  };

  let computed = new ComputedPerigees(start, { trial: true, tolerance: COARSE_TOLERANCE });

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
  computed = new ComputedPerigees(atEpoch(computed.orbit), { trial: true });
  const stage = exactSelection(data, arc, computed);
  const estimate = iterate(computed, pairUp(data, computed, stage), problem, true, iterations);
  const fault = faultOf(estimate, stage);
  if (fault && lastGood && lastGood.rows.length < stage.length) return result(lastGood, selection, fault);
  const correction = result(estimate, stage, fault);
  const isFlipped = correction.orbit.elements.iDeg !== estimate.computed.orbit.elements.iDeg;
  return fault || isFlipped ? correction : { ...correction, equations: estimate.equations };
}
