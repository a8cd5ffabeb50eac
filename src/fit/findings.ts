// What a diagnosis finds.
import type { Manoeuvre } from "../orbit/history.js";
import type { QuantityName } from "../orbit/parameters.js";

/** What solving for one more quantity would do, to first order. */
export interface Candidate {
  readonly parameter: QuantityName;
  readonly value: number;
  readonly timeRmsS: number;
}

export interface Diagnosis {
  /** The linear trend left in the fitted time residuals. */
  readonly slopeSPerOrbit: number | null;
  /** The strongest sinusoid in the time residuals, and the share of their variance that it holds. */
  readonly wave: { readonly periodDays: number; readonly amplitudeS: number; readonly share: number } | null;
  /** How two observations of one perigee differ. */
  readonly overlaps: {
    readonly count: number;
    readonly timeRmsS: number | null;
    readonly heightRmsKm: number | null;
  } | null;
  /** The quantities that were not solved for and could matter, the most useful first. */
  readonly candidates: Candidate[];
  /** The first candidate, if it would help by more than chance. */
  readonly suggestion: Candidate | null;
  readonly manoeuvres: Manoeuvre[];
  /** The longest stretch free of manoeuvres, if there are any. */
  readonly suggestedArc: { readonly from: string; readonly to: string } | null;
  /** All of the above, in words. */
  readonly notes: string[];
}
