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

/** Times the square of the seconds from the epoch, how much later B* makes a perigee: less than nothing under drag. SGP4 counts in minutes. */
export const sgp4DecayPerS2 = (epochTtS: number, elements: MeanElements, bstar: number): number =>
  -recordOf(epochTtS, elements, bstar).t2cof / 60;

/** SGP4's Moon: its eccentricity, and the rate of its mean anomaly. */
const MOON = { e: 0.0549, rateRadS: 1.5835218e-4 / 60 };

type LunarTerms = Record<"e" | "iRad" | "meanAnomalyRad" | "alongRad" | "nodeRad", number>;

/**
 * SGP4's lunar periodic terms so long after the epoch, which are nil for a near-Earth orbit (Hoots and Roehrich, Spacetrack
 * Report No. 3). `alongRad` is the turn about the orbit's pole, and `nodeRad` the node's times the sine of the inclination.
 */
function lunarTermsOf(record: SatRec): (elapsedS: number) => LunarTerms {
  const { zmol, ee2, e3, xi2, xi3, xl2, xl3, xl4, xgh2, xgh3, xgh4, xh2, xh3 } = record;
  return (elapsedS) => {
    const meanRad = zmol + MOON.rateRadS * elapsedS;
    const anomalyRad = meanRad + 2 * MOON.e * Math.sin(meanRad);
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
  };
}

/** Each resonant term's coefficient, its multiples of the argument of perigee and of the resonant angle, and its phase (the same report). */
const RESONANT_TERMS = {
  synchronous: [
    ["del1", 0, 1, 0.13130908],
    ["del2", 0, 2, 2 * 2.8843198],
    ["del3", 0, 3, 3 * 0.37448087],
  ],
  halfDay: [
    ["d2201", 2, 1, 5.7686396],
    ["d2211", 0, 1, 5.7686396],
    ["d3210", 1, 1, 0.95240898],
    ["d3222", -1, 1, 0.95240898],
    ["d5220", 1, 1, 1.050833],
    ["d5232", -1, 1, 1.050833],
    ["d4410", 2, 2, 1.8014998],
    ["d4422", 0, 2, 1.8014998],
    ["d5421", 1, 2, 4.4108898],
    ["d5433", -1, 2, 4.4108898],
  ],
} as const;

/** What one tesseral harmonic of this order adds to the mean motion's rate: its amplitude times the sine of its phase. */
export interface ResonantTerm {
  readonly order: number;
  readonly amplitudeRadS2: number;
  readonly phaseRad: number;
}

/** SGP4's resonant terms at the epoch. It has them only near periods of 12 and 24 hours. */
function resonantTermsOf(record: SatRec): ResonantTerm[] {
  const revolutionsPerDay = record.irez;
  const terms = [[], RESONANT_TERMS.synchronous, RESONANT_TERMS.halfDay][revolutionsPerDay];
  return terms.map(([name, ofArgp, ofAngle, phaseRad]) => ({
    order: ofAngle * revolutionsPerDay,
    amplitudeRadS2: record[name] / 60 ** 2,
    phaseRad: ofArgp * record.argpo + ofAngle * record.xlamo - phaseRad,
  }));
}

export interface PeriodicTerms {
  readonly lunarAt: (elapsedS: number) => LunarTerms;
  readonly resonant: readonly ResonantTerm[];
}

export function sgp4PeriodicTerms(epochTtS: number, elements: MeanElements): PeriodicTerms {
  const record = recordOf(epochTtS, elements, 0);
  return { lunarAt: lunarTermsOf(record), resonant: resonantTermsOf(record) };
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
