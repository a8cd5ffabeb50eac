// zod/mini is zod's tree-shakable form, which keeps the command's start-up short.
import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import { FRAMES } from "../astro/frames.js";
import { historySchema } from "./history.js";
import { modelSchema as model } from "./model-schema.js";
import { SOURCE_KINDS } from "./observation.js";
import { between, number, OBJECT } from "./schema-parts.js";
import { TRACKING_TYPES } from "./tracking.js";
import { listInWords, nearestWord } from "./words.js";

const OPEN = "an open orbit has no repeating perigee";
const axis = z.optional(number.check(z.gt(0, `must be positive: ${OPEN}`)));
const angle = between(-720, 720, " degrees");
const vector = z.tuple([number, number, number], "must be a list of three numbers");

const elements = z.strictObject(
  {
    aKm: axis,
    aEarthRadii: axis,
    e: number.check(z.gte(0, "must not be negative"), z.lt(1, `(the eccentricity) must be below 1: ${OPEN}`)),
    iDeg: between(0, 180, " degrees"),
    raanDeg: angle,
    argpDeg: angle,
    meanAnomalyDeg: z.optional(angle),
    trueAnomalyDeg: z.optional(angle),
  },
  OBJECT,
);

const state = z.strictObject({ positionKm: vector, velocityKmS: vector }, OBJECT);

export const PARAMETER_KEYS = [
  "aKm",
  "e",
  "iDeg",
  "raanDeg",
  "argpDeg",
  "meanAnomalyDeg",
  "srpM2Kg",
  "dragM2Kg",
] as const;

const covariance = z.strictObject(
  {
    parameters: z.array(
      z.enum(PARAMETER_KEYS, `must be one of ${PARAMETER_KEYS.join(", ")}`),
      "must be a list",
    ),
    matrix: z.array(z.array(number, "must be a list"), "must be a list of rows"),
  },
  OBJECT,
);

const stationErrors = z
  .strictObject(
    {
      station: z.string("must be text"),
      type: z.enum(TRACKING_TYPES, `must be one of ${TRACKING_TYPES.join(", ")}`),
      noiseFactor: number.check(z.gt(0, "must be positive")),
      sharedFactor: between(0, 1e12),
      clockSigmaS: between(0, 1e12, " s"),
      biases: z.optional(z.array(number, "must be a list")),
    },
    OBJECT,
  )
  .check(
    z.refine(
      ({ type, biases }) => !biases || biases.length === (type.startsWith("range") ? 1 : 2),
      "must have one bias for each of its type's values",
    ),
  );

export const orbitFileSchema = z.strictObject(
  {
    $schema: z.optional(z.string("must be text")),
    version: z.literal(1, "must be 1; a higher version needs a newer longarc"),
    name: z.optional(z.string("must be text")),
    catalogueNumber: z.optional(z.string("must be text")),
    designator: z.optional(
      z.string("must be text").check(z.regex(/^\d{4}-\d{3}[A-Z]{1,3}$/, "must be such as 1965-042A")),
    ),
    epoch: z.string('must be a UTC time in quotes, such as "1965-05-29T12:07:00Z"'),
    frame: z.enum(FRAMES, `must be one of ${FRAMES.join(", ")}`),
    elements: z.optional(elements),
    state: z.optional(state),
    model: z.optional(model),
    covariance: z.optional(covariance),
    fittedUntil: z.optional(z.string("must be a UTC time in quotes")),
    timeNoiseS: z.optional(z.partialRecord(z.enum(SOURCE_KINDS), between(0, 1e9, " s"), OBJECT)),
    stations: z.optional(z.array(stationErrors, "must be a list")),
    cautions: z.optional(z.array(z.string("must be text"), "must be a list")),
    history: z.optional(historySchema),
  },
  OBJECT,
);

const SECTIONS: Record<string, { shape: object }> = {
  "": orbitFileSchema,
  elements,
  state,
  model,
  covariance,
  history: historySchema,
};

function describe(issue: z.core.$ZodIssue): string {
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const home = Object.keys(SECTIONS).find((section) => Object.hasOwn(SECTIONS[section].shape, key));
    if (!SECTIONS[path] || path === "history")
      return `unknown key "${key}" in "${path}", which only a fit writes.`;
    // The nearest spelling of these would be another quantity.
    if (/^(ecc\w*.?anom|ea$|arg\w*.?lat|long\w*.?peri)/i.test(key))
      return `unknown key "${key}". An orbit file takes "argpDeg" with "meanAnomalyDeg" or "trueAnomalyDeg", which are other angles: convert it.`;
    if (/^(nu|ta|f|true.*)(deg)?$/i.test(key) && path === "elements")
      return `unknown key "${key}" in "elements". A true anomaly is "trueAnomalyDeg".`;
    if (
      /(rad|[a-z]M|Ms|MS|KgM2)$|^(mass|area|cd|cr|bstar|ballistic|period|perigee|apogee)/.test(
        key.replace(/Rad$/, "rad"),
      ) &&
      home === undefined
    )
      return `unknown key "${key}"${path && ` in "${path}"`}. Each key has its unit in its name, so convert the value too. The keys there are ${listInWords(Object.keys(SECTIONS[path].shape))}.`;
    const advice =
      home === undefined
        ? `Did you mean "${nearestWord(key, Object.keys(SECTIONS[path].shape))}"?`
        : `It belongs ${home ? `inside "${home}"` : "at the top level"}.`;
    return `unknown key "${key}"${path && ` in "${path}"`}. ${advice}`;
  }
  const subject = path || "the orbit";
  if (issue.input === undefined) return `${subject} is missing; it ${issue.message}.`;
  const found =
    typeof issue.input === "number"
      ? Number(issue.input.toPrecision(12))
      : JSON.stringify(issue.input).slice(0, 60);
  return `${subject} is ${found}, but ${issue.message}.`;
}

/** Checks the shape of an orbit file. An unknown key is reported first, as it often explains a missing one. */
export function validateOrbitFile(value: unknown): z.infer<typeof orbitFileSchema> {
  const result = orbitFileSchema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const { issues } = result.error;
  throw new InputError(describe(issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0]));
}
