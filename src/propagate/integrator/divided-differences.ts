// The memory of an Adams method: modified divided differences of the rates, and the sums over them
// (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, section III.5).
import { ElementVector } from "./element-vector.js";

/** Level j of a table of differences. The levels are chained, so that a loop over them needs no index. */
export class Level {
  readonly phi = new ElementVector();
  /** The distance from the newest point back to the jth before it. */
  psi = -0;
  inversePsi = NaN;
  /** What carries phi over to the step being tried, and its weight in that step. */
  beta = NaN;
  g = NaN;
  /** The rate of omega that the levels below this one extrapolate to, at the end of the step being tried. */
  omegaRate = NaN;
  below: Level | null = null;
  above: Level | null = null;
  /** The same level of the other table. A step is tried from one table into the other, so a failed one leaves no mark. */
  twin: Level = this;
}

function stackedOn(levels: Level[]): Level {
  const level = new Level();
  level.below = levels.at(-1) ?? null;
  if (level.below) level.below.above = level;
  else level.beta = level.g = 1;
  levels.push(level);
  return level;
}

export function twinTables(count: number): [Level[], Level[]] {
  const tables: [Level[], Level[]] = [[], []];
  for (let j = 0; j < count; j++) {
    const first = stackedOn(tables[0]);
    const second = stackedOn(tables[1]);
    first.twin = second;
    second.twin = first;
  }
  return tables;
}

// Four-point Gauss-Legendre quadrature on a unit interval, from its middle (Abramowitz and Stegun, table 25.4).
const INNER_NODE = 0.3399810435848563 / 2;
const OUTER_NODE = 0.8611363115940526 / 2;
const INNER_WEIGHT = 0.6521451548625461 / 2;
const OUTER_WEIGHT = 0.3478548451374538 / 2;

/**
 * Sets beta and g up to `top`, for a move from the newest point: onward to predict, or back to interpolate.
 * Each g is the mean of a product of linear factors. The quadrature gives it exactly up to level 7, and above
 * that to a part in ten million of a difference that is itself tiny.
 */
export function setWeights(
  base: Level,
  top: Level,
  from: ElementVector,
  to: ElementVector,
  isStep: boolean,
): void {
  const offset = to.anomalyRad - from.anomalyRad;
  let first = OUTER_WEIGHT;
  let second = INNER_WEIGHT;
  let third = INNER_WEIGHT;
  let fourth = OUTER_WEIGHT;
  let beta = 1;
  let omegaRate = 0;
  for (let below = base; below !== top;) {
    const level = below.above as Level;
    let inverse = level.inversePsi;
    if (isStep) {
      const psi = (level.twin.psi = offset + below.psi);
      omegaRate += beta * below.phi.omega;
      beta *= psi * inverse;
      inverse = level.twin.inversePsi = 1 / psi;
    }
    const slope = offset * inverse;
    const middle = slope * 0.5 + below.psi * inverse;
    first *= middle - slope * OUTER_NODE;
    second *= middle - slope * INNER_NODE;
    third *= middle + slope * INNER_NODE;
    fourth *= middle + slope * OUTER_NODE;
    level.g = first + second + (third + fourth);
    level.beta = beta;
    below = level;
  }
  top.omegaRate = omegaRate;
}

/** Makes the move that the weights were set for, with the levels from `top` down. */
// prettier-ignore
export function sumLevels(top: Level, from: ElementVector, to: ElementVector): void {
  let alpha0 = 0, alpha1 = 0, alpha2 = 0, alpha3 = 0;
  let beta0 = 0, beta1 = 0, beta2 = 0, beta3 = 0, omega = 0, tau = 0;
  for (let level: Level | null = top; level !== null; level = level.below) {
    const { phi } = level;
    const weight = level.beta * level.g;
    alpha0 += weight * phi.alpha0;
    alpha1 += weight * phi.alpha1;
    alpha2 += weight * phi.alpha2;
    alpha3 += weight * phi.alpha3;
    beta0 += weight * phi.beta0;
    beta1 += weight * phi.beta1;
    beta2 += weight * phi.beta2;
    beta3 += weight * phi.beta3;
    omega += weight * phi.omega;
    tau += weight * phi.tau;
  }
  const offset = to.anomalyRad - from.anomalyRad;
  to.alpha0 = from.alpha0 + offset * alpha0;
  to.alpha1 = from.alpha1 + offset * alpha1;
  to.alpha2 = from.alpha2 + offset * alpha2;
  to.alpha3 = from.alpha3 + offset * alpha3;
  to.beta0 = from.beta0 + offset * beta0;
  to.beta1 = from.beta1 + offset * beta1;
  to.beta2 = from.beta2 + offset * beta2;
  to.beta3 = from.beta3 + offset * beta3;
  to.omega = from.omega + offset * omega;
  to.tau = from.tau + offset * tau;
}

/** Fills the twins of the levels up to `top`, from the new rates in the twin of `base`. */
export function differenceIntoTwins(base: Level, top: Level): void {
  let { alpha0, alpha1, alpha2, alpha3, beta0, beta1, beta2, beta3, omega, tau } = base.twin.phi;
  for (let level = base; level !== top;) {
    const { phi, beta } = level;
    level = level.above as Level;
    const next = level.twin.phi;
    next.alpha0 = alpha0 -= beta * phi.alpha0;
    next.alpha1 = alpha1 -= beta * phi.alpha1;
    next.alpha2 = alpha2 -= beta * phi.alpha2;
    next.alpha3 = alpha3 -= beta * phi.alpha3;
    next.beta0 = beta0 -= beta * phi.beta0;
    next.beta1 = beta1 -= beta * phi.beta1;
    next.beta2 = beta2 -= beta * phi.beta2;
    next.beta3 = beta3 -= beta * phi.beta3;
    next.omega = omega -= beta * phi.omega;
    next.tau = tau -= beta * phi.tau;
  }
}
