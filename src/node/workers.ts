// Worker threads, and the loop that feeds them. No public type may lead here: tinypool's types need @types/node.
import type { Tinypool } from "tinypool";

export async function startPool(workers: number, jobsInHand = 1): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  return new Tinypool({
    filename: new URL("./worker.js", import.meta.url).href,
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
