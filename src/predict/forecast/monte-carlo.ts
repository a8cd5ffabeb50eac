import { randomLcg, randomNormal } from "d3-random";
import { Matrix, solve } from "ml-matrix";
import { energyAxisKm, roughPeriodS } from "../../orbit/energy.js";
import { bareOrbit, type Covariance, type Orbit } from "../../orbit/orbit.js";
import { Coordinates, namesOfKeys, withValue } from "../../orbit/parameters.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { drawWeather } from "../../propagate/atmosphere/weather-draw.js";
import { rootColumns } from "../../propagate/partials/covariance-propagation.js";

/** Whether the fit's own covariance speaks for drag. */
export const dragWasSolved = (orbit: Orbit): boolean =>
  orbit.covariance?.parameters.includes("dragM2Kg") ?? false;

/** Neighbouring seeds of a linear congruential generator start alike, so they are spread first. */
export const gaussianOf = (seed: number): (() => number) =>
  randomNormal.source(randomLcg((Math.imul(seed + 1, 0x9e3779b1) >>> 0) / 2 ** 32))();

/** About what one good element set is worth. */
const ASSUMED = { periodShare: 1e-5, heightKm: 2, angleDeg: 0.02, timeS: 10, srpShare: 0.3 };

export const ASSUMED_IN_WORDS =
  `sigmas of ${ASSUMED.timeS} s in time, ${ASSUMED.periodShare} of the period, ${ASSUMED.heightKm} km in perigee, ` +
  `${ASSUMED.angleDeg} degrees in direction and ${100 * ASSUMED.srpShare}% in solar pressure`;

/** For an orbit that comes with no covariance. */
export function assumedCovariance(orbit: Orbit): Covariance {
  const { periodShare, heightKm, angleDeg, timeS, srpShare } = ASSUMED;
  const aKm = energyAxisKm(orbit);
  const sigmas = [
    (2 / 3) * periodShare * aKm,
    heightKm / aKm,
    angleDeg,
    angleDeg,
    angleDeg,
    (360 * timeS) / roughPeriodS(orbit),
    srpShare * orbit.model.srpM2Kg,
  ];
  const parameters = PARAMETER_KEYS.slice(0, sigmas.length);
  const root = new Coordinates(namesOfKeys(parameters)).jacobian(orbit).mulRowVector(sigmas);
  return { parameters, matrix: root.mmul(root.transpose()).to2DArray() };
}

/**
 * Orbits drawn from the covariance, with drag scaled by `dragFactor` to a Gaussian power unless it was solved for.
 * They are drawn in the fit's coordinates, where the period is linear, so a sample stays in the valley of good fits.
 */
export function drawOrbits(orbit: Orbit, count: number, seed: number, dragFactor: number): Orbit[] {
  const gaussian = gaussianOf(seed);
  const { covariance, model } = orbit;
  const coordinates = new Coordinates(namesOfKeys(covariance?.parameters ?? []));
  const spread =
    covariance && solve(coordinates.jacobian(orbit), new Matrix(rootColumns(covariance.matrix)).transpose());
  const place = coordinates.names.indexOf("drag");
  const dragShare =
    covariance && place >= 0 ? Math.sqrt(covariance.matrix[place][place]) / model.dragM2Kg : NaN;
  return Array.from({ length: count }, () => {
    const change = spread?.mmul(Matrix.columnVector(coordinates.names.map(() => gaussian()))).getColumn(0);
    const drawn = change ? coordinates.move(orbit, change) : bareOrbit(orbit);
    if (place < 0) return withValue(drawn, "drag", model.dragM2Kg * dragFactor ** gaussian());
    // A wide spread is bent into a log-normal one, since drag is never negative. A narrow one is as it was.
    const sigmas = (drawn.model.dragM2Kg / model.dragM2Kg - 1) / dragShare;
    const bent = model.dragM2Kg * Math.exp(Math.asinh(dragShare) * sigmas);
    return withValue(drawn, "drag", Number.isFinite(bent) ? bent : Math.max(0, drawn.model.dragM2Kg));
  });
}

/** Gives each sample its own future of the Sun. */
export const withOwnWeather = (samples: readonly Orbit[], seed: number, fromTtS: number): Orbit[] =>
  samples.map((sample, k) => ({
    ...sample,
    model: drawWeather(sample.model, (Math.imul(seed, 100003) + k) >>> 0, fromTtS),
  }));
