// The members of a family of solutions.
import type { ComputedPerigees } from "../compare/computed-perigees.js";
import type { Difference } from "../compare/differences.js";
import type { Residual } from "../compare/residuals.js";
import type { Orbit } from "../orbit/orbit.js";

export interface Member {
  readonly orbit: Orbit;
  /** The change in the varied quantity; along a weak direction, the change in the one that leads it. */
  readonly offset: number;
  /** Which weak direction, from 1. Null with `vary`, and for the best fit. */
  readonly direction: number | null;
  /** The change in a from the initial orbit, or without `vary` from the best fit. */
  readonly deltaAKm: number;
  readonly timeRmsS: number | null;
  readonly heightRmsKm: number | null;
  /** With `vary`: the fit before a was corrected, and the residual of its last fitted perigee. */
  readonly uncorrected: {
    readonly timeRmsS: number | null;
    readonly heightRmsKm: number | null;
    readonly lastDtS: number | null;
  } | null;
  readonly residuals: Residual[];
}

/** A member, before it is described. */
export interface Relative extends Pick<Member, "offset" | "direction" | "uncorrected"> {
  readonly computed: ComputedPerigees;
  readonly rows: Difference[];
}
