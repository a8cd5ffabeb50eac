// Two-line element sets among whatever surrounds them: names, banners, comments, or the other cells of a CSV.
import { InputError } from "../../astro/errors.js";
import { catalogueNumber } from "../objects.js";
import type { Lines } from "../text/lines.js";
import { badRecord, isNearEarthType, type BadRecord, type ElementRecord } from "./element-record.js";
import { checkElementSet } from "./sgp4.js";
import { parseFirstLine, parseSecondLine, type FirstLine } from "./tle-fields.js";

const FIRST_START = String.raw`1\s+[A-Z]?\d{1,5}(?:[UCS]\s|[A-Z]?\s[^,;|]*\d\.\d{8}[^,;|]*\d{5}[+-]\d)`;
const STARTS_FIRST = new RegExp(`^${FIRST_START}`);
const STARTS_SECOND = /^2\s+[A-Z]?\d{1,5}\s+(\d{1,3}\.\d{4}|[+-]\w{8}\s)/;
const HOLDS_FIRST = new RegExp(String.raw`(?:^|[,;|\t"']) *(?=1 )${FIRST_START}.*\d\.\d{8}`);
const NAME_HEADING = /^((object|sat(ellite)?)[ _]?)?name$|^(tle[ _]?)?(line)?[ _]?0$/i;
const IS_BANNER =
  /[=*~_-]{3}|:$|:\/\/|\d{4}-\d\d-\d\d|\b(elements?|[23]les?|tles?|catalog(ue)?|generated|updated|downloaded)\b|^.{50}/i;

const holdsTleLine = (line: string): boolean =>
  !/^\s*(#|COMMENT)/.test(line) && (STARTS_FIRST.test(line.trim()) || HOLDS_FIRST.test(line));

export const isTle = (opening: readonly string[]): boolean => opening.some(holdsTleLine);

/** A line of a TLE, or of other text, and where it is in the file. */
interface Piece {
  readonly text: string;
  readonly line: number;
}

const isTleLine = (text: string): boolean => STARTS_FIRST.test(text) || STARTS_SECOND.test(text);

/** Of a record's cells, its name and the lines of its TLE. */
function piecesOfCells(cells: readonly string[], name: string | undefined, line: number): Piece[] {
  const parts = cells
    .flatMap((cell) => cell.split(/[\r\n]+|\\n|(?<=^1 .{66}\d) +(?=2 )/))
    .map((part) => part.trim());
  const texts = parts.filter(isTleLine);
  // The column of line 2 may come first.
  if (texts.length === 2) texts.sort();
  return [...(name ? [`0 ${name.replace(/^0 /, "")}`] : []), ...texts].map((text) => ({ text, line }));
}

const cellsOf = (row: string): string[] =>
  (row.match(/(?:"[^"]*"?|[^,;|\t"])*(?:[,;|\t]|$)/g) ?? []).map((cell) =>
    cell.replace(/^[\s"']+|[\s"',;|]+$/g, ""),
  );

function* piecesOf(lines: Lines): Generator<Piece> {
  let nameColumn = -1;
  for (let raw = lines.next(); raw !== null; raw = lines.next()) {
    const line = lines.number;
    // A spreadsheet leaves quotes and empty cells round a line.
    const text = raw.length > 2000 ? raw.trim() : raw.replace(/^[\s"]+|[\s",;]+$/g, "");
    if (text === "" || text.startsWith("#")) continue;
    if (isTleLine(text) && !/[,;|"]|[\t ]2 +\w+ +\d+\.\d{4}/.test(text)) {
      yield { text, line };
    } else {
      // An odd quotation mark belongs to a cell that runs over lines, so the columns cannot be counted.
      const isWhole = raw.split('"').length % 2 === 1;
      const cells = isWhole ? cellsOf(raw) : raw.split(/[,;|\t"]/);
      const pieces = piecesOfCells(cells, undefined, line);
      const column = cells.length > 2 ? cells.findIndex((cell) => NAME_HEADING.test(cell)) : -1;
      if (pieces.length > 0)
        yield* STARTS_FIRST.test(pieces[0].text)
          ? piecesOfCells(cells, isWhole ? cells[nameColumn] : undefined, line)
          : pieces;
      else if (column >= 0) nameColumn = column;
      else if (isWhole && !(/line[ _]?1|tle/i.test(text) && /[,;|\t]/.test(text))) yield { text, line };
    }
    lines.number = line;
  }
}

function nameIn(text: string): string | undefined {
  const name = text.replace(/\s+/g, " ");
  return name.startsWith("0 ") ? name.slice(2) : IS_BANNER.test(name) ? undefined : name;
}

function recordOf(first: Piece, second: Piece | undefined, name: string | undefined): ElementRecord {
  let { line } = first;
  let known: Partial<FirstLine> = { id: catalogueNumber(/^1\s+([A-Z]?\d+)/.exec(first.text)?.[1] ?? "") };
  try {
    const start = (known = parseFirstLine(first.text));
    const { id, designator, epochTtS, bstar } = start;
    const isNearEarth = isNearEarthType(start.ephemerisType);
    if (!second) throw new InputError("this TLE has no line 2. Mend or remove the element set.");
    line = second.line;
    const elements = parseSecondLine(second.text, start);
    return checkElementSet({
      id,
      name,
      designator,
      line: first.line,
      epochTtS,
      bstar,
      isNearEarth,
      ...elements,
    });
  } catch (error) {
    return badRecord(error, {
      line,
      name,
      id: known.id,
      designator: known.designator,
      epochTtS: known.epochTtS,
    });
  }
}

function* recordsOf(pieces: Iterable<Piece>): Generator<ElementRecord> {
  let first: Piece | undefined;
  let above: Piece | undefined;
  const isNumbers = (piece: Piece): boolean => /\d\.\d{4}|\d:\d\d:\d\d.*\d[\s,;]+-?\d/.test(piece.text);
  const stray = (piece: Piece, reason: string, id?: string): BadRecord => ({ line: piece.line, reason, id });
  const name = (): string | undefined => above && nameIn(above.text);
  for (const piece of pieces) {
    const isSecond =
      STARTS_SECOND.test(piece.text) ||
      (first !== undefined && !STARTS_FIRST.test(piece.text) && isNumbers(piece));
    if (first) {
      yield recordOf(first, isSecond ? piece : undefined, name());
      first = above = undefined;
      if (isSecond) continue;
    }
    const isDamaged = above !== undefined && isNumbers(above);
    if (isSecond) {
      const id = catalogueNumber(piece.text.split(/\s+/)[1]);
      yield above && isDamaged
        ? stray(above, "this is not a whole line 1 of a TLE. Mend or remove the element set.", id)
        : stray(piece, "this TLE line 2 follows no line 1.", id);
      above = undefined;
      continue;
    }
    if (above && isDamaged) yield stray(above, NOT_A_TLE);
    if (STARTS_FIRST.test(piece.text)) [first, above] = [piece, isDamaged ? undefined : above];
    else above = piece;
  }
  if (first) yield recordOf(first, undefined, name());
  else if (above && isNumbers(above)) yield stray(above, NOT_A_TLE);
}

const NOT_A_TLE = "this line of numbers is no part of a TLE. Give other formats in files of their own.";

export const tleRecords = (lines: Lines): Generator<ElementRecord> => recordsOf(piecesOf(lines));

/** The element sets in a JSON record whose values include the lines of a TLE. */
export function tleRecordsIn(record: Record<string, unknown>, line: number): ElementRecord[] {
  const entries = Object.entries(record).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );
  const name = entries.find(([key]) => NAME_HEADING.test(key))?.[1];
  const cells = entries.map(([, text]) => text);
  return [...recordsOf(piecesOfCells(cells, name, line))];
}
