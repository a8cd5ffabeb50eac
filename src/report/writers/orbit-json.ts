import type { Orbit } from "../../orbit/orbit.js";

const isWhole = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Sentences, and the rows of a table or a matrix, take a line each. */
const needsLine = (item: unknown): boolean =>
  isWhole(item) || (typeof item === "string" && item.includes(" "));

function laidOut(value: unknown, indent: string): string {
  if (!isWhole(value) || (Array.isArray(value) && !value.some(needsLine))) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (Array.isArray(value))
    return `[\n${value.map((row) => inner + JSON.stringify(row)).join(",\n")}\n${indent}]`;
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${JSON.stringify(key)}: ${laidOut(item, inner)}`);
  return lines.length > 0 ? `{\n${lines.join(",\n")}\n${indent}}` : "{}";
}

/** An orbit file's text: a line for each key, and for each row of a history or a matrix. */
export const orbitJson = (orbit: Orbit): string => `${laidOut(orbit, "")}\n`;
