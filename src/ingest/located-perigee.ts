import { geodeticFromJ2000 } from "../astro/geodesy.js";
import { formatUtc } from "../astro/time.js";
import type { State } from "../astro/vector.js";
import type { Observation } from "../orbit/observation.js";
import type { FileContents, DatedObservation } from "./file-contents.js";

interface LocatedPerigee {
  readonly ttS: number;
  readonly line: number;
  readonly radiusKm: number;
  readonly stateJ2000: State | null;
}

/** The observation for a perigee that a reader worked out from an ephemeris or an element set. */
export function observationOfPerigee(
  contents: FileContents,
  { ttS, line, radiusKm, stateJ2000 }: LocatedPerigee,
  details: Pick<Observation, "kind" | "book" | "meanPeriodS" | "elementSet" | "sigmaTimeS" | "sigmaHeightKm">,
): DatedObservation {
  const place = stateJ2000 && geodeticFromJ2000(stateJ2000.positionKm, ttS, contents.options.ellipsoid);
  const observation = { time: formatUtc(ttS), radiusKm, ...place, ...details, file: contents.file, line };
  return { ttS, observation: stateJ2000 ? { ...observation, stateJ2000 } : observation };
}
