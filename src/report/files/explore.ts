import { present } from "../../astro/statistics.js";
import type { Exploration } from "../../explore/explore.js";
import { membersFigure, valleyFigure } from "../figures/family.js";
import { spreadFigure } from "../figures/spread.js";
import { explorePage } from "../pages/explore.js";
import type { Provenance } from "../pages/page.js";
import { orbitJson } from "../writers/orbit-json.js";
import { figureFiles, type Files } from "./files.js";

export function exploreFiles(exploration: Exploration, provenance: Provenance): Files {
  const { members, valley, spread } = exploration;
  const digits = Math.max(2, String(members.length).length);
  return {
    ...Object.fromEntries(
      members.map(({ orbit }, i) => [`member-${String(i + 1).padStart(digits, "0")}.json`, orbitJson(orbit)]),
    ),
    ...figureFiles(
      present([
        valley && valleyFigure(exploration, valley),
        membersFigure(exploration, false),
        spread && spreadFigure(spread),
      ]),
    ),
    "report.html": explorePage(exploration, provenance),
  };
}
