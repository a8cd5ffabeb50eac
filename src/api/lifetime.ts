import * as z from "zod/mini";
import {
  predictLifetime,
  type Lifetime,
  type LifetimeOptions as EvolutionOptions,
} from "../predict/lifetime/lifetime.js";
import { Call } from "./call.js";
import { AS_OF, forecastAsOf, type AsOfOption } from "./campaign.js";
import {
  MODEL,
  ORBIT_READING,
  SEED,
  threadsOption,
  type ModelOption,
  type OrbitReading,
  type ThreadOptions,
} from "./common-options.js";
import { withoutStart, type OrbitInput, type Started } from "./inputs.js";
import { callback, dateOption, numberOption, option, schemaOf, wholeOption } from "./option.js";
import { runnerOn } from "./threads.js";

export interface LifetimeOptions
  extends EvolutionOptions, AsOfOption, ThreadOptions, ModelOption, OrbitReading {}

export const LIFETIME_OPTIONS = schemaOf<LifetimeOptions>({
  years: numberOption({ name: "years", describe: "How far to look past the epoch (25)" }, 0.001, 151),
  until: dateOption({ name: "until", describe: "Or the UTC date to look to" }),
  samples: wholeOption(
    { name: "samples", describe: "How many Monte Carlo samples of the orbit, drag and solar cycle (100)" },
    0,
  ),
  asOf: AS_OF,
  seed: SEED,
  dragFactor: numberOption(
    {
      name: "drag-factor",
      describe: "Drag's uncertainty at one sigma (2 if given, 3 if assumed)",
    },
    1,
    100,
  ),
  assumeDrag: option(z.boolean("assumeDrag must be true or false.")),
  threads: threadsOption("one for each core, up to 8"),
  onProgress: callback("onProgress"),
  ...ORBIT_READING,
  ...MODEL,
});

/** The lifetime, and what it was predicted from. */
export async function lifetimeFrom(
  input: OrbitInput,
  options: LifetimeOptions = {},
): Promise<Lifetime & Started> {
  return new Call("lifetime", LIFETIME_OPTIONS, options).withPromisedWarnings(async (checked) => {
    // A drag that the caller states is meant, even if it is none.
    const { assumeDrag = checked.model?.dragM2Kg === undefined } = checked;
    const run = await runnerOn(checked.threads);
    return forecastAsOf(input, { ...checked, until: undefined }, ({ orbit, lastSeenTtS }) =>
      predictLifetime(orbit, { ...checked, assumeDrag, lastSeenTtS }, run),
    );
  });
}

/**
 * Follows an orbit's perigee for decades by averaging, with the odds of re-entry by each year.
 * @throws InputError for a bad orbit or option.
 */
export async function lifetime(orbit: OrbitInput, options: LifetimeOptions = {}): Promise<Lifetime> {
  return withoutStart(await lifetimeFrom(orbit, options));
}
