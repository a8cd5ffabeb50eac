import { InputError, requireInRange } from "../astro/errors.js";
import { fit as fitOrbit, type Fit } from "../fit/fit.js";
import type { FitOptions, Prior } from "../fit/plan.js";
import { fitTracking } from "../fit/tracking-fit.js";
import { parseNumber } from "../ingest/text/numbers.js";
import { unmarked } from "../orbit/unconverged.js";
import { Call } from "./call.js";
import {
  ARC,
  INITIAL,
  KNOWN,
  LEAST_SQUARES,
  MODEL,
  OBSERVATION_READING,
  WEIGHTING,
  type ObservationReading,
} from "./common-options.js";
import { inputsOf, type ObservationsInput, type OrbitInput } from "./inputs.js";
import {
  acceptedBy,
  callback,
  choiceOption,
  listOf,
  numberFlag,
  option,
  plainText,
  schemaOf,
} from "./option.js";

export { PAPER_ORBITS } from "../estimate/trend/trend.js";

export interface FitCallOptions extends Omit<FitOptions, "initial">, ObservationReading {
  /** The first guess, as an orbit or as a file. */
  readonly initial?: OrbitInput;
}

function parsePriors(text: string): Record<string, Prior> {
  return Object.fromEntries(
    listOf(text).map((item) => {
      const [, name, value, sigma] = /^(\w+)=(?:([^:]+):)?([^:]+)$/.exec(item) ?? [];
      if (!name)
        throw new InputError(
          `--prior takes NAME=SIGMA or NAME=VALUE:SIGMA, as in srp=0.01:0.005; not "${item}".`,
        );
      return [
        name,
        {
          value: value === undefined ? undefined : parseNumber(value, "a prior's value"),
          sigma: parseNumber(sigma, "a prior's sigma"),
        },
      ];
    }),
  );
}

function checkPriors(priors: Record<string, Prior | undefined>): void {
  for (const [name, prior] of Object.entries(priors)) {
    requireInRange(`the prior on ${name}`, prior?.value ?? 0, -1e9, 1e9);
    requireInRange(`the sigma of the prior on ${name}`, Number(prior?.sigma), 1e-15, 1e9);
  }
}

export const FIT_OPTIONS = schemaOf<FitCallOptions>({
  initial: INITIAL,
  method: choiceOption(
    {
      name: "method",
      describe: "The paper's loop on a and e (the default with --initial), or least squares",
      field: { label: "Method" },
    },
    ["trend", "full"],
  ),
  drift: choiceOption(
    {
      name: "drift",
      describe:
        "Let the forces vary with time and the orbit take manoeuvres (auto: where constant forces do worse)",
      field: { label: "Drift" },
    },
    ["auto", "on", "off"],
  ),
  ...ARC,
  ...KNOWN,
  ...WEIGHTING,
  priors: option(acceptedBy(checkPriors), {
    name: "prior",
    describe: "What is known already: NAME=SIGMA or NAME=VALUE:SIGMA, with commas between",
    group: LEAST_SQUARES,
    parse: parsePriors,
  }),
  rejectSigmas: option(
    acceptedBy((value: number) => value === 0 || requireInRange("--reject (or 0 for none)", value, 2, 1e9)),
    numberFlag({
      name: "reject",
      describe: "Reject outliers this many sigmas out (4); 0 keeps all",
      group: LEAST_SQUARES,
    }),
  ),
  name: plainText("name"),
  catalogueNumber: plainText("catalogueNumber"),
  designator: plainText("designator"),
  onProgress: callback("onProgress"),
  ...OBSERVATION_READING,
  ...MODEL,
});

/**
 * Corrects an orbit to fit observed perigees, or files of raw tracking. A fit that fails still returns, with `converged` false.
 * @throws InputError for bad input, or too few observations.
 */
export function fit(observations: ObservationsInput, options: FitCallOptions = {}): Fit {
  const call = new Call("fit", FIT_OPTIONS, options);
  return call.withWarnings((checked) => {
    const { perigees, tracking, initial, ...fromFiles } = inputsOf(observations, checked.initial, call);
    const all = { ...fromFiles, ...checked, initial: initial && unmarked(initial) };
    return tracking.length > 0 ? fitTracking(tracking, perigees, all) : fitOrbit(perigees, all);
  });
}
