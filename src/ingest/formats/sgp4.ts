// An element set, and the path that SGP4 gives it.
import { json2satrec, sgp4, type SatRec } from "satellite.js";
import { InputError } from "../../astro/errors.js";
import { findMinimum } from "../../astro/roots.js";
import { formatUtc } from "../../astro/time.js";
import { norm, type State } from "../../astro/vector.js";
import type { MeanElements } from "../../orbit/observation.js";
import { withOwnId, type ObjectIdentity } from "../objects.js";

export interface ElementSet extends ObjectIdentity, MeanElements {
  readonly line: number;
  readonly epochTtS: number;
  readonly bstar: number;
  /** Set for ephemeris type 2, whose elements were fitted without the deep-space terms, whatever the period. */
  readonly isNearEarth?: boolean;
  /** The day on which the catalogue says that the object came down. */
  readonly decayDate?: string;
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
  return withOwnId(set);
}

/** WGS 72, as SGP4 has it. */
const J3_OVER_J2 = -0.00000253881 / 0.001082616;

/** SGP4's TEME state as a function of seconds from the set's epoch; null where SGP4 fails. */
export type Sgp4Path = (elapsedS: number) => State | null;

const recordOf = (epochTtS: number, set: MeanElements, bstar: number): SatRec =>
  json2satrec({
    OBJECT_NAME: "",
    OBJECT_ID: "",
    NORAD_CAT_ID: 1,
    ELEMENT_SET_NO: 0,
    EPOCH: formatUtc(epochTtS, 6).replace(/:60\./, ":59."),
    MEAN_MOTION: set.revolutionsPerDay,
    ECCENTRICITY: set.e,
    INCLINATION: set.iDeg,
    RA_OF_ASC_NODE: set.raanDeg,
    ARG_OF_PERICENTER: set.argpDeg,
    MEAN_ANOMALY: set.meanAnomalyDeg,
    BSTAR: bstar,
    // SGP4 does not use these two.
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  });

/** How much later B* makes a perigee so long after the epoch, which is less than nothing under drag. SGP4 counts in minutes. */
export const sgp4DecayS = (epochTtS: number, elements: MeanElements, bstar: number, spanS: number): number =>
  -60 * recordOf(epochTtS, elements, bstar).t2cof * (spanS / 60) ** 2;

/** The eccentricity of SGP4's Moon. */
const MOON_E = 0.0549;

/**
 * SGP4's lunar periodic terms at the epoch, which are nil for a near-Earth orbit (Hoots and Roehrich, Spacetrack Report
 * No. 3). `alongRad` is the turn about the orbit's pole, and `nodeRad` the node's times the sine of the inclination.
 */
export function sgp4LunarTerms(
  epochTtS: number,
  elements: MeanElements,
): Record<"e" | "iRad" | "meanAnomalyRad" | "alongRad" | "nodeRad", number> {
  const { zmol, ee2, e3, xi2, xi3, xl2, xl3, xl4, xgh2, xgh3, xgh4, xh2, xh3 } = recordOf(
    epochTtS,
    elements,
    0,
  );
  const anomalyRad = zmol + 2 * MOON_E * Math.sin(zmol);
  const term = (byCos: number, bySin: number, monthly = 0): number =>
    monthly * Math.sin(anomalyRad) -
    (byCos * Math.cos(2 * anomalyRad) + bySin * Math.sin(2 * anomalyRad)) / 4;
  return {
    e: term(ee2, e3),
    iRad: term(xi2, xi3),
    meanAnomalyRad: term(xl2, xl3, xl4),
    alongRad: term(xgh2, xgh3, xgh4),
    nodeRad: term(xh2, xh3),
  };
}

export function sgp4Path(
  set: MeanElements & Pick<ElementSet, "epochTtS" | "bstar" | "isNearEarth">,
): Sgp4Path {
  const record = recordOf(set.epochTtS, set, set.bstar);
  if (set.isNearEarth) {
    // The deep-space start has left these at the inclination that the Sun and Moon give (Vallado and others, AIAA 2006-6753).
    const [cos, sin] = [Math.cos(record.inclo), Math.sin(record.inclo)];
    const inclined = { con41: 3 * cos * cos - 1, x1mth2: 1 - cos * cos, x7thm1: 7 * cos * cos - 1 };
    const longPeriod = {
      aycof: -0.5 * J3_OVER_J2 * sin,
      xlcof: (-0.25 * J3_OVER_J2 * sin * (3 + 5 * cos)) / Math.max(1 + cos, 1.5e-12),
    };
    Object.assign(record, { method: "n" }, inclined, longPeriod);
  }
  return (elapsedS) => {
    const result = sgp4(record, elapsedS / 60);
    if (!result) return null;
    const { position: r, velocity: v } = result;
    return Number.isFinite(r.x + v.x) ? { positionKm: [r.x, r.y, r.z], velocityKmS: [v.x, v.y, v.z] } : null;
  };
}

/** SGP4 gives nothing below the ground, which counts as the centre. */
export const sgp4DistanceKm = (path: Sgp4Path, elapsedS: number): number =>
  norm(path(elapsedS)?.positionKm ?? [0, 0, 0]);

/**
 * When a path is lowest, within `reachS` of a guess. SGP4's velocity is not quite the rate of its position, so the
 * distance itself is minimised.
 */
export const sgp4PerigeeS = (path: Sgp4Path, guessS: number, reachS: number): number =>
  findMinimum((elapsedS) => sgp4DistanceKm(path, elapsedS), guessS - reachS, guessS + reachS, 1e-3);
