import type { Topology } from "topojson-specification";
import type { Study } from "../../study/study.js";
import { perigeeHistoryFigures } from "../figures/perigee-history.js";
import { reentryMap } from "../figures/reentry-map.js";
import type { Provenance } from "../pages/page.js";
import { studyPage } from "../pages/study.js";
import { orbitJson } from "../writers/orbit-json.js";
import { figureFiles, type Files } from "./files.js";
import { residualFiles } from "./fit.js";

export function studyFiles(study: Study, coastlines: Topology, provenance: Provenance): Files {
  const { published, simulated } = study;
  const history = perigeeHistoryFigures(study.lifetime, published.orbit.epoch);
  const map = reentryMap(study.reentry, coastlines);
  const inputs = [
    "published-perigees.csv (the paper's Tables I to III)",
    "world-map.txt (simulated)",
    "rough-orbit.json (the first guess)",
  ];
  return {
    "orbit.json": orbitJson(published.orbit),
    "orbit-simulated.json": orbitJson(simulated.orbit),
    ...residualFiles(published, { caption: ", paper's tables" }),
    ...residualFiles(simulated, { caption: ", simulated", suffix: "-simulated" }),
    ...figureFiles([...history, map]),
    "report.html": studyPage(study, history, map, { ...provenance, inputs }),
  };
}
