import { parseOrbit, type Orbit } from "../orbit/orbit.js";
import type { Source } from "./source.js";
import { isRecord, parseJson } from "./text/json.js";
import { withLines } from "./text/lines.js";

/** Reads longarc's own orbit file, and gives null for anything else. It needs none of the other readers. */
export function readIfOrbitFile(source: Source): Orbit | null {
  return withLines(source, (lines) => {
    const value = lines.opening().startsWith("{") ? parseJson(lines.document(), lines) : null;
    return isRecord(value) && "version" in value ? parseOrbit(value) : null;
  });
}
