// The members of a family of solutions.
import { InputError } from "../astro/errors.js";
import type { Measurement } from "../measure/measurement.js";
import type { Residual } from "../measure/residual-report.js";
import type { Comparison } from "../measure/residuals.js";
import type { Orbit } from "../orbit/orbit.js";
import type { QuantityName } from "../orbit/parameters.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";

export interface Member {
  readonly orbit: Orbit;
  /** Which distinct solution it belongs to: 0 for the best. */
  readonly family: number;
  /** The change in the varied quantity; along a weak direction, the change in the one that leads it. */
  readonly offset: number;
  /** Which weak direction, from 1. Null with `vary`, and for the best fit. */
  readonly direction: number | null;
  /** The change in a from the initial orbit, or without `vary` from its family's best. For a sequential fit, at the arc's end. */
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
  /** With raw tracking: where it is at the exploration's `rangedFrom`, and how much worse than the best it fits. */
  readonly ranging?: {
    readonly rangeKm: number;
    readonly rangeRateKmS: number;
    readonly chiSquaredExcess: number;
  };
}

/** A member, before it is described. */
export interface Relative extends Pick<Member, "offset" | "direction" | "uncorrected"> {
  readonly computed: ComputedOrbit;
  readonly rows: Comparison[];
  /** Where it is not the change at the orbit's epoch. */
  readonly deltaAKm?: number;
}

export interface Family {
  readonly best: Relative;
  /** The fit, linearised with at least these quantities free. */
  readonly linear: (names: readonly QuantityName[]) => LinearFit;
  readonly relatives: Relative[];
  readonly fitted: readonly Measurement[];
  readonly rejected: readonly Measurement[];
  readonly converged: boolean;
  readonly vary: QuantityName | null;
  readonly directions: QuantityName[][];
  readonly toleranceS: number | null;
  readonly warnings: string[];
}

/** The largest time rms that a member may have. */
export function toleranceFor(bestS: number, askedS: number | undefined): number {
  const toleranceS = askedS ?? Math.max(2 * bestS, 0.1);
  if (toleranceS > bestS && toleranceS < Infinity) return toleranceS;
  throw new InputError(
    `--tolerance is ${toleranceS} s, but the best fit's time rms is already ${bestS.toPrecision(3)} s.`,
  );
}

/** The conditional mean of the fit, when one quantity is a sigma above its best value. */
export interface Shift {
  /** The change in each quantity; and in each residual, unless a smoother would absorb that. */
  readonly values: Partial<Record<QuantityName, number>>;
  readonly timesS?: number[];
  readonly heightsKm?: number[];
}

export interface LinearFit {
  /** The orbit whose quantities are meant. */
  readonly origin: Orbit;
  readonly rows: readonly Comparison[];
  shift(name: QuantityName): Shift;
}
