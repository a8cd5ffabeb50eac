/** The satellite at one instant, in geocentric J2000: km, km/s and km/s2. */
export interface ForcePoint {
  /** Seconds of Terrestrial Time from 2000-01-01T12:00:00 TT. */
  readonly ttS: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The geocentric distance. */
  readonly r: number;
  readonly vx: number;
  readonly vy: number;
  readonly vz: number;
  /** The perturbing acceleration so far: all but the Earth's central attraction. */
  ax: number;
  ay: number;
  az: number;
}

/** A perturbation. It must be smooth in time and place, since the integrator is of high order. */
export interface Force {
  /** Adds this force's acceleration to `point.ax`, `point.ay` and `point.az`. */
  accelerate(point: ForcePoint): void;
  /** For a brief force: the longest step from `point` that cannot pass over it. */
  maxStepS?(point: ForcePoint): number;
}

/**
 * A force with a potential. The propagator counts that in the orbit's energy, and so need not integrate the large
 * work that the force does on the way down to perigee and undoes on the way up.
 */
export interface Field extends Force {
  /** The potential energy per unit mass at the point last accelerated. Any smooth share of it will do. */
  readonly potentialKm2S2: number;
  /** Its rate along the satellite's path. */
  readonly potentialRateKm2S3: number;
}

export const isField = (force: Force): force is Field => "potentialRateKm2S3" in force;
