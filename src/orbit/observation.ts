import * as z from "zod/mini";
import type { Elements } from "../astro/elements.js";
import { InputError } from "../astro/errors.js";
import type { State } from "../astro/vector.js";

/** A minimum of geocentric distance. Height and latitude are geodetic; longitude is east. */
export interface Perigee {
  /** Orbit 1 is the first perigee after the epoch. */
  readonly orbit: number;
  readonly time: string;
  readonly radiusKm: number;
  readonly heightKm: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** One sigma of the time, where the orbit has a covariance. */
  readonly sigmaS?: number;
}

export const SOURCE_KINDS = ["table", "listing", "ephemeris", "tle"] as const;
/** Where an observation came from, which sets its default sigmas. */
export type SourceKind = (typeof SOURCE_KINDS)[number];

/** SGP4's mean elements, in TEME. */
export interface MeanElements {
  readonly revolutionsPerDay: number;
  readonly e: number;
  readonly iDeg: number;
  readonly raanDeg: number;
  readonly argpDeg: number;
  readonly meanAnomalyDeg: number;
}

/** What an element set says besides its perigee. */
export interface ElementSetDetails {
  /** The perigee's time less the set's epoch. */
  readonly fromEpochS: number;
  /** SGP4 takes `spanS` over this many revolutions from that perigee: about five days' worth, or 0 if it fails. */
  readonly revolutions: number;
  readonly spanS: number;
  /** SGP4's drag term, per Earth radius. */
  readonly bstar: number;
  /** Missing where they are not for SGP4's deep-space terms. */
  readonly meanElements?: MeanElements;
}

/** Elements that a table gives beside a perigee. They narrow the search for the plane, and are not fitted. */
export type StatedElements = Partial<Pick<Elements, "e" | "iDeg" | "raanDeg" | "argpDeg">>;

/** One observed perigee. It needs a time, or an orbit number and a distance; the rest is optional. */
export interface Observation {
  /** The source's own number, which may start anywhere if the source has times. */
  readonly orbit?: number | null;
  /** True if `orbit` was only counted from the times, so a fit does not rely on it. */
  readonly orbitIsCounted?: boolean;
  readonly time?: string | null;
  readonly radiusKm?: number | null;
  readonly heightKm?: number | null;
  readonly latitudeDeg?: number | null;
  readonly longitudeDeg?: number | null;
  /** The state at perigee, where the source gives the path as well as the point. */
  readonly stateJ2000?: State;
  /** The mean time between perigees, where the source states it. */
  readonly meanPeriodS?: number;
  readonly elementSet?: ElementSetDetails;
  readonly statedElements?: StatedElements;
  readonly sigmaTimeS?: number;
  readonly sigmaHeightKm?: number;
  readonly sigmaDirectionDeg?: number;
  /** "table" unless stated. */
  readonly kind?: SourceKind;
  readonly file?: string;
  readonly line?: number;
  /** The World Map book or ephemeris segment. */
  readonly book?: string;
}

const vector = z.tuple([z.number(), z.number(), z.number()]);
const positive = z.number().check(z.positive());

const schema = z.object({
  orbit: z.nullish(z.int()),
  orbitIsCounted: z.optional(z.boolean()),
  time: z.nullish(z.string()),
  radiusKm: z.nullish(positive),
  heightKm: z.nullish(z.number()),
  latitudeDeg: z.nullish(z.number().check(z.gte(-90), z.lte(90))),
  longitudeDeg: z.nullish(z.number()),
  stateJ2000: z.optional(z.object({ positionKm: vector, velocityKmS: vector })),
  meanPeriodS: z.optional(positive),
  elementSet: z.optional(
    z.object({
      fromEpochS: z.number(),
      revolutions: z.int().check(z.gte(0), z.lte(1000)),
      spanS: z.number(),
      bstar: z.number(),
      meanElements: z.optional(
        z.object({
          revolutionsPerDay: positive,
          e: z.number().check(z.gte(0), z.lt(1)),
          iDeg: z.number(),
          raanDeg: z.number(),
          argpDeg: z.number(),
          meanAnomalyDeg: z.number(),
        }),
      ),
    }),
  ),
  statedElements: z.optional(
    z.partial(
      z.object({
        e: z.number().check(z.gte(0), z.lt(1)),
        iDeg: z.number(),
        raanDeg: z.number(),
        argpDeg: z.number(),
      }),
    ),
  ),
  sigmaTimeS: z.optional(positive),
  sigmaHeightKm: z.optional(positive),
  sigmaDirectionDeg: z.optional(positive),
  kind: z.optional(z.enum(SOURCE_KINDS)),
  file: z.optional(z.string()),
  line: z.optional(z.number()),
  book: z.optional(z.string()),
});

/** Checks an observation that came from a caller or from JSON. `index` counts from 0. */
export function checkObservation(value: unknown, index: number): Observation {
  const result = schema.safeParse(value);
  if (!result.success) {
    const key = result.error.issues[0].path.join(".") || "value";
    throw new InputError(`observation ${index + 1} has a ${key} of the wrong type, or out of range.`);
  }
  const { time, orbit, radiusKm, heightKm } = result.data;
  if (time == null && (orbit == null || (radiusKm ?? heightKm) == null)) {
    throw new InputError(`observation ${index + 1} needs a time, or an orbit number and a distance.`);
  }
  return result.data;
}
