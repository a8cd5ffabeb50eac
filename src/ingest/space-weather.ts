// CelesTrak's space weather files: the CSV form, and the older text form in fixed columns.
import { dateFromMjd, formatDate, mjdFromDate } from "../astro/calendar.js";
import { InputError } from "../astro/errors.js";
import { utcDayFromTt } from "../astro/time.js";
import {
  dateOfDay,
  encodeSeries,
  MAX_WEATHER_DAYS,
  SERIES_RANGES,
  type SpaceWeather,
} from "../orbit/space-weather.js";
import { NothingToReadError } from "./nothing-to-read.js";
import { readEach } from "./packed/unpack.js";
import type { ReadOptions, Source } from "./source.js";
import { splitDelimited } from "./table/cells.js";
import { DELIMITERS, isFiller } from "./table/layout.js";
import { dateOrderOf, TimeReader } from "./text/dates.js";
import { Lines } from "./text/lines.js";
import { quote } from "./text/messages.js";
import { parseNumber } from "./text/numbers.js";

/** The first day of each month of a year, and of the next year. */
const monthsOf = (year: number): number[] =>
  Array.from({ length: 13 }, (_, k) => mjdFromDate(year + Math.floor(k / 12), (k % 12) + 1, 1) | 0);

/** The rows so far, as one value a day. */
class Days {
  startMjd = 0;
  count = 0;
  observedCount = 0;
  readonly f107 = new Float32Array(MAX_WEATHER_DAYS).fill(NaN);
  readonly ap = new Float32Array(MAX_WEATHER_DAYS).fill(NaN);
  /** Rows left out because an earlier section had already covered their day. */
  overlaps = 0;
  private year = -1;
  private monthsMjd: number[] = [];

  add(year: number, month: number, day: number, f107: number, ap: number, wasObserved: boolean): void {
    // The calendar is slow, so it is asked once a year.
    if (year !== this.year) {
      if (!(year >= 1900 && year < 2200))
        throw new InputError("this row does not start with a year from 1900 to 2199.");
      this.year = year;
      this.monthsMjd = monthsOf(year);
    }
    const dayMjd = this.monthsMjd[month - 1] + day - 1;
    if (!(day >= 1 && day % 1 === 0 && dayMjd < this.monthsMjd[month]))
      throw new InputError(`${formatDate({ year, month, day })} is not a date in the calendar.`);
    if (this.count === 0) this.startMjd = dayMjd;
    const index = dayMjd - this.startMjd;
    if (index < this.count) {
      if (wasObserved)
        throw new InputError(`${dateOfDay(dayMjd)} is repeated or out of order. The days must rise.`);
      this.overlaps++;
      return;
    }
    this.f107[index] = f107;
    this.ap[index] = ap;
    this.count = index + 1;
    if (wasObserved && f107 > 0) this.observedCount = this.count;
  }
}

/** NaN for a cell that is empty, or holds one of the usual marks of no value: a negative number, or a flux of 0. */
function indexIn(cell: string, name: string, range: readonly number[]): number {
  const text = cell.trim();
  const value = text === "" ? NaN : parseNumber(text.replace(",", "."), name);
  if (value >= range[0] && value <= range[1]) return value;
  if (!(value > 0)) return NaN;
  throw new InputError(`${name} is ${value}, but must be from ${range[0]} to ${range[1]}.`);
}

const fluxIn = (cell: string): number => indexIn(cell, "the flux", SERIES_RANGES.f107);
const apIn = (cell: string): number => indexIn(cell, "Ap", SERIES_RANGES.ap);

/** A row is observed, interpolated, predicted by the day or predicted by the month. */
function isObserved(type: string): boolean {
  if (/^(OBS|INT|PRD|PRM)$/i.test(type)) return !/^PR/i.test(type);
  throw new InputError(`F10.7_DATA_TYPE is OBS, INT, PRD or PRM; not ${quote(type)}.`);
}

const COLUMN_NAMES = ["DATE", "AP_AVG", "F10.7_OBS", "F10.7_DATA_TYPE"];
const plainName = (name: string): string => name.toUpperCase().replace(/[^A-Z\d]/g, "");
const isHeader = (line: string): boolean =>
  /^\W*DATE\b/i.test(line) || (/\bAP[_ ]?AVG\b/i.test(line) && /F10/i.test(line));

function readTable(header: string, lines: Lines, days: Days): void {
  const delimiter = DELIMITERS.find((mark) => header.includes(mark));
  const split = (line: string): string[] =>
    delimiter ? splitDelimited(line, delimiter) : line.trim().split(/\s+/);
  const names = split(header).map(plainName);
  const [date, ap, flux, type] = COLUMN_NAMES.map((name) => {
    if (!names.includes(plainName(name))) throw new InputError(`the column ${name} is missing.`);
    return names.indexOf(plainName(name));
  });
  const times = new TimeReader();
  // Any month's rows show whether the day comes first.
  const orders = lines.peek(40).map((line) => dateOrderOf(split(line)[date] ?? ""));
  times.order = orders.find((order) => order === "dmy" || order === "mdy") ?? null;
  const width = names.findLastIndex(Boolean) + 1;

  for (let line = lines.next(); line !== null; line = lines.next()) {
    const isPlain = line[4] === "-";
    if (!isPlain && (isFiller(line) || isHeader(line))) continue;
    const cells = split(line);
    // A spreadsheet leaves out the empty cells at the end of a row, but a row that is cut short has no type.
    if (
      cells.length <= Math.max(date, ap, flux, type) ||
      cells.slice(width).some(Boolean) ||
      (!delimiter && cells.length !== width)
    )
      throw new InputError(`a row must have ${width} cells, the first a date such as 2003-10-29.`);
    const text = cells[date];
    const { year, month, day } = /^\d{4}-\d\d-\d\d$/.test(text)
      ? { year: Number(text.slice(0, 4)), month: Number(text.slice(5, 7)), day: Number(text.slice(8)) }
      : dateFromMjd(utcDayFromTt(times.read(text.includes(":") ? text : `${text} 12:00`)).dayMjd);
    days.add(year, month, day, fluxIn(cells[flux]), apIn(cells[ap]), isObserved(cells[type]));
  }
}

/** FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1): Ap ends at column 82, the observed flux at 118. */
const TEXT_ROW_LENGTH = 130;
const TEXT_SECTIONS = ["OBSERVED", "DAILY_PREDICTED", "MONTHLY_PREDICTED"];

function readText(first: string, lines: Lines, days: Days): void {
  let section = "";
  for (let line: string | null = first; line !== null; line = lines.next()) {
    if (!/^\d/.test(line)) {
      const [word, name = ""] = line.trim().split(/\s+/);
      if (word === "BEGIN") section = name;
      else if (word === "END") section = "";
      else if (section && !/^(#|$)/.test(word))
        throw new InputError(`${quote(line)} is not a row of indices.`);
      continue;
    }
    // Older files end with a curve fitted to past cycles, whose place the mean cycle takes.
    if (section === "MONTHLY_FIT") continue;
    if (!TEXT_SECTIONS.includes(section))
      throw new InputError("this row is not in a section of observed or predicted indices.");
    if (line[TEXT_ROW_LENGTH - 2] !== "." || line.length < TEXT_ROW_LENGTH)
      throw new InputError(
        `a row must fill ${TEXT_ROW_LENGTH} columns, with the observed flux in 113 to 118.`,
      );
    const [year, month, day] = [line.slice(0, 4), line.slice(4, 7), line.slice(7, 10)].map((text, k) =>
      parseNumber(text.trim(), ["the year", "the month", "the day"][k]),
    );
    days.add(
      year,
      month,
      day,
      fluxIn(line.slice(112, 118)),
      apIn(line.slice(78, 82)),
      section === "OBSERVED",
    );
  }
}

const MOST_TITLE_LINES = 50;

function readDays(lines: Lines): [Days] {
  const days = new Days();
  const isStart = (line: string): boolean => /^\s*(DATATYPE\s+CssiSpaceWeather|BEGIN OBSERVED)/i.test(line);
  const opening = /^[<[{]/.test(lines.opening()) ? [] : lines.peek(MOST_TITLE_LINES);
  const place = opening.findIndex(
    (line) => isStart(line) || (isHeader(line) && /AP[_ ]?AVG|F10/i.test(line)),
  );
  if (place < 0)
    throw new NothingToReadError(
      "this is not a CelesTrak space weather file, such as SW-All.csv or SW-All.txt.",
    );
  for (let k = 0; k <= place; k++) lines.next();
  (isStart(opening[place]) ? readText : readTable)(opening[place], lines, days);
  return [days];
}

/**
 * Reads the daily solar flux and Ap, observed and predicted, for `model.spaceWeather`.
 * The file's own 81-day means are not used: near its end they rest on days that it does not hold.
 * @throws InputError naming the line at fault.
 */
export function readSpaceWeather(
  source: Source,
  { onWarning }: Pick<ReadOptions, "onWarning"> = {},
): SpaceWeather {
  const [days, another] = readEach(source, readDays, onWarning);
  if (another) throw new InputError(`${source.name}: it holds several files. Unpack them, and give one.`);
  const [f107, ap] = [days.f107, days.ap].map((series) => encodeSeries(series.subarray(0, days.count)));
  if (f107 === "") throw new InputError(`${source.name}: it holds no value of the solar flux.`);
  if (days.overlaps > 0)
    onWarning?.(
      `${source.name}: predictions for days that earlier rows cover are left out (${days.overlaps} in all).`,
    );
  return {
    start: dateOfDay(days.startMjd),
    observedUntil: dateOfDay(days.startMjd + days.observedCount - 1),
    f107,
    ap,
  };
}
