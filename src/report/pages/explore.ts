import type { Exploration } from "../../explore/explore.js";
import { QUANTITIES } from "../../orbit/parameters.js";
import { centralMember, mapFigures, membersFigure, valleyFigure } from "../figures/family.js";
import { spreadFigure } from "../figures/spread.js";
import { rangingFigures } from "../figures/tracking.js";
import { fixed, rounded } from "../format.js";
import { markup, type Content } from "../markup.js";
import { rangingTable, rangingVerdict } from "../ranging.js";
import { memberTable } from "../tables.js";
import { exploreVerdict } from "../verdicts.js";
import { figureBlock, page, section, tableBlock, type Provenance } from "./page.js";

/** The members' residuals under a slider, the valley, and the table of members. */
export function familyBlock(exploration: Exploration): Content {
  const { members, vary, families, valley, spread } = exploration;
  const central = centralMember(exploration);
  const labels = members.map(({ offset, family, direction, deltaAKm, timeRmsS }, index) => {
    const name = vary ?? (direction === null ? null : families[family].directions[direction - 1][0]);
    const move = name
      ? `${QUANTITIES[name].key} moved by ${rounded(offset)}, a by ${fixed(deltaAKm, 3)} km`
      : "the best fit";
    return markup`<span data-member="${index}"${index !== central && markup` hidden`}>Member ${index + 1} of ${members.length}${families.length > 1 && `, in family ${family}`}: ${move}; time rms ${rounded(timeRmsS)} s</span>`;
  });
  return [
    markup`<div class="slider"><label>${labels}<input type="range" min="0" max="${members.length - 1}" step="1" value="${central}"></label>
${figureBlock(membersFigure(exploration, true))}</div>`,
    spread && figureBlock(spreadFigure(spread)),
    valley && figureBlock(valleyFigure(exploration, valley)),
    tableBlock(memberTable(exploration)),
  ];
}

export function explorePage(exploration: Exploration, provenance: Provenance): string {
  const { orbit } = exploration.members[centralMember(exploration)];
  if (exploration.rangedFrom)
    return page(
      "orbits that fit as well",
      orbit,
      rangingVerdict(exploration),
      provenance,
      section(
        "The family",
        rangingFigures(exploration).map(figureBlock),
        tableBlock(rangingTable(exploration)),
      ),
    );
  return page("orbits that fit as well", orbit, exploreVerdict(exploration), provenance, [
    exploration.map && section("The map", mapFigures(exploration).map(figureBlock)),
    section(exploration.families.length > 1 ? "The families" : "The family", familyBlock(exploration)),
  ]);
}
