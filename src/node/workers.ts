// Worker threads, and the loop that feeds them. No public type may lead here: tinypool's types need @types/node.
import { existsSync } from "node:fs";
import type { Tinypool } from "tinypool";

/** The worker's script, or null in a user's bundle, which leaves it behind. The work then stays on the caller's thread. */
export function workerScript(): string | null {
  // A CommonJS bundle has no such address.
  const base: string | undefined = import.meta.url;
  const url = base ? new URL("./longarc-worker.js", base) : null;
  return url?.protocol === "file:" && existsSync(url) ? url.href : null;
}

export async function startPool(filename: string, workers: number, jobsInHand = 1): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  return new Tinypool({
    filename,
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: jobsInHand,
  });
}

/** Does one job at a time. `k` is the job's place in its list. */
export type Worker<Job> = (job: Job, k: number) => Promise<void>;

/** Gives each job to the first worker that is free. */
export async function runOnWorkers<Job>(
  jobs: readonly Job[],
  workers: readonly Worker<Job>[],
): Promise<void> {
  const queue = jobs.entries();
  const running = workers.map(async (worker) => {
    for (const [k, job] of queue) await worker(job, k);
  });
  try {
    await Promise.all(running);
  } finally {
    // After an error, such as a full disk, the queue is emptied so that no worker starts another job.
    Array.from(queue);
    await Promise.allSettled(running);
  }
}
