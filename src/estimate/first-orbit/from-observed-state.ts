// A first orbit from an observation that holds a whole state, as a TLE's, an ephemeris's or a World Map's does.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { periodOf } from "../../ingest/numbering.js";
import { timedOf, type Measurement, type Timed } from "../../measure/measurement.js";
import type { Model } from "../../orbit/model.js";
import { orbitFromState, type Orbit } from "../../orbit/orbit.js";
import { QUANTITIES } from "../../orbit/parameters.js";
import { apogeeBefore, movedTo } from "../../propagate/epoch.js";
import {
  axisKm,
  isFollowable,
  perigeeStateOf,
  stateAtPerigee,
  type PerigeeState,
} from "../../propagate/perigee-state.js";

/** Sigmas so wide that the observations decide, but that hold what they leave free near the first guess. */
export function priorSigmas(perigee: PerigeeState, model: Model): number[] {
  const turnRad = QUANTITIES.i.reach * RAD_PER_DEG;
  return [
    perigee.periodS / 4,
    0.03 * perigee.periodS,
    0.002 * axisKm(perigee, model),
    turnRad,
    turnRad,
    turnRad,
  ];
}

/** An observation's own perigee. Its speed says little of the period, since 0.1% there changes that by a tenth. */
export function perigeeObserved(
  { ttS, observation }: Timed,
  usualPeriodS: number | null,
  model: Model,
): PerigeeState | null {
  const { stateJ2000, meanPeriodS, kind } = observation;
  if (!stateJ2000) return null;
  const own = perigeeStateOf({ ttS, stateJ2000 }, model);
  const isExact = kind === "ephemeris" && own.periodS > 0;
  return { ...own, periodS: meanPeriodS ?? (isExact ? own.periodS : (usualPeriodS ?? own.periodS)) };
}

/** A rough orbit through the first observation that gives one, with its epoch before them all. */
export function startFromData(data: readonly Measurement[], model: Model): Orbit {
  const timed = timedOf(data);

  const periodS = periodOf(timed);
  const perigee = timed
    .map((measurement) => perigeeObserved(measurement, periodS, model))
    .find((found) => found && isFollowable(found, model));
  if (!perigee) throw new InputError("no observation lies on a bound, eccentric orbit round the Earth.");
  const through = orbitFromState(perigee.ttS, stateAtPerigee(perigee, model), model);
  return movedTo(through, apogeeBefore(timed[0].ttS, perigee.periodS)) ?? through;
}
