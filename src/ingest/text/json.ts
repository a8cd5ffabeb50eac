import { InputError } from "../../astro/errors.js";
import { lineCounter, type Lines } from "./lines.js";

export const MAX_DEPTH = 100;

/** JSON.parse keeps the last of two equal keys in silence, and has no limit on depth. */
function checkStructure(text: string, lines: Lines): void {
  const keysByDepth: Set<string>[] = [];
  const refuse = (offset: number, message: string): never => {
    lines.number = lineCounter(text)(offset);
    throw new InputError(message);
  };
  let lastString = "";
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
      lastString = text.slice(start, at + 1);
    } else if (character === "{" || character === "[") {
      if (keysByDepth.push(new Set()) > MAX_DEPTH) refuse(at, "JSON nested past 100 levels is refused.");
    } else if (character === "}" || character === "]") {
      keysByDepth.pop();
    } else if (character === ":") {
      const keys = keysByDepth.at(-1);
      if (keys?.has(lastString)) refuse(at, `the key ${lastString.slice(0, 60)} is given twice. Keep one.`);
      keys?.add(lastString);
    }
  }
}

export function parseJson(text: string, lines: Lines): unknown {
  checkStructure(text, lines);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const offset = /position (\d+)/.exec(reason);
    if (offset) lines.number = lineCounter(text)(Number(offset[1]));
    throw new InputError(`this is not valid JSON (${reason.replace(/\s+/g, " ")}).`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
