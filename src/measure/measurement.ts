// What an estimator knows of a measurement: its residuals from a trajectory, their partials H and their noise R
// (Tapley, Schutz and Born, Statistical Orbit Determination, section 4.2).
import { parseUtc } from "../astro/time.js";
import type { State } from "../astro/vector.js";
import { roughPeriodS } from "../orbit/energy.js";
import type { Model } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { PerigeeState } from "../propagate/perigee-state.js";

/** The trajectory about which a measurement is linearised. */
export interface ReferenceTrajectory {
  readonly model: Model;
  /** The perigee nearest the measurement, or the one so many revolutions later. */
  perigee(revolutions?: number): PerigeeState;
  /** The J2000 state at an instant, or null if the trajectory ends before it. */
  stateAt(ttS: number): State | null;
  /** How far ahead a measurement of the period may reach. Past that, the estimator has better sources for it. */
  readonly horizonTtS: number;
  /** The instant of the last measurement, for an estimator that uses B*. */
  readonly lastTtS?: number;
  /** The share that an element set is taken to have of each error of its `ElementSetBias`. None, unless stated. */
  readonly biasShares?: readonly number[];
}

/**
 * A row of H: by the six coordinates of one of the reference's perigees, or by its J2000 position and velocity at an
 * instant. An estimator maps it to its own state with the state transition matrix.
 */
export type Partials = { readonly row: readonly number[] } & (
  { readonly revolutions: number } | { readonly ttS: number }
);

/** The error of one measured quantity, in that quantity's unit. */
export interface MeasurementNoise {
  readonly sigma: number;
  /** If the source did not state the sigma, an estimator may scale it to the scatter of the `group`. */
  readonly isStated: boolean;
  readonly group: string;
  /** What the integration and the written digits resolve. No scaling reduces it. */
  readonly resolution: number;
  /** The size of an error that the source may repeat for weeks. */
  readonly bias: number;
  /** The part of the bias that all of the source's records share, which no scatter shows. */
  readonly sharedBias: number;
}

/** The part of an element set's spacing that is due to B*. */
export interface Decay {
  readonly revolutions: number;
  /** The share of those that pass before the next measurement. Under 1, that tells the spacing better, and only the decay counts. */
  readonly weight: number;
  readonly isFitted: boolean;
  /** Null if it cannot be told. */
  readonly observedS: number | null;
  /** Of what the forces do to the spacing by changing the period. */
  readonly partials: Partials;
  /** How many of the spacing's sigmas of other things B* takes up. */
  readonly sigmaFactor: number;
}

/** One scalar observation equation. */
export interface Row {
  /** A perigee's "time" in seconds and "radius" in km are also what the reports show. */
  readonly quantity: string;
  /** Observed minus computed. */
  readonly residual: number;
  /** Of the computed value. The terms add. */
  readonly partials: readonly Partials[];
  readonly noise: MeasurementNoise;
  /** Of a station's row: its partials by a bias in each of the measured values, and by the station's clock. */
  readonly station?: { readonly byValues: readonly number[]; readonly ratePerS: number };
  /** Of the observed value, by each of `SHARED_ERRORS`, for an estimator that carries those in its state. */
  readonly sharedPartials?: readonly number[];
  readonly decay?: Decay;
}

export interface Measurement {
  /** The record that it was made from. */
  readonly observation: Observation;
  readonly ttS: number | null;
  /** `ttS`, or an estimate from the neighbouring records. */
  readonly roughTtS: number | null;
  /** The source's own orbit number. */
  readonly number: number | null;
  /** Whether it measures a direction, and so bears directly on the orbit's orientation. */
  readonly hasDirection: boolean;
  /** Null if the reference does not reach it. */
  rows(reference: ReferenceTrajectory): Row[] | null;
}

export type Timed = Measurement & { readonly ttS: number };

export const isTimed = (measurement: Measurement): measurement is Timed => measurement.ttS !== null;

/** The measurements that have times, in time order. */
export const timedOf = (data: readonly Measurement[]): Timed[] =>
  data.filter(isTimed).sort((a, b) => a.ttS - b.ttS);

/** About how many revolutions after the epoch each measurement lies, with no propagation. */
export function revolutionCounter(orbit: Orbit): (measurement: Measurement) => number {
  const [epochTtS, period] = [parseUtc(orbit.epoch), roughPeriodS(orbit)];
  return ({ roughTtS, number }) => (roughTtS === null ? Number(number) : (roughTtS - epochTtS) / period);
}

const isElementSet = ({ observation }: Measurement): boolean => observation.kind === "tle";
export const hasElementSets = (data: readonly Measurement[]): boolean => data.some(isElementSet);
export const areElementSets = (data: readonly Measurement[]): boolean => data.every(isElementSet);
