// The library functions that run their samples on threads.
import type { Orbit } from "../orbit/orbit.js";
import { predictLifetime, type Lifetime, type LifetimeOptions } from "../predict/lifetime/lifetime.js";
import { predictReentry, type ReentryOptions, type ReentryPrediction } from "../predict/reentry/reentry.js";
import { mapOnThreads, threadCount, type ThreadOptions } from "./pool.js";

/**
 * Predicts the first descent through an altitude, with a window from samples of the orbit's uncertainty.
 * @throws InputError for a bad orbit or option.
 */
export async function reentry(
  orbit: Orbit,
  options: ReentryOptions & ThreadOptions = {},
): Promise<ReentryPrediction> {
  const threads = threadCount(options);
  return predictReentry(orbit, options, (jobs, onDone) => mapOnThreads("descents", jobs, threads, onDone));
}

/**
 * Follows an orbit's perigee for decades by averaging, with the odds of re-entry by each year.
 * @throws InputError for a bad orbit or option.
 */
export async function lifetime(
  orbit: Orbit,
  options: LifetimeOptions & ThreadOptions = {},
): Promise<Lifetime> {
  const threads = threadCount(options);
  return predictLifetime(orbit, options, (jobs, onDone) => mapOnThreads("lives", jobs, threads, onDone));
}
