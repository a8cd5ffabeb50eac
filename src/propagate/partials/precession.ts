// The secular turning of the node and the perigee by J2. At a fixed energy it leaves the period as it is.
import { skyValue } from "../../astro/sky.js";
import { apply, dot, scale, type Vec3 } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import { axisKm, turned, type PerigeeState } from "../perigee-state.js";

/** J2 times the square of the Earth's radius over the semi-latus rectum: the size of all its effects, in radians. */
export function oblatenessSize(perigee: PerigeeState, model: Model): number {
  const { radiusKm } = perigee;
  const latusKm = radiusKm * Math.max(1, 2 - radiusKm / axisKm(perigee, model));
  return model.gravityDegree < 2 ? 0 : model.j2 * (model.earthRadiusKm / latusKm) ** 2;
}

/** How far the line of apsides and the node turn in a revolution. */
export function precessionRad(
  perigee: PerigeeState,
  model: Model,
  earthPole: Vec3,
): { apsidesRad: number; nodeRad: number; cosInclination: number } {
  const sizeRad = 1.5 * Math.PI * oblatenessSize(perigee, model);
  const cos = dot(perigee.axes[2], earthPole);
  return { apsidesRad: sizeRad * (5 * cos * cos - 1), nodeRad: -2 * sizeRad * cos, cosInclination: cos };
}

/** The perigee so many revolutions on, were J2 the only force. */
export function precessed(
  perigee: PerigeeState,
  revolutions: number,
  model: Model,
  earthPole: Vec3,
): PerigeeState {
  const { ttS, periodS, radiusKm } = perigee;
  const { apsidesRad, nodeRad } = precessionRad(perigee, model, earthPole);
  const inPlane = turned(perigee.axes, [0, 0, revolutions * apsidesRad]);
  const axes = turned(inPlane, scale(apply(inPlane, earthPole), revolutions * nodeRad));
  return { ttS: ttS + revolutions * periodS, periodS, radiusKm, axes };
}

/** The same, after so many seconds. */
export const precessedFor = (perigee: PerigeeState, spanS: number, model: Model): PerigeeState =>
  precessed(perigee, spanS / perigee.periodS, model, skyValue("pole", perigee.ttS));
