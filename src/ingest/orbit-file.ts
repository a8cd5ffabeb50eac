import { parseOrbit, type Orbit } from "../orbit/orbit.js";
import { unpacked } from "./packed/unpack.js";
import type { Source } from "./source.js";
import { isRecord, jsonFragments, parseJson } from "./text/json.js";
import { withLines } from "./text/lines.js";

/** Reads longarc's own orbit file, and gives null for anything else. It needs none of the other readers. */
export function readIfOrbitFile(source: Source): Orbit | null {
  const orbits: Orbit[] = [];
  for (const file of unpacked(source)) {
    const orbit = withLines(file, (lines) => {
      if (!lines.opening().startsWith("{")) return null;
      const [first, second] = jsonFragments(lines);
      const value = second ? null : parseJson(first, lines);
      lines.number = 0;
      return isRecord(value) && "version" in value ? parseOrbit(value) : null;
    });
    if (!orbit || orbits.push(orbit) > 1) return null;
  }
  return orbits[0];
}
