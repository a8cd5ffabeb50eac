import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Topology } from "topojson-specification";
import type { Orbit } from "../orbit/orbit.js";
import type { ReentryPrediction } from "../predict/reentry/reentry.js";
import { reentryMap } from "../report/figures/reentry-map.js";
import { reentryFigures } from "../report/figures/reentry.js";
import type { Figure } from "../report/figures/svg.js";
import { reentryPage } from "../report/pages/reentry.js";
import { csvOf } from "../report/writers/csv.js";
import { figureFiles } from "./figure-files.js";
import type { Files } from "./out-folder.js";
import { provenance } from "./provenance.js";

export function reentryFiles(
  orbit: Orbit,
  prediction: ReentryPrediction,
  inputs: readonly (string | undefined)[],
): Files {
  const figures = reentryFigures(prediction, coastlines());
  return {
    "samples.csv": csvOf(prediction.points, [
      ["orbit", "orbit"],
      ["time", "time"],
      ["latitude_deg", "latitudeDeg", 3],
      ["longitude_deg", "longitudeDeg", 3],
    ]),
    ...figureFiles(figures),
    "report.html": reentryPage(orbit, prediction, figures, provenance(inputs)),
  };
}

function coastlines(): Topology {
  return JSON.parse(
    readFileSync(createRequire(import.meta.url).resolve("world-atlas/land-110m.json"), "utf8"),
  );
}

export const drawReentryMap = (prediction: ReentryPrediction): Figure => reentryMap(prediction, coastlines());
