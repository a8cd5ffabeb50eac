import type { Fit } from "../../fit/fit.js";
import type { Study } from "../../study/study.js";
import { mapFigures } from "../figures/family.js";
import type { Figure } from "../figures/svg.js";
import { markup, type Content } from "../markup.js";
import { reentryVerdict } from "../reentry-verdict.js";
import { elementTable, iterationTable } from "../tables.js";
import { exploreVerdict, studyVerdict } from "../verdicts.js";
import { familyBlock } from "./explore.js";
import { epochInWords, residualsAfter, residualsBefore } from "./fit.js";
import { figureBlock, list, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

function fitBlock(fit: Fit, about: string, caption: string): Content {
  return [
    paragraph(about),
    residualsAfter(fit, caption),
    markup`<h3>Before the correction</h3>${residualsBefore(fit)}<h3>Iterations</h3>${tableBlock(iterationTable(fit))}`,
    markup`<h3>Elements</h3>${paragraph(epochInWords(fit.orbit))}${tableBlock(elementTable(fit))}<h3>Diagnosis</h3>${list(fit.diagnosis.notes)}`,
  ];
}

export function studyPage(
  study: Study,
  history: readonly Figure[],
  map: Figure,
  provenance: Provenance,
): string {
  const { published, simulated, solved, sets, reentry } = study;
  const ending = reentryVerdict(reentry);
  return page("the long-arc study", published.orbit, studyVerdict(study), provenance, [
    section(
      "The fit to the paper's own tables",
      fitBlock(
        published,
        "From a rough first guess, a and e are corrected on the first 25 orbits of Tables I to III. The later perigees are predictions.",
        ", paper's tables",
      ),
    ),
    section(
      "Solar pressure from the first 25 orbits",
      paragraph(
        "The fit above takes a solar pressure that was fitted to all 190 orbits. Here it starts from none, and is found with a and e by least squares, so nothing after orbit 25 has any part in the prediction.",
      ),
      residualsAfter(solved, ", solar pressure solved"),
      tableBlock(elementTable(solved)),
    ),
    section(
      "The fit to a simulated World Map",
      fitBlock(
        simulated,
        "The same, from a simulated listing of 24 overlapping books, each with a small error of its own. These are the paper's Figures 7 and 8.",
        ", simulated",
      ),
    ),
    section(
      "Set 1 and Set 2: the solution is not unique",
      exploreVerdict(sets).findings.map(paragraph),
      familyBlock(sets),
    ),
    section(
      "No first guess",
      paragraph(
        "The Sun and the Moon move the times and the heights by amounts that depend on the orbit's orientation, so a search finds it from those alone. At each node of this map the other elements are corrected to the first 25 orbits.",
      ),
      mapFigures(study.searched).map(figureBlock),
    ),
    section(
      "The lifetime",
      paragraph("The paper's Figures 2 to 6, from the orbit fitted to its tables."),
      history.map(figureBlock),
    ),
    section(
      "Re-entry",
      [
        ending.headline,
        ...ending.findings,
        ...ending.cautions,
        "The decay is listed as 1968-07-04. Observers waited for it at Gan, 0.7 S 73.2 E, under cloud.",
      ].map(paragraph),
      figureBlock(map),
    ),
  ]);
}
