import { InputError } from "../../astro/errors.js";
import type { Findings } from "../findings.js";
import { quote, type Lines } from "../text/lines.js";
import type { Entry } from "./ccsds-entries.js";
import { addElementSets } from "./element-sets.js";
import { Keywords } from "./keywords.js";
import { readOem } from "./oem.js";
import { ommElementSet } from "./omm.js";
import { readOpm } from "./opm.js";
import type { ElementSet } from "./sgp4.js";

/** Sends each message of a file to its reader. */
export function readCcsds(entries: Generator<Entry>, lines: Lines, findings: Findings): void {
  const sets: ElementSet[] = [];
  let message: { type: string; keywords: Keywords } | null = null;
  const close = (): void => {
    const resume = lines.number;
    if (message?.type === "OMM") sets.push(ommElementSet(message.keywords, lines));
    if (message?.type === "OPM") readOpm(message.keywords, findings);
    lines.number = resume;
  };
  for (let next = entries.next(); !next.done; next = entries.next()) {
    const type = /^CCSDS_(.+)_VERS$/.exec(next.value.key)?.[1];
    if (type === undefined) {
      if (next.value.key === "")
        throw new InputError("a row of numbers does not belong in an OMM or an OPM.");
      message?.keywords.set(next.value);
      continue;
    }
    close();
    message = { type, keywords: new Keywords(lines) };
    if (type === "OEM") {
      readOem(entries, lines, findings);
    } else if (type !== "OMM" && type !== "OPM") {
      throw new InputError(
        `a message of type ${quote(type)} is not supported. longarc reads CCSDS OEM, OMM and OPM.`,
      );
    }
  }
  close();
  if (sets.length > 0) addElementSets(sets, lines, findings);
}
