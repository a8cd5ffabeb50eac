// One pass over a catalogue's files, which sorts their element sets by object.
import { InputError } from "../../astro/errors.js";
import { formatUtc } from "../../astro/time.js";
import { elementSets, type CatalogueOptions } from "../../ingest/catalogue.js";
import type { BadRecord } from "../../ingest/formats/element-record.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import type { Source } from "../../ingest/source.js";
import { place } from "../../ingest/text/messages.js";
import { compareRows, packSet, tidied, type PackedSets } from "./packed-sets.js";

/** An object, with as much of its history as the survey will use. */
export interface CensusEntry {
  readonly id: string;
  readonly name: string | null;
  /** Whether any of its sets is eccentric enough. If none is, only the last is kept. */
  readonly isEccentric: boolean;
  readonly sets: PackedSets;
  /** Why its records were skipped, if none could be read. */
  readonly fault: string | null;
  /** The day on which the catalogue says that it came down, if that is not after --to. */
  readonly decayDate?: string;
}

export interface CensusOptions extends Pick<CatalogueOptions, "dateOrder" | "onWarning"> {
  readonly fromTtS: number;
  readonly toTtS: number;
  readonly minEccentricity: number;
}

const MOST_FAULTS_TOLD = 10;
/** Repeats are weeded out whenever the list has doubled, from this many numbers on. */
const FIRST_TIDY_LENGTH = 1000;

/** A piece of a line keeps alive the whole block of text that it was cut from, but a copy does not. */
const detached = (text: string): string => [...text].join("");

class Tally {
  fault: string | null = null;
  decayDate: string | undefined;
  private name: string | null = null;
  private nameTtS = -Infinity;
  private isEccentric = false;
  private last: PackedSets = [];
  private kept: number[] = [];
  private tidyLength = FIRST_TIDY_LENGTH;

  /** The latest name stands, as new objects are named late. */
  noteName(name: string | undefined, ttS: number): void {
    if (!name || ttS < this.nameTtS || (ttS === this.nameTtS && name < (this.name ?? ""))) return;
    if (name !== this.name) this.name = detached(name);
    this.nameTtS = ttS;
  }

  add(set: ElementSet, minEccentricity: number): void {
    const row = packSet(set);
    this.noteName(set.name, set.epochTtS);
    this.isEccentric ||= set.e >= minEccentricity;
    if (this.last.length === 0 || compareRows(row, this.last) > 0) this.last = row;
    // The margin keeps whole the history of an object that is near the limit, or sinks through it.
    if (set.e < minEccentricity / 2) return;
    if (this.kept.push(...row) < this.tidyLength) return;
    this.kept = tidied(this.kept);
    this.tidyLength = Math.max(FIRST_TIDY_LENGTH, 2 * this.kept.length);
  }

  entry(id: string): CensusEntry {
    const { name, isEccentric, last } = this;
    const sets = isEccentric ? tidied(this.kept.concat(last)) : last;
    this.kept = [];
    return {
      id,
      name,
      isEccentric,
      sets,
      fault: last.length > 0 ? null : this.fault,
      decayDate: this.decayDate,
    };
  }
}

/** Catalogue numbers rise; the order depends on no locale. */
const byId = (a: CensusEntry, b: CensusEntry): number => a.id.length - b.id.length || (a.id < b.id ? -1 : 1);

/** @throws InputError if a file is no catalogue, or if no element set is left. */
export function takeCensus(sources: readonly Source[], options: CensusOptions): CensusEntry[] {
  const { fromTtS, toTtS, minEccentricity, dateOrder, onWarning } = options;
  const tallies = new Map<string, Tally>();
  const tallyOf = (id: string): Tally => {
    const tally = tallies.get(id) ?? new Tally();
    if (!tallies.has(id)) tallies.set(detached(id), tally);
    return tally;
  };
  const isWanted = (ttS: number): boolean => ttS >= fromTtS && ttS <= toTtS;
  const lastDay = toTtS < Infinity ? formatUtc(toTtS) : "9999";
  const faults = { count: 0, first: "" };
  const onBadRecord = ({ id, name, epochTtS, line, reason }: BadRecord, file: string): void => {
    if (epochTtS !== undefined && !isWanted(epochTtS)) return;
    const fault = `${place(file, line)}: ${reason}`;
    faults.first ||= fault;
    if (++faults.count <= MOST_FAULTS_TOLD) onWarning?.(`${place(file, line)}: skipped a record: ${reason}`);
    if (!id) return;
    tallyOf(id).fault ??= detached(fault);
    tallyOf(id).noteName(name, -Infinity);
  };

  const read = { firstTtS: Infinity, lastTtS: -Infinity, wanted: 0 };
  for (const source of sources) {
    for (const set of elementSets(source, { dateOrder, onWarning, onBadRecord })) {
      read.firstTtS = Math.min(read.firstTtS, set.epochTtS);
      read.lastTtS = Math.max(read.lastTtS, set.epochTtS);
      if (!isWanted(set.epochTtS)) continue;
      read.wanted++;
      tallyOf(set.id).add(set, minEccentricity);
      if (set.decayDate && set.decayDate <= lastDay) tallyOf(set.id).decayDate = detached(set.decayDate);
    }
  }
  if (faults.count > MOST_FAULTS_TOLD)
    onWarning?.(`skipped ${faults.count - MOST_FAULTS_TOLD} more records.`);
  if (read.wanted > 0) return Array.from(tallies, ([id, tally]) => tally.entry(id)).sort(byId);
  if (read.firstTtS === Infinity) throw new InputError(`no element set can be read. ${faults.first}`.trim());
  const span = `${formatUtc(read.firstTtS, 0)} to ${formatUtc(read.lastTtS, 0)}`;
  throw new InputError(`no element set lies between --from and --to. Those in the files run from ${span}.`);
}
