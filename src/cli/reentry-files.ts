import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Orbit } from "../orbit/orbit.js";
import type { ReentryPrediction } from "../predict/reentry.js";
import type { Figure } from "../report/figures/svg.js";
import { reentryPage } from "../report/pages/reentry.js";
import { csvOf } from "../report/writers/csv.js";
import { figureFiles } from "./figure-files.js";
import type { Files } from "./out-folder.js";
import { provenance } from "./provenance.js";

export async function reentryFiles(
  orbit: Orbit,
  prediction: ReentryPrediction,
  inputs: readonly (string | undefined)[],
): Promise<Files> {
  const map = await drawReentryMap(prediction);
  return {
    "samples.csv": csvOf(prediction.points, [
      ["orbit", "orbit"],
      ["time", "time"],
      ["latitude_deg", "latitudeDeg", 3],
      ["longitude_deg", "longitudeDeg", 3],
    ]),
    ...figureFiles([map]),
    "report.html": reentryPage(orbit, prediction, map, provenance(inputs)),
  };
}

export async function drawReentryMap(prediction: ReentryPrediction): Promise<Figure> {
  const { reentryMap } = await import("../report/figures/reentry-map.js");
  const coastlines = createRequire(import.meta.url).resolve("world-atlas/land-110m.json");
  return reentryMap(prediction, JSON.parse(readFileSync(coastlines, "utf8")));
}
