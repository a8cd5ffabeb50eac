import { parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import { unpacked } from "./packed/unpack.js";
import type { Source } from "./source.js";
import { isRecord, jsonFragments, parseJson } from "./text/json.js";
import { withLines } from "./text/lines.js";

function jsonOfOrbitFile(source: Source): OrbitFile | null {
  const files: OrbitFile[] = [];
  for (const file of unpacked(source)) {
    const found = withLines(file, (lines) => {
      if (!lines.opening().startsWith("{")) return null;
      const [first, second] = jsonFragments(lines);
      const value = second ? null : parseJson(first, lines);
      lines.number = 0;
      // It is checked here, where an error can name the file.
      return isRecord(value) && "version" in value && parseOrbit(value)
        ? (value as unknown as OrbitFile)
        : null;
    });
    if (!found || files.push(found) > 1) return null;
  }
  return files[0];
}

/** Reads longarc's own orbit file, and gives null for anything else. It needs none of the other readers. */
export function readIfOrbitFile(source: Source): Orbit | null {
  const file = jsonOfOrbitFile(source);
  return file && parseOrbit(file);
}

export const statesDrag = (source: Source): boolean => jsonOfOrbitFile(source)?.model?.dragM2Kg !== undefined;
