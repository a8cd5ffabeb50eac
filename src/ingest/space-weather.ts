// CelesTrak's space weather files: the CSV form, and the older text form in fixed columns.
import { formatDate, mjdFromDate } from "../astro/calendar.js";
import { InputError } from "../astro/errors.js";
import {
  dateOfDay,
  encodeSeries,
  MAX_WEATHER_DAYS,
  SERIES_RANGES,
  type SpaceWeather,
} from "../orbit/space-weather.js";
import { unpacked } from "./packed/unpack.js";
import type { ReadOptions, Source } from "./source.js";
import { ByteRows } from "./text/byte-rows.js";
import { place, quote } from "./text/lines.js";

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

  add(year: number, month: number, day: number, f107: number, ap: number, isObserved: boolean): void {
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
      if (isObserved)
        throw new InputError(`${dateOfDay(dayMjd)} is repeated or out of order. The days must rise.`);
      this.overlaps++;
      return;
    }
    this.f107[index] = f107;
    this.ap[index] = ap;
    this.count = index + 1;
    if (isObserved && f107 > 0) this.observedCount = this.count;
  }
}

/** NaN for a cell that is empty, or holds one of the usual marks of no value: a negative number, or a flux of 0. */
function indexIn(rows: ByteRows, from: number, to: number, name: string, range: readonly number[]): number {
  const value = rows.decimal(from, to, name);
  if (value >= range[0] && value <= range[1]) return value;
  if (!(value > 0)) return NaN;
  throw new InputError(`${name} is ${value}, but must be from ${range[0]} to ${range[1]}.`);
}

const fluxIn = (rows: ByteRows, from: number, to: number): number =>
  indexIn(rows, from, to, "the flux", SERIES_RANGES.f107);
const apIn = (rows: ByteRows, from: number, to: number): number =>
  indexIn(rows, from, to, "Ap", SERIES_RANGES.ap);

const [DASH, POINT, O, B, S] = [..."-.OBS"].map((letter) => letter.charCodeAt(0));

/** A row is observed, interpolated, predicted by the day or predicted by the month. */
function isObservedIn(rows: ByteRows, from: number, to: number): boolean {
  if (
    to - from === 3 &&
    rows.codeAt(from) === O &&
    rows.codeAt(from + 1) === B &&
    rows.codeAt(from + 2) === S
  )
    return true;
  const type = rows.text(from, to).trim();
  if (/^(OBS|INT|PRD|PRM)$/.test(type)) return !type.startsWith("PR");
  throw new InputError(`F10.7_DATA_TYPE is OBS, INT, PRD or PRM; not ${quote(type)}.`);
}

function readCsv(rows: ByteRows, days: Days): void {
  const names = rows
    .text()
    .toUpperCase()
    .split(",")
    .map((name) => name.trim());
  const [ap, flux, type] = ["AP_AVG", "F10.7_OBS", "F10.7_DATA_TYPE"].map((name) => {
    if (!names.includes(name)) throw new InputError(`the column ${name} is missing.`);
    return names.indexOf(name);
  });
  while (rows.next()) {
    if (
      rows.cellCount !== names.length ||
      rows.cellEnd(0) !== 10 ||
      rows.codeAt(4) !== DASH ||
      rows.codeAt(7) !== DASH
    ) {
      if (rows.text().trim() === "") continue;
      throw new InputError(`a row must have ${names.length} cells, the first a date such as 2003-10-29.`);
    }
    days.add(
      rows.decimal(0, 4, "the year"),
      rows.decimal(5, 7, "the month"),
      rows.decimal(8, 10, "the day"),
      fluxIn(rows, rows.cellStart(flux), rows.cellEnd(flux)),
      apIn(rows, rows.cellStart(ap), rows.cellEnd(ap)),
      isObservedIn(rows, rows.cellStart(type), rows.cellEnd(type)),
    );
  }
}

/** FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1): Ap ends at column 82, the observed flux at 118. */
const TEXT_ROW_LENGTH = 130;
const TEXT_SECTIONS = ["OBSERVED", "DAILY_PREDICTED", "MONTHLY_PREDICTED"];

function readText(rows: ByteRows, days: Days): void {
  let section = "";
  do {
    const first = rows.codeAt(0);
    if (first < 48 || first > 57) {
      const [word, name = ""] = rows.text().trim().split(/\s+/);
      if (word === "BEGIN") section = name;
      else if (word === "END") section = "";
      else if (section && !/^(#|$)/.test(word))
        throw new InputError(`${quote(rows.text())} is not a row of indices.`);
      continue;
    }
    // Older files end with a curve fitted to past cycles, whose place the mean cycle takes.
    if (section === "MONTHLY_FIT") continue;
    if (!TEXT_SECTIONS.includes(section))
      throw new InputError("this row is not in a section of observed or predicted indices.");
    if (rows.length < TEXT_ROW_LENGTH || rows.codeAt(TEXT_ROW_LENGTH - 2) !== POINT)
      throw new InputError(
        `a row must fill ${TEXT_ROW_LENGTH} columns, with the observed flux in 113 to 118.`,
      );
    days.add(
      rows.decimal(0, 4, "the year"),
      rows.decimal(4, 7, "the month"),
      rows.decimal(7, 10, "the day"),
      fluxIn(rows, 112, 118),
      apIn(rows, 78, 82),
      section === "OBSERVED",
    );
  } while (rows.next());
}

function readDays(rows: ByteRows): Days {
  const days = new Days();
  let first = "";
  while (/^(#|$)/.test(first) && rows.next()) first = rows.text(0, 100).trim();
  if (/^DATE\s*,/i.test(first)) readCsv(rows, days);
  else if (/^(DATATYPE\s+CssiSpaceWeather|BEGIN OBSERVED)/i.test(first)) readText(rows, days);
  else throw new InputError("this is not a CelesTrak space weather file, such as SW-All.csv or SW-All.txt.");
  return days;
}

function daysIn(file: Source): Days {
  let rows: ByteRows | undefined;
  try {
    return readDays((rows = new ByteRows(file)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const where = `${place(file.name, rows?.number ?? 0)}: `;
    throw error.message.startsWith(file.name) ? error : new InputError(where + error.message);
  }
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
  const [days, another] = Array.from(unpacked(source), daysIn);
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
