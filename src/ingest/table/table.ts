import { InputError } from "../../astro/errors.js";
import type { Findings } from "../findings.js";
import { dateOrderOf } from "../text/dates.js";
import { quote, type Lines } from "../text/lines.js";
import { decimalMarkOf, type DecimalMark } from "../text/numbers.js";
import { checkColumns } from "./columns.js";
import {
  bookLabel,
  findHeader,
  isFiller,
  layoutFromHeader,
  layoutFromNames,
  looksLikeData,
  type Layout,
} from "./layout.js";
import { RowReader } from "./row-reader.js";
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
  readonly line: number;
  readonly book: string | undefined;
}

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

  constructor(
    private readonly lines: Lines,
    private readonly findings: Findings,
  ) {
    this.sorter = new RowSorter(findings, lines);
  }

  read(): void {
    const { lines } = this;
    this.readOpening();
    for (let line = lines.next(); line !== null; line = lines.next()) {
      if (STARTS_AS_DATA.test(line) || this.opensQuote(line) || !this.readAsText(line)) this.readRow(line);
    }
    this.release();
    this.sorter.finish();
  }

  private readOpening(): void {
    const { lines } = this;
    const opening = lines.peek(OPENING_LINES);
    const names = this.findings.options.columns;
    const found = findHeader(opening);
    const firstData = opening.findIndex((line) => !isFiller(line) && looksLikeData(line));
    if (!found && !names) {
      if (opening.some((line) => /^\s*"\w+"\s*:/.test(line)))
        throw new InputError(
          "this looks like JSON, but has other text before its opening bracket. Remove that.",
        );
      if (firstData < 0)
        throw new InputError("no table, listing, TLE or ephemeris was recognised in this file.");
      lines.number = firstData + 1;
      throw new InputError(
        "no header above this row names a time, or an orbit number and a distance. " +
          "Add one, or name the columns with --columns, as in --columns orbit,time,height.",
      );
    }
    // --columns is for the files that need it: another file in the same run may have a sound header.
    const useNames = names && (!found || !isSound(found.layout));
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
    }
    if (useNames) this.adopt(layoutFromNames(names, opening.slice(start)), "");
    else if (found) this.adopt(found.layout, lines.next() ?? "");
  }

  private adopt(layout: Layout, header: string): void {
    const { lines, findings } = this;
    checkColumns(layout.columns);
    const fields = new Set(layout.columns.map(({ field }) => field));
    if (fields.has("radius") || fields.has("height")) fields.add("radius").add("height");
    for (const { heading, resembles } of layout.columns) {
      if (!resembles || fields.has(resembles)) continue;
      findings.warn(
        lines.number,
        `the column ${quote(heading)} is not read. If it is the ${resembles}, rename it.`,
      );
    }
    this.release();
    if (layout.headerLines === 2) this.titles.add(shapeOf(lines.next() ?? ""));
    const order = this.reader?.times.order ?? findings.options.dateOrder ?? null;
    this.layout = layout;
    this.header = header;
    this.reader = new RowReader(layout.columns, this.decimalMark(), findings.options.ellipsoid.earthRadiusKm);
    this.reader.times.order = order;
  }

  private decimalMark(): DecimalMark {
    const { delimiter, columns, split } = this.layout;
    const rows = this.lines
      .peek(200)
      .filter((line) => STARTS_AS_DATA.test(line) || (!isFiller(line) && looksLikeData(line)));
    if (!rows.some((line) => (delimiter === "," ? /"[^"]*\d,\d/ : /\d,\d/).test(line))) return ".";
    const cells = rows.flatMap((line) => {
      try {
        return split(line).filter((_, i) => columns[i]?.field);
      } catch {
        // The row is refused, with its line number, when its turn comes.
        return [];
      }
    });
    return decimalMarkOf(cells, delimiter === ";" ? "," : null);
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
    if (isTitle || isFiller(line) || label || /^\W*(page|end)\b/i.test(line)) return true;
    const [below = ""] = this.lines.peek(1);
    const layout = layoutFromHeader(line, below);
    if (layout && layout.columns.filter(({ field }) => field).length > 1) {
      this.adopt(layout, line);
    } else if (
      !/^\W*(total|sum|mean|average)\b/i.test(line) &&
      this.layout.delimiter &&
      line.split(this.layout.delimiter).filter((cell) => /\w/.test(cell)).length >= this.layout.columns.length
    ) {
      return false;
    } else {
      this.findings.warn(this.lines.number, `skipped the text ${quote(line.trim())}.`);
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
    if (this.orderIsNeeded && !reader.times.order) {
      const date = reader.dateText(cells);
      const order = dateOrderOf(date);
      if (order === "dmy" || order === "mdy") reader.times.order = order;
      if (order === null && date !== "" && this.waiting.length === 0) this.orderIsNeeded = false;
      this.waiting.push({ cells, line, book: this.book });
      if (reader.times.order || !this.orderIsNeeded || this.waiting.length > 1e5) this.release();
    } else {
      this.sorter.add(reader.read(cells, line, this.book));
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

  private release(): void {
    const resume = this.lines.number;
    for (const { cells, line, book } of this.waiting) {
      this.lines.number = line;
      this.sorter.add(this.reader.read(cells, line, book));
    }
    this.waiting = [];
    this.lines.number = resume;
  }
}

function isSound({ columns }: Layout): boolean {
  const fields = columns.flatMap(({ field }) => field ?? []);
  return fields.length > 1 && new Set(fields).size === fields.length && !columns.some(({ fault }) => fault);
}
