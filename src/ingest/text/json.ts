import { InputError } from "../../astro/errors.js";
import { lineCounter, type Lines } from "./lines.js";
import { quote } from "./messages.js";
import { Scanner, type Fragment } from "./scanner.js";

export const MAX_DEPTH = 100;

/** JSON.parse keeps the last of two equal keys in silence, and has no limit on depth. */
function checkStructure({ text, line }: Fragment, lines: Lines): void {
  const keysByDepth: Set<string>[] = [];
  const refuse = (offset: number, message: string): never => {
    lines.number = line - 1 + lineCounter(text)(offset);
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

export function parseJson({ text, line }: Fragment, lines: Lines): unknown {
  lines.number = line;
  checkStructure({ text, line }, lines);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const offset = /position (\d+)/.exec(reason);
    if (offset) lines.number = line - 1 + lineCounter(text)(Number(offset[1]));
    throw new InputError(`this is not valid JSON (${reason.replace(/\s+/g, " ")}).`);
  }
}

/** Finds where an object or a list ends, in text that comes piece by piece. */
function valueEnd(): (text: string) => number {
  let depth = 0;
  let inString = false;
  let escapedAt = -1;
  return (text) => {
    const marks = /["\\{}[\]]/g;
    while (marks.test(text)) {
      const at = marks.lastIndex - 1;
      const mark = text[at];
      if (at === escapedAt) continue;
      if (mark === '"') inString = !inString;
      else if (mark === "\\") escapedAt = at + 1;
      else if (!inString && (depth += mark === "{" || mark === "[" ? 1 : -1) === 0) return at + 1;
    }
    escapedAt -= text.length;
    return -1;
  };
}

/** Each item of a list, and each object outside one. Documents may follow one another, as joined downloads do. */
export function* jsonFragments(lines: Lines): Generator<Fragment & { readonly isListed: boolean }> {
  const scanner = new Scanner(lines);
  let isListed = false;
  while (scanner.skipTo(isListed ? /[^\s,]/ : /\S/)) {
    const { line } = scanner;
    const mark = scanner.ahead(1);
    lines.number = line;
    if (mark === (isListed ? "]" : "[")) {
      scanner.takeThrough(mark);
      isListed = !isListed;
    } else if (mark === "{" || mark === "[") {
      yield { text: scanner.takeUntil(valueEnd()), line, isListed };
    } else if (isListed) {
      yield { text: scanner.takeUntil((text) => text.search(/[,\]]/)), line, isListed };
    } else {
      throw new InputError(`this is not valid JSON: ${quote(scanner.ahead(20))} follows its end.`);
    }
  }
  if (isListed)
    throw new InputError("this is not valid JSON: its list is never closed, so the file is cut short.");
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
