// SGP4 element sets, however they were written. Each gives one observation: the perigee nearest its epoch.
import { json2satrec, sgp4 } from "satellite.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { j2000FromFrame } from "../../astro/frames.js";
import { findMinimum } from "../../astro/roots.js";
import { formatUtc } from "../../astro/time.js";
import { levelled, norm, rotateState, wrapDeg, type State } from "../../astro/vector.js";
import { MIN_ECCENTRICITY, nearCircularMessage } from "../../orbit/orbit.js";
import type { Findings } from "../findings.js";
import { ObjectChooser, type ObjectIdentity } from "../objects.js";
import { perigeeSighting } from "../sighting.js";
import type { Lines } from "../text/lines.js";

export interface ElementSet extends ObjectIdentity {
  readonly line: number;
  readonly epochTtS: number;
  readonly revolutionsPerDay: number;
  readonly e: number;
  readonly iDeg: number;
  readonly raanDeg: number;
  readonly argpDeg: number;
  readonly meanAnomalyDeg: number;
  readonly bstar: number;
}

/** satellite.js takes any numbers without complaint. */
export function checkElementSet(set: ElementSet): ElementSet {
  const check = (name: string, value: number, min: number, max: number): void => {
    if (!(value >= min && value <= max))
      throw new InputError(`the ${name} is ${value}, outside ${min} to ${max}.`);
  };
  check("mean motion", set.revolutionsPerDay, 0.005, 20);
  check("eccentricity", set.e, 0, 0.9999999);
  check("inclination", set.iDeg, 0, 180);
  check("node", set.raanDeg, -360, 360);
  check("argument of perigee", set.argpDeg, -360, 360);
  check("mean anomaly", set.meanAnomalyDeg, -360, 360);
  return set;
}

/** SGP4's TEME state as a function of seconds from the set's epoch; null where SGP4 fails. */
export function sgp4Path(set: ElementSet): (elapsedS: number) => State | null {
  const record = json2satrec({
    OBJECT_NAME: "",
    OBJECT_ID: "",
    NORAD_CAT_ID: 1,
    ELEMENT_SET_NO: 0,
    EPOCH: formatUtc(set.epochTtS, 6).replace(/:60\./, ":59."),
    MEAN_MOTION: set.revolutionsPerDay,
    ECCENTRICITY: set.e,
    INCLINATION: set.iDeg,
    RA_OF_ASC_NODE: set.raanDeg,
    ARG_OF_PERICENTER: set.argpDeg,
    MEAN_ANOMALY: set.meanAnomalyDeg,
    BSTAR: set.bstar,
    // SGP4 does not use these two.
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  });
  return (elapsedS) => {
    const result = sgp4(record, elapsedS / 60);
    if (!result) return null;
    const { position: r, velocity: v } = result;
    return Number.isFinite(r.x + v.x) ? { positionKm: [r.x, r.y, r.z], velocityKmS: [v.x, v.y, v.z] } : null;
  };
}

function addPerigee(set: ElementSet, findings: Findings): void {
  const omit = (reason: string): void =>
    void findings.omissions.push({ ttS: set.epochTtS, line: set.line, reason });
  if (set.e < MIN_ECCENTRICITY) return omit(nearCircularMessage(set.e));
  const path = sgp4Path(set);
  const meanPeriodS = DAY_S / set.revolutionsPerDay;
  const guessS = (-wrapDeg(set.meanAnomalyDeg) / 360) * meanPeriodS;
  // SGP4's velocity is not quite the rate of its position, so the distance itself is minimised.
  const distanceKm = (elapsedS: number): number => norm(path(elapsedS)?.positionKm ?? [0, 0, 0]);
  const elapsedS = findMinimum(distanceKm, guessS - meanPeriodS / 8, guessS + meanPeriodS / 8, 1e-3);
  const stateTeme = path(elapsedS);
  if (!stateTeme || Math.abs(elapsedS - guessS) > meanPeriodS / 8 - 1) {
    return omit("SGP4 gives this element set no perigee above ground, so it gives no observation.");
  }
  const ttS = set.epochTtS + elapsedS;
  const stateJ2000 = levelled(rotateState(j2000FromFrame("TEME", ttS), stateTeme));
  const perigee = { ttS, line: set.line, radiusKm: norm(stateJ2000.positionKm), stateJ2000 };
  findings.sightings.push(perigeeSighting(findings, perigee, { kind: "tle", meanPeriodS }));
}

export function addElementSets(sets: readonly ElementSet[], lines: Lines, findings: Findings): void {
  const chooser = new ObjectChooser(findings.options.object);
  // A name may appear on only some of an object's sets, so all are noted before any is chosen.
  sets.forEach((set) => chooser.wants(set));
  lines.number = 0;
  chooser.confirm();
  const seen = new Set<string>();
  for (const set of sets.filter((candidate) => chooser.wants(candidate))) {
    const key = `${set.epochTtS.toFixed(2)} ${set.revolutionsPerDay} ${set.meanAnomalyDeg} ${set.e}`;
    lines.number = set.line;
    if (!seen.has(key)) addPerigee(set, findings);
    seen.add(key);
    findings.objectName = set.name ?? findings.objectName ?? set.id;
    findings.catalogueNumber = set.id;
  }
}
