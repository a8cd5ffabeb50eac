import { norm } from "../../astro/vector.js";
import { turnTimeS } from "../../ingest/ephemeris/conic.js";
import type { Perigee } from "../../orbit/observation.js";
import type { Orbit } from "../../orbit/orbit.js";
import { describeElements } from "./elements-table.js";
import { sampleStates } from "./ephemeris.js";
import {
  describePerigee,
  groundPoint,
  runArc,
  type GroundPoint,
  type PropagateOptions,
  type Run,
} from "./perigees.js";

/** What the paper's Figures 2 to 6 show. */
export interface PerigeeHistory {
  readonly perigees: (Perigee & { readonly iDeg: number })[];
  readonly impact: GroundPoint | null;
  /** The osculating semimajor axis through the first perigee. */
  readonly spike: { readonly minutes: number; readonly aKm: number }[];
}

export function perigeeHistory(
  orbit: Orbit,
  options: PropagateOptions,
  { perigees, impact }: Run = runArc(orbit, options),
): PerigeeHistory {
  const spike = perigees.slice(0, 1).flatMap(({ ttS, stateJ2000 }) => {
    const reachS = 3 * turnTimeS(norm(stateJ2000.positionKm));
    const samples = sampleStates(orbit, [ttS - reachS, ttS + reachS], { ...options, stepS: reachS / 100.1 });
    return Array.from(samples, (at) => ({
      minutes: (at.ttS - ttS) / 60,
      aKm: describeElements(orbit, null, at.ttS, at.stateJ2000).aKm,
    }));
  });
  return {
    perigees: perigees.map((at) => ({
      ...describePerigee(at, orbit.model),
      iDeg: describeElements(orbit, at.orbit, at.ttS, at.stateJ2000).iDeg,
    })),
    impact: impact && groundPoint(impact, orbit.model),
    spike,
  };
}
