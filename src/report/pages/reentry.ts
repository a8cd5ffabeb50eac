import type { Orbit } from "../../orbit/orbit.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { campaignFigures, campaignTable } from "../campaign.js";
import type { Figure } from "../figures/svg.js";
import { candidateTable, latitudeTable, reentryVerdict, tellingCandidates } from "../reentry-verdict.js";
import { elementTable } from "../tables.js";
import { epochInWords } from "./fit.js";
import { figureBlock, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export function reentryPage(
  orbit: Orbit,
  prediction: ReentryPrediction,
  figures: readonly Figure[],
  provenance: Provenance,
): string {
  const { reentry, points } = prediction;
  const candidates = reentry ? tellingCandidates(reentry) : [];
  return page("re-entry", orbit, reentryVerdict(prediction), provenance, [
    prediction.campaign &&
      section(
        "The campaign",
        campaignFigures(prediction.campaign).map(figureBlock),
        tableBlock(campaignTable(prediction.campaign)),
      ),
    figures.length > 1 && section("When", figures.slice(0, -1).map(figureBlock)),
    points.length > 0 &&
      section("Where", figures.slice(-1).map(figureBlock), tableBlock(latitudeTable(points))),
    candidates.length > 0 && section("On which revolution", tableBlock(candidateTable(candidates))),
    section("The orbit", paragraph(epochInWords(orbit)), tableBlock(elementTable({ orbit }))),
  ]);
}
