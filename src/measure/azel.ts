// An antenna's azimuth, from north through east, and its elevation, which refraction raises.
import { RAD_PER_DEG } from "../astro/constants.js";
import { anglesOfDeg, sphericalAxes } from "../astro/geodesy.js";
import { apply, dot, norm, scale, subtract, transpose, wrapDeg, type Mat3 } from "../astro/vector.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { sightKmOf, Site, type StationModel } from "./station.js";
import { refractionDeg } from "./troposphere.js";

export function azel({ values: [azimuthDeg, elevationDeg] }: TrackingObservation, site: Site): StationModel {
  const [east, north, up] = site.localFromJ2000;
  const toHorizon: Mat3 = [north, east, up];
  const toJ2000 = transpose(toHorizon);
  return {
    direction: apply(
      toJ2000,
      sphericalAxes(azimuthDeg, elevationDeg - refractionDeg(elevationDeg, site.station))[0],
    ),
    rowsAt(state) {
      const sightKm = sightKmOf(site, state);
      const computed = anglesOfDeg(apply(toHorizon, sightKm));
      const axes = sphericalAxes(...computed).slice(1);
      const residuals = [
        wrapDeg(azimuthDeg - computed[0]) * Math.cos(elevationDeg * RAD_PER_DEG),
        elevationDeg - computed[1] - refractionDeg(computed[1], site.station),
      ];
      return ["azimuth", "elevation"].map((quantity, k) => {
        const byPosition = scale(apply(toJ2000, axes[k]), 1 / (norm(sightKm) * RAD_PER_DEG));
        return {
          quantity,
          // An encoder's offset is one of azimuth, which is shorter on the sky.
          byValues: k === 0 ? [Math.cos(elevationDeg * RAD_PER_DEG), 0] : [0, 1],
          residual: residuals[k],
          byState: [...byPosition, 0, 0, 0],
          ratePerS: dot(byPosition, subtract(state.velocityKmS, site.velocityKmS)),
        };
      });
    },
  };
}
