// The secular turning of the node and the perigee by J2. At a fixed energy it leaves the period as it is.
import { skyValue } from "../../astro/sky.js";
import { apply, scale, type Vec3 } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import { axisKm, turned, type PerigeeState } from "../perigee-state.js";

/** J2 times the square of the Earth's radius over the semi-latus rectum: the size of all its effects, in radians. */
export function oblatenessSize(perigee: PerigeeState, model: Model): number {
  const { radiusKm } = perigee;
  const latusKm = radiusKm * Math.max(1, 2 - radiusKm / axisKm(perigee, model));
  return model.gravityDegree < 2 ? 0 : model.j2 * (model.earthRadiusKm / latusKm) ** 2;
}

/** The perigee so many revolutions on, were J2 the only force. */
export function precessed(
  perigee: PerigeeState,
  revolutions: number,
  model: Model,
  earthPole: Vec3,
): PerigeeState {
  const { ttS, periodS, radiusKm } = perigee;
  const sizeRad = 1.5 * Math.PI * revolutions * oblatenessSize(perigee, model);
  const cos = apply(perigee.axes, earthPole)[2];
  const inPlane = turned(perigee.axes, [0, 0, sizeRad * (5 * cos * cos - 1)]);
  const axes = turned(inPlane, scale(apply(inPlane, earthPole), -2 * sizeRad * cos));
  return { ttS: ttS + revolutions * periodS, periodS, radiusKm, axes };
}

/** The same, after so many seconds. */
export const precessedFor = (perigee: PerigeeState, spanS: number, model: Model): PerigeeState =>
  precessed(perigee, spanS / perigee.periodS, model, skyValue("pole", perigee.ttS));
