import type { Orbit } from "../orbit/orbit.js";
import type { Lifetime } from "../predict/lifetime/lifetime.js";
import { lifetimeFigures } from "../report/figures/lifetime.js";
import { lifetimePage } from "../report/pages/lifetime.js";
import { csvOf } from "../report/writers/csv.js";
import { figureFiles } from "./figure-files.js";
import type { Files } from "./out-folder.js";
import { provenance } from "./provenance.js";

export function lifetimeFiles(
  orbit: Orbit,
  result: Lifetime,
  inputs: readonly (string | undefined)[],
): Files {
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
    "report.html": lifetimePage(orbit, result, figures, provenance(inputs)),
  };
}
