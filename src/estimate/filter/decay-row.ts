// Under drag, most of the error in an element set's next revolutions is that of its B*. So what B* takes off them is a
// measurement of its own, of the drag of the last few days. With that error taken out, the rest gives the period.
import { plus } from "../../astro/linear-algebra.js";
import type { Decay } from "../../measure/measurement.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import type { FilterRow } from "./filter-row.js";
import { DRAG_LEVEL, DYNAMIC_SIZE, SRP_LEVEL } from "./noise-levels.js";

/**
 * The error of B* is `ofDrag` of drag's effect, and `carried` of that is in the spacing too. Drag leaves the period out by
 * `ofDragInPeriod`. B* also takes up solar pressure. scripts/validation/filter-constants.ts finds them.
 */
export const DECAY_ERRORS = {
  ofDrag: 0.18,
  carried: 0.85,
  ofDragInPeriod: 0.055,
  ofSrp: 0.35,
  ofSigma: 0.65,
};

/** The spacing and the decay, with independent errors. `mapped` is the decay's row of H, and the forces are the reference's. */
export function withDecay(
  spacing: FilterRow,
  { observedS, isFitted, sigmaFactor }: Decay,
  mapped: readonly number[],
  { srpM2Kg, dragM2Kg }: Forces,
): FilterRow[] {
  const { ofDrag, carried, ofDragInPeriod, ofSrp, ofSigma } = DECAY_ERRORS;
  const partials = mapped.map((value, k) => (k >= ORBIT_SIZE && k < DYNAMIC_SIZE ? value : -0));
  const [byDragS, bySrpS] = [partials[DRAG_LEVEL] * dragM2Kg, partials[SRP_LEVEL] * srpM2Kg];
  const [dragVariance, sigmaS] = [(ofDrag * byDragS) ** 2, sigmaFactor * spacing.sigma];
  const alone = { ...spacing, variance: spacing.variance + dragVariance };
  // With no B*, a set keeps its period whatever the forces do.
  if (!isFitted) return [{ ...alone, partials: plus(spacing.partials, -1, partials) }];
  if (observedS === null || Math.abs(byDragS) <= sigmaS / 2) return [alone];
  const otherVariance = (ofSigma * sigmaS) ** 2 + (ofSrp * bySrpS) ** 2;
  // The regression of the spacing's error on the decay's.
  const share = (carried * dragVariance) / (dragVariance + otherVariance);
  return [
    {
      ...spacing,
      partials: plus(spacing.partials, -share, partials),
      value: spacing.value - share * observedS,
      variance: spacing.variance + (ofDragInPeriod * byDragS) ** 2 + carried * share * otherVariance,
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
