// Edits three-line element sets as text, to make simulated catalogues.

/** Each record's name and its two lines. */
export function recordsOf(text: string): string[][] {
  const lines = text.trim().split(/\r?\n/);
  return Array.from({ length: lines.length / 3 }, (_, k) => lines.slice(3 * k, 3 * k + 3));
}

/** A line with other text from a column on, counted from 0, and its checksum mended. */
export function overwritten(line: string, column: number, text: string): string {
  const body = (line.slice(0, column) + text + line.slice(column + text.length)).slice(0, 68);
  const digits = body.replaceAll("-", "1").match(/\d/g) ?? [];
  return body + (digits.reduce((total, digit) => total + Number(digit), 0) % 10);
}

export const renumbered = ([name, ...lines]: readonly string[], number: number): string[] => [
  name,
  ...lines.map((line) => overwritten(line, 2, String(number).padStart(5, "0"))),
];
