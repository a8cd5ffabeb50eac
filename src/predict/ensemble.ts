import { randomLcg, randomNormal } from "d3-random";
import { Matrix, solve } from "ml-matrix";
import { InputError } from "../astro/errors.js";
import { Coordinates, namesOfKeys, withValue } from "../correct/parameters.js";
import { covarianceRoot } from "../orbit/cartesian.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";

/** Whether the fit's own covariance speaks for drag. */
export const dragWasSolved = (orbit: Orbit): boolean =>
  orbit.covariance?.parameters.includes("dragM2Kg") ?? false;

/**
 * Orbits drawn from the covariance, with drag scaled by `dragFactor` to a Gaussian power unless it was solved for.
 * They are drawn in the fit's coordinates, where the period is linear, so a sample stays in the valley of good fits.
 */
export function drawOrbits(orbit: Orbit, count: number, seed: number, dragFactor: number): Orbit[] {
  // Neighbouring seeds of a linear congruential generator start alike, so they are spread first.
  const gaussian = randomNormal.source(randomLcg((Math.imul(seed + 1, 0x9e3779b1) >>> 0) / 2 ** 32))();
  const { covariance } = orbit;
  const coordinates = new Coordinates(namesOfKeys(covariance?.parameters ?? []));
  const root = covariance && covarianceRoot(new Matrix(covariance.matrix.map((row) => [...row])));
  if (root === null) throw new InputError("the orbit's covariance is not positive semi-definite.");
  const spread = root && solve(coordinates.jacobian(orbit), root);
  return Array.from({ length: count }, () => {
    const change = spread?.mmul(Matrix.columnVector(coordinates.names.map(() => gaussian()))).getColumn(0);
    const drawn = change ? coordinates.move(orbit, change) : bareOrbit(orbit);
    const factor = dragWasSolved(orbit) ? 1 : dragFactor ** gaussian();
    return withValue(drawn, "drag", Math.max(0, drawn.model.dragM2Kg * factor));
  });
}
