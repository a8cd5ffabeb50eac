// What an element set's perigee is known to be out by, for want of terms in SGP4.
import { skyValue } from "../astro/sky.js";
import { norm } from "../astro/vector.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { precessed } from "../propagate/partials/precession.js";
import { axesOf, isFollowable } from "../propagate/perigee-state.js";
import { lunarErrorAt } from "./lunar-periodics.js";
import { shortPeriodErrorAt } from "./short-periodics.js";

/** Each is a change of the perigee's six coordinates. */
export interface ElementSetBias {
  readonly shortPeriod: readonly number[];
  /** The whole of the lunar terms, at the perigee so many revolutions on. */
  lunar(revolutions: number): readonly number[];
}

/** Null for another kind of observation. It needs only the set's own orbit, so it is worked out once. */
export function elementSetBias(
  { kind, stateJ2000, meanPeriodS }: Observation,
  ttS: number | null,
): ElementSetBias | null {
  if (kind !== "tle" || ttS === null || !stateJ2000 || !meanPeriodS) return null;
  const perigee = {
    ttS,
    periodS: meanPeriodS,
    radiusKm: norm(stateJ2000.positionKm),
    axes: axesOf(stateJ2000),
  };
  if (!isFollowable(perigee, DEFAULT_MODEL)) return null;
  const known = new Map<number, number[]>();
  return {
    shortPeriod: shortPeriodErrorAt(perigee),
    lunar(revolutions) {
      const error =
        known.get(revolutions) ??
        lunarErrorAt(precessed(perigee, revolutions, DEFAULT_MODEL, skyValue("pole", ttS)));
      known.set(revolutions, error);
      return error;
    },
  };
}
