import { InputError } from "../astro/errors.js";
import { assets, skyTable } from "./embedded-assets.js";
import type { OnProgress } from "./tasks/scene.js";
import type { Order, Reply, Tasks } from "./worker.js";

/** Ends the work that was waiting on a cancelled task. It is no fault. */
export class Cancelled extends Error {}

const workerUrl = URL.createObjectURL(new Blob([assets.workerScript], { type: "text/javascript" }));

/** A worker that does one task at a time. A new task cancels the one in hand. */
export class WorkerClient {
  private worker: Worker | null = null;
  private abandon: ((reason: Error) => void) | null = null;

  run<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
    onProgress?: OnProgress,
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    this.cancel();
    const worker = this.worker ?? this.start();
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = ({ message }) => this.cancel(new Error(message ?? "the worker did not start"));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) return onProgress?.(...data.progress);
        this.abandon = null;
        if ("output" in data) resolve(data.output as Awaited<ReturnType<Tasks[Task]>>);
        else reject(data.isInputError ? new InputError(data.fault) : new Error(data.fault));
      };
      worker.postMessage({ task, input } satisfies Order);
    });
  }

  /** Runs one task, and ends the worker. */
  runOnce<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    return this.run(task, input).finally(() => this.worker?.terminate());
  }

  /** The core never yields, so the only way to stop it is to end its worker. */
  cancel(reason: Error = new Cancelled()): void {
    if (!this.abandon || !this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.abandon(reason);
    this.worker = this.abandon = null;
  }

  private start(): Worker {
    this.worker = new Worker(workerUrl);
    this.worker.postMessage(skyTable);
    return this.worker;
  }
}

/** Runs `work` one call at a time. Calls that come meanwhile are served by one more run. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
}
