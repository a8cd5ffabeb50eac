// The JSON that `longarc perigees` and `longarc propagate` print.
import { InputError } from "../../astro/errors.js";
import { parseUtc } from "../../astro/time.js";
import { checkObservation } from "../../orbit/observation.js";
import type { FileContents } from "../file-contents.js";
import { isRecord } from "../text/json.js";

export function isPerigeeJson(value: unknown): value is { perigees: unknown[] } {
  return isRecord(value) && Array.isArray(value.perigees);
}

export function readPerigeeJson({ perigees }: { perigees: unknown[] }, contents: FileContents): void {
  perigees.forEach((item, index) => {
    if (!isRecord(item)) throw new InputError(`item ${index + 1} of "perigees" is not an object.`);
    const observation = { file: contents.file, line: 0, ...checkObservation(item, index) };
    contents.observed.push({ observation, ttS: observation.time ? parseUtc(observation.time) : null });
  });
}
