import * as z from "zod/mini";
import { EGM96_MAX_DEGREE } from "./egm96.js";
import { ATMOSPHERES } from "./model.js";
import { between, number, OBJECT } from "./schema-parts.js";

const flag = z.optional(z.boolean("must be true or false"));
const harmonic = z.optional(between(0, EGM96_MAX_DEGREE).check(z.multipleOf(1, "must be a whole number")));

export const modelSchema = z.strictObject(
  {
    muKm3S2: z.optional(between(390000, 410000, " km3/s2")),
    earthRadiusKm: z.optional(between(6300, 6450, " km")),
    inverseFlattening: z.optional(number.check(z.gte(100, "must be 100 or more"))),
    gravityDegree: harmonic,
    gravityOrder: harmonic,
    j2: z.optional(between(0, 0.01)),
    sun: flag,
    moon: flag,
    planets: flag,
    srpM2Kg: z.optional(between(0, 100, " m2/kg")),
    shadow: flag,
    dragM2Kg: z.optional(between(0, 100, " m2/kg")),
    atmosphere: z.optional(z.enum(ATMOSPHERES, `must be one of ${ATMOSPHERES.join(", ")}`)),
  },
  OBJECT,
);
