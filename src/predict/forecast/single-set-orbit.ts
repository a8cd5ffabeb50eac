// An orbit from one element set, with priors as wide as one set deserves.
import { DAY_S } from "../../astro/constants.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { formatUtc } from "../../astro/time.js";
import type { State } from "../../astro/vector.js";
import {
  nominalDragM2Kg,
  orbitAtSetEpoch,
  orbitOfElementSet,
} from "../../estimate/first-orbit/from-element-set.js";
import { isNearCircular, meanAxisKm } from "../../estimate/first-orbit/last-element-set.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL, type Model } from "../../orbit/model.js";
import { checkedModel, orbitFromState, parseOrbit, type Orbit } from "../../orbit/orbit.js";
import { trimWeather } from "../../propagate/atmosphere/trim-weather.js";
import { assumedCovariance } from "./priors.js";

const ROUGH_CAUTION =
  "This orbit is rough: it is from one element set, with drag from its B* or else a typical value, and an assumed covariance.";

/** The whole model for a real object, with only the weather that a run from an instant needs. */
function modelFrom(overrides: Partial<Model>, ttS: number): Model {
  const model = checkedModel({ ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL }, overrides);
  return model.spaceWeather
    ? { ...model, spaceWeather: trimWeather(model.spaceWeather, ttS - 30 * DAY_S) }
    : model;
}

/** The orbit through a set's own perigee, in step with SGP4. */
export function roughOrbit(
  set: ElementSet,
  ttS: number,
  stateJ2000: State,
  overrides: Partial<Model>,
): Orbit {
  const atPerigee = orbitFromState(ttS, stateJ2000, modelFrom(overrides, ttS));
  const orbit = orbitOfElementSet(atPerigee, set, overrides.dragM2Kg !== undefined);
  return parseOrbit({ ...orbit, covariance: assumedCovariance(orbit, true), cautions: [ROUGH_CAUTION] });
}

/**
 * For a set that gives no perigee to time.
 * SGP4's own state is not to be trusted where it finds no perigee in an eccentric orbit, so there the elements stand.
 */
export function untimedOrbit(set: ElementSet, overrides: Partial<Model>): Orbit {
  const dragM2Kg = overrides.dragM2Kg ?? nominalDragM2Kg(set);
  const model = { ...modelFrom(overrides, set.epochTtS), dragM2Kg };
  if (isNearCircular(set)) return orbitAtSetEpoch(set, model);
  const { e, iDeg, raanDeg, argpDeg, meanAnomalyDeg } = set;
  const orbit = parseOrbit({
    version: 1,
    epoch: formatUtc(requireSupportedDate(set.epochTtS)),
    frame: "TEME",
    model,
    elements: { aKm: meanAxisKm(set), e, iDeg, raanDeg, argpDeg, meanAnomalyDeg },
  });
  return { ...orbit, covariance: assumedCovariance(orbit, true) };
}
