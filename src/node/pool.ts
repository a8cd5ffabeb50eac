import { availableParallelism } from "node:os";
import { InputError } from "../astro/errors.js";
import { runTask, type TaskInput, type TaskName, type TaskOutput } from "./tasks.js";

export interface ThreadOptions {
  /** How many threads run the samples: one for each core, up to 8, unless given. */
  readonly threads?: number;
}

export function threadCount({ threads = Math.min(8, availableParallelism()) }: ThreadOptions): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= 256) return threads;
  throw new InputError(`--threads must be a whole number from 1 to 256, not ${threads}.`);
}

/** A thread takes about as long to start and warm up as this many jobs take to run. */
const JOBS_PER_THREAD = 3;

/** Runs a task on each input, and gives the outputs in the same order. A few inputs are run on this thread. */
export async function mapOnThreads<Name extends TaskName>(
  task: Name,
  inputs: readonly TaskInput<Name>[],
  threads: number,
  onDone?: (input: TaskInput<Name>, output: TaskOutput<Name>) => void,
): Promise<TaskOutput<Name>[]> {
  const told = (input: TaskInput<Name>, output: TaskOutput<Name>): TaskOutput<Name> => {
    onDone?.(input, output);
    return output;
  };
  const size = Math.min(threads, Math.floor(inputs.length / JOBS_PER_THREAD));
  if (size < 2) return inputs.map((input) => told(input, runTask({ task, input })));
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: size,
    maxThreads: size,
  });
  try {
    return await Promise.all(inputs.map(async (input) => told(input, await pool.run({ task, input }))));
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw error instanceof Error && error.stack?.startsWith("InputError")
      ? new InputError(error.message)
      : error;
  } finally {
    await pool.destroy();
  }
}
