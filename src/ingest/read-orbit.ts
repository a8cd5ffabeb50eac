import { InputError } from "../astro/errors.js";
import { WGS84 } from "../astro/geodesy.js";
import { parseUtc } from "../astro/time.js";
import { orbitFromState, withModel, type Orbit } from "../orbit/orbit.js";
import { orbitThroughPerigee } from "../propagate/mean-period.js";
import { Findings } from "./findings.js";
import { requirePerigees } from "./perigees.js";
import { readAny } from "./recognise.js";
import type { ReadOrbitOptions, Source } from "./source.js";
import { withLines } from "./text/lines.js";

/**
 * Reads an orbit from an orbit file, an OPM, a TLE or OMM, or a state of any ephemeris or listing.
 * @throws InputError naming the file, the line and the cause.
 */
export function readOrbit(source: Source, options: ReadOrbitOptions = {}): Orbit {
  const nearTtS = options.near === undefined ? undefined : parseUtc(options.near);
  const findings = new Findings(source.name, { ...options, ellipsoid: WGS84 }, nearTtS);
  return withLines(source, (lines) => {
    readAny(lines, findings);
    lines.number = 0;
    const { orbit, state, objectName } = findings;
    if (orbit) return withModel(orbit, options.model);
    if (state) return orbitFromState(state.ttS, state.stateJ2000, options.model, objectName);

    requirePerigees(findings, lines);
    const candidates = findings.sightings.flatMap(
      ({ ttS, observation: { stateJ2000, meanPeriodS, line } }) =>
        stateJ2000 && ttS !== null ? [{ ttS, stateJ2000, meanPeriodS, line }] : [],
    );
    if (candidates.length === 0)
      throw new InputError("this file has no orbit or state in it, only perigee times or heights.");
    const cost = ({ ttS, meanPeriodS }: (typeof candidates)[number]): number =>
      nearTtS === undefined ? (meanPeriodS ? -ttS : ttS) : Math.abs(ttS - nearTtS);
    const { ttS, stateJ2000, meanPeriodS, line } = candidates.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    lines.number = line;
    const start = orbitFromState(ttS, stateJ2000, options.model, objectName);
    return meanPeriodS ? orbitThroughPerigee(start, meanPeriodS) : start;
  });
}
