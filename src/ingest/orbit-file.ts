import { parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import { unpacked } from "./packed/unpack.js";
import type { Source } from "./source.js";
import { isRecord, jsonFragments, parseJson } from "./text/json.js";
import { withLines } from "./text/lines.js";

interface Parsed {
  readonly orbit: Orbit;
  /** As written, before the defaults are filled in. */
  readonly file: OrbitFile;
}

export function parsedIfOrbitFile(source: Source): Parsed | null {
  const files: Parsed[] = [];
  for (const file of unpacked(source)) {
    const found = withLines(file, (lines) => {
      if (!lines.opening().startsWith("{")) return null;
      const [first, second] = jsonFragments(lines);
      const value = second ? null : parseJson(first, lines);
      lines.number = 0;
      if (!(isRecord(value) && "version" in value)) return null;
      return { orbit: parseOrbit(value), file: value as unknown as OrbitFile };
    });
    if (!found || files.push(found) > 1) return null;
  }
  return files[0];
}

/** Reads longarc's own orbit file, and gives null for anything else. It needs none of the other readers. */
export function readIfOrbitFile(source: Source): Orbit | null {
  return parsedIfOrbitFile(source)?.orbit ?? null;
}
