// Splitting a line into cells: by a delimiter, or by spaces, where cells may hold spaces or be blank.
import Papa from "papaparse";
import { InputError } from "../../astro/errors.js";
import { SPACED, SPACED_BARE } from "../text/dates.js";
import { isUnit, parseHeading, type Column } from "./columns.js";
import { PlainWords } from "./plain-words.js";

export function splitDelimited(line: string, delimiter: string): string[] {
  let cells: string[];
  if (line.includes('"')) {
    const tight = line.trim().replace(new RegExp(`([${delimiter}]) +"`, "g"), '$1"');
    const { data, errors } = Papa.parse<string[]>(delimiter === "\t" ? line : tight, {
      delimiter,
      newline: "\r",
    });
    if (errors.length > 0)
      throw new InputError("a quotation mark in this row is not closed, or is out of place.");
    cells = data[0] ?? [];
  } else {
    cells = line.split(delimiter);
  }
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

export interface Span {
  text: string;
  start: number;
  end: number;
}

export function spansOf(line: string): Span[] {
  return Array.from(line.matchAll(/"[^"]*"|\S+/g), ({ 0: text, index }) => ({
    text: text.replace(/^"(.*)"$/, "$1"),
    start: index,
    end: index + text.length,
  }));
}

/** The headings of a spaced header. Words one space apart stay together if they read as one heading. */
export function spacedHeadings(line: string): Span[] {
  const words = spansOf(line);
  const aligned = words.some((word, i) => i > 0 && word.start - words[i - 1].end > 1);
  const joined = (from: number, to: number): string => line.slice(words[from].start, words[to].end);
  const headings: Span[] = [];
  for (let from = 0; from < words.length;) {
    let last = from;
    while (last + 1 < words.length && last - from < 5 && words[last + 1].start === words[last].end + 1)
      last++;
    const fields = words.slice(from, last + 1).map((word) => parseHeading(word.text).field);
    const balanced = (to: number): boolean => !/[([][^)\]]*$/.test(joined(from, to));
    const continues = (to: number): boolean => to < last && /^[([#]/.test(words[to + 1].text);
    let to = last;
    // In an aligned header, "Apogee Height" and "Lat Rate (deg/s)" are one heading each, and not ones we read.
    const isForeign =
      aligned &&
      ((fields.filter(Boolean).length < 2 && !/^DOY /i.test(joined(from, last))) ||
        /^(time (zone|scale|system)|(utc|gmt) offset.*)$/i.test(joined(from, last)));
    const readsAsOne = (end: number): boolean =>
      parseHeading(joined(from, end)).field !== null &&
      balanced(end) &&
      !continues(end) &&
      (!fields[end - from] ||
        !fields[0] ||
        /^date and|^day of/i.test(joined(from, end)) ||
        (fields[0] === "time" && isUnit(words[from].text)) ||
        isUnit(words[end].text));
    if (!isForeign) {
      while (to > from && !readsAsOne(to)) to--;
      if (to === from && /^apogee$/i.test(words[from].text) && to < last) to++;
      while (to < last && (!balanced(to) || continues(to))) to++;
    }
    headings.push({
      text: to === from ? words[from].text : joined(from, to),
      start: words[from].start,
      end: words[to].end,
    });
    from = to + 1;
  }
  return headings;
}

/** Puts each word under the heading that it overlaps most. */
export function splitByPosition(line: string, headings: readonly Span[], words = spansOf(line)): string[] {
  const cells = headings.map(() => "");
  for (const word of words) {
    const overlaps = headings.map(({ start, end }) => Math.min(end, word.end) - Math.max(start, word.start));
    const most = Math.max(...overlaps);
    if (most <= 0 && !/\d/.test(word.text)) continue;
    const column = overlaps.indexOf(most);
    cells[column] += cells[column] ? ` ${word.text}` : word.text;
  }
  return cells;
}

const WORD = /"[^"]*"|\S+(?: [NSEW](?=\s|$))?/y;
const PLAIN_WORD = /"[^"]*"|\S+/y;

const LIKE_A_ZONE = /^([A-Z]{1,3}[SD]T|[A-Z]{2}T|[+-](0\d|1[0-4])(00|30|45))$/;

function endOf(pattern: RegExp, line: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(line) ? pattern.lastIndex : -1;
}

/** Splits the rows of a table whose cells are parted by spaces. */
export function spacedSplitter(
  columns: readonly Column[],
  headings: readonly Span[] | null,
): (line: string) => string[] {
  const has = (field: string): boolean => columns.some((column) => column.field === field);
  const dateElsewhere = has("date") || has("year");
  const hasZone = has("timeZone") || has("timeScale") || has("utcOffset");
  const spaced = has("halfDay") ? SPACED_BARE.halfDay : hasZone ? SPACED_BARE.zone : SPACED;
  const patterns = columns.map(({ field }) => {
    if (field === "time") return dateElsewhere ? [spaced.clock, spaced.both] : [spaced.both];
    if (field === "date") return has("time") ? [spaced.date] : [spaced.both, spaced.date];
    return field === "latitude" || field === "longitude" ? [WORD] : field ? [] : [SPACED.both];
  });
  const timeColumn = columns.findIndex(({ field }) => field === "time");
  const lastRead = columns.findLastIndex((column) => column.field !== null);

  const splitWithCare = (line: string): string[] => {
    const words: Span[] = [];
    let at = 0;
    for (let column = 0; ; column++) {
      while (line[at] === " " || line[at] === "\t") at++;
      if (at >= line.length) break;
      const own = patterns[column];
      let end = own?.length > 0 ? endOf(own[0], line, at) : -1;
      if (end < 0 && own?.length > 1) end = endOf(own[1], line, at);
      if (end < 0) end = endOf(PLAIN_WORD, line, at);
      if (end < 0) end = at + 1;
      words.push({
        text: line[at] === '"' ? line.slice(at + 1, end - 1) : line.slice(at, end),
        start: at,
        end,
      });
      at = end;
    }
    // A spare word after a time may be a zone that the patterns do not take, and must not pass for a remark.
    if (words.length > columns.length && timeColumn >= 0 && LIKE_A_ZONE.test(words[timeColumn + 1].text)) {
      const [time, zone] = words.splice(timeColumn, 2);
      words.splice(timeColumn, 0, { text: `${time.text} ${zone.text}`, start: time.start, end: zone.end });
    }
    const remarkFollows =
      words.length > columns.length && (!headings || !/^[+-]?\.?\d/.test(words[columns.length].text));
    if (
      words.length === columns.length ||
      (remarkFollows && words.every((word, i) => i > lastRead || !columns[i].field || /\d/.test(word.text)))
    ) {
      return words.map((word) => word.text);
    }
    if (headings && /\S\s\s+\S|^\s|\s\s$/.test(line)) return splitByPosition(line, headings, regrouped(line));
    return withBlanksPlaced(
      words.map((word) => word.text),
      columns,
    );
  };

  // Once care has shown how many words make each cell, rows with the same kinds of word go the same way.
  const plain = new PlainWords();
  const widthsByPattern = new Map<number, number[]>();
  return (line) => {
    const words = plain.split(line);
    const widths = widthsByPattern.get(plain.pattern);
    if (widths) return widths.length === words.length ? words : joined(words, widths);
    const cells = splitWithCare(line);
    const found = cells.map((cell) => cell.split(" ").length);
    const isWhole =
      cells.length === columns.length && !cells.includes("") && cells.join(" ") === words.join(" ");
    if (
      isWhole &&
      plain.pattern > 0 &&
      found.every((width, i) => width === 1 || /^\S+[-/]\S+ \S+:\S+$/.test(cells[i]))
    )
      widthsByPattern.set(plain.pattern, found);
    return cells;
  };
}

function joined(words: readonly string[], widths: readonly number[]): string[] {
  let at = 0;
  return widths.map((width) => (width === 1 ? words[at++] : `${words[at++]} ${words[at++]}`));
}

/** The words of a line, with each date and time kept whole. */
function regrouped(line: string): Span[] {
  const words: Span[] = [];
  for (const word of spansOf(line)) {
    if (word.start < (words.at(-1)?.end ?? 0)) continue;
    const isBare = /^\d+ {2}/.test(line.slice(word.start, word.end + 2));
    const end = Math.max(
      word.end,
      isBare ? -1 : endOf(SPACED.date, line, word.start),
      endOf(WORD, line, word.start),
    );
    words.push(end === word.end ? word : { text: line.slice(word.start, end), start: word.start, end });
  }
  return words;
}

/** With nothing aligned, a short row can be read only if the kinds of its cells show which are blank. */
function withBlanksPlaced(words: string[], columns: readonly Column[]): string[] {
  const isTime = (column: Column): boolean => column.field === "time" || column.field === "date";
  const others = columns.filter((column) => !isTime(column));
  if (words.length === others.length && !words.some((word) => word.includes(":"))) {
    return columns.map((column) => (isTime(column) ? "" : words[others.indexOf(column)]));
  }
  if (words.length === columns.findLastIndex(isTime) + 1) return words;
  throw new InputError(
    `this row has ${words.length} cells for ${columns.length} columns, and its spacing does not show which is which. ` +
      'Align the columns, or write "-" in an empty cell.',
  );
}
