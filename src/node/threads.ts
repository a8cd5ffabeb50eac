import { availableParallelism } from "node:os";
import { InputError } from "../astro/errors.js";
import type { OrbitFile } from "../orbit/orbit.js";
import {
  predictReentry,
  runInline,
  type ReentryOptions,
  type ReentryPrediction,
  type Runner,
} from "../predict/reentry.js";

export interface ThreadOptions {
  /** How many threads run the samples: one for each core, up to 8, unless given. */
  readonly threads?: number;
}

/** A thread takes about as long to start and warm up as this many jobs take to run. */
const JOBS_PER_THREAD = 3;

function poolRunner(threads: number): Runner {
  return async (jobs, onDone) => {
    const size = Math.min(threads, Math.floor(jobs.length / JOBS_PER_THREAD));
    if (size < 2) return runInline(jobs, onDone);
    const { Tinypool } = await import("tinypool");
    const pool = new Tinypool({
      filename: new URL("./reentry-worker.js", import.meta.url).href,
      minThreads: size,
      maxThreads: size,
    });
    try {
      return await Promise.all(jobs.map((job) => pool.run(job).finally(() => onDone(job))));
    } finally {
      await pool.destroy();
    }
  };
}

/**
 * Predicts the first descent through an altitude, with a window from samples of the orbit's uncertainty.
 * @throws InputError for a bad orbit or option.
 */
export async function reentry(
  orbit: OrbitFile,
  options: ReentryOptions & ThreadOptions = {},
): Promise<ReentryPrediction> {
  const { threads = Math.min(8, availableParallelism()) } = options;
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= 256)) {
    throw new InputError(`--threads must be a whole number from 1 to 256, not ${threads}.`);
  }
  return predictReentry(orbit, options, poolRunner(threads));
}
