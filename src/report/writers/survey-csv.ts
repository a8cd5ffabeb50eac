import type { Survey } from "../../predict/survey/survey-result.js";
import { csvOf } from "./csv.js";

/** A row for every object. */
export function surveyCsv({ objects }: Survey): string {
  return csvOf(objects, [
    ["object", "object"],
    ["name", "name"],
    ["converged", "converged"],
    ["rough", "rough"],
    ["stale", "stale"],
    ["reentry", (row) => row.reentry?.time],
    ["earliest", (row) => row.reentry?.earliest],
    ["latest", (row) => row.reentry?.latest],
    ["probability", "probability", 3],
    ["sets", "sets"],
    ["last_epoch", (row) => row.lastSet?.epoch],
    ["e", (row) => row.lastSet?.e],
    ["i_deg", (row) => row.lastSet?.iDeg],
    ["perigee_height_km", (row) => row.lastSet?.perigeeHeightKm],
    ["apogee_height_km", (row) => row.lastSet?.apogeeHeightKm],
    ["manoeuvres", (row) => row.manoeuvres.length],
    ["reason", "reason"],
  ]);
}
