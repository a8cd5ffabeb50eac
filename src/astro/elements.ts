import { RAD_PER_DEG, TWO_PI } from "./constants.js";
import {
  compose,
  cross,
  dot,
  norm,
  rotateState,
  rotation,
  unit,
  wrapDeg,
  type State,
  type Vec3,
} from "./vector.js";

/** Osculating Keplerian elements. */
export interface Elements {
  readonly aKm: number;
  readonly e: number;
  readonly iDeg: number;
  readonly raanDeg: number;
  readonly argpDeg: number;
  readonly meanAnomalyDeg: number;
}

/** Kepler's third law, the other way. */
export const axisOfPeriodKm = (orbitS: number, muKm3S2: number): number =>
  Math.cbrt(muKm3S2 * (orbitS / TWO_PI) ** 2);

export function periodS(aKm: number, muKm3S2: number): number {
  return TWO_PI * Math.sqrt(aKm ** 3 / muKm3S2);
}

/** Kepler's equation, for a mean anomaly within half a turn. Newton's method, from above, cannot overshoot. */
export function eccentricAnomalyRad(meanAnomalyRad: number, e: number): number {
  const mean = Math.abs(meanAnomalyRad);
  if (mean === 0) return 0;
  let anomaly = Math.min(Math.PI, mean / (1 - e));
  for (let pass = 0; pass < 100; pass++) {
    const step = (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
    anomaly -= step;
    if (Math.abs(step) < 1e-9 * anomaly) break;
  }
  return Math.sign(meanAnomalyRad) * anomaly;
}

export function meanAnomalyOfDeg(trueAnomalyDeg: number, e: number): number {
  const halfRad = (trueAnomalyDeg * RAD_PER_DEG) / 2;
  const anomalyRad =
    2 * Math.atan2(Math.sqrt(1 - e) * Math.sin(halfRad), Math.sqrt(1 + e) * Math.cos(halfRad));
  return (anomalyRad - e * Math.sin(anomalyRad)) / RAD_PER_DEG;
}

export function stateFromElements(elements: Elements, muKm3S2: number): State {
  const { aKm, e, meanAnomalyDeg } = elements;
  const anomaly = eccentricAnomalyRad(wrapDeg(meanAnomalyDeg) * RAD_PER_DEG, e);
  const cos = Math.cos(anomaly);
  const sin = Math.sin(anomaly);
  const axisRatio = Math.sqrt((1 - e) * (1 + e));
  const speedKmS = Math.sqrt(muKm3S2 / aKm) / (1 - e * cos);
  const frameFromPerifocal = compose(
    rotation("z", -elements.raanDeg * RAD_PER_DEG),
    rotation("x", -elements.iDeg * RAD_PER_DEG),
    rotation("z", -elements.argpDeg * RAD_PER_DEG),
  );
  return rotateState(frameFromPerifocal, {
    positionKm: [aKm * (cos - e), aKm * axisRatio * sin, 0],
    velocityKmS: [-speedKmS * sin, speedKmS * axisRatio * cos, 0],
  });
}

/** Angles come back in [-180, 180). An open orbit gives e >= 1, and its mean anomaly means nothing. */
export function elementsFromState({ positionKm, velocityKmS }: State, muKm3S2: number): Elements {
  const radiusKm = norm(positionKm);
  const momentum = cross(positionKm, velocityKmS);
  const h = norm(momentum);
  const eCos = (h * h) / (muKm3S2 * radiusKm) - 1;
  const eSin = (h * dot(positionKm, velocityKmS)) / (muKm3S2 * radiusKm);
  const e = Math.hypot(eCos, eSin);
  const anomaly = Math.atan2(Math.sqrt(Math.max(0, 1 - e * e)) * eSin, e * e + eCos);
  const tilt = Math.hypot(momentum[0], momentum[1]);
  const node: Vec3 = tilt > 0 ? [-momentum[1] / tilt, momentum[0] / tilt, 0] : [1, 0, 0];
  const latitudeArgument = Math.atan2(dot(positionKm, cross(unit(momentum), node)), dot(positionKm, node));
  return {
    aKm: 1 / (2 / radiusKm - dot(velocityKmS, velocityKmS) / muKm3S2),
    e,
    iDeg: Math.atan2(tilt, momentum[2]) / RAD_PER_DEG,
    raanDeg: wrapDeg(Math.atan2(node[1], node[0]) / RAD_PER_DEG),
    argpDeg: wrapDeg((latitudeArgument - Math.atan2(eSin, eCos)) / RAD_PER_DEG),
    meanAnomalyDeg: wrapDeg((anomaly - e * Math.sin(anomaly)) / RAD_PER_DEG),
  };
}
