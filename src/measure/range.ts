// The length of a signal's path, one way or as the mean of the way up and the way down.
import { mean } from "../astro/statistics.js";
import { dot, norm, subtract, unit, type State, type Vec3 } from "../astro/vector.js";
import type { SignalPath, TrackingObservation } from "../orbit/tracking.js";
import { positionAfterKm, Site, solveLightTime, type StationModel } from "./station.js";
import { delayKm } from "./troposphere.js";

const TWO_WAY: SignalPath = { way: "twoWay", timeTag: "receive" };

/** The range whose time tag is `site.ttS`. `state` is the satellite's, `laterS` before that. */
export function rangeKmOf(site: Site, state: State, laterS: number, { way, timeTag } = TWO_WAY): number {
  const satelliteKm = (atS: number): Vec3 => positionAfterKm(state, laterS + atS);
  const sign = timeTag === "receive" ? -1 : 1;
  const isTaggedAloft = way === (timeTag === "receive" ? "up" : "down");
  const bounceS = isTaggedAloft
    ? 0
    : sign * solveLightTime((lightS) => subtract(satelliteKm(sign * lightS), site.positionKm)).lightS;
  const bounceKm = satelliteKm(bounceS);
  const legs = { down: [1], up: [-1], twoWay: [1, -1] }[way].map((side) => {
    const { sightKm } = solveLightTime((lightS) =>
      subtract(bounceKm, site.positionAfterKm(bounceS + side * lightS)),
    );
    return norm(sightKm) + delayKm(dot(unit(sightKm), site.localFromJ2000[2]), site.station);
  });
  return mean(legs);
}

export function range(
  { values: [observedKm], path, modulusKm }: TrackingObservation,
  site: Site,
): StationModel {
  return {
    rowsAt(state) {
      const sight = unit(subtract(state.positionKm, site.positionKm));
      const offKm = observedKm - rangeKmOf(site, state, 0, path);
      return [
        {
          quantity: "range",
          byValues: [1],
          residual: modulusKm ? offKm - modulusKm * Math.round(offKm / modulusKm) : offKm,
          byState: [...sight, 0, 0, 0],
          // A ranging system keeps far better time than an observer does.
          ratePerS: 0,
        },
      ];
    },
  };
}
