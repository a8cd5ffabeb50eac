import { EARTH_MU_KM3_S2 } from "../../astro/constants.js";
import { eccentricAnomalyRad } from "../../astro/elements.js";

/** A Kepler ellipse, timed from some nearby instant. */
export interface Conic {
  readonly perigeeS: number;
  readonly perigeeKm: number;
  readonly e: number;
}

/** The time in which a satellite at this distance turns through about a radian. */
export const turnTimeS = (radiusKm: number): number => Math.sqrt(radiusKm ** 3 / EARTH_MU_KM3_S2);

/** Position and velocity in the orbit's plane, x towards perigee. */
export function conicAt({ perigeeS, perigeeKm, e }: Conic, timeS: number): [number, number, number, number] {
  const aKm = perigeeKm / (1 - e);
  const anomaly = eccentricAnomalyRad((timeS - perigeeS) / turnTimeS(aKm), e);
  const [cos, sin] = [Math.cos(anomaly), Math.sin(anomaly)];
  const axisRatio = Math.sqrt(1 - e * e);
  const speedKmS = Math.sqrt(EARTH_MU_KM3_S2 / aKm) / (1 - e * cos);
  return [aKm * (cos - e), aKm * axisRatio * sin, -speedKmS * sin, speedKmS * axisRatio * cos];
}
