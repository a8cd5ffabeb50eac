import { closeSync, openSync, readSync, statSync } from "node:fs";

import { InputError } from "../astro/errors.js";
import type { Source } from "../ingest/source.js";
import { located } from "../ingest/text/messages.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "it is a file, not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** The system's refusal as the user's error. Anything else passes through. */
export function asInputError(error: unknown, doing: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? new InputError(`${doing}: ${REASONS[code] ?? code}.`) : error;
}

const STANDARD_INPUT = 0;

function readSome(descriptor: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error. Elsewhere, a pipe that does not block may not be ready.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function* chunksOf(file: string | typeof STANDARD_INPUT): Generator<Uint8Array> {
  let descriptor = STANDARD_INPUT;
  try {
    if (file !== STANDARD_INPUT) descriptor = openSync(file, "r");
    const buffer = new Uint8Array(1 << 16);
    for (let size = readSome(descriptor, buffer); size > 0; size = readSome(descriptor, buffer))
      yield buffer.subarray(0, size);
  } catch (error) {
    throw asInputError(error, "it cannot be read");
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** A file on disk as a source for `perigees` or `readOrbit`. It is opened, and streamed, each time it is read. */
export function openFile(path: string): Source {
  return { name: path, content: { [Symbol.iterator]: () => chunksOf(path) } };
}

/** A file named on the command line, where "-" is standard input. */
export function openOperand(path: string): Source {
  return path === "-" ? { name: "standard input", content: chunksOf(STANDARD_INPUT) } : openFile(path);
}

/** The same, for a file that may be read twice: a pipe is held in memory. */
export function openRereadable(path: string): Source {
  try {
    if (path !== "-" && statSync(path).isFile()) return openFile(path);
  } catch (error) {
    throw asInputError(error, `${path}: it cannot be read`);
  }
  const { name } = openOperand(path);
  try {
    return {
      name,
      content: Array.from(chunksOf(path === "-" ? STANDARD_INPUT : path), (chunk) => chunk.slice()),
    };
  } catch (error) {
    throw located(error, name, 0);
  }
}
