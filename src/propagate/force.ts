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
