// What the operations need from the place where they run. Each entry point provides it, since the core reads no file.
import { provideSkyTable } from "../astro/sky.js";
import type { Source } from "../ingest/source.js";
import type { Model } from "../orbit/model.js";
import type { CensusEntry } from "../predict/survey/census.js";
import type { ObjectJob, ObjectOutcome } from "../predict/survey/object-job.js";
import type { TaskInput, TaskName, TaskOutput } from "./tasks.js";

export interface Platform {
  /** A file of the package, by its path under fixtures/. */
  readAsset(path: string): Uint8Array;
  /** For a warning that no result or callback can take. */
  warn(message: string): void;
  /** Milliseconds since 1970, for a date that is given as "now". */
  nowMs(): number;
  /** Null where all work must stay on the caller's thread. */
  threads(): Promise<Threads | null>;
  /** Absent where there are no files. */
  openSurveyFolder?(path: string, model: Partial<Model>, inputs: readonly string[]): Promise<SurveyStore>;
}

export interface Threads {
  /** Runs a task on each input, and gives the outputs in the same order. */
  map<Name extends TaskName>(
    task: Name,
    inputs: readonly TaskInput<Name>[],
    threads: number | undefined,
    onDone: (input: TaskInput<Name>) => void,
  ): Promise<TaskOutput<Name>[]>;
  /** A job is made only when a thread is free for it. Its outcome is null if it ran out of memory. */
  survey(
    jobs: readonly (() => ObjectJob)[],
    threads: number | undefined,
    onDone: (job: ObjectJob, outcome: ObjectOutcome | null) => void,
  ): Promise<void>;
}

/** Where a survey keeps each object's result, so that a later run need not do it again. */
export interface SurveyStore {
  recall(entry: CensusEntry): (ObjectOutcome & { readonly untilTtS: number }) | null;
  keep(job: ObjectJob, outcome: ObjectOutcome): void;
}

let provided: Platform | undefined;

export function providePlatform(given: Platform): void {
  provided = given;
  provideSkyTable(() => given.readAsset("sky-table.bin"));
}

export function platform(): Platform {
  if (!provided) throw new Error("no platform was provided: import one of the package's entry points first.");
  return provided;
}

/** One of the bundled files of Explorer 28. */
export const explorerFile = (name: string): Source => ({
  name,
  content: platform().readAsset(`explorer28/${name}`),
});
