import type { Orbit } from "../../orbit/orbit.js";
import type { Lifetime } from "../../predict/lifetime/lifetime.js";
import { lifetimeFigures } from "../figures/lifetime.js";
import { lifetimePage } from "../pages/lifetime.js";
import type { Provenance } from "../pages/page.js";
import { csvOf } from "../writers/csv.js";
import { figureFiles, type Files } from "./files.js";

export function lifetimeFiles(orbit: Orbit, result: Lifetime, provenance: Provenance): Files {
  const figures = lifetimeFigures(result, orbit.model);
  return {
    "evolution.csv": csvOf(result.evolution, [
      ["time", "time"],
      ["a_km", "aKm", 3],
      ["e", "e", 7],
      ["i_deg", "iDeg", 4],
      ["raan_deg", "raanDeg", 4],
      ["argp_deg", "argpDeg", 4],
      ["perigee_radius_km", "perigeeRadiusKm", 2],
    ]),
    "reentered-by.csv": csvOf(result.reenteredBy, [
      ["time", "time"],
      ["years", "years", 3],
      ["probability", "probability", 5],
      ["low", "low", 5],
      ["high", "high", 5],
    ]),
    ...figureFiles(figures),
    "report.html": lifetimePage(orbit, result, figures, provenance),
  };
}
