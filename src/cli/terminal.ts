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

const isGenerator = (value: unknown): value is Generator =>
  Object.prototype.toString.call(value) === "[object Generator]";

/** One JSON document, in pieces. A list at its top level is written item by item, and may be a generator. */
export function* json(document: object): Generator<string> {
  const indented = (value: unknown, spaces: string): string =>
    (JSON.stringify(value, null, 2) ?? "null").replaceAll("\n", `\n${spaces}`);
  let opening = "{";
  for (const [key, value] of Object.entries(document).filter((entry) => entry[1] !== undefined)) {
    yield `${opening}\n  ${JSON.stringify(key)}: `;
    opening = ",";
    if (!Array.isArray(value) && !isGenerator(value)) {
      yield indented(value, "  ");
      continue;
    }
    let mark = "[";
    for (const item of value) {
      yield `${mark}\n    ${indented(item, "    ")}`;
      mark = ",";
    }
    yield mark === "[" ? "[]" : "\n  ]";
  }
  yield "\n}\n";
}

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
