import type { FileContents } from "./file-contents.js";
import { isKvn, kvnMessages, xmlMessages } from "./formats/ccsds-entries.js";
import { readCcsds } from "./formats/ccsds.js";
import { addElementSets } from "./formats/element-sets.js";
import { isHorizons, readHorizons } from "./formats/horizons.js";
import { readJson } from "./formats/json.js";
import { isOmmCsv, ommCsvRecords } from "./formats/omm.js";
import { isSscweb, readSscweb } from "./formats/sscweb.js";
import { isStk, readStk } from "./formats/stk.js";
import { isTle, tleRecords } from "./formats/tle.js";
import { NothingToReadError } from "./nothing-to-read.js";
import { TableReader } from "./table/table.js";
import type { Lines } from "./text/lines.js";
import { isAdesPsv, readAdesPsv, readAdesXml } from "./tracking/ades.js";
import { isIod, readIod } from "./tracking/iod.js";
import { isMpc, readMpc } from "./tracking/mpc.js";

type Reader = (lines: Lines, contents: FileContents) => void;

const READERS = {
  JSON: readJson,
  XML: (lines, contents) => readCcsds(xmlMessages(lines), lines, contents),
  CCSDS: (lines, contents) => readCcsds(kvnMessages(lines), lines, contents),
  "ADES XML": readAdesXml,
  ADES: readAdesPsv,
  MPC: readMpc,
  IOD: readIod,
  Horizons: readHorizons,
  SSCWeb: readSscweb,
  STK: readStk,
  "OMM CSV": (lines, contents) =>
    addElementSets(ommCsvRecords(lines, contents.options.dateOrder), lines, contents),
  TLE: (lines, contents) => addElementSets(tleRecords(lines), lines, contents),
  table: (lines, contents) => new TableReader(lines, contents).read(),
} satisfies Record<string, Reader>;

type Format = keyof typeof READERS;

/** The formats read line by line, each with the test that knows it by its first lines. The rest are tables. */
const TESTS: readonly (readonly [Format, (opening: readonly string[]) => boolean])[] = [
  ["CCSDS", isKvn],
  ["Horizons", isHorizons],
  ["SSCWeb", isSscweb],
  ["STK", isStk],
  ["OMM CSV", isOmmCsv],
  ["ADES", isAdesPsv],
  ["IOD", isIod],
  ["MPC", isMpc],
  ["TLE", isTle],
];

/** A spacecraft's page in Horizons, or a banner, may run to thousands of lines. */
const OPENING_LINES = [300, 5000];

/** The formats that a file's first lines show. It is read as the first. */
export function formatsOf(lines: Lines): Format[] {
  const start = lines.opening();
  if (start === "") throw new NothingToReadError("the file is empty.");
  if (/^(\{|\[\s*[[{\]])/.test(start)) return ["JSON"];
  // A page that is saved from the web may have records between its tags.
  const isPage = /^<(!doctype html|html|pre)\b/i.test(start);
  if (start.startsWith("<") && !isPage)
    return [/<(\w+:)?ades\b/.test(lines.opening(2000)) ? "ADES XML" : "XML"];
  for (const count of OPENING_LINES) {
    const opening = lines.peek(count).map((line) => line.slice(0, 2000));
    const formats = TESTS.flatMap(([format, recognises]) => (recognises(opening) ? [format] : []));
    if (formats.length > 0) return formats;
    // Rows of a table or listing have begun.
    if (opening.slice(-200).every((line) => /^\W*\d|^\W*$/.test(line))) break;
  }
  if (isPage)
    throw new NothingToReadError(
      "this is a web page, and holds no observations. If it is a download, the server may have refused it.",
    );
  return ["table"];
}

/** Reads a file of any supported format, which it tells by the content. */
export function readAny(lines: Lines, contents: FileContents): void {
  const [format, other] = formatsOf(lines);
  // A catalogue's CSV may give each set both ways.
  if (other && format !== "OMM CSV")
    contents.warn(
      0,
      `this file is read as ${format}, and its ${other} lines are not. Give them in a file of their own.`,
    );
  READERS[format](lines, contents);
}
