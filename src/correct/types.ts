import type { Model, Orbit, OrbitFile, ParameterKey } from "../orbit/types.js";

/** A quantity that a fit can solve for. */
export type ParameterName = "a" | "e" | "i" | "raan" | "argp" | "m" | "srp" | "drag";
/** A quantity that can be varied, or named by a diagnosis. */
export type QuantityName = ParameterName | "j2";

/** Which observations are fitted. The rest are reported as predictions. */
export interface ArcOptions {
  /** Fit this many orbits, counted from the first observed perigee. */
  readonly orbits?: number;
  /** Fit the observations up to this UTC time. */
  readonly fitUntil?: string;
}

/** Sigmas for the rows that state none. Without them, each kind of source is weighted by its own scatter. */
export interface SigmaOptions {
  readonly sigmaTimeS?: number;
  readonly sigmaHeightKm?: number;
  readonly sigmaDirectionDeg?: number;
}

/** What is known of a parameter beforehand, in its unit in the orbit file. */
export interface Prior {
  /** The initial orbit's value unless given. */
  readonly value?: number;
  readonly sigma: number;
}

export interface FitOptions extends ArcOptions, SigmaOptions {
  /** The first guess. Without one, the observations must hold direction. */
  readonly initial?: OrbitFile;
  /** "trend" if there is an initial orbit and no `solve`; otherwise "full". */
  readonly method?: "trend" | "full";
  /** The six elements unless given, and solar pressure too unless the initial orbit has none. */
  readonly solve?: readonly ParameterName[];
  readonly priors?: Partial<Record<ParameterName, Prior>>;
  /** Reject rows this many sigmas out: 4 unless given, and none if 0. */
  readonly rejectSigmas?: number;
  /** Keys to lay over the force model. */
  readonly model?: Partial<Model>;
  /** The satellite's name, for an orbit that has none. */
  readonly name?: string;
}

/** Observed minus computed; null where nothing was observed, or the orbit has ended. */
export interface Residual {
  readonly orbit: number;
  /** The observed time, or the computed one for a row that has none. */
  readonly time: string | null;
  readonly dtS: number | null;
  readonly dhKm: number | null;
  /** The angle between the observed and the computed directions of perigee. */
  readonly directionDeg: number | null;
  readonly role: "fitted" | "predicted" | "rejected";
  /** The source's own number for the orbit, where that is another. */
  readonly sourceOrbit?: number;
  readonly file?: string;
  readonly line?: number;
  readonly book?: string;
}

export interface ResidualStatistics {
  readonly count: number;
  readonly timeRmsS: number | null;
  /** The median and the largest of the time residuals' sizes. */
  readonly timeMedianS: number | null;
  readonly timeMaxS: number | null;
  readonly heightRmsKm: number | null;
}

export interface ResidualReport {
  readonly orbit: Orbit;
  readonly residuals: Residual[];
  readonly statistics: Record<Residual["role"], ResidualStatistics>;
  /** What to distrust, in words. */
  readonly warnings: string[];
}

/** An orbit that a corrector tried, how it fitted, and what the corrector did next. */
export interface Iteration {
  /** The length of the arc in use. */
  readonly orbits: number;
  readonly aKm: number;
  readonly e: number;
  /** The linear trend of the time residuals. */
  readonly slopeSPerOrbit: number | null;
  /** The mean of the height residuals. */
  readonly biasKm: number | null;
  readonly timeRmsS: number | null;
  readonly heightRmsKm: number | null;
  readonly action: string;
}

export interface Uncertainty {
  readonly parameters: ParameterKey[];
  /** How many combinations of the parameters the data determine. */
  readonly rank: number;
  /** In the order of `parameters`; null if the rank is short. */
  readonly sigmas: number[] | null;
  readonly correlations: number[][] | null;
  /** What the data cannot determine, in words. */
  readonly undetermined: string[];
}

export interface Manoeuvre {
  /** About when. */
  readonly time: string;
  readonly orbit: number;
  readonly periodChangeS: number;
}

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
  /** How two sightings of one perigee differ. */
  readonly overlaps: {
    readonly count: number;
    readonly timeRmsS: number | null;
    readonly heightRmsKm: number | null;
  } | null;
  /** Every quantity that was not solved for, the most useful first. */
  readonly candidates: Candidate[];
  /** The first candidate, if it would help by more than chance. */
  readonly suggestion: Candidate | null;
  readonly manoeuvres: Manoeuvre[];
  /** The longest stretch free of manoeuvres, if there are any. */
  readonly suggestedArc: { readonly from: string; readonly to: string } | null;
  /** All of the above, in words. */
  readonly notes: string[];
}

export interface Fit extends ResidualReport {
  readonly method: "trend" | "full";
  /** If false, `orbit` is only the best so far. */
  readonly converged: boolean;
  /** Why the corrector stopped. */
  readonly reason: string;
  readonly iterations: Iteration[];
  /** The residuals of the first guess. */
  readonly residualsBefore: Residual[];
  readonly uncertainty: Uncertainty;
  readonly diagnosis: Diagnosis;
}
