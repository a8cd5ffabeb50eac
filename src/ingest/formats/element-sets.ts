// One object's element sets, out of however many a file holds. Each gives the perigee nearest its epoch.
import { InputError } from "../../astro/errors.js";
import { formatUtc } from "../../astro/time.js";
import type { FileContents } from "../file-contents.js";
import { ObjectChooser, type ObjectIdentity } from "../objects.js";
import type { Lines } from "../text/lines.js";
import { isElementSet, type BadRecord, type ElementRecord } from "./element-record.js";
import { addPerigee } from "./sgp4-perigee.js";
import type { ElementSet } from "./sgp4.js";

export const decayInWords = (date: string): string =>
  `The catalogue lists the object as having come down on ${date}.`;

const ELEMENT_KEYS = ["revolutionsPerDay", "meanAnomalyDeg", "e"] as const;

const isIdentified = (record: ElementRecord): record is ElementRecord & ObjectIdentity =>
  record.id !== undefined;

/** The records that may be of the wanted object. The rest are only counted, so a catalogue takes little memory. */
function gather(
  records: Iterable<ElementRecord>,
  chooser: ObjectChooser,
  wanted: string | undefined,
): { kept: ElementRecord[]; otherFaults: number[] } {
  // A name may appear on only some of an object's sets, so none can be ruled out until all are seen.
  const isByName = wanted !== undefined && !/^[A-Z]?\d+$/i.test(wanted);
  const kept: ElementRecord[] = [];
  const otherFaults: number[] = [];
  for (const record of records) {
    // A damaged catalogue number must not make two objects of one.
    const isNoted = isIdentified(record) && (isElementSet(record) || wanted !== undefined);
    if (!isNoted || (chooser.wants(record) && chooser.count === 1) || isByName) kept.push(record);
    else if (!isElementSet(record)) otherFaults.push(record.line);
  }
  return { kept, otherFaults };
}

export function addElementSets(records: Iterable<ElementRecord>, lines: Lines, contents: FileContents): void {
  const wanted = contents.options.object;
  const chooser = new ObjectChooser(wanted);
  const { kept, otherFaults } = gather(records, chooser, wanted);
  lines.number = 0;
  chooser.confirm();
  const isOurs = ({ id }: ElementRecord): boolean =>
    id === undefined || wanted === undefined || chooser.has(id);
  const ours = kept.filter(isOurs);
  const faults = ours.filter((record): record is BadRecord => !isElementSet(record));
  if (faults.length > 0 && faults.length === ours.length) {
    const { line, reason } = faults.find(isIdentified) ?? faults[0];
    lines.number = line;
    throw new InputError(reason);
  }
  for (const { epochTtS = null, line, reason } of faults)
    contents.omissions.push({ ttS: epochTtS, line, reason: `skipped a record: ${reason}` });
  for (const record of kept) if (!isOurs(record) && !isElementSet(record)) otherFaults.push(record.line);
  if (otherFaults.length > 0) {
    const more = otherFaults.length > 1 ? `, and ${otherFaults.length - 1} more` : "";
    contents.warn(otherFaults[0], `skipped another object's record that cannot be read${more}.`);
  }

  const { latestEpochTtS = Infinity } = contents.options;
  const sets = ours.filter(isElementSet).filter(({ epochTtS }) => epochTtS <= latestEpochTtS);
  if (sets.length === 0 && latestEpochTtS < Infinity)
    throw new InputError(`it has no element set as early as ${formatUtc(latestEpochTtS, 0)}.`);
  // A later record of the same epoch is a reissue, and takes the earlier one's place.
  const issued = new Map<string, ElementSet>();
  for (const set of sets) {
    const key = set.epochTtS.toFixed(2);
    const old = issued.get(key);
    if (old && ELEMENT_KEYS.every((name) => old[name] === set[name])) continue;
    if (old)
      contents.omissions.push({
        ttS: old.epochTtS,
        line: old.line,
        reason: `this element set is replaced by the one of the same epoch on line ${set.line}.`,
      });
    issued.set(key, set);
  }
  for (const set of issued.values()) {
    lines.number = set.line;
    const count = contents.observed.length;
    addPerigee(set, contents);
    if (contents.observed.length > count) contents.elementSets.set(contents.observed[count], set);
    if (set.epochTtS >= (contents.lastSet?.epochTtS ?? -Infinity)) contents.lastSet = set;
    contents.objectName = set.name ?? contents.objectName ?? set.id;
    contents.catalogueNumber = set.id;
    contents.designator = set.designator ?? contents.designator;
  }
  // A forecast as of an earlier date must not know of it.
  const decayDate = sets.findLast((set) => set.decayDate)?.decayDate;
  if (decayDate && latestEpochTtS === Infinity)
    contents.warn(0, `${decayInWords(decayDate)} Nothing that is predicted for a later time is real.`);
}
