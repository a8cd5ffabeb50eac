// Under drag, most of the error in an element set's next revolutions is that of its B*. So what B* takes off them is a
// measurement of its own, of the drag of the last few days. With that error taken out, the rest gives the period.
import { plus } from "../../astro/linear-algebra.js";
import type { Row } from "../../measure/measurement.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import type { FilterRow } from "./filter-row.js";
import { DYNAMIC_SIZE } from "./noise-levels.js";

/**
 * The error of B* is `ofDrag` of drag's effect, and `carried` of that is in the spacing too. Drag leaves the period out by
 * `ofDragInPeriod`. B* also takes up solar pressure. scripts/validation/filter-constants.ts finds them.
 */
export const DECAY_ERRORS = { ofDrag: 0.18, carried: 0.85, ofDragInPeriod: 0.055, ofSrp: 0.5, ofSigma: 1.1 };

/** The spacing and the decay, with independent errors. `byDragS` and `bySrpS` are what the reference's forces do to both. */
export function withDecay(
  spacing: FilterRow,
  { observedS, sigmaFactor }: NonNullable<Row["decay"]>,
  byDragS: number,
  bySrpS: number,
): FilterRow[] {
  const { ofDrag, carried, ofDragInPeriod, ofSrp, ofSigma } = DECAY_ERRORS;
  const [dragVariance, sigmaS] = [(ofDrag * byDragS) ** 2, sigmaFactor * spacing.sigma];
  const decayS = Math.abs(byDragS) > sigmaS / 2 ? observedS() : null;
  if (decayS === null) return [{ ...spacing, variance: spacing.variance + dragVariance }];
  const otherVariance = (ofSigma * sigmaS) ** 2 + (ofSrp * bySrpS) ** 2;
  // The regression of the spacing's error on the decay's.
  const share = (carried * dragVariance) / (dragVariance + otherVariance);
  const partials = spacing.partials.map((value, k) => (k >= ORBIT_SIZE && k < DYNAMIC_SIZE ? value : -0));
  return [
    {
      ...spacing,
      partials: plus(spacing.partials, -share, partials),
      value: spacing.value - share * decayS,
      variance: spacing.variance + (ofDragInPeriod * byDragS) ** 2 + carried * share * otherVariance,
    },
    {
      quantity: "decay",
      partials,
      value: decayS,
      sigma: Math.sqrt(dragVariance + otherVariance),
      level: null,
      variance: 0,
      bias: 0,
    },
  ];
}
