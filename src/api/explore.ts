import * as z from "zod/mini";
import { requireCount } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import {
  explore as exploreRound,
  type Exploration,
  type ExploreOptions as FamilyOptions,
} from "../explore/explore.js";
import { Call } from "./call.js";
import {
  ARC,
  MODEL,
  OBSERVATION_READING,
  WEIGHTING,
  type ModelOption,
  type ObservationReading,
} from "./common-options.js";
import { inputsOf, requireInitial, type ObservationsInput, type OrbitInput } from "./inputs.js";
import { acceptedBy, numberOption, numbersOf, option, schemaOf, textOption } from "./option.js";

export interface ExploreOptions extends FamilyOptions, ModelOption, ObservationReading {}

const OFFSETS = "--offsets must be a list of numbers.";

export const EXPLORE_OPTIONS = schemaOf<ExploreOptions>({
  vary: textOption({
    name: "vary",
    describe: "Move one of e, i, raan, argp, m, srp, drag, j2, and correct a each time",
  }),
  offsets: option(z.array(z.number(OFFSETS), OFFSETS), {
    name: "offsets",
    describe: "How far to move it, in its unit in the orbit file",
    parse: (text) => numbersOf(text, "offsets"),
  }),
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
  ...WEIGHTING,
  ...OBSERVATION_READING,
  ...MODEL,
});

/**
 * Finds other orbits that fit the observations as well as the initial one.
 * @throws InputError for bad input.
 */
export function explore(
  observations: ObservationsInput,
  orbitFile: OrbitInput,
  options: ExploreOptions = {},
): Exploration {
  const call = new Call("explore", EXPLORE_OPTIONS, options);
  return call.withWarnings((checked) => {
    const { perigees, initial } = inputsOf(observations, requireInitial(orbitFile), call);
    return exploreRound(perigees, requireInitial(initial), checked);
  });
}
