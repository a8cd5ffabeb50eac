import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { BURN_FRAMES } from "./burn.js";
import { EGM96_MAX_DEGREE, EGM96_MAX_ZONAL_DEGREE } from "./egm96.js";
import { ATMOSPHERES } from "./model.js";
import { between, number, OBJECT } from "./schema-parts.js";
import { dayOfDate, decodeSeries, type SeriesKey } from "./space-weather.js";
import { listInWords } from "./words.js";

const flag = z.optional(z.boolean("must be true or false"));
const upTo = (most: number): z.ZodMiniOptional<z.ZodMiniNumber> =>
  z.optional(between(0, most).check(z.multipleOf(1, "must be a whole number")));

const lateral = between(-100, 100, " m2/kg");

/** Text that `read` accepts. */
function readable(form: string, read: (text: string) => unknown): z.ZodMiniString<string> {
  return z.string(`must be ${form}, in quotes`).check(({ value, issues }) => {
    try {
      read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      issues.push({
        code: "custom",
        input: value,
        message: `must be ${form}: ${error.message.slice(0, -1)}`,
      });
    }
  });
}

const date = readable("a UTC date", dayOfDate);
const series = (key: SeriesKey): z.ZodMiniString<string> =>
  readable("daily values separated by spaces", (text) => decodeSeries(key, text));

/** An unknown key is an error that lists the known ones. */
function section<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape> {
  const message = `is under an unknown key: the keys there are ${listInWords(Object.keys(shape))}`;
  return z.catchall(z.object(shape, OBJECT), z.unknown().check(z.refine(() => false, message)));
}

const spaceWeatherSchema = section({
  start: date,
  observedUntil: date,
  f107: series("f107"),
  ap: series("ap"),
});
const weatherDrawSchema = section({ seed: z.int("must be a whole number"), from: date });

const triple = (part: typeof number): z.ZodMiniTuple<[typeof number, typeof number, typeof number], null> =>
  z.tuple([part, part, part], "must be a list of three numbers");

const burnSchema = section({
  time: readable("a UTC time", parseUtc),
  frame: z.enum(BURN_FRAMES, `must be one of ${BURN_FRAMES.join(", ")}`),
  deltaVMS: triple(between(-2e4, 2e4, " m/s")),
});

export const modelSchema = z.strictObject(
  {
    muKm3S2: z.optional(between(390000, 410000, " km3/s2")),
    earthRadiusKm: z.optional(between(6300, 6450, " km")),
    inverseFlattening: z.optional(number.check(z.gte(100, "must be 100 or more"))),
    gravityDegree: upTo(EGM96_MAX_DEGREE),
    gravityOrder: upTo(EGM96_MAX_DEGREE),
    zonalDegree: upTo(EGM96_MAX_ZONAL_DEGREE),
    j2: z.optional(between(0, 0.01)),
    sun: flag,
    moon: flag,
    planets: flag,
    srpM2Kg: z.optional(between(0, 100, " m2/kg")),
    srpLateralM2Kg: z.optional(z.tuple([lateral, lateral], "must be a list of two numbers")),
    shadow: flag,
    albedo: flag,
    dragM2Kg: z.optional(between(0, 100, " m2/kg")),
    atmosphere: z.optional(z.enum(ATMOSPHERES, `must be one of ${ATMOSPHERES.join(", ")}`)),
    accelerationMS2: z.optional(triple(between(-1, 1, " m/s2"))),
    burns: z.optional(z.array(burnSchema, "must be a list")),
    spaceWeather: z.optional(spaceWeatherSchema),
    weatherDraw: z.optional(weatherDrawSchema),
    bodyDraw: z.optional(
      section({ breakUpKm: between(-50, 50, " km"), heatedDragFactor: between(0, 100, "") }),
    ),
  },
  OBJECT,
);
