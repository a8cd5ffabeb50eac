// Deals a survey's objects out to threads. Each result is handed on as it comes, so none piles up.
import { setImmediate } from "node:timers/promises";
import { surveyObject, type ObjectJob, type ObjectOutcome } from "../predict/survey/object-job.js";

/** The outcome is null if the object needed more memory than a thread has. */
type OnDone = (job: ObjectJob, outcome: ObjectOutcome | null) => void;

/** A job is made only when a thread is free for it. */
export async function surveyOnThreads(
  jobs: readonly (() => ObjectJob)[],
  threads: number,
  onDone: OnDone,
): Promise<void> {
  const queue = jobs.values();
  const serve = async (run: (job: ObjectJob) => Promise<ObjectOutcome | null>): Promise<void> => {
    for (const make of queue) {
      const job = make();
      onDone(job, await run(job));
    }
  };
  const size = Math.min(threads, jobs.length);
  // The pause lets a timer or a signal be heard.
  if (size < 2) return serve((job) => setImmediate().then(() => surveyObject(job)));

  const { Tinypool } = await import("tinypool");
  const filename = new URL("./worker.js", import.meta.url).href;
  const pool = new Tinypool({ filename, minThreads: size, maxThreads: size });
  const run = (input: ObjectJob): Promise<ObjectOutcome | null> =>
    pool.run({ task: "survey", input }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") return null;
      throw error;
    });
  const lanes = Array.from({ length: size }, () => serve(run));
  try {
    await Promise.all(lanes);
  } finally {
    // After an error, such as a full disk, the queue is emptied so that no lane starts another object.
    Array.from(queue);
    await Promise.allSettled(lanes);
    await pool.destroy();
  }
}
