// A file of CCSDS messages, of one type or of several.
import { InputError } from "../../astro/errors.js";
import type { FileContents } from "../file-contents.js";
import { areOtherLaunches, ObjectChooser } from "../objects.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { TdmReader } from "../tracking/tdm.js";
import type { Message } from "./ccsds-entries.js";
import type { ElementRecord } from "./element-record.js";
import { addElementSets } from "./element-sets.js";
import { Keywords } from "./keywords.js";
import { OemReader } from "./oem.js";
import { ommMessageRecord } from "./omm.js";
import { readOpm } from "./opm.js";
import { UnreadParts } from "./unread-parts.js";

function requireOneObject(ephemerisId: string | undefined, records: readonly ElementRecord[]): void {
  const other = records.find(({ designator }) => areOtherLaunches(ephemerisId, designator));
  if (!other) return;
  throw new InputError(
    `this file holds 2 objects (${ephemerisId}, ${other.designator}). Choose one with --object.`,
  );
}

/** Sends each message of a file to its reader. */
export function readCcsds(messages: Iterable<Message>, lines: Lines, contents: FileContents): void {
  const ephemerides = new OemReader(lines, contents);
  const tracking = new TdmReader(lines, contents);
  const records: ElementRecord[] = [];
  const unsupported = new UnreadParts(lines, contents);
  for (const message of messages) {
    const { type } = message;
    if (type === "OMM") records.push(ommMessageRecord(message, lines, contents.options.dateOrder));
    else if (type === "OEM") ephemerides.read(message.entries());
    else if (type === "TDM") tracking.read(message.entries());
    else if (type === "OPM") readOpm(new Keywords(lines).fill(message.entries()), contents);
    else
      unsupported.note(
        new InputError(
          `a message of type ${quote(type)} is not supported. longarc reads CCSDS OEM, OMM, OPM and TDM.`,
        ),
      );
  }
  tracking.finish();
  unsupported.report(
    tracking.hasMessages || ephemerides.hasMessages || records.length > 0 || contents.orbit !== null,
  );
  if (!ephemerides.hasMessages || records.length === 0) {
    ephemerides.finish();
    return addElementSets(records, lines, contents);
  }

  const wanted = contents.options.object;
  const chooser = new ObjectChooser(wanted);
  const anySetIsWanted = records.some(
    ({ id, name, designator }) => id !== undefined && chooser.wants({ id, name, designator }),
  );
  lines.number = 0;
  if (wanted === undefined) requireOneObject(ephemerides.objectId, records);
  if (ephemerides.objectId !== undefined || !anySetIsWanted) ephemerides.finish();
  else contents.warn(0, `the file's OEM is not read, since it does not name ${quote(wanted ?? "")}.`);
  if (anySetIsWanted || wanted === undefined) addElementSets(records, lines, contents);
  else contents.warn(0, `the file's OMM is not read, since it does not name ${quote(wanted)}.`);
}
