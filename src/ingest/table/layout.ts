import { InputError } from "../../astro/errors.js";
import { quote } from "../text/messages.js";
import { TrackingTable } from "../tracking/table.js";
import { spacedHeadings, spacedSplitter, splitByPosition, splitDelimited, type Span } from "./cells.js";
import { areUsable, isAboutTime, isSkipped, isUnit, parseHeading, type Column } from "./columns.js";

/** How a table's rows are laid out. */
export interface Layout {
  readonly columns: readonly Column[];
  /** Null for spaces. */
  readonly delimiter: string | null;
  /** How many lines the header takes: none, one, or more with a row of units. */
  readonly headerLines: number;
  readonly split: (line: string) => string[];
}

export const DELIMITERS = ["\t", ";", ",", "|"];
/** A spreadsheet's error, such as #N/A, is a cell and no comment. */
const COMMENT_MARK = /^\s*(?!#(?:N\/A|[A-Z/0]+[!?]))(#|%|!|\/\/)+/;

/** Blank lines, comments, rules and rows of empty cells. */
export const isFiller = (line: string): boolean => !/[A-Za-z\d]/.test(line) || COMMENT_MARK.test(line);

/** Whether a line has a clock reading, or is largely numbers. */
export function looksLikeData(line: string): boolean {
  const words = line.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter((word) => /^[+-]?\.?\d/.test(word)).length;
  return /\d:\d\d/.test(line)
    ? numbers >= words.length / 4
    : numbers > words.length / 2 ||
        /^\W*\d{5,}[.,]\d/.test(line) ||
        /^[\s,;|"]*[+-]?\d\S*\s*[\s,;|]\s*"?[+-]?\d/.test(line);
}

function tryDelimited(line: string, delimiter: string): string[] {
  try {
    return splitDelimited(line, delimiter);
  } catch {
    return [];
  }
}

/** How many things the columns give. A title such as "Time system: TAI" gives one. */
export const fieldCount = (columns: readonly Column[]): number =>
  new Set(columns.flatMap(({ field }) => (field && !isAboutTime(field) ? [field] : []))).size;

function delimitedLayout(columns: Column[], delimiter: string, headerLines: number): Layout {
  return { columns, delimiter, headerLines, split: (line) => splitDelimited(line, delimiter) };
}

function spacedLayout(columns: Column[], headings: Span[] | null, headerLines: number): Layout {
  return { columns, delimiter: null, headerLines, split: spacedSplitter(columns, headings) };
}

const WORD = /[\p{L}\d_]/u;
const FOREIGN_WORD = /(?![a-z])\p{L}/iu;

/**
 * Whether the cells under the headings that name a field are units, or layouts such as yyyy-mm-dd. A full row in
 * another script is taken for units too, so that what is not understood is refused and not passed over.
 */
function areUnitsOf(names: readonly string[], cells: readonly string[], isComment: boolean): boolean {
  const given = cells.filter((cell, i) => WORD.test(cell) && parseHeading(names[i] ?? "").field !== null);
  const mayBeUnit = (word: string): boolean =>
    isUnit(word) || (!isComment && cells.length === names.length && FOREIGN_WORD.test(word));
  const words = given.flatMap((cell) => (mayBeUnit(cell) ? [cell] : cell.split(/\s+/)));
  return words.some(mayBeUnit) && words.every((word) => mayBeUnit(word) || /^[ymdhs:/.-]+$/i.test(word));
}

/** The layout that a line gives if it is a header. The lines that follow it may hold units. */
export function layoutFromHeader(rawLine: string, following: readonly string[]): Layout | null {
  if (rawLine.length > 5000 || /\d:\d\d:\d/.test(rawLine)) return null;
  const unmarked = (text: string): string => text.replace(COMMENT_MARK, (mark) => " ".repeat(mark.length));
  const line = unmarked(rawLine);
  const unitsAt = following.findIndex((text) => WORD.test(text));
  const below = unitsAt < 0 || looksLikeData(following[unitsAt]) ? "" : unmarked(following[unitsAt]);
  const headed = (names: string[], units: string[]): [Column[], number] =>
    areUnitsOf(names, units, COMMENT_MARK.test(following[unitsAt] ?? ""))
      ? [
          names.map((name, i) => parseHeading(WORD.test(units[i] ?? "") ? `${name} (${units[i]})` : name)),
          unitsAt + 2,
        ]
      : [names.map(parseHeading), 1];

  const layouts = DELIMITERS.filter((delimiter) => line.includes(delimiter)).map((delimiter) => {
    const [columns, headerLines] = headed(tryDelimited(line, delimiter), tryDelimited(below, delimiter));
    return delimitedLayout(columns, delimiter, headerLines);
  });
  if (!layouts.some(({ columns }) => fieldCount(columns) > 0)) {
    const headings = spacedHeadings(line);
    const [columns, headerLines] = headed(
      headings.map(({ text }) => text),
      splitByPosition(below, headings),
    );
    layouts.push(spacedLayout(columns, headings, headerLines));
  }
  const best = layouts.reduce((a, b) => (fieldCount(b.columns) > fieldCount(a.columns) ? b : a));
  return areUsable(best.columns) ? best : null;
}

/** The header among a file's first lines: of those that data follows, the one that names most fields. */
export function findHeader(lines: readonly string[]): { index: number; layout: Layout } | null {
  let best: { index: number; layout: Layout } | null = null;
  let dataRun = 0;
  let hasRows = false;
  for (let index = 0; index < lines.length && dataRun < 3; index++) {
    const isData = !isFiller(lines[index]) && looksLikeData(lines[index]);
    dataRun = isData && best ? dataRun + 1 : 0;
    hasRows ||= dataRun > 0;
    const layout = isData ? null : layoutFromHeader(lines[index], lines.slice(index + 1, index + 3));
    if (!layout || (best && fieldCount(layout.columns) < fieldCount(best.layout.columns))) continue;
    // The first of several joined tables may be a single row long.
    const hasDistance = best?.layout.columns.some(
      ({ field }) => field === "height" || field === "radius" || field === "x",
    );
    if (best && hasRows && (hasDistance || fieldCount(layout.columns) === fieldCount(best.layout.columns)))
      break;
    const following = lines
      .slice(index + layout.headerLines)
      .find((line) => !isFiller(line) && !bookLabel(line));
    // A row whose quoted cell runs on to the next line may show no numbers on its first.
    if (following === undefined || looksLikeData(following) || following.split('"').length % 2 === 0)
      [best, hasRows] = [{ index, layout }, false];
  }
  return best;
}

/** The label in a line such as "BOOK 12". */
export function bookLabel(line: string): string | undefined {
  return /\bBOOK\s*(?:NO\.?|NUMBER|#|:)?\s*(\d[\w.-]*|[A-Z]\b|[IVX]+\b)/i.exec(line.slice(0, 200))?.[1];
}

/** A name from --columns, with the clock, unit or frame that the file's own heading gives and the name does not. */
function withStated(named: Column, own: Column | undefined): Column {
  if (!own || !named.field || own.fault) return named;
  if (own.field === "dayCount" && /^(time|mjd)$/.test(named.field))
    return { ...own, clock: named.clock ?? own.clock };
  const unit =
    own.field === named.field && own.hasUnit && !named.hasUnit ? { factor: own.factor, hasUnit: true } : {};
  return { ...named, ...unit, clock: named.clock ?? own.clock, frame: named.frame ?? own.frame };
}

/** The layout that --columns names, with the delimiter that the first data rows share. */
export function layoutFromNames(names: readonly string[], lines: readonly string[], header?: Layout): Layout {
  const headed = header?.columns.length === 1 || !header ? [] : header.columns;
  const columns = names.map((name, i) => withStated(parseHeading(name), headed[i]));
  const unknown = columns.find(({ field, heading }) => !field && heading !== "" && !isSkipped(heading));
  if (unknown && !TrackingTable.isNamed(unknown.heading)) {
    throw new InputError(
      `--columns has the unknown name ${quote(unknown.heading)}. ` +
        "Use orbit, time, date, jd, mjd, height, radius, lat, lon, x, y, z, vx, vy, vz or book, and _ to skip a column.",
    );
  }
  if (!areUsable(columns)) throw new InputError("--columns needs a time, or an orbit number and a distance.");
  const rows = lines.filter((line) => !isFiller(line) && looksLikeData(line)).slice(0, 20);
  const delimiter = DELIMITERS.find(
    (mark) =>
      rows.filter((row) => tryDelimited(row, mark).length >= Math.max(2, names.length)).length >
      rows.length / 2,
  );
  return delimiter ? delimitedLayout(columns, delimiter, 0) : spacedLayout(columns, null, 0);
}
