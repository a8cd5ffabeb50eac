import { present } from "../../astro/statistics.js";
import type { Exploration } from "../../explore/explore.js";
import { QUANTITIES } from "../../orbit/parameters.js";
import { mapFigures, membersFigure, valleyFigure } from "../figures/family.js";
import { spreadFigure } from "../figures/spread.js";
import { rangingFigures } from "../figures/tracking.js";
import { explorePage } from "../pages/explore.js";
import type { Provenance } from "../pages/page.js";
import { csvOf } from "../writers/csv.js";
import { orbitJson } from "../writers/orbit-json.js";
import { figureFiles, type Files } from "./files.js";

export function exploreFiles(exploration: Exploration, provenance: Provenance): Files {
  const { members, valley, spread, map, mapAxes } = exploration;
  const digits = Math.max(2, String(members.length).length);
  return {
    ...Object.fromEntries(
      members.map(({ orbit }, i) => [`member-${String(i + 1).padStart(digits, "0")}.json`, orbitJson(orbit)]),
    ),
    ...(map &&
      mapAxes && {
        "map.csv": csvOf(map, [
          [QUANTITIES[mapAxes.names[0]].key, "x"],
          [QUANTITIES[mapAxes.names[1]].key, "y"],
          ["time_rms_s", "timeRmsS", 3],
          ["height_rms_km", "heightRmsKm", 4],
        ]),
      }),
    ...figureFiles(
      exploration.rangedFrom
        ? rangingFigures(exploration)
        : present([
            ...mapFigures(exploration),
            valley && valleyFigure(exploration, valley),
            membersFigure(exploration, false),
            spread && spreadFigure(spread),
          ]),
    ),
    "report.html": explorePage(exploration, provenance),
  };
}
