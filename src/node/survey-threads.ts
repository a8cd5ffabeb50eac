// Deals a survey's objects out to threads. Each result is handed on as it comes, so none piles up.
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { surveyObject, type ObjectJob, type ObjectOutcome } from "../predict/survey/object-job.js";
import { runOnWorkers, startPool, workerScript, type Worker } from "./workers.js";

/** The outcome is null if the object needed more memory than a thread has. */
type OnDone = (job: ObjectJob, outcome: ObjectOutcome | null) => void;

/** A job is made only when a thread is free for it. */
export async function surveyOnThreads(
  jobs: readonly (() => ObjectJob)[],
  threads = Math.min(256, availableParallelism()),
  onDone: OnDone,
): Promise<void> {
  const workerOf =
    (run: (job: ObjectJob) => Promise<ObjectOutcome | null>): Worker<() => ObjectJob> =>
    async (make) => {
      const job = make();
      onDone(job, await run(job));
    };
  const size = Math.min(threads, jobs.length);
  const script = workerScript();
  // The pause lets a timer or a signal be heard.
  if (size < 2 || !script)
    return runOnWorkers(jobs, [workerOf((job) => setImmediate().then(() => surveyObject(job)))]);

  const pool = await startPool(script, size);
  const worker = workerOf((input) =>
    pool.run({ task: "survey", input }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") return null;
      throw error;
    }),
  );
  try {
    await runOnWorkers(
      jobs,
      Array.from({ length: size }, () => worker),
    );
  } finally {
    await pool.destroy();
  }
}
