// Where to start when an object is followed to its end. Its last element set may have no perigee to time, yet it
// shows that the object was still up, and how high.
import { present } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import type { FileContents } from "../../ingest/file-contents.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import type { Source } from "../../ingest/source.js";
import type { Model } from "../../orbit/model.js";
import { identityOf, NearCircularError } from "../../orbit/orbit.js";
import { nominalDragM2Kg, orbitAtSetEpoch } from "./from-element-set.js";
import { bestCandidate, modelOfSets, startOf, type Start, type StartOptions } from "./from-file.js";
import { isNearCircular, lastCredibleSet } from "./last-element-set.js";

function lastSetIn(files: readonly FileContents[]): ElementSet | null {
  const sets = present(files.flatMap(({ elementSets, lastSet }) => [...elementSets.values(), lastSet]));
  return sets.length > 0 ? lastCredibleSet(sets.sort((a, b) => a.epochTtS - b.epochTtS)) : null;
}

export function endsRound(files: readonly FileContents[]): boolean {
  const set = lastSetIn(files);
  return set !== null && isNearCircular(set);
}

function roundStart(set: ElementSet, name: string | undefined, overrides: Partial<Model> = {}): Start {
  const model = modelOfSets({ ...overrides, dragM2Kg: overrides.dragM2Kg ?? nominalDragM2Kg(set) });
  const caution = `The orbit has become near-circular, so it starts from the last element set alone, of ${formatUtc(set.epochTtS, 0)}.`;
  return {
    orbit: { ...orbitAtSetEpoch(set, model), ...identityOf({ name }), cautions: [caution] },
    setEpochTtS: set.epochTtS,
  };
}

/** The orbit may be rounder than an orbit file allows. */
export function readLastStart(source: Source, options: StartOptions): Start {
  const { files, ...best } = bestCandidate(source, options, Infinity);
  const set = lastSetIn(files);
  if (!set || best.rank[0] < 2) return startOf(best);
  const round = (): Start => roundStart(set, best.contents.objectName, options.model);
  if (isNearCircular(set)) return startOf({ ...best, line: set.line, start: round }, set.epochTtS);
  const start = (): Start => {
    try {
      return best.start();
    } catch (error) {
      // In the last hours, the orbit that keeps step with SGP4 may be rounder than the set.
      if (error instanceof NearCircularError) return round();
      throw error;
    }
  };
  return startOf({ ...best, start });
}
