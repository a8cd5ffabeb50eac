// Two-body motion with the secular turning that the oblateness gives: enough to tell one first orbit from another.
import { TWO_PI } from "../../../astro/constants.js";
import { eccentricAnomalyRad } from "../../../astro/elements.js";
import {
  add,
  apply,
  cross,
  dot,
  norm,
  rotation,
  scale,
  unit,
  type State,
  type Vec3,
} from "../../../astro/vector.js";
import type { Model } from "../../../orbit/model.js";
import { MAX_DISTANCE_KM } from "../../../orbit/orbit.js";

export interface TwoBodyOrbit {
  readonly motionRadS: number;
  readonly perigeeKm: number;
  positionAfterKm(laterS: number): Vec3;
}

/** Null for an open orbit. */
export function twoBodyOrbit(
  { positionKm, velocityKmS }: State,
  { muKm3S2, j2, earthRadiusKm }: Model,
): TwoBodyOrbit | null {
  const radiusKm = norm(positionKm);
  const aKm = 1 / (2 / radiusKm - dot(velocityKmS, velocityKmS) / muKm3S2);
  if (!(aKm > 0 && aKm < MAX_DISTANCE_KM)) return null;
  const motionRadS = Math.sqrt(muKm3S2 / aKm ** 3);
  const [eCos, eSin] = [1 - radiusKm / aKm, dot(positionKm, velocityKmS) / Math.sqrt(muKm3S2 * aKm)];
  const [e, startRad] = [Math.hypot(eCos, eSin), Math.atan2(eSin, eCos)];
  const pole = unit(cross(positionKm, velocityKmS));
  const turnRadS = 0.75 * j2 * motionRadS * (earthRadiusKm / (aKm * (1 - e * e))) ** 2;
  return {
    motionRadS,
    perigeeKm: aKm * (1 - e),
    positionAfterKm(laterS) {
      const meanRad = startRad - eSin + motionRadS * laterS;
      const sweptRad = eccentricAnomalyRad(meanRad - TWO_PI * Math.round(meanRad / TWO_PI), e) - startRad;
      const [cos, sin] = [Math.cos(sweptRad), Math.sin(sweptRad)];
      const [f, g] = [
        1 - (aKm / radiusKm) * (1 - cos),
        ((radiusKm / aKm) * sin + eSin * (1 - cos)) / motionRadS,
      ];
      const inPlane = add(scale(positionKm, f), scale(velocityKmS, g));
      const apsisRad = turnRadS * (5 * pole[2] ** 2 - 1) * laterS;
      const turned = add(scale(inPlane, Math.cos(apsisRad)), scale(cross(pole, inPlane), Math.sin(apsisRad)));
      return apply(rotation("z", 2 * turnRadS * pole[2] * laterS), turned);
    },
  };
}
