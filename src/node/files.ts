import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../astro/errors.js";
import type { Source } from "../ingest/source.js";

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

function* chunksOf(path: string): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = new Uint8Array(1 << 16);
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer))
      yield buffer.subarray(0, size);
  } catch (error) {
    throw asInputError(error, "it cannot be read");
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A file on disk as a source for `perigees` or `readOrbit`. It is opened, and streamed, each time it is read. */
export function openFile(path: string): Source {
  return { name: path, content: { [Symbol.iterator]: () => chunksOf(path) } };
}

/** The same, for a file that may be read twice: a pipe is held in memory. */
export function openRereadable(path: string): Source {
  try {
    return statSync(path).isFile() ? openFile(path) : { name: path, content: readFileSync(path) };
  } catch (error) {
    throw asInputError(error, `${path}: it cannot be read`);
  }
}

/** A file in the package. This module is two folders down in the source, in the library and in the bundle. */
const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const openFixture = (name: string): Source => ({
  ...openFile(packagePath(`fixtures/explorer28/${name}`)),
  name,
});

export const packageVersion = (): string =>
  JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
