import type { Orbit } from "../../orbit/orbit.js";
import type { Lifetime } from "../../predict/lifetime/lifetime.js";
import type { Figure } from "../figures/svg.js";
import { lifetimeTable, lifetimeVerdict } from "../lifetime-summary.js";
import { elementTable } from "../tables.js";
import { epochInWords } from "./fit.js";
import { figureBlock, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export function lifetimePage(
  orbit: Orbit,
  result: Lifetime,
  [perigee, odds, cost]: readonly Figure[],
  provenance: Provenance,
): string {
  return page("lifetime", orbit, lifetimeVerdict(result, orbit.model), provenance, [
    cost && section("The disposal burn", figureBlock(cost)),
    section("Perigee", figureBlock(perigee), paragraph("Heights are above the equatorial radius.")),
    section("The chance of re-entry", figureBlock(odds), tableBlock(lifetimeTable(result, orbit.model))),
    section("The orbit as given", paragraph(epochInWords(orbit)), tableBlock(elementTable({ orbit }))),
  ]);
}
