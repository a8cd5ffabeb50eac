import {
  predictReentry,
  type ReentryOptions as DescentOptions,
  type ReentryPrediction,
} from "../predict/reentry/reentry.js";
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
import { callback, numberOption, schemaOf, wholeOption } from "./option.js";
import { BURNS, forecastDateOption, type BurnOption } from "./prediction.js";
import { runnerOn } from "./threads.js";

export interface ReentryOptions
  extends DescentOptions, AsOfOption, BurnOption, ThreadOptions, ModelOption, OrbitReading {}

export const REENTRY_OPTIONS = schemaOf<ReentryOptions>({
  altitudeKm: numberOption(
    { name: "altitude", describe: "Re-entry is the last descent through this height, in km (100)" },
    0,
    10000,
  ),
  until: forecastDateOption({ name: "until", describe: "How far to look (25 years past the epoch)" }),
  samples: wholeOption({
    name: "samples",
    describe: "How many Monte Carlo samples (500, or 100 if it has over five years left)",
  }),
  asOf: AS_OF,
  seed: SEED,
  dragFactor: DRAG_FACTOR,
  ...BURNS,
  threads: threadsOption("one for each core, up to 8"),
  onProgress: callback("onProgress"),
  ...ORBIT_READING,
  ...MODEL,
});

/** The re-entry, and what it was predicted from. */
export async function reentryFrom(
  input: OrbitInput,
  options: ReentryOptions = {},
): Promise<ReentryPrediction & Started> {
  return new Call("reentry", REENTRY_OPTIONS, options).withPromisedWarnings(async (checked) => {
    const run = await runnerOn(checked.threads);
    return forecastAsOf(input, checked, ({ orbit, ...start }) =>
      predictReentry(orbit, { ...checked, ...start }, run),
    );
  });
}

/**
 * Predicts re-entry through an altitude, with a window from Monte Carlo samples. A history of TLEs is fitted first.
 * @throws InputError for a bad orbit or option.
 */
export async function reentry(orbit: OrbitInput, options: ReentryOptions = {}): Promise<ReentryPrediction> {
  return withoutStart(await reentryFrom(orbit, options));
}
