import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { runTask, type TaskInput, type TaskName, type TaskOutput } from "../api/tasks.js";
import { InputError } from "../astro/errors.js";
import { runOnWorkers, startPool, workerScript, type Worker } from "./workers.js";

/** A thread takes about as long to start and warm up as this many jobs take to run. */
const JOBS_PER_THREAD = 3;
/** A worker holds a second job, so that it does not wait while this thread is busy with one of its own. */
const JOBS_IN_HAND = 2;

/** Runs a task on each input, and gives the outputs in the same order. This thread, already warm, is one of `threads`. */
export async function mapOnThreads<Name extends TaskName>(
  task: Name,
  inputs: readonly TaskInput<Name>[],
  threads = Math.min(8, availableParallelism()),
  onDone: (input: TaskInput<Name>) => void,
): Promise<TaskOutput<Name>[]> {
  const outputs: TaskOutput<Name>[] = [];
  const workerOf =
    (run: (input: TaskInput<Name>) => Promise<TaskOutput<Name>>): Worker<TaskInput<Name>> =>
    async (input, k) => {
      outputs[k] = await run(input);
      onDone(input);
    };
  const here = workerOf(async (input) => {
    // The pause lets the workers' results in.
    await setImmediate();
    return runTask({ task, input });
  });
  const workers = Math.min(threads, Math.floor(inputs.length / JOBS_PER_THREAD)) - 1;
  const script = workerScript();
  if (workers < 1 || !script) return runOnWorkers(inputs, [here]).then(() => outputs);

  const pool = await startPool(script, workers, JOBS_IN_HAND);
  const there = workerOf((input) => pool.run({ task, input }));
  try {
    await runOnWorkers(inputs, [...Array.from({ length: workers * JOBS_IN_HAND }, () => there), here]);
    return outputs;
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw error instanceof Error && !(error instanceof InputError) && error.stack?.startsWith("InputError")
      ? new InputError(error.message)
      : error;
  } finally {
    await pool.destroy();
  }
}
