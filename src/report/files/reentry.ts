import type { Topology } from "topojson-specification";
import type { Orbit } from "../../orbit/orbit.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { campaignFiles } from "../campaign.js";
import { reentryFigures } from "../figures/reentry.js";
import type { Provenance } from "../pages/page.js";
import { reentryPage } from "../pages/reentry.js";
import { csvOf } from "../writers/csv.js";
import { figureFiles, type Files } from "./files.js";

export function reentryFiles(
  orbit: Orbit,
  prediction: ReentryPrediction,
  coastlines: Topology,
  provenance: Provenance,
): Files {
  const figures = reentryFigures(prediction, coastlines);
  return {
    "samples.csv": csvOf(prediction.points, [
      ["orbit", "orbit"],
      ["time", "time"],
      ["latitude_deg", "latitudeDeg", 3],
      ["longitude_deg", "longitudeDeg", 3],
      ["speed_km_s", "speedKmS", 4],
      ["flight_path_angle_deg", "flightPathAngleDeg", 3],
    ]),
    ...campaignFiles(prediction.campaign),
    ...figureFiles(figures),
    "report.html": reentryPage(orbit, prediction, figures, provenance),
  };
}
