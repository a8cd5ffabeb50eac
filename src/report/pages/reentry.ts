import type { Orbit } from "../../orbit/orbit.js";
import type { ReentryPrediction } from "../../predict/reentry.js";
import type { Figure } from "../figures/svg.js";
import { candidateTable, reentryVerdict } from "../reentry-verdict.js";
import { elementTable } from "../tables.js";
import { epochInWords } from "./fit.js";
import { figureBlock, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export function reentryPage(
  orbit: Orbit,
  prediction: ReentryPrediction,
  map: Figure,
  provenance: Provenance,
): string {
  const { reentry, points } = prediction;
  return page("re-entry", orbit, reentryVerdict(prediction), provenance, [
    points.length > 0 && section("Where", figureBlock(map)),
    reentry && section("On which revolution", tableBlock(candidateTable(reentry))),
    section("The orbit", paragraph(epochInWords(orbit)), tableBlock(elementTable({ orbit }))),
  ]);
}
