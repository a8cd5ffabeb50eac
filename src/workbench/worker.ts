// Runs the core off the page's thread. The first message is the Sun and Moon table; each later one names a task.
import { InputError } from "../astro/errors.js";
import { provideSkyTable } from "../astro/sky.js";
import { withRoles } from "./tasks/file-roles.js";
import { moveOrbit } from "./tasks/move.js";
import { forecast, parting, reentrySamples } from "./tasks/outlook.js";
import { compareJob, fitJob } from "./tasks/scene.js";
import { sourceLines } from "./tasks/source-lines.js";

const TASKS = { withRoles, compareJob, fitJob, moveOrbit, parting, forecast, reentrySamples, sourceLines };
export type Tasks = typeof TASKS;

export interface Order {
  readonly task: keyof Tasks;
  readonly input: unknown;
}

export type Reply =
  | { readonly progress: [done: number, total: number] }
  | { readonly output: unknown }
  | { readonly fault: string; readonly isInputError: boolean };

const reply = (message: Reply): void => postMessage(message);

const PROGRESS_EVERY_MS = 50;
let toldMs = -Infinity;

function onProgress(done: number, total: number): void {
  if (performance.now() - toldMs < PROGRESS_EVERY_MS) return;
  toldMs = performance.now();
  reply({ progress: [done, total] });
}

addEventListener("message", async ({ data }: MessageEvent<Uint8Array | Order>) => {
  if (data instanceof Uint8Array) return provideSkyTable(() => data);
  try {
    reply({ output: await TASKS[data.task](data.input as never, onProgress) });
  } catch (error) {
    const isInputError = error instanceof InputError;
    reply({ fault: isInputError ? error.message : String(error), isInputError });
  }
});
