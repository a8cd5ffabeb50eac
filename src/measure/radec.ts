// Astrometric right ascension and declination: a direction measured against the stars.
import { RAD_PER_ARCSEC } from "../astro/constants.js";
import { anglesOfDeg, sphericalAxes } from "../astro/geodesy.js";
import { skyState } from "../astro/sky.js";
import { add, cross, dot, norm, scale, subtract, type State, type Vec3 } from "../astro/vector.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { positionAfterKm, sightKmOf, Site, solveLightTime, type StationModel } from "./station.js";

/**
 * In the Sun's frame, where the stars stand still, the Earth too has moved during the light time. That is the annual
 * aberration, of up to 20 arcseconds.
 */
export function astrometricSightKm(site: Site, state: State): Vec3 {
  const sunKmS = skyState("sun", site.ttS).velocityKmS;
  return solveLightTime((lightS) =>
    add(subtract(positionAfterKm(state, -lightS), site.positionKm), scale(sunKmS, lightS)),
  ).sightKm;
}

/** The rows are along the apparent motion and across it, since an error of time shows in the first alone. */
export function radec(observation: TrackingObservation, site: Site): StationModel {
  const { values, isAberrationRemoved } = observation;
  const [direction] = sphericalAxes(values[0], values[1]);
  return {
    direction,
    rowsAt(state) {
      const sightKm = isAberrationRemoved ? sightKmOf(site, state) : astrometricSightKm(site, state);
      const [computed, east, north] = sphericalAxes(...anglesOfDeg(sightKm));
      const relativeKmS = subtract(state.velocityKmS, site.velocityKmS);
      const headingRad = Math.atan2(dot(relativeKmS, north), dot(relativeKmS, east));
      const [cos, sin] = [Math.cos(headingRad), Math.sin(headingRad)];
      // The arc's own length, so that a direction on the far side of the sky is not taken for a near one.
      const sine = norm(cross(computed, direction));
      const stretch = sine > 0 ? Math.atan2(sine, dot(computed, direction)) / sine : 1;
      return [
        { quantity: "alongTrack", byValues: [cos, sin] },
        { quantity: "acrossTrack", byValues: [-sin, cos] },
      ].map(({ quantity, byValues }) => {
        const axis = add(scale(east, byValues[0]), scale(north, byValues[1]));
        const byPosition = scale(axis, 1 / (norm(sightKm) * RAD_PER_ARCSEC));
        const residual = (stretch * dot(direction, axis)) / RAD_PER_ARCSEC;
        return {
          quantity,
          byValues,
          residual,
          byState: [...byPosition, 0, 0, 0],
          ratePerS: dot(byPosition, relativeKmS),
        };
      });
    },
  };
}
