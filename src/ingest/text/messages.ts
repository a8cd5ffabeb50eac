// How a message names a place in a file, and quotes from it.
import { InputError } from "../../astro/errors.js";
import { NothingToReadError } from "../nothing-to-read.js";

export const place = (file: string, line: number): string => (line > 0 ? `${file}, line ${line}` : file);

/** An input error with the file and line put in front. Any other passes through. */
export function located(error: unknown, file: string, line: number): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${place(file, line)}: ${error.message}`;
  return error instanceof NothingToReadError ? new NothingToReadError(message) : new InputError(message);
}

/** Text from a file, made short and harmless enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
