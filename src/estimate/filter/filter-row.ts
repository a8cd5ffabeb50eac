// One scalar measurement, as a linear equation in the filter's state.
import type { Partials, ReferenceTrajectory } from "../../measure/measurement.js";

export interface FilterRow {
  readonly quantity: string;
  /** H. */
  readonly partials: readonly number[];
  /** Observed, less what a state of all zeros would give. */
  readonly value: number;
  /** The sigma, and the noise level that scales it; null if the sigma was stated. */
  readonly sigma: number;
  readonly level: string | null;
  /** A variance that no level scales. */
  readonly variance: number;
  readonly bias: number;
}

/** A node's reference trajectory, with its state transition matrix. */
export interface NodeReference extends ReferenceTrajectory {
  /** A row of H, times the state transition matrix from the node to where it applies. */
  mapped(term: Partials): number[];
  /** What a Cd A/m of 1 does to the period at the perigee so many revolutions on. */
  periodChangeByDragS(revolutions: number): number;
}
