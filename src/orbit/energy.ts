import { periodS, stateFromElements } from "../astro/elements.js";
import { dot, norm, type State, type Vec3 } from "../astro/vector.js";
import type { Model } from "./model.js";
import type { Orbit } from "./orbit.js";

/** mu J2 R^2 / 2, or 0 where the model has no oblateness. */
export function oblatenessKm5S2(model: Model): number {
  return model.gravityDegree >= 2 ? (model.muKm3S2 * model.j2 * model.earthRadiusKm ** 2) / 2 : 0;
}

/** The potential energy per unit mass that the oblateness adds. */
function oblatenessPotentialKm2S2(positionKm: Vec3, pole: Vec3, model: Model): number {
  const radiusKm = norm(positionKm);
  const sinLatitude = dot(positionKm, pole) / radiusKm;
  return (oblatenessKm5S2(model) * (3 * sinLatitude ** 2 - 1)) / radiusKm ** 3;
}

/**
 * The total energy with its sign turned. It has none of the spike that the osculating a shows at perigee
 * (the paper's Figure 4), so it is what sets the period.
 */
export function bindingEnergyKm2S2({ positionKm, velocityKmS }: State, pole: Vec3, model: Model): number {
  const keplerian = model.muKm3S2 / norm(positionKm) - dot(velocityKmS, velocityKmS) / 2;
  return keplerian - oblatenessPotentialKm2S2(positionKm, pole, model);
}

/** The semimajor axis that the total energy, oblateness included, stands for. */
export function energyAxisKm({ elements, model }: Orbit): number {
  const { positionKm } = stateFromElements(elements, model.muKm3S2);
  return (
    1 / (1 / elements.aKm - (2 * oblatenessPotentialKm2S2(positionKm, [0, 0, 1], model)) / model.muKm3S2)
  );
}

/** The period without the oblateness spike. The Moon moves the true one by up to a few percent. */
export const roughPeriodS = (orbit: Orbit): number =>
  periodS(Math.abs(energyAxisKm(orbit)), orbit.model.muKm3S2);
