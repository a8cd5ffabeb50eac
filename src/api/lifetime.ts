import * as z from "zod/mini";
import {
  predictLifetime,
  type Lifetime,
  type LifetimeOptions as EvolutionOptions,
} from "../predict/lifetime/lifetime.js";
import { Call } from "./call.js";
import { AS_OF, DRAG_FACTOR, forecastAsOf, type AsOfOption } from "./campaign.js";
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
import { callback, numberOption, option, schemaOf, wholeOption } from "./option.js";
import { BURNS, forecastDateOption, type BurnOption } from "./prediction.js";
import { runnerOn } from "./threads.js";

export interface LifetimeOptions
  extends EvolutionOptions, AsOfOption, BurnOption, ThreadOptions, ModelOption, OrbitReading {}

export const LIFETIME_OPTIONS = schemaOf<LifetimeOptions>({
  years: numberOption({ name: "years", describe: "How far to look past the epoch (25)" }, 0.001, 151),
  until: forecastDateOption({ name: "until", describe: "Or the UTC date to look to" }),
  samples: wholeOption(
    { name: "samples", describe: "How many Monte Carlo samples of the orbit, drag and solar cycle (100)" },
    0,
  ),
  asOf: AS_OF,
  seed: SEED,
  dragFactor: DRAG_FACTOR,
  ...BURNS,
  downWithinYears: numberOption(
    {
      name: "down-within",
      describe: "Find the smallest burn of the coming year that brings it down within so many years",
    },
    0.01,
    151,
  ),
  probability: numberOption(
    { name: "probability", describe: "The odds that such a burn must give (0.9)" },
    0.01,
    0.999,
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
    const run = await runnerOn(checked.threads);
    return forecastAsOf(input, checked, ({ orbit, lastSeenTtS, until, isZeroMeant }) => {
      // A fit writes a drag of zero where it saw none, which decades may change. One that the caller or an OPM states is meant.
      const { assumeDrag = checked.model?.dragM2Kg === undefined && !isZeroMeant } = checked;
      return predictLifetime(orbit, { ...checked, until, assumeDrag, lastSeenTtS }, run);
    });
  });
}

/**
 * Follows an orbit's perigee for decades by averaging, with the odds of re-entry by each year.
 * @throws InputError for a bad orbit or option.
 */
export async function lifetime(orbit: OrbitInput, options: LifetimeOptions = {}): Promise<Lifetime> {
  return withoutStart(await lifetimeFrom(orbit, options));
}
