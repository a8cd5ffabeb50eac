import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import type { Observation } from "./types.js";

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
  sigmaTimeS: z.optional(positive),
  sigmaHeightKm: z.optional(positive),
  sigmaDirectionDeg: z.optional(positive),
  kind: z.optional(z.enum(["table", "listing", "ephemeris", "tle"])),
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
