// Every element set of a source, one at a time.
import { kvnMessages, xmlMessages, type Message } from "./formats/ccsds-entries.js";
import { isElementSet, type BadRecord, type ElementRecord } from "./formats/element-record.js";
import { jsonElementRecords } from "./formats/json.js";
import { ommCsvRecords, ommMessageRecord } from "./formats/omm.js";
import type { ElementSet } from "./formats/sgp4.js";
import { tleRecords } from "./formats/tle.js";
import { NothingToReadError } from "./nothing-to-read.js";
import { readEach } from "./packed/unpack.js";
import { formatsOf } from "./recognise.js";
import type { ReadOptions, Source } from "./source.js";
import type { DateOrder } from "./text/dates.js";
import type { Lines } from "./text/lines.js";
import { place, quote } from "./text/messages.js";

export interface CatalogueOptions extends Pick<ReadOptions, "dateOrder" | "onWarning"> {
  /** Hears of each record that is skipped. Without it, `onWarning` hears of the first few, and of their number. */
  readonly onBadRecord?: (record: BadRecord, file: string) => void;
}

const MOST_FAULTS_TOLD = 10;

function* ommRecords(messages: Iterable<Message>, lines: Lines, order?: DateOrder): Generator<ElementRecord> {
  for (const message of messages) {
    if (message.type === "OMM") yield ommMessageRecord(message, lines, order);
    else yield { line: lines.number, reason: `a message of type ${quote(message.type)} is no element set.` };
  }
}

function recordsIn(lines: Lines, order?: DateOrder): Iterable<ElementRecord> {
  const refuse = (): never => {
    throw new NothingToReadError("this file holds no TLE or OMM.");
  };
  const [format] = formatsOf(lines);
  if (format === "JSON") return jsonElementRecords(lines, order, refuse);
  if (format === "XML") return ommRecords(xmlMessages(lines), lines, order);
  if (format === "CCSDS") return ommRecords(kvnMessages(lines), lines, order);
  if (format === "OMM CSV") return ommCsvRecords(lines, order);
  return format === "TLE" ? tleRecords(lines) : refuse();
}

/**
 * Streams the element sets of a source in the order written: TLEs, or OMMs in any notation, packed or not.
 * Memory does not grow with their number. A record that cannot be read is reported and skipped.
 * @throws InputError naming the file, if it is of another kind or is damaged as a whole.
 */
export function* elementSets(source: Source, options: CatalogueOptions = {}): Generator<ElementSet> {
  let faults = 0;
  const warn = ({ line, reason }: BadRecord, file: string): void => {
    if (++faults <= MOST_FAULTS_TOLD)
      options.onWarning?.(`${place(file, line)}: skipped a record: ${reason}`);
  };
  const { onBadRecord = warn } = options;
  function* soundSets(lines: Lines): Generator<ElementSet> {
    for (const record of recordsIn(lines, options.dateOrder)) {
      if (isElementSet(record)) yield record;
      else onBadRecord(record, lines.name);
    }
  }
  yield* readEach(source, soundSets, options.onWarning);
  if (faults > MOST_FAULTS_TOLD)
    options.onWarning?.(`${source.name}: skipped ${faults - MOST_FAULTS_TOLD} more records.`);
}
