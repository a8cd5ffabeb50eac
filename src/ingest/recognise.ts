import { InputError } from "../astro/errors.js";
import { parseOrbit } from "../orbit/orbit.js";
import type { Findings } from "./findings.js";
import { isKvn, kvnEntries, xmlEntries } from "./formats/ccsds-entries.js";
import { readCcsds } from "./formats/ccsds.js";
import { addElementSets } from "./formats/element-sets.js";
import { isHorizons, readHorizons } from "./formats/horizons.js";
import { isOmmCsv, isOmmJson, readOmmCsv, readOmmJson } from "./formats/omm.js";
import { isPerigeeJson, readPerigeeJson } from "./formats/perigee-json.js";
import { isSscweb, readSscweb } from "./formats/sscweb.js";
import { isStk, readStk } from "./formats/stk.js";
import { isTle, readTles } from "./formats/tle.js";
import { TableReader } from "./table/table.js";
import { parseJson } from "./text/json.js";
import type { Lines } from "./text/lines.js";

type Reader = (lines: Lines, findings: Findings) => void;

/** The formats read line by line, each with the test that knows it by its first lines. The rest are tables. */
const FORMATS: readonly (readonly [(opening: readonly string[]) => boolean, Reader])[] = [
  [isKvn, (lines, findings) => readCcsds(kvnEntries(lines), lines, findings)],
  [isHorizons, readHorizons],
  [isSscweb, readSscweb],
  [isStk, readStk],
  [isOmmCsv, (lines, findings) => addElementSets(readOmmCsv(lines), lines, findings)],
  [isTle, (lines, findings) => addElementSets(readTles(lines, findings), lines, findings)],
];

function readJson(lines: Lines, findings: Findings): void {
  const text = lines.document();
  const value = parseJson(text, lines);
  if (isOmmJson(value)) addElementSets(readOmmJson(value, text, lines), lines, findings);
  else if (isPerigeeJson(value)) readPerigeeJson(value, findings);
  else if (Array.isArray(value)) throw new InputError("this JSON list holds no OMM records.");
  else findings.orbit = parseOrbit(value);
}

/** Reads a file of any supported format, which it tells by the content. */
export function readAny(lines: Lines, findings: Findings): void {
  const start = lines.opening();
  if (start === "") throw new InputError("the file is empty.");
  if (/^(\{|\[\s*[[{\]])/.test(start)) return readJson(lines, findings);
  if (start.startsWith("<")) return readCcsds(xmlEntries(lines), lines, findings);
  const opening = lines.peek(300).map((line) => line.slice(0, 2000));
  const format = FORMATS.find(([recognises]) => recognises(opening));
  if (format) format[1](lines, findings);
  else new TableReader(lines, findings).read();
}
