// The change of range over a count interval, divided by its length. It is positive as the satellite recedes.
import { dot, norm, scale, subtract, unit } from "../astro/vector.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { rangeKmOf } from "./range.js";
import { Site, type StationModel } from "./station.js";

/** An instantaneous rate is the mean over so short an interval. */
const LEAST_INTERVAL_S = 0.25;

export function rangeRate(
  { values: [observedKmS], path, intervalS = 0 }: TrackingObservation,
  site: Site,
): StationModel {
  const halfS = Math.max(intervalS, LEAST_INTERVAL_S) / 2;
  const ends = [-halfS, halfS].map((laterS) => ({
    laterS,
    site: site.after(laterS),
  }));
  return {
    rowsAt(state) {
      const [firstKm, lastKm] = ends.map((end) => rangeKmOf(end.site, state, end.laterS, path));
      const sightKm = subtract(state.positionKm, site.positionKm);
      const [sight, relativeKmS] = [unit(sightKm), subtract(state.velocityKmS, site.velocityKmS)];
      const acrossKmS = subtract(relativeKmS, scale(sight, dot(sight, relativeKmS)));
      return [
        {
          quantity: "rangeRate",
          byValues: [1],
          residual: observedKmS - (lastKm - firstKm) / (2 * halfS),
          byState: [...scale(acrossKmS, 1 / norm(sightKm)), ...sight],
          ratePerS: 0,
        },
      ];
    },
  };
}
