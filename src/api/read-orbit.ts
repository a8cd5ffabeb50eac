import { parseUtc } from "../astro/time.js";
import { readOrbit as readAnyOrbit } from "../estimate/first-orbit/from-file.js";
import type { ReadOrbitOptions, Source } from "../ingest/source.js";
import type { Orbit } from "../orbit/orbit.js";
import { latestStart } from "../predict/forecast/initial-orbit.js";
import { Call } from "./call.js";
import { MODEL, OBSERVATION_READING, ORBIT_READING } from "./common-options.js";
import { acceptedBy, option, schemaOf } from "./option.js";

const { columns, dateOrder } = OBSERVATION_READING;

const READ_ORBIT_OPTIONS = schemaOf<ReadOrbitOptions>({
  ...ORBIT_READING,
  columns,
  dateOrder,
  near: option(acceptedBy(parseUtc, "near: ")),
  ...MODEL,
});

/**
 * Reads an orbit from an orbit file, an OPM, a TLE or OMM, or a state of any ephemeris or listing.
 * @throws InputError naming the file, the line and the cause.
 */
export function readOrbit(source: Source, options: ReadOrbitOptions = {}): Orbit {
  return readAnyOrbit(source, new Call("readOrbit", READ_ORBIT_OPTIONS, options).told());
}

/** The orbit at the end of a file, from which `lifetime` starts. */
export function readLatestOrbit(source: Source, options: Omit<ReadOrbitOptions, "near"> = {}): Orbit {
  return latestStart(source, new Call("readOrbit", READ_ORBIT_OPTIONS, options).told(), false).orbit;
}
