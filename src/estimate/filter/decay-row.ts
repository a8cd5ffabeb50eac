// Under drag, most of the error in an element set's next revolutions is that of its B*. So what B* takes off them is a
// measurement of its own, of the drag at the set's epoch. With that error taken out, the rest gives the period.
import { plus } from "../../astro/linear-algebra.js";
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

/**
 * What a Cd A/m of 1 adds to the time of so many revolutions: as it truly acts, and if it stayed as it is at their start.
 * SGP4 holds it so, whatever the perigee's height and the weather go on to do.
 */
function dragEffectsS(reference: NodeReference, revolutions: number): { trueS: number; steadyS: number } {
  const count = Math.min(revolutions, DRAG_SAMPLES);
  const placeOf = (k: number): number => Math.max(0, Math.round((k * revolutions) / count));
  const changesS = Array.from({ length: count }, (_, k) => reference.periodChangeByDragS(placeOf(k)));
  // The trapezoidal rule, on each change of period times the revolutions that it has left.
  const trueS = changesS.reduce(
    (total, changeS, k) =>
      total + (changeS * (revolutions - placeOf(k)) * (placeOf(k + 1) - placeOf(k - 1))) / 2,
    0,
  );
  return { trueS, steadyS: (changesS[0] * revolutions ** 2) / 2 };
}

/** A row of H, with another partial by Cd A/m. */
function withDragPartial(partials: readonly number[], byDrag: number, reference: NodeReference): number[] {
  const [aspect, change] = [aspectAt(reference.perigee()), byDrag - partials[DRAG_LEVEL]];
  const changed = partials.slice();
  FORCE_PROCESSES.forEach((own, p) => (changed[ORBIT_SIZE + p] += change * loadingsOf(own, aspect).drag));
  return changed;
}

/** The spacing and the decay, with independent errors. */
export function withDecay(row: FilterRow, decay: Decay, reference: NodeReference): FilterRow[] {
  const { ofDrag, ofDragInPeriod, ofSrp } = DECAY_ERRORS;
  const { observedS, isFitted, sigmaFactor } = decay;
  const { srpM2Kg, dragM2Kg } = reference.model;
  const { trueS, steadyS } = dragEffectsS(reference, decay.partials.revolutions);
  const spacing = {
    ...row,
    partials: withDragPartial(row.partials, steadyS, reference),
    value: row.value + (trueS - row.partials[DRAG_LEVEL]) * dragM2Kg,
  };
  const partials = withDragPartial(reference.mapped(decay.partials), steadyS, reference).map((value, k) =>
    k >= ORBIT_SIZE && k < DYNAMIC_SIZE ? value : -0,
  );
  const [byDragS, bySrpS] = [steadyS * dragM2Kg, partials[SRP_LEVEL] * srpM2Kg];
  const [dragVariance, sigmaS] = [(ofDrag * byDragS) ** 2, sigmaFactor * spacing.sigma];
  const alone = { ...spacing, variance: spacing.variance + dragVariance };
  // With no B*, a set keeps its period whatever the forces do.
  if (!isFitted) return [{ ...alone, partials: plus(spacing.partials, -1, partials) }];
  if (observedS === null || Math.abs(byDragS) <= sigmaS) return [alone];
  const otherVariance = sigmaS ** 2 + (ofSrp * bySrpS) ** 2;
  // The regression of the spacing's error on the decay's.
  const share = dragVariance / (dragVariance + otherVariance);
  return [
    {
      ...spacing,
      partials: plus(spacing.partials, -share, partials),
      value: spacing.value - share * observedS,
      variance: spacing.variance + (ofDragInPeriod * byDragS) ** 2 + share * otherVariance,
    },
    {
      quantity: "decay",
      partials,
      value: observedS,
      sigma: Math.sqrt(dragVariance + otherVariance),
      level: null,
      variance: 0,
      bias: 0,
    },
  ];
}
