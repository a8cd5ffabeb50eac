import { closeSync, mkdirSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../astro/errors.js";
import { asInputError } from "../node/files.js";
import type { Files } from "../report/files/files.js";
import { batched, note } from "./terminal.js";

const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** Links and other spellings of a path lead to the same device and inode. */
function identity(path: string): string | null {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.dev}:${stats.ino}` : null;
}

function requireReplaceable(paths: readonly string[], inputs: readonly string[]): void {
  const guarded = new Set(inputs.map(identity));
  for (const path of paths.filter((candidate) => identity(candidate) !== null)) {
    if (guarded.has(identity(path)))
      throw new InputError(`${path} is an input, and would be overwritten. Choose another --out folder.`);
    if (statSync(path).isDirectory())
      throw new InputError(`cannot write ${path}: a folder of that name is in the way.`);
  }
}

/** Writes every file under a hidden name, then renames them all, so none is ever seen half-written. */
export async function writeFiles(folder: string, files: Files, inputs: readonly string[]): Promise<void> {
  const names = Object.keys(files);
  const draft = (name: string): string => join(folder, `.${name}.${process.pid}.part`);
  const drafts: string[] = [];
  const discard = (): void => drafts.forEach((path) => rmSync(path, { force: true }));
  const interrupted = (signal: keyof typeof SIGNALS): never => {
    discard();
    process.exit(SIGNALS[signal]);
  };
  for (const signal of Object.keys(SIGNALS)) process.on(signal, interrupted);
  try {
    mkdirSync(folder, { recursive: true });
    requireReplaceable(
      names.map((name) => join(folder, name)),
      inputs,
    );
    for (const [name, text] of Object.entries(files)) {
      const descriptor = openSync(draft(name), "w");
      drafts.push(draft(name));
      try {
        for (const piece of batched(text)) {
          writeFileSync(descriptor, piece);
          // A signal is heard only between turns of the event loop.
          await setImmediate();
        }
      } finally {
        closeSync(descriptor);
      }
    }
    for (const name of names) renameSync(draft(name), join(folder, name));
  } catch (error) {
    discard();
    throw asInputError(error, `cannot write to ${folder}`);
  } finally {
    for (const signal of Object.keys(SIGNALS)) process.off(signal, interrupted);
  }
  note(`Wrote to ${folder}: ${names.length > 10 ? `${names.length} files` : names.join(", ")}`);
}
