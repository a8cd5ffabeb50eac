// Under drag, most of the error in an element set's next revolutions is that of its B*. So what B* takes off them is a
// measurement of its own, of the drag at the set's epoch. With that error taken out, the rest gives the period.
import { plus } from "../../astro/linear-algebra.js";
import { sum } from "../../astro/statistics.js";
import type { Decay } from "../../measure/measurement.js";
import { aspectAt, loadingsOf } from "../../propagate/partials/loadings.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import type { FilterRow, NodeReference } from "./filter-row.js";
import { DRAG_LEVEL, DYNAMIC_SIZE, FORCE_PROCESSES, SRP_LEVEL } from "./noise-levels.js";

/**
 * The error of B* is `ofDrag` of drag's effect, which is in the spacing too. Drag leaves the period out by
 * `ofDragInPeriod`. B* also takes up solar pressure. scripts/validation/filter-constants.ts finds them.
 */
export const DECAY_ERRORS = { ofDrag: 0.1, ofDragInPeriod: 0.05, ofSrp: 0.22 };

/** About one a day, which is as fast as the indices change. */
const DRAG_SAMPLES = 5;

/** What a Cd A/m of 1 truly adds to the time of so many revolutions: each change of period times the revolutions left, by the trapezoidal rule. */
function trueEffectS(reference: NodeReference, revolutions: number, atEpochS: number): number {
  const count = Math.min(revolutions, DRAG_SAMPLES);
  const placeOf = (k: number): number => Math.max(0, Math.round((k * revolutions) / count));
  const termOf = (k: number): number =>
    (k === 0 ? atEpochS : reference.periodChangeByDragS(placeOf(k))) *
    (revolutions - placeOf(k)) *
    (placeOf(k + 1) - placeOf(k - 1));
  return sum(Array.from({ length: count }, (_, k) => termOf(k))) / 2;
}

/** A row of H, with another partial by Cd A/m. */
function withDragPartial(partials: readonly number[], byDrag: number, reference: NodeReference): number[] {
  const [aspect, change] = [aspectAt(reference.perigee()), byDrag - partials[DRAG_LEVEL]];
  const changed = partials.slice();
  FORCE_PROCESSES.forEach((own, p) => (changed[ORBIT_SIZE + p] += change * loadingsOf(own, aspect).drag));
  return changed;
}

/** The spacing and the decay, with independent errors; or whichever of them tells anything. */
export function withDecay(row: FilterRow, decay: Decay, reference: NodeReference): FilterRow[] {
  const { ofDrag, ofDragInPeriod, ofSrp } = DECAY_ERRORS;
  const { revolutions, weight, observedS, isFitted, sigmaFactor } = decay;
  const { srpM2Kg, dragM2Kg } = reference.model;
  // SGP4 holds drag as it is at the epoch, whatever the perigee's height and the weather go on to do.
  const atEpochS = reference.periodChangeByDragS(0);
  const steadyS = (atEpochS * revolutions ** 2) / 2;
  const partials = withDragPartial(reference.mapped(decay.partials), steadyS, reference).map((value, k) =>
    k >= ORBIT_SIZE && k < DYNAMIC_SIZE ? value : -0,
  );
  const [byDragS, bySrpS] = [steadyS * dragM2Kg, partials[SRP_LEVEL] * srpM2Kg];
  const [dragVariance, sigmaS] = [(ofDrag * byDragS) ** 2, sigmaFactor * row.sigma];
  const otherVariance = sigmaS ** 2 + (ofSrp * bySrpS) ** 2;
  // Neighbouring sets share their errors, so together they count as one for each spacing's time.
  const sigma = Math.sqrt((dragVariance + otherVariance) / weight);
  const own =
    isFitted && observedS !== null && Math.abs(byDragS) > sigmaS
      ? { quantity: "decay", partials, value: observedS, sigma, level: null, variance: 0, bias: 0 }
      : null;
  if (weight < 1) return own ? [own] : [];
  const spacing = {
    ...row,
    partials: withDragPartial(row.partials, steadyS, reference),
    value: row.value + (trueEffectS(reference, revolutions, atEpochS) - row.partials[DRAG_LEVEL]) * dragM2Kg,
  };
  const alone = { ...spacing, variance: spacing.variance + dragVariance };
  // With no B*, a set keeps its period whatever the forces do.
  if (!isFitted) return [{ ...alone, partials: plus(spacing.partials, -1, partials) }];
  if (!own) return [alone];
  // The regression of the spacing's error on the decay's.
  const share = dragVariance / (dragVariance + otherVariance);
  return [
    {
      ...spacing,
      partials: plus(spacing.partials, -share, partials),
      value: spacing.value - share * own.value,
      variance: spacing.variance + (ofDragInPeriod * byDragS) ** 2 + share * otherVariance,
    },
    own,
  ];
}
