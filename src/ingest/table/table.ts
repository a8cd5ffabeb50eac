import { InputError } from "../../astro/errors.js";
import type { FileContents } from "../file-contents.js";
import { NothingToReadError } from "../nothing-to-read.js";
import { isSameClock, UTC_CLOCK, type Clock } from "../text/clocks.js";
import { dateOrderOf } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { decimalMarkOf, type DecimalMark } from "../text/numbers.js";
import { TrackingRecords } from "../tracking/records.js";
import { TrackingTable } from "../tracking/table.js";
import { chooseColumns } from "./column-choice.js";
import { parseHeading, type Column } from "./columns.js";
import {
  bookLabel,
  fieldCount,
  findHeader,
  isFiller,
  layoutFromHeader,
  layoutFromNames,
  looksLikeData,
  type Layout,
} from "./layout.js";
import { Remarks } from "./remarks.js";
import { RowReader, type RowContext } from "./row-reader.js";
import { RowSorter } from "./row-sorter.js";

const OPENING_LINES = 500;
const STARTS_AS_DATA = /^[ \t"]*\d+[-/.:,; \t"]+[\d,;]/;
/** So that "PAGE 1" and "PAGE 2" are the same title. */
const shapeOf = (line: string): string =>
  line
    .replace(/\d+/g, "0")
    .replace(/[\s,;"]+/g, " ")
    .trim();

interface WaitingRow {
  readonly cells: string[];
  readonly context: RowContext;
}

const isRow = (line: string): boolean =>
  STARTS_AS_DATA.test(line) || (!isFiller(line) && looksLikeData(line));

/** Reads a perigee table or a World Map listing: anything with columns. */
export class TableReader {
  private layout!: Layout;
  private reader!: RowReader;
  private header = "";
  private book: string | undefined;
  private readonly titles = new Set<string>();
  private readonly sorter: RowSorter;
  /** Rows held back until one shows whether the day or the month comes first. */
  private waiting: WaitingRow[] = [];
  private orderIsNeeded = true;
  private readonly remarks = new Remarks();
  /** Set if the columns are what stations measured. */
  private tracking: { table: TrackingTable; mark: DecimalMark } | null = null;
  private records: TrackingRecords | undefined;
  /** The clock that the remarks gave the last row. */
  private lastClock: Clock | undefined;

  constructor(
    private readonly lines: Lines,
    private readonly contents: FileContents,
  ) {
    this.sorter = new RowSorter(contents, lines);
  }

  read(): void {
    const { lines } = this;
    this.readOpening();
    for (let line = lines.next(); line !== null; line = lines.next()) {
      if (STARTS_AS_DATA.test(line) || this.opensQuote(line) || !this.readAsText(line)) this.readRow(line);
    }
    this.release();
    this.checkRemarks();
    this.sorter.finish();
    this.records?.finish();
  }

  /** What a title or a footnote says of the times is either followed, or told to be not. */
  private checkRemarks(): void {
    const { clock, statedLine, named } = this.remarks;
    const { headed, hasClockColumn } = this.reader.time;
    const settled = headed?.doubt === undefined ? headed : undefined;
    if (settled && clock && !isSameClock(clock, settled))
      this.contents.warn(
        statedLine,
        "the time zone or scale named here is not used: that of the heading is.",
      );
    if (settled && hasClockColumn)
      this.contents.warn(
        0,
        "the column of time zones or scales is not used: the heading of the times names their own.",
      );
    if (settled || hasClockColumn) return;
    if (clock && !isSameClock(clock, this.lastClock ?? UTC_CLOCK)) {
      this.lines.number = statedLine;
      throw new InputError(
        "this line names the times' zone or scale, but comes after them. Move it above the rows.",
      );
    }
    if (named && !clock) {
      this.contents.warn(
        named.line,
        `${quote(named.name)} is not taken to be about the times. If it is, put it in their heading, as in "time (${named.name})".`,
      );
    }
  }

  private readOpening(): void {
    const { lines } = this;
    const opening = lines.peek(OPENING_LINES);
    const names = this.contents.options.columns;
    const found = findHeader(opening);
    const firstData = opening.findIndex((line) => !isFiller(line) && looksLikeData(line));
    if (!found && !names) {
      if (opening.some((line) => /^\s*"\w+"\s*:/.test(line)))
        throw new InputError(
          "this looks like JSON, but has other text before its opening bracket. Remove that.",
        );
      if (firstData < 0)
        throw new NothingToReadError("no table, listing, TLE or ephemeris was recognised in this file.");
      lines.number = firstData + 1;
      throw new NothingToReadError(
        "no header above this row names a time, or an orbit number and a distance. " +
          "Add one, or name the columns with --columns, as in --columns orbit,time,height.",
      );
    }
    // --columns is for the files that need it: another file in the same run may have a sound header.
    const useNames =
      names &&
      (!found || !isSound(found.layout) || settlesTimes(names, found.layout, opening.slice(found.index)));
    if (
      names &&
      found &&
      !useNames &&
      names.some((name, i) => parseHeading(name).field !== found.layout.columns[i]?.field)
    )
      this.contents.warn(
        found.index + 1,
        "--columns is not used for this file, which has this header of its own.",
      );
    const start =
      useNames || !found
        ? found
          ? found.index + found.layout.headerLines
          : Math.max(0, firstData)
        : found.index;
    for (let i = 0; i < start; i++) {
      const title = lines.next() ?? "";
      this.book = bookLabel(title) ?? this.book;
      this.titles.add(shapeOf(title));
      // Under --columns, a header that was understood speaks through its columns.
      if (!found || i < found.index || fieldCount(found.layout.columns) < 2)
        this.remarks.hear(title, lines.number);
    }
    // A short table's footnotes are in sight from the start.
    const footnotes =
      opening.length < OPENING_LINES && !this.remarks.clock ? opening.findLastIndex(isRow) + 1 : 0;
    for (let i = footnotes; footnotes > 0 && i < opening.length; i++) this.remarks.hear(opening[i], i + 1);
    if (useNames) this.adopt(layoutFromNames(names, opening.slice(start), found?.layout), "");
    else if (found) this.adopt(found.layout, lines.next() ?? "");
  }

  private adopt(layout: Layout, header: string): void {
    const { lines, contents } = this;
    this.release();
    const headerLine = lines.number;
    for (let count = 1; count < layout.headerLines; count++) {
      const units = lines.next() ?? "";
      this.titles.add(shapeOf(units));
      if (!layout.columns.some(({ clock }) => clock)) this.remarks.hear(units, lines.number);
    }
    const resume = lines.number;
    const ahead = lines.peek(200);
    for (const [i, line] of ahead.slice(0, Math.max(0, ahead.findIndex(isRow))).entries())
      this.remarks.hear(line, resume + i + 1);
    const sample = ahead.filter(isRow);
    const rows = sample.flatMap((line) => {
      try {
        return [layout.split(line)];
      } catch {
        // The row is refused, with its line number, when its turn comes.
        return [];
      }
    });
    const { earthRadiusKm } = contents.options.ellipsoid;
    const warn = (message: string): void => contents.warn(headerLine, message);
    lines.number = headerLine;
    const table = TrackingTable.of(layout.columns);
    const doubt = table?.doubtIn(rows);
    if (doubt) warn(doubt);
    const columns = chooseColumns(table?.others ?? layout.columns, {
      rows,
      remarks: this.remarks,
      earthRadiusKm,
      warn,
    });
    lines.number = resume;
    const mark = decimalMarkIn(sample, rows, columns, layout.delimiter);
    this.tracking = table && {
      table,
      mark: decimalMarkOf(rows.flat(), layout.delimiter === ";" ? "," : "."),
    };
    const order = this.reader?.time.times.order ?? contents.options.dateOrder ?? null;
    this.layout = layout;
    this.header = header;
    this.reader = new RowReader(columns, mark, earthRadiusKm);
    this.reader.time.times.order = order;
  }

  /** Deals with a line that is not a row, and says whether it was one such. */
  private readAsText(line: string): boolean {
    if (line === this.header || (this.header !== "" && shapeOf(line) === shapeOf(this.header))) return true;
    const isTitle = this.titles.has(shapeOf(line));
    if (
      !isTitle &&
      !isFiller(line) &&
      looksLikeData(line) &&
      !/^\W*(book|page|total|sum|mean|average)\b/i.test(line)
    )
      return false;
    const label = bookLabel(line);
    this.book = label ?? this.book;
    // Of joined files, the second may have its header in a comment too.
    const isPlainText = isFiller(line)
      ? !this.header || !isFiller(this.header)
      : isTitle || label || /^\W*(page|end)\b/i.test(line);
    const layout = isPlainText ? null : layoutFromHeader(line, this.lines.peek(2));
    if (
      layout &&
      fieldCount(layout.columns) > 1 &&
      (!isFiller(line) || layout.columns.every(({ field }) => field))
    ) {
      this.adopt(layout, line);
    } else if (isPlainText || isFiller(line)) {
      this.remarks.hear(line, this.lines.number);
    } else if (
      !/^\W*(total|sum|mean|average)\b/i.test(line) &&
      this.layout.delimiter &&
      line.split(this.layout.delimiter).filter((cell) => /\w/.test(cell)).length >= this.layout.columns.length
    ) {
      return false;
    } else {
      this.remarks.hear(line, this.lines.number);
      if (this.remarks.statedLine !== this.lines.number)
        this.contents.warn(this.lines.number, `skipped the text ${quote(line.trim())}.`);
      this.titles.add(shapeOf(line));
    }
    return true;
  }

  private opensQuote(line: string): boolean {
    return (
      this.layout.delimiter !== null &&
      line.includes('"') &&
      !isFiller(line) &&
      line.split('"').length % 2 === 0
    );
  }

  private readRow(firstLine: string): void {
    const { lines, layout, reader } = this;
    const line = lines.number;
    let text = firstLine;
    // A quoted cell may run over several lines.
    for (let extra = 0; this.opensQuote(text) && extra < 20; extra++) {
      text += ` ${lines.next() ?? ""}`;
    }
    const resume = lines.number;
    lines.number = line;
    const cells = layout.split(text);
    if (layout.delimiter && layout.headerLines > 0 && cells.length > layout.columns.length)
      this.checkSurplus(cells);
    const { times } = reader.time;
    const context = { line, book: this.book, clock: (this.lastClock = this.remarks.clock) };
    this.remarks.noteRow();
    if (this.orderIsNeeded && !times.order) {
      const date = reader.time.dateText(cells);
      const order = dateOrderOf(date);
      if (order === "dmy" || order === "mdy") times.order = order;
      if (order === null && date !== "" && this.waiting.length === 0) this.orderIsNeeded = false;
      this.waiting.push({ cells, context });
      if (times.order || !this.orderIsNeeded || this.waiting.length > 1e5) this.release();
    } else {
      this.pass(cells, context);
    }
    lines.number = resume;
  }

  private checkSurplus(cells: string[]): void {
    const { columns } = this.layout;
    if (!cells.slice(columns.length).some((cell) => /^[+-]?\.?\d/.test(cell))) return;
    throw new InputError(
      `this row has ${cells.length} cells, but the header has ${columns.length}. ` +
        "If its numbers hold commas, part the cells with semicolons.",
    );
  }

  private pass(cells: readonly string[], context: RowContext): void {
    const { tracking, reader, contents } = this;
    if (tracking) {
      const names = contents.options.stationList?.names;
      const ttS = reader.time.read(cells, context.clock);
      this.records ??= new TrackingRecords(this.lines, contents);
      this.records.add(() =>
        tracking.table.read(cells, ttS, tracking.mark, names?.length === 1 ? names[0] : undefined),
      );
    } else if (!reader.isOtherEvent(cells)) this.sorter.add(reader.read(cells, context));
  }

  private release(): void {
    const resume = this.lines.number;
    for (const { cells, context } of this.waiting) {
      this.lines.number = context.line;
      this.pass(cells, context);
    }
    this.waiting = [];
    this.lines.number = resume;
  }
}

function decimalMarkIn(
  sample: readonly string[],
  rows: readonly string[][],
  columns: readonly Column[],
  delimiter: string | null,
): DecimalMark {
  const hasCommas = sample.some((line) => (delimiter === "," ? /"[^"]*\d,\d/ : /\d,\d/).test(line));
  // A distance of "1.264" km, between semicolons or among whole numbers, has its thousands marked.
  const mayMarkThousands = columns.some(({ field, factor }, i) => {
    const cells = rows.flatMap((row) => row[i] || []);
    const isMixed = delimiter === ";" || (delimiter === "\t" && cells.some((cell) => !cell.includes(".")));
    const isInKm = (field === "height" || field === "radius") && factor === 1;
    return (
      isMixed &&
      isInKm &&
      cells.some((cell) => cell.includes(".")) &&
      cells.every((cell) => /^(\d{1,3}|[1-4]?\d\.\d{3})$/.test(cell))
    );
  });
  if (!hasCommas && !mayMarkThousands) return ".";
  const cells = rows.flatMap((row) => row.filter((_, i) => columns[i]?.field));
  return decimalMarkOf(cells, delimiter === ";" || (mayMarkThousands && !hasCommas) ? "," : null);
}

function isSound({ columns }: Layout): boolean {
  const fields = columns.flatMap(({ field }) => field ?? []);
  return (
    fieldCount(columns) > 1 && new Set(fields).size === fields.length && !columns.some(({ fault }) => fault)
  );
}

/** Whether --columns says what a header's times leave open: their zone, or the kind of a bare number. */
function settlesTimes(
  names: readonly string[],
  { columns, split }: Layout,
  lines: readonly string[],
): boolean {
  return names.map(parseHeading).some(({ field, clock }, i) => {
    const own = columns[i];
    if (names.length !== columns.length || (own.field !== "time" && own.field !== "date")) return false;
    if (field === own.field) return clock !== undefined && (!own.clock || own.clock.doubt !== undefined);
    return /^(m?jd|dayCount)$/.test(field ?? "") && /^[\d.,]+$/.test(split(lines.find(isRow) ?? "")[i] ?? "");
  });
}
