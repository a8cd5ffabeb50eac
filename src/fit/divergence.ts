import type { Residual } from "../measure/residual-report.js";
import type { Observation } from "../orbit/observation.js";

/** One or two rejected records are more often outliers than the first sign of a change. */
const MOST_REJECTED = 3;
/** A falling object's period is this much shorter than at its last good record. So may be that of another object's set. */
const FALLEN_PERIOD_SHARE = 0.9;

/** Whether a fit has diverged from its object, whose last element set says more of its future. Both lists are in order of time. */
export function hasDiverged(sets: readonly Observation[], residuals: readonly Residual[]): boolean {
  const lastGood = residuals.findLastIndex(({ role }) => role !== "rejected");
  const periodS = (k: number): number => Number(sets.at(k)?.meanPeriodS);
  return (
    residuals.length - 1 - lastGood >= MOST_REJECTED || periodS(-1) < FALLEN_PERIOD_SHARE * periodS(lastGood)
  );
}
