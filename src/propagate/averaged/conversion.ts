// Between osculating states and mean elements. Both ways are taken at apogee.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import { add, cross, norm, scale, subtract, unit, type State, type Vec3 } from "../../astro/vector.js";
import { ANOMALY, AXIS, Ellipse, type MeanElements } from "./ellipse.js";
import type { AveragedTheory } from "./theory.js";

/** Each pass gains a factor of the perturbation's size. */
const PASSES = 3;

export function eccentricityVector({ positionKm, velocityKmS }: State, muKm3S2: number): Vec3 {
  return subtract(scale(cross(velocityKmS, cross(positionKm, velocityKmS)), 1 / muKm3S2), unit(positionKm));
}

/** The mean elements of a J2000 state near apogee. */
export function meanFromApogee(theory: AveragedTheory, ttS: number, state: State): MeanElements {
  const { muKm3S2 } = theory.model;
  const { aKm, meanAnomalyDeg } = elementsFromState(state, muKm3S2);
  const momentum = cross(state.positionKm, state.velocityKmS);
  const eccentricity = eccentricityVector(state, muKm3S2);
  const osculating = Float64Array.of(aKm, ...eccentricity, ...unit(momentum), meanAnomalyDeg * RAD_PER_DEG);
  let mean = osculating;
  for (let pass = 0; pass < PASSES; pass++) {
    const change = theory.shortPeriodAtApogee(ttS, mean);
    mean = osculating.map((value, i) => value - change[i]);
  }
  return mean;
}

/** The J2000 state on an ellipse at a mean anomaly within some degrees of apogee. */
function stateNearApogee(elements: MeanElements, anomalyRad: number, muKm3S2: number): State {
  const ellipse = new Ellipse(muKm3S2);
  ellipse.set(elements);
  const pastRad = Math.asin(-Math.sin(anomalyRad)) / (1 + ellipse.e);
  const toPerigee: Vec3 = [ellipse.px, ellipse.py, ellipse.pz];
  const ahead: Vec3 = [ellipse.qx, ellipse.qy, ellipse.qz];
  const [cos, sin] = [-Math.cos(pastRad), -Math.sin(pastRad)];
  const positionKm = scale(
    add(scale(toPerigee, cos - ellipse.e), scale(ahead, ellipse.eta * sin)),
    elements[AXIS],
  );
  const speedKmS = Math.sqrt(muKm3S2 * elements[AXIS]) / norm(positionKm);
  return {
    positionKm,
    velocityKmS: scale(add(scale(toPerigee, -sin), scale(ahead, ellipse.eta * cos)), speedKmS),
  };
}

/** The osculating J2000 state of mean elements whose anomaly is at apogee. */
export function apogeeFromMean(theory: AveragedTheory, ttS: number, mean: MeanElements): State {
  const change = theory.shortPeriodAtApogee(ttS, mean);
  const osculating = mean.map((value, i) => value + change[i]);
  return stateNearApogee(osculating, osculating[ANOMALY], theory.model.muKm3S2);
}
