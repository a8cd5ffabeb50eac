import { DAY_S, TWO_PI } from "../../astro/constants.js";
import { LAST_TT_S, skyValue } from "../../astro/sky.js";
import { dot, scale } from "../../astro/vector.js";
import { bindingEnergyKm2S2 } from "../../orbit/energy.js";
import {
  epochTtS,
  initialStateJ2000,
  osculatingPeriodS,
  restartedAt,
  type Orbit,
} from "../../orbit/orbit.js";
import { trialFloorKm } from "../../propagate/break-up.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { Propagator } from "../../propagate/propagator.js";

/** Over a month the Moon's effect on the period averages out. */
const LUNAR_MONTH_S = 27.32 * DAY_S;

const bindingForPeriodKm2S2 = (periodS: number, muKm3S2: number): number =>
  ((TWO_PI * muKm3S2) / periodS) ** (2 / 3) / 2;

/** The orbit with its speed at the epoch scaled to give another energy. */
function withBindingEnergy(orbit: Orbit, energyOf: (currentKm2S2: number) => number): Orbit {
  const ttS = epochTtS(orbit);
  const state = initialStateJ2000(orbit);
  const currentKm2S2 = bindingEnergyKm2S2(state, skyValue("pole", ttS), orbit.model);
  const factor = Math.sqrt(
    1 + (2 * (currentKm2S2 - energyOf(currentKm2S2))) / dot(state.velocityKmS, state.velocityKmS),
  );
  if (!(factor > 0.5))
    throw new LostOrbitError("the distance at perigee is too great for the orbit's period.");
  return {
    ...restartedAt(orbit, ttS, { ...state, velocityKmS: scale(state.velocityKmS, factor) }),
    epoch: orbit.epoch,
  };
}

/** The orbit with its period stretched by a factor, and the place of its epoch kept. */
function withPeriodScaled(orbit: Orbit, factor: number): Orbit {
  return withBindingEnergy(orbit, (energy) => energy * factor ** (-2 / 3));
}

/** The epoch of an orbit that starts at a perigee, and the instants of up to `count` perigees after it. */
export function perigeesFromEpochTtS(orbit: Orbit, count: number): number[] {
  // With no drag, a perigee below the ground is timed like any other.
  const floorKm = trialFloorKm(orbit.model);
  const trajectory = new Propagator(orbit, { floorKm, tolerance: 1e-9 });
  trajectory.extend(LAST_TT_S, 1 + count);
  // The epoch's own perigee may fall a moment before it, or a moment after.
  const firstTtS = epochTtS(orbit);
  const later = trajectory.perigees
    .map(({ ttS }) => ttS)
    .filter((ttS) => ttS > firstTtS + osculatingPeriodS(orbit) / 4);
  return [firstTtS, ...later.slice(0, count)];
}

/**
 * Mends the speed of an orbit whose epoch is a perigee, so that it has the given mean period. There a speed
 * 0.1% out changes the period by a tenth, so a TLE's or a listing's own speed is of little use.
 * The period is that of the next `revolutions`, drag included; or else of a month without drag.
 */
export function orbitThroughPerigee(orbit: Orbit, meanPeriodS: number, revolutions?: number): Orbit {
  const start = withBindingEnergy(orbit, () => bindingForPeriodKm2S2(meanPeriodS, orbit.model.muKm3S2));
  const timesS = revolutions
    ? perigeesFromEpochTtS(start, revolutions)
    : perigeesFromEpochTtS(
        { ...start, model: { ...start.model, dragM2Kg: 0 } },
        Math.max(1, Math.round(LUNAR_MONTH_S / meanPeriodS)),
      );
  if (timesS.length < 2) return start;
  const foundS = (timesS[timesS.length - 1] - timesS[0]) / (timesS.length - 1);
  return withPeriodScaled(start, meanPeriodS / foundS);
}
