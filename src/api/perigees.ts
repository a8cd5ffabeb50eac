import { WGS84, type Ellipsoid } from "../astro/geodesy.js";
import { readObservations } from "../ingest/observations.js";
import { perigees as readPerigees, type ObservedPerigee, type ObservedPerigees } from "../ingest/perigees.js";
import { skipEntries } from "../ingest/skip-lines.js";
import type { ReadOptions, Source } from "../ingest/source.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import { checkedModel } from "../orbit/orbit.js";
import { Call } from "./call.js";
import { ellipsoidFlags, PERIGEE_READING, type ObservationReading } from "./common-options.js";
import { acceptedBy, option, schemaOf } from "./option.js";

function checkEllipsoid({
  earthRadiusKm = WGS84.earthRadiusKm,
  inverseFlattening = WGS84.inverseFlattening,
}: Partial<Ellipsoid>): void {
  checkedModel(DEFAULT_MODEL, { earthRadiusKm, inverseFlattening });
}

export const PERIGEES_OPTIONS = schemaOf<ReadOptions>({
  ...PERIGEE_READING,
  ellipsoid: option(
    acceptedBy(checkEllipsoid),
    ...ellipsoidFlags("What heights are measured from (WGS 84):"),
  ),
});

/**
 * Reads the perigee passages in files of any supported format.
 * @throws InputError naming the file, the line and the cause.
 */
export function perigees(sources: readonly Source[], options: ReadOptions = {}): ObservedPerigees {
  const checked = new Call("perigees", PERIGEES_OPTIONS, options).told();
  return readPerigees(sources, { ...checked, ellipsoid: { ...WGS84, ...checked.ellipsoid } });
}

/** For each of the perigees that were `kept` under these options, the entry of `skipLines` that would leave it out. */
export function skipEntriesOf(
  sources: readonly Source[],
  options: ObservationReading,
  kept: readonly ObservedPerigee[],
): string[] {
  // An entry counts the perigees on its line, those left out included.
  const skipped = new Set(options.skipLines?.map(String));
  const all = skipped.size > 0 ? readObservations(sources, { ...options, skipLines: [] }).perigees : kept;
  return skipEntries(all).filter((entry) => !skipped.has(entry));
}

/** Those of `skipLines` that name a perigee which these options read. */
export function usableSkipLines(
  sources: readonly Source[],
  options: ObservationReading,
): (number | string)[] {
  const { skipLines = [] } = options;
  if (skipLines.length === 0) return [];
  const { perigees: all } = readObservations(sources, { ...options, skipLines: [], onWarning: undefined });
  const known = new Set(skipEntries(all));
  return skipLines.filter((entry) => known.has(String(entry)));
}
