// An xlsx workbook (ECMA-376), with each sheet as tab-separated text. A line's number is its row's.
import { dateFromMjd, formatDate } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { SERIAL_ZERO_MJD } from "../text/clocks.js";
import { Lines } from "../text/lines.js";
import { parseXmlElement, xmlFragments, type XmlElement } from "../text/xml.js";
import { damagedArchive } from "./inflate.js";
import type { ZipMember } from "./zip.js";

const MOST_ROWS = 1 << 20;
const MOST_COLUMNS = 1 << 14;
const DAY_MS = 1000 * DAY_S;

/** What a number format shows of a serial date. */
interface Shown {
  readonly date: boolean;
  readonly clock: boolean;
}

function shownBy(formatId: number, code: string | undefined): Shown {
  const within = (...ranges: number[][]): boolean =>
    ranges.some(([from, to]) => formatId >= from && formatId <= to);
  if (code === undefined)
    return {
      date: within([14, 17], [22, 22], [27, 31], [34, 36], [50, 58]),
      clock: within([18, 22], [32, 33], [45, 47]),
    };
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  return { date: /[dy]/i.test(letters), clock: /[hs]/i.test(letters) };
}

/** ECMA-376 22.9.2.19 writes a character that XML cannot hold as _xHHHH_. */
const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** A string's text, without the pronunciation that may follow it. */
const stringOf = ({ name, text, children }: XmlElement): string =>
  name === "t" ? unescaped(text) : name === "rPh" ? "" : children.map(stringOf).join("");

const columnOf = (reference: string): number =>
  [...reference.replace(/\d+$/, "")].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) -
  1;

export const isWorkbook = (members: readonly ZipMember[]): boolean =>
  members.some(({ path }) => path === "xl/workbook.xml");

export class Workbook {
  readonly sheets: { readonly name: string; readonly path: string }[];
  private readonly strings: string[];
  private readonly styles: Shown[];
  private readonly zeroMjd: number;

  constructor(private readonly members: readonly ZipMember[]) {
    const links = [...this.elements("xl/_rels/workbook.xml.rels", "Relationship")].map(({ attributes }) => ({
      id: attributes.Id,
      type: String(attributes.Type).split("/").at(-1),
      path: String(attributes.Target).replace(/^(\/?xl\/|\.?\/)?/, "xl/"),
    }));
    const pathOf = (type: string): string =>
      links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`;
    this.sheets = [...this.elements("xl/workbook.xml", "sheet")].flatMap(({ attributes }) => {
      const link = links.find(({ id, type }) => id === attributes.id && type === "worksheet");
      // Only what the user sees on opening the workbook is read.
      return link && !/hidden/i.test(String(attributes.state))
        ? [{ name: String(attributes.name), path: link.path }]
        : [];
    });
    const [settings] = this.elements("xl/workbook.xml", "workbookPr");
    this.zeroMjd = SERIAL_ZERO_MJD[/^(1|true)$/.test(String(settings?.attributes.date1904)) ? 1904 : 1900];
    this.strings = Array.from(this.elements(pathOf("sharedStrings"), "si"), stringOf);
    const [formats] = this.elements(pathOf("styles"), "numFmts");
    const codes = new Map(
      formats?.children.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
    );
    const [styles] = this.elements(pathOf("styles"), "cellXfs");
    this.styles = (styles?.children ?? []).map(({ attributes: { numFmtId = "0" } }) =>
      shownBy(Number(numFmtId), codes.get(numFmtId)),
    );
  }

  *textOf(path: string): Generator<Uint8Array> {
    const encoder = new TextEncoder();
    let [text, lastRow, width] = ["", 0, 1];
    for (const { attributes, children } of this.elements(path, "row")) {
      const row = Number(attributes.r ?? lastRow + 1);
      if (!(row > lastRow && row <= MOST_ROWS)) throw damagedArchive("a sheet's rows are out of order");
      const cells: string[] = [];
      let column = -1;
      for (const cell of children.filter(({ name }) => name === "c")) {
        column = cell.attributes.r === undefined ? column + 1 : columnOf(cell.attributes.r);
        if (!(column >= 0 && column < MOST_COLUMNS)) throw damagedArchive("a cell is outside its sheet");
        const value = this.valueOf(cell).replace(/[\t\r\n]/g, " ");
        if (value !== "")
          cells[column] = value.includes('"') && column > 0 ? `"${value.replaceAll('"', '""')}"` : value;
      }
      width = Math.max(width, cells.length);
      if (cells.length > 0) cells.length = width;
      text += `${"\n".repeat(row - lastRow - 1)}${cells.join("\t")}\n`;
      lastRow = row;
      if (text.length < 1 << 16) continue;
      yield encoder.encode(text);
      text = "";
    }
    yield encoder.encode(text);
  }

  private *elements(path: string, name: string): Generator<XmlElement> {
    const member = this.members.find((candidate) => candidate.path === path);
    if (!member) return;
    const lines = new Lines({ name: path, content: member.open() });
    for (const { text } of xmlFragments(lines, (other) => other === name)) yield parseXmlElement(text);
  }

  private valueOf({ attributes: { t: type = "n", s: style = "0" }, children }: XmlElement): string {
    const child = (name: string): XmlElement | undefined => children.find((other) => other.name === name);
    const inline = child("is");
    if (inline) return stringOf(inline);
    const value = child("v")?.text.trim() ?? "";
    // A formula that was never worked out must not pass for an empty cell.
    if (value === "") return type !== "str" && child("f") ? `=${child("f")?.text}` : "";
    if (type === "s") {
      const text = this.strings[Number(value)];
      if (text === undefined) throw damagedArchive("a cell's text is missing");
      return text;
    }
    const shown = this.styles[Number(style)];
    const isDated =
      type === "n" && (shown?.date || shown?.clock) && Number(value) >= 0 && Number(value) < 1e5;
    return isDated ? this.dateText(Number(value), shown) : value;
  }

  /** It has no zone, since a workbook leaves that to its headings. */
  private dateText(serialDays: number, shown: Shown): string {
    const totalMs = Math.round(serialDays * DAY_MS);
    const [days, ms] = [Math.floor(totalMs / DAY_MS), totalMs % DAY_MS];
    const clock = new Date(ms).toISOString().slice(11, -1);
    if (days === 0) return clock;
    const date = formatDate(dateFromMjd(this.zeroMjd + days));
    return ms === 0 && !shown.clock ? date : `${date} ${clock}`;
  }
}
