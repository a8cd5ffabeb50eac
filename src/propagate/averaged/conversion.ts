// Between osculating states and mean elements, to first order. That is enough near apogee, away from the spike that
// the oblateness makes at perigee.
import { RAD_PER_DEG, TWO_PI } from "../../astro/constants.js";
import { eccentricAnomalyRad, elementsFromState } from "../../astro/elements.js";
import { cross, dot, scale, subtract, unit, type State, type Vec3 } from "../../astro/vector.js";
import { ANOMALY, ECCENTRICITY, Ellipse, NORMAL, type MeanElements } from "./ellipse.js";
import type { AveragedTheory } from "./theory.js";

/** Each pass gains a factor of the perturbation's size. */
const PASSES = 3;

const vectorAt = (elements: MeanElements, i: number): Vec3 => [elements[i], elements[i + 1], elements[i + 2]];

/** The osculating elements of a J2000 state, in the form of mean ones. */
export function vectorElements(state: State, muKm3S2: number): MeanElements {
  const { aKm, meanAnomalyDeg } = elementsFromState(state, muKm3S2);
  const momentum = cross(state.positionKm, state.velocityKmS);
  const eccentricity = subtract(
    scale(cross(state.velocityKmS, momentum), 1 / muKm3S2),
    unit(state.positionKm),
  );
  return Float64Array.of(aKm, ...eccentricity, ...unit(momentum), meanAnomalyDeg * RAD_PER_DEG);
}

/** The J2000 state on the ellipse of some elements, at their mean anomaly. */
export function stateOnEllipse(elements: MeanElements, muKm3S2: number): State {
  const ellipse = new Ellipse(muKm3S2);
  ellipse.set(elements);
  const anomalyRad = eccentricAnomalyOf(elements, ellipse.e);
  ellipse.cos = Math.cos(anomalyRad);
  ellipse.sin = Math.sin(anomalyRad);
  ellipse.placeByEccentricAnomaly();
  ellipse.setVelocity();
  return { positionKm: [ellipse.x, ellipse.y, ellipse.z], velocityKmS: [ellipse.vx, ellipse.vy, ellipse.vz] };
}

function eccentricAnomalyOf(elements: MeanElements, e: number): number {
  return eccentricAnomalyRad(elements[ANOMALY] - TWO_PI * Math.round(elements[ANOMALY] / TWO_PI), e);
}

/** `from`, with the short-period terms of `mean` added or taken away. */
function shifted(
  theory: AveragedTheory,
  ttS: number,
  from: MeanElements,
  mean: MeanElements,
  sign: 1 | -1,
): MeanElements {
  const e = Math.hypot(...vectorAt(mean, ECCENTRICITY));
  const change = theory.shortPeriod(ttS, mean, eccentricAnomalyOf(mean, e));
  const to = from.map((value, i) => value + sign * change[i]);
  // The anomaly gives back the perigee's turn. On a nearly circular orbit that is too large to take as linear.
  const [before, after] = [vectorAt(from, ECCENTRICITY), vectorAt(to, ECCENTRICITY)];
  const turnRad = Math.atan2(dot(cross(before, after), vectorAt(from, NORMAL)), dot(before, after));
  to[ANOMALY] = from[ANOMALY] - Math.sqrt(1 - e * e) * turnRad;
  return to;
}

export function meanFromState(theory: AveragedTheory, ttS: number, stateJ2000: State): MeanElements {
  const osculating = vectorElements(stateJ2000, theory.model.muKm3S2);
  let mean = osculating;
  for (let pass = 0; pass < PASSES; pass++) mean = shifted(theory, ttS, osculating, mean, -1);
  return mean;
}

export function stateFromMean(theory: AveragedTheory, ttS: number, mean: MeanElements): State {
  return stateOnEllipse(shifted(theory, ttS, mean, mean, 1), theory.model.muKm3S2);
}
