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
import { isRound, meanAxisKm } from "../../estimate/first-orbit/last-element-set.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL, type Model } from "../../orbit/model.js";
import { checkedModel, orbitFromState, parseOrbit, type Covariance, type Orbit } from "../../orbit/orbit.js";
import { trimWeather } from "../../propagate/atmosphere/trim-weather.js";
import { dragPriorOf, withDragPrior } from "../lifetime/samples.js";

/** One sigma for a revolution of half a day. SGP4 does worse in proportion on longer ones. */
const SET_SIGMAS = { perigeeKm: 4, axisShare: 1e-4, angleDeg: 0.03, timeS: 10 };

const ROUGH_CAUTION =
  "This orbit is rough: it is from one element set, with drag from its B* or else a typical value, and an assumed covariance.";

function priorOf(orbit: Orbit): Covariance {
  const { aKm, e } = orbit.elements;
  const periodS = roughPeriodS(orbit);
  const scale = Math.max(1, (2 * periodS) / DAY_S);
  const axisKm = SET_SIGMAS.axisShare * scale * aKm;
  const angleDeg = SET_SIGMAS.angleDeg * scale;
  // An error in a leaves the perigee where it is, so e follows it.
  const followingE = ((1 - e) * axisKm) / aKm;
  const sigmas = [
    axisKm,
    Math.hypot(followingE, (SET_SIGMAS.perigeeKm * scale) / aKm),
    angleDeg,
    angleDeg,
    angleDeg,
    (360 * SET_SIGMAS.timeS * scale) / periodS,
    orbit.model.srpM2Kg / 2,
  ];
  const size = orbit.model.srpM2Kg > 0 ? 7 : 6;
  const parameters = ["aKm", "e", "iDeg", "raanDeg", "argpDeg", "meanAnomalyDeg", "srpM2Kg"] as const;
  const used = sigmas.slice(0, size);
  return {
    parameters: parameters.slice(0, size),
    matrix: used.map((sigma, i) =>
      used.map((_, j) => (i === j ? sigma ** 2 : i + j === 1 ? axisKm * followingE : 0)),
    ),
  };
}

/** The whole model for a real object, with only the weather that a run from an instant needs. */
function modelFrom(overrides: Partial<Model>, ttS: number): Model {
  const model = checkedModel({ ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL }, overrides);
  return model.spaceWeather
    ? { ...model, spaceWeather: trimWeather(model.spaceWeather, ttS - 30 * DAY_S) }
    : model;
}

/** A B* that is zero, negative or absurd says nothing of the drag, which is still there. */
const withSomeDrag = (orbit: Orbit, overrides: Partial<Model>): Orbit =>
  withDragPrior(orbit, dragPriorOf(orbit, overrides.dragM2Kg === undefined));

/** The orbit through a set's own perigee, in step with SGP4. */
export function roughOrbit(
  set: ElementSet,
  ttS: number,
  stateJ2000: State,
  overrides: Partial<Model>,
): Orbit {
  const atPerigee = orbitFromState(ttS, stateJ2000, modelFrom(overrides, ttS));
  const orbit = withSomeDrag(orbitOfElementSet(atPerigee, set, overrides.dragM2Kg !== undefined), overrides);
  return parseOrbit({ ...orbit, covariance: priorOf(orbit), cautions: [ROUGH_CAUTION] });
}

/**
 * For a set that gives no perigee to time.
 * SGP4's own state is not to be trusted where it finds no perigee in an eccentric orbit, so there the elements stand.
 */
export function untimedOrbit(set: ElementSet, overrides: Partial<Model>): Orbit {
  const dragM2Kg = overrides.dragM2Kg ?? nominalDragM2Kg(set);
  const model = { ...modelFrom(overrides, set.epochTtS), dragM2Kg };
  if (isRound(set)) return withSomeDrag(orbitAtSetEpoch(set, model), overrides);
  const { e, iDeg, raanDeg, argpDeg, meanAnomalyDeg } = set;
  const orbit = parseOrbit({
    version: 1,
    epoch: formatUtc(requireSupportedDate(set.epochTtS)),
    frame: "TEME",
    model,
    elements: { aKm: meanAxisKm(set), e, iDeg, raanDeg, argpDeg, meanAnomalyDeg },
  });
  return { ...withSomeDrag(orbit, overrides), covariance: priorOf(orbit) };
}
