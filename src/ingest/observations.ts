// Perigees and raw tracking together, as a fit takes them.
import { InputError } from "../astro/errors.js";
import { groupBy } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import type { TrackingRecord } from "./file-contents.js";
import { dateFilter, perigeesIn, readFiles, refuseDates, type ObservedPerigees } from "./perigees.js";
import { withoutLines } from "./skip-lines.js";
import type { ReadOptions, Source } from "./source.js";
import { quote } from "./text/messages.js";
import { StationList, WHERE_STATIONS_ARE_LISTED } from "./tracking/stations.js";

export interface TrackingReading {
  /** Files that say where the stations are. */
  readonly stations?: readonly Source[];
}

export interface Observations extends ObservedPerigees {
  /** In time order. */
  readonly tracking: TrackingObservation[];
}

const MOST_STATIONS_NAMED = 10;

function withSites(
  records: readonly TrackingRecord[],
  list: StationList,
  onWarning?: (message: string) => void,
): TrackingObservation[] {
  const sites = new Map(
    [...new Set(records.map(({ station }) => station))].map((name) => [name, list.find(name)]),
  );
  const placed = records.map((record) => ({ ...record, site: record.site ?? sites.get(record.station) }));
  const unknown = [
    ...groupBy(
      placed.filter(({ site }) => !site),
      ({ station }) => station,
    ),
  ];
  const kept = placed.filter((record): record is TrackingObservation => record.site !== undefined);
  if (unknown.length === 0) return kept;

  const names = unknown
    .slice(0, MOST_STATIONS_NAMED)
    .map(([name, rows]) => `${quote(name)} (${rows.length} rows)`);
  const which = `the place of ${unknown.length > 1 ? "each of the stations" : "the station"} ${names.join(", ")}${unknown.length > names.length ? ", ..." : ""} is not known`;
  if (kept.length === 0) throw new InputError(`${records[0].file}: ${which}. ${WHERE_STATIONS_ARE_LISTED}`);
  onWarning?.(`${which}, so those rows are left out. ${WHERE_STATIONS_ARE_LISTED}`);
  return kept;
}

/** Reports overlap, and a measurement that is given twice says nothing more. */
function withoutRepeats(
  all: readonly TrackingObservation[],
  onWarning?: (message: string) => void,
): TrackingObservation[] {
  const groups = groupBy(all, ({ type, station, ttS, values }) => `${type} ${station} ${ttS} ${values}`);
  if (groups.size < all.length)
    onWarning?.(`${all.length - groups.size} measurements are given again, and count once.`);
  return Array.from(groups.values(), ([first]) => first);
}

/** @throws InputError naming the file, the line and the cause. */
export function readObservations(
  sources: readonly Source[],
  options: ReadOptions & TrackingReading,
): Observations {
  const { onWarning, skipLines } = options;
  const stationList = new StationList(options.stations, onWarning);
  const files = readFiles(sources, { ...options, stationList });
  const records = files.flatMap(({ tracking }) => tracking);
  if (records.length === 0) {
    if (options.stations?.length) onWarning?.("--stations is not used, since no file holds raw tracking.");
    return { ...perigeesIn(files, options), tracking: [] };
  }

  const isWanted = dateFilter(options);
  const { perigees, ...identity } = perigeesIn(files);
  const wanted = [
    ...perigees.filter(({ time }) => time === null || isWanted(parseUtc(time))),
    ...records.filter(({ ttS }) => isWanted(ttS)),
  ];
  if (wanted.length === 0)
    refuseDates(
      "observation",
      records.map(({ ttS }) => ttS),
    );
  const kept = withoutLines(wanted, skipLines);
  const tracking = withSites(
    kept.filter((row) => "type" in row),
    stationList,
    onWarning,
  );
  return {
    ...identity,
    perigees: kept.filter((row) => "orbit" in row),
    tracking: withoutRepeats(tracking, onWarning).sort((a, b) => a.ttS - b.ttS),
  };
}
