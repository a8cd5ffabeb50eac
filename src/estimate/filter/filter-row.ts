// One scalar measurement, as a linear equation in the filter's state.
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
