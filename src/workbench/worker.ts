// Runs the core off the page's thread. The first message is the Sun and Moon table; each later one names a task.
import { moveOrbit } from "../api/adjust.js";
import { withRoles } from "../api/file-roles.js";
import { orbitDifferences } from "../api/orbit-differences.js";
import { orbit, type OrbitOptions } from "../api/orbit.js";
import { providePlatform } from "../api/platform.js";
import { sourceLines } from "../api/source-lines.js";
import { InputError } from "../astro/errors.js";
import { forecast, reentrySamples } from "./tasks/outlook.js";
import { compareJob, fitJob, mapJob } from "./tasks/scene.js";

const TASKS = {
  withRoles,
  typedOrbit: (typed: OrbitOptions) => orbit(typed),
  compareJob,
  fitJob,
  mapJob,
  moveOrbit,
  orbitDifferences,
  forecast,
  reentrySamples,
  sourceLines,
};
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
  if (data instanceof Uint8Array)
    return providePlatform({
      readAsset: () => data,
      warn: console.warn,
      nowMs: Date.now,
      threads: async () => null,
    });
  try {
    reply({ output: await TASKS[data.task](data.input as never, onProgress) });
  } catch (error) {
    const isInputError = error instanceof InputError;
    reply({ fault: isInputError ? error.message : String(error), isInputError });
  }
});
