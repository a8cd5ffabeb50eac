import { requireCount } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { explore as exploreRound, type Exploration } from "../explore/explore.js";
import type { ExploreOptions as FamilyOptions } from "../explore/options.js";
import { exploreTracking } from "../explore/tracking-family.js";
import { identityOf } from "../orbit/orbit.js";
import { Call } from "./call.js";
import {
  ARC,
  KNOWN,
  MODEL,
  OBSERVATION_READING,
  WEIGHTING,
  type ObservationReading,
} from "./common-options.js";
import { inputsOf, type ObservationsInput, type OrbitInput } from "./inputs.js";
import {
  acceptedBy,
  callback,
  listOption,
  numberOption,
  numbersOption,
  option,
  plainText,
  schemaOf,
  textOption,
  type OptionSchema,
} from "./option.js";

export interface ExploreOptions extends FamilyOptions, ObservationReading {}

const grid = (name: string, which: string): OptionSchema =>
  numbersOption({
    name,
    describe: `The map's ${which} quantity: FROM,TO,STEP (the whole circle, or ten sigmas)`,
  });

export const EXPLORE_OPTIONS = schemaOf<ExploreOptions>({
  vary: textOption({
    name: "vary",
    describe: "Move one of e, i, raan, argp, m, srp, drag, j2, and correct a each time",
  }),
  offsets: numbersOption({ name: "offsets", describe: "How far to move it, in its unit in the orbit file" }),
  map: listOption({ name: "map", describe: "Map the residuals over two quantities, as in argp,raan" }),
  x: grid("x", "first"),
  y: grid("y", "second"),
  toleranceS: numberOption(
    {
      name: "tolerance",
      describe: "Without --vary: the largest time rms to accept, in seconds (twice the best)",
    },
    0,
    1e12,
  ),
  at: option(
    acceptedBy((value: number | string) =>
      typeof value === "string" ? parseUtc(value) : requireCount("--at", value),
    ),
    {
      name: "at",
      describe: "The orbit number or UTC date at which to compare predictions",
      parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
    },
  ),
  ...ARC,
  ...KNOWN,
  ...WEIGHTING,
  name: plainText("name"),
  catalogueNumber: plainText("catalogueNumber"),
  onProgress: callback("onProgress"),
  ...OBSERVATION_READING,
  ...MODEL,
});

/**
 * Finds the orbits that fit the observations as well as the best one. `orbitFile` is a first guess, if there is one.
 * @throws InputError for bad input.
 */
export function explore(
  observations: ObservationsInput,
  orbitFile?: OrbitInput,
  options: ExploreOptions = {},
): Exploration {
  const call = new Call("explore", EXPLORE_OPTIONS, options);
  return call.withWarnings((checked) => {
    const { perigees, tracking, initial, ...rest } = inputsOf(observations, orbitFile, call);
    const named = { ...identityOf(rest), ...checked };
    return tracking.length > 0
      ? exploreTracking(tracking, perigees, { ...named, initial })
      : exploreRound(perigees, initial, named);
  });
}
