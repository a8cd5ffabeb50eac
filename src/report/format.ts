import { printable } from "./markup.js";

const MISSING = "-";

/** A fixed number of decimals, and never "-0.00". */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value == null) return MISSING;
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

/** A few significant figures. */
export function rounded(value: number | null | undefined, figures = 3): string {
  if (value == null) return MISSING;
  const near = Number(value.toPrecision(figures));
  return near !== 0 && Math.abs(near) < 1e-4 ? near.toExponential() : String(near);
}

/** A length of time in the unit that a person would choose. */
export function duration(seconds: number): string {
  const size = Math.abs(seconds);
  if (size < 200) return `${rounded(seconds, size < 10 ? 2 : 3)} s`;
  if (size < 7200) return `${rounded(seconds / 60, 2)} minutes`;
  return size < 2 * 86400 ? `${rounded(seconds / 3600, 2)} hours` : `${rounded(seconds / 86400)} days`;
}

/** "1968-07-04 23:30:20", from ISO 8601. */
export const clockTime = (time: string): string => time.slice(0, 19).replace("T", " ");

export function coordinates({
  latitudeDeg,
  longitudeDeg,
}: {
  latitudeDeg: number;
  longitudeDeg: number;
}): string {
  return `${Math.abs(latitudeDeg).toFixed(1)} ${latitudeDeg < 0 ? "S" : "N"} ${Math.abs(longitudeDeg).toFixed(1)} ${longitudeDeg < 0 ? "W" : "E"}`;
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const percent = (share: number): string => `${rounded(100 * share)}%`;

/** Blocks of lines with a blank line between them. */
export function paragraphs(...blocks: (string | null | false | undefined)[]): string {
  const text = blocks.filter(Boolean).join("\n\n");
  return `${text.split("\n").map(printable).join("\n")}\n`;
}
