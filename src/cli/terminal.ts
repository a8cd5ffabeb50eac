import { printable } from "../report/markup.js";

const BATCH_LENGTH = 1 << 16;
const MOST_WARNINGS = 20;

/** Small pieces joined into ones worth a system call. */
export function* batched(text: string | Iterable<string>): Generator<string> {
  let batch = "";
  for (const piece of typeof text === "string" ? [text] : text) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    yield batch;
    batch = "";
  }
  if (batch) yield batch;
}

/** Writes to standard output, no faster than the reader takes it. */
export async function print(text: string | Iterable<string>): Promise<void> {
  for (const piece of batched(text)) await new Promise((resolve) => process.stdout.write(piece, resolve));
}

export const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const note = (message: string): void => void process.stderr.write(`${printable(message)}\n`);

/** Every warning of this run, for the report. */
export const warnings: string[] = [];

export function warn(message: string): void {
  if (warnings.includes(message) || warnings.length > 1000) return;
  const count = warnings.push(message);
  if (count <= MOST_WARNINGS) note(`warning: ${message}`);
  else if (count === MOST_WARNINGS + 1) note("warning: there are more warnings, which are not shown.");
}

/** What to distrust, for the end of a command's text. */
export const cautionsText = (cautions: readonly string[]): string =>
  cautions.map((caution) => `Caution: ${caution}`).join("\n");
