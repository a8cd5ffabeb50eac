import { InputError } from "../astro/errors.js";
import { WGS84 } from "../astro/geodesy.js";
import { largest, present, smallest } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import type { Observation } from "../orbit/observation.js";
import { identityOf, type Identity } from "../orbit/orbit.js";
import { FileContents, type ContentOptions, type DatedObservation } from "./file-contents.js";
import { NothingToReadError } from "./nothing-to-read.js";
import { countOrbits, estimatedTimes } from "./numbering.js";
import { internationalDesignator } from "./objects.js";
import { readEach } from "./packed/unpack.js";
import { readAny } from "./recognise.js";
import { withoutLines } from "./skip-lines.js";
import type { ReadOptions, Source } from "./source.js";
import type { Lines } from "./text/lines.js";

/** An observation as a file gives it. What the file does not give is null. */
export interface ObservedPerigee extends Observation {
  readonly orbit: number;
  readonly time: string | null;
  readonly radiusKm: number | null;
  readonly heightKm: number | null;
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
  readonly file: string;
  readonly line: number;
}

export interface ObservedPerigees {
  /** In time order. A perigee seen in two overlapping arcs is listed twice. */
  readonly perigees: ObservedPerigee[];
  /** The satellite's name, if a file gives it. */
  readonly name?: string;
  /** Its number in the catalogue, likewise. */
  readonly catalogueNumber?: string;
  /** Its international designator, likewise. */
  readonly designator?: string;
}

/** Refuses a file with no perigee, for the reason that the first was passed over. */
export function requirePerigees(contents: FileContents, lines: Lines): void {
  if (contents.observed.length > 0 || (contents.tracking.length > 0 && contents.options.stationList)) return;
  if (contents.tracking.length > 0)
    throw new NothingToReadError(
      `this is raw tracking (${contents.tracking.length} measurements), with no perigee or orbit in it. \`longarc fit\` finds the orbit from it.`,
    );
  const [first] = contents.omissions;
  lines.number = first?.line ?? 0;
  if (first) throw new NothingToReadError(`no perigee can be taken from this file: ${first.reason}`);
  throw new NothingToReadError(
    contents.orbit
      ? "this is one orbit, with no observed perigee in it. Give it with --initial, or to `propagate`."
      : "there is no perigee in this file: it has no rows, or its distance never passes through a minimum.",
  );
}

/** The test of whether an instant lies between --from and --to. */
export function dateFilter({ from, to }: ReadOptions): (ttS: number) => boolean {
  const [fromTtS, toTtS] = [
    from === undefined ? -Infinity : parseUtc(from),
    to === undefined ? Infinity : parseUtc(to),
  ];
  if (fromTtS > toTtS) throw new InputError(`--from ${from} is after --to ${to}.`);
  return (ttS) => ttS >= fromTtS - 5e-4 && ttS <= toTtS + 5e-4;
}

/** An OMM with no number is known by its designator or name instead. */
export const identityIn = (files: readonly FileContents[]): Identity =>
  identityOf({
    name: files.find((file) => file.objectName)?.objectName,
    catalogueNumber: present(files.map((file) => /^\d+(?= |$)/.exec(file.catalogueNumber ?? "")?.[0]))[0],
    designator: present(files.map((file) => internationalDesignator(file.designator)))[0],
  });

export function requireOneCatalogueNumber(files: readonly FileContents[]): void {
  const objects = [...new Set(present(files.map((file) => file.catalogueNumber)))];
  if (objects.length > 1)
    throw new InputError(`the files are of different objects (${objects.join(", ")}). Give those of one.`);
}

function readSource(source: Source, options: ContentOptions): FileContents[] {
  const read = (lines: Lines): FileContents[] => {
    const contents = new FileContents(lines.name, { ...options, ellipsoid: options.ellipsoid ?? WGS84 });
    readAny(lines, contents);
    requirePerigees(contents, lines);
    if (contents.orbit) contents.warn(0, "the file's single orbit is no observation, and is not used.");
    return [contents];
  };
  const files = [...readEach(source, read, options.onWarning)];
  for (const contents of files) contents.tellOmissions(dateFilter(options));
  return files;
}

function withinDates(
  all: { dated: DatedObservation; ttS: number | null }[],
  options: ReadOptions,
): typeof all {
  if ((options.from ?? options.to) === undefined) return all;
  const isWanted = dateFilter(options);
  const times = present(all.map(({ ttS }) => ttS));
  if (times.length < all.length)
    throw new InputError("--from and --to need times, and these rows have only orbit numbers.");
  const kept = all.filter(({ ttS }) => ttS !== null && isWanted(ttS));
  return kept.length > 0 ? kept : refuseDates("perigee", times);
}

export function refuseDates(what: string, times: readonly number[]): never {
  const span = `${formatUtc(smallest(times), 0)} to ${formatUtc(largest(times), 0)}`;
  throw new InputError(`no ${what} lies between --from and --to. Those in the files run from ${span}.`);
}

export function readFiles(sources: readonly Source[], options: ContentOptions): FileContents[] {
  if (sources.length === 0) throw new InputError("no file of observations was given.");
  if (!Array.isArray(sources) || sources.some((source) => source?.content === undefined))
    throw new InputError("the sources must be a list of openFile(path) or { name, content }.");
  const files = sources.flatMap((source) => readSource(source, options));
  requireOneCatalogueNumber(files);
  return files;
}

export function perigeesIn(files: readonly FileContents[], options: ReadOptions = {}): ObservedPerigees {
  const all = files.flatMap(({ observed }) =>
    estimatedTimes(observed).map((ttS, i) => ({ dated: observed[i], ttS })),
  );
  const allDated = all.every(({ ttS }) => ttS !== null);
  const rank = ({ dated, ttS }: (typeof all)[number]): number =>
    (allDated ? ttS : dated.observation.orbit) ?? 0;
  const observed = withinDates(all, options)
    .sort((a, b) => rank(a) - rank(b))
    .map(({ dated }) => dated);

  const unnumbered = observed.filter(
    (dated): dated is DatedObservation & { ttS: number } => dated.observation.orbit == null,
  );
  unnumbered.sort((a, b) => a.ttS - b.ttS);
  const counts = new Map<DatedObservation, number>(
    countOrbits(unnumbered).map((orbit, i) => [unnumbered[i], orbit]),
  );
  const list = observed.map((dated): ObservedPerigee => {
    const {
      orbit,
      time = null,
      radiusKm = null,
      heightKm = null,
      latitudeDeg = null,
      longitudeDeg = null,
      ...rest
    } = dated.observation;
    const counted = counts.get(dated);
    const values = { time, radiusKm, heightKm, latitudeDeg, longitudeDeg, ...rest };
    return counted === undefined
      ? { orbit: Number(orbit), ...values }
      : { orbit: counted, ...values, orbitIsCounted: true };
  });
  // The two observations of one perigee are listed in the order of their books, whichever is a moment earlier.
  if (counts.size === list.length)
    list.sort((a, b) => a.orbit - b.orbit || (a.file === b.file ? a.line - b.line : 0));
  return { perigees: withoutLines(list, options.skipLines), ...identityIn(files) };
}

/**
 * Reads the perigee passages in files of any supported format.
 * @throws InputError naming the file, the line and the cause.
 */
export function perigees(sources: readonly Source[], options: ReadOptions = {}): ObservedPerigees {
  return perigeesIn(readFiles(sources, options), options);
}
