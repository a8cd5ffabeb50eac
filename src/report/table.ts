import { largest } from "../astro/statistics.js";
import { markup, printable, type Markup } from "./markup.js";

/** A table as text, ready for the terminal or a page. */
export interface Table {
  readonly headings: readonly string[];
  /** Which columns are words, and so are set to the left. */
  readonly isText: readonly boolean[];
  readonly rows: readonly (readonly string[])[];
}

/** A heading, and how to get its cell from a row. */
export type TableColumn<T> = readonly [heading: string, cell: (row: T, index: number) => string | number];

/** A column with nothing in it is left out. */
export function tableOf<T>(rows: readonly T[], columns: readonly TableColumn<T>[]): Table {
  const cells = columns.map(([, cell]) => rows.map((row, index) => printable(String(cell(row, index)))));
  const kept = [...columns.keys()].filter(
    (k) => rows.length === 0 || cells[k].some((cell) => cell !== "-" && cell !== ""),
  );
  return {
    headings: kept.map((k) => columns[k][0]),
    isText: kept.map((k) => cells[k].some((cell) => !/^[-+\d.e%]*$/.test(cell))),
    rows: rows.map((_, i) => kept.map((k) => cells[k][i])),
  };
}

export function terminalTable({ headings, isText, rows }: Table): string {
  const widths = headings.map((heading, k) => largest([heading.length, ...rows.map((row) => row[k].length)]));
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, k) => (isText[k] ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join("  ")
      .trimEnd();
  return [headings, ...rows].map(line).join("\n");
}

export function htmlTable({ headings, isText, rows }: Table): Markup {
  const kind = (k: number): string => (isText[k] ? "text" : "number");
  const head = headings.map((heading, k) => markup`<th scope="col" class="${kind(k)}">${heading}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, k) => markup`<td class="${kind(k)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="table" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
