// Between a perigee state and its form in the orbit file's history.
import { RAD_PER_DEG } from "../astro/constants.js";
import { digits } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { compose, dot, rotation, type Vec3 } from "../astro/vector.js";
import type { FittedPerigee } from "../orbit/history.js";
import type { PerigeeState } from "./perigee-state.js";

export function stateOfFitted({
  time,
  periodS,
  radiusKm,
  iDeg,
  raanDeg,
  argpDeg,
}: FittedPerigee): PerigeeState {
  const axes = compose(
    rotation("z", argpDeg * RAD_PER_DEG),
    rotation("x", iDeg * RAD_PER_DEG),
    rotation("z", raanDeg * RAD_PER_DEG),
  );
  return { ttS: parseUtc(time), periodS, radiusKm, axes };
}

/** The inverse of that, to the digits that the orbit file keeps. */
export function fittedPlace({
  orbit,
  ttS,
  periodS,
  radiusKm,
  axes: [up, forward, pole],
}: PerigeeState & { orbit: number }): Omit<FittedPerigee, "srpM2Kg" | "dragM2Kg" | "sigmas"> {
  const raanRad = Math.atan2(pole[0], -pole[1]);
  const node: Vec3 = [Math.cos(raanRad), Math.sin(raanRad), 0];
  return {
    orbit,
    time: formatUtc(ttS),
    periodS: digits(periodS, 12),
    radiusKm: digits(radiusKm, 10),
    iDeg: digits(Math.atan2(Math.hypot(pole[0], pole[1]), pole[2]) / RAD_PER_DEG, 10),
    raanDeg: digits(raanRad / RAD_PER_DEG, 10),
    argpDeg: digits(Math.atan2(-dot(node, forward), dot(node, up)) / RAD_PER_DEG, 10),
  };
}
