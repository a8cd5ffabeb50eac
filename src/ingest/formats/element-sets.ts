// SGP4 element sets, however they were written. Each gives one observation: the perigee nearest its epoch.
import type { Findings } from "../findings.js";
import { ObjectChooser } from "../objects.js";
import type { Lines } from "../text/lines.js";
import { addPerigee } from "./sgp4-perigee.js";
import type { ElementSet } from "./sgp4.js";

export function addElementSets(sets: readonly ElementSet[], lines: Lines, findings: Findings): void {
  const chooser = new ObjectChooser(findings.options.object);
  // A name may appear on only some of an object's sets, so all are noted before any is chosen.
  sets.forEach((set) => chooser.wants(set));
  lines.number = 0;
  chooser.confirm();
  const seen = new Set<string>();
  for (const set of sets.filter((candidate) => chooser.wants(candidate))) {
    const key = `${set.epochTtS.toFixed(2)} ${set.revolutionsPerDay} ${set.meanAnomalyDeg} ${set.e}`;
    lines.number = set.line;
    if (!seen.has(key)) addPerigee(set, findings);
    seen.add(key);
    findings.objectName = set.name ?? findings.objectName ?? set.id;
    findings.catalogueNumber = set.id;
  }
}
