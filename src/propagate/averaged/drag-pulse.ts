import { TWO_PI } from "../../astro/constants.js";
import type { Force } from "../forces/force.js";
import type { Ellipse } from "./ellipse.js";
import type { Oblateness } from "./oblateness.js";

/** About the least that the atmosphere's scale height can be at a height. It only spaces nodes and steps. */
export const scaleHeightKm = (heightKm: number): number =>
  Math.max(6, Math.min((heightKm - 80) / 4, 15 + heightKm / 12));

/** In sigmas of the pulse. A Gaussian would allow more, but the scale height grows quickly above a low perigee. */
const SPACING = 1.3;
const FEWEST_PAIRS = 4;
/** A pair of nodes that adds less than this share ends the sum, since the next would add a tenth as much. */
const LAST_SHARE = 0.01;
/** A metre a year in a. */
const NEGLIGIBLE_KM_S = 3e-11;

/** Adds the average of drag: nodes equally spaced in the eccentric anomaly, outward from perigee until the atmosphere ends. */
export function addDragPulse(
  ellipse: Ellipse,
  drag: Force,
  oblateness: Oblateness,
  earthRadiusKm: number,
): void {
  const { aKm, e, sums } = ellipse;
  const sigmaRad = Math.sqrt(scaleHeightKm(aKm * (1 - e) - earthRadiusKm) / (aKm * e));
  const pairs = Math.max(FEWEST_PAIRS, Math.ceil(Math.PI / (SPACING * sigmaRad)));
  const stepCos = Math.cos(TWO_PI / (2 * pairs));
  const stepSin = Math.sqrt(1 - stepCos * stepCos);
  let cos = Math.sqrt((1 + stepCos) / 2);
  let sin = stepSin / (2 * cos);
  const startKmS = sums[0];
  const startPerS = sums[1];
  for (let pair = 0; pair < pairs; pair++) {
    const beforeKmS = sums[0];
    for (let side = -1; side <= 1; side += 2) {
      ellipse.cos = cos;
      ellipse.sin = side * sin;
      ellipse.weight = 0.5 / pairs;
      ellipse.placeByEccentricAnomaly();
      ellipse.setVelocity();
      // The atmosphere is met where the satellite really is, some km off the mean ellipse.
      oblateness.measureLift();
      const meanKm = ellipse.r;
      const stretch = 1 + oblateness.liftKm / meanKm;
      ellipse.x *= stretch;
      ellipse.y *= stretch;
      ellipse.z *= stretch;
      ellipse.r *= stretch;
      drag.accelerate(ellipse);
      ellipse.r = meanKm;
      ellipse.gather();
    }
    if (Math.abs(sums[0] - beforeKmS) < LAST_SHARE * Math.abs(sums[0] - startKmS) + NEGLIGIBLE_KM_S) break;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  // Drag at perigee leaves the real perigee where it is. As e falls the lift changes by km, so the mean perigee moves against it.
  sums[1] += ((sums[1] - startPerS) * oblateness.perigeeLiftSlopeKm()) / aKm;
}
