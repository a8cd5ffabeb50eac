// CelesTrak's space weather files: the CSV form, and the older text form in fixed columns.
import { mjdFromDate } from "../astro/calendar.js";
import { InputError } from "../astro/errors.js";
import {
  dateOfDay,
  encodeSeries,
  SERIES_RANGES,
  type SeriesKey,
  type SpaceWeather,
} from "../orbit/space-weather.js";
import type { ReadOptions, Source } from "./source.js";
import { quote, withLines, type Lines } from "./text/lines.js";
import { parseNumber, shortDecimal } from "./text/numbers.js";

/** The rows so far, as one value a day. */
class Days {
  startMjd = NaN;
  observedUntilMjd = NaN;
  readonly f107: number[] = [];
  readonly ap: number[] = [];
  /** Rows left out because an earlier section had already covered their day. */
  overlaps = 0;
  private month = NaN;
  private monthStartMjd = NaN;

  add(year: number, month: number, day: number, f107: number, ap: number, isObserved: boolean): void {
    if (!(year >= 1900 && year < 2200 && Number.isInteger(month) && Number.isInteger(day)))
      throw new InputError("this row does not start with a date from 1900 to 2199.");
    // The calendar is slow, so it is asked only at a month's first row and about days that it may lack.
    if (year * 100 + month !== this.month || day < 1 || day > 28) {
      this.monthStartMjd = mjdFromDate(year, month, day) - day + 1;
      this.month = year * 100 + month;
    }
    const dayMjd = this.monthStartMjd + day - 1;
    if (this.f107.length === 0) [this.startMjd, this.observedUntilMjd] = [dayMjd, dayMjd - 1];
    const index = dayMjd - this.startMjd;
    if (index < this.f107.length) {
      if (isObserved)
        throw new InputError(`${dateOfDay(dayMjd)} is repeated or out of order. The days must rise.`);
      this.overlaps++;
      return;
    }
    while (this.f107.length < index) {
      this.f107.push(NaN);
      this.ap.push(NaN);
    }
    this.f107.push(f107);
    this.ap.push(ap);
    if (isObserved && !Number.isNaN(f107)) this.observedUntilMjd = dayMjd;
  }
}

const NAMES = { f107: "the flux", ap: "Ap" };

/** NaN for a cell that is empty, or holds one of the usual marks of no value: a negative number, or a flux of 0. */
function indexIn(key: SeriesKey, line: string, start: number, end: number): number {
  while (start < end && line.charCodeAt(start) === 32) start++;
  if (start === end) return NaN;
  let value = shortDecimal(line, start, end);
  if (Number.isNaN(value)) value = parseNumber(line.slice(start, end).trim(), NAMES[key]);
  const range = SERIES_RANGES[key];
  if (value >= range[0] && value <= range[1]) return value;
  if (value <= 0) return NaN;
  throw new InputError(`${NAMES[key]} is ${value}, but must be from ${range[0]} to ${range[1]}.`);
}

const CSV_COLUMNS = ["AP_AVG", "F10.7_OBS", "F10.7_DATA_TYPE"];
/** Observed, interpolated, predicted by the day and predicted by the month. */
const IS_OBSERVED = new Map([
  ["OBS", true],
  ["INT", true],
  ["PRD", false],
  ["PRM", false],
]);

function readCsv(lines: Lines, header: string, days: Days): void {
  const names = header
    .toUpperCase()
    .split(",")
    .map((name) => name.trim());
  const absent = CSV_COLUMNS.find((name) => !names.includes(name));
  if (absent) throw new InputError(`the column ${absent} is missing.`);
  // One pattern for the whole row runs as machine code from the start, which a loop over its commas does not.
  const cells = names.slice(1).map((name) => (CSV_COLUMNS.includes(name) ? ",([^,]*)" : ",[^,]*"));
  const pattern = new RegExp(`^\\d{4}-\\d\\d-\\d\\d${cells.join("")}$`);
  const captured = names.filter((name) => CSV_COLUMNS.includes(name));
  const [apAt, fluxAt, typeAt] = CSV_COLUMNS.map((name) => captured.indexOf(name) + 1);
  for (let line = lines.next(); line !== null; line = lines.next()) {
    const row = pattern.exec(line);
    if (!row) {
      if (line.trim() === "") continue;
      throw new InputError(`a row must have ${names.length} cells, the first a date such as 2003-10-29.`);
    }
    const isObserved = IS_OBSERVED.get(row[typeAt].trim());
    if (isObserved === undefined)
      throw new InputError(`F10.7_DATA_TYPE is OBS, INT, PRD or PRM; not ${quote(row[typeAt])}.`);
    days.add(
      shortDecimal(line, 0, 4),
      shortDecimal(line, 5, 7),
      shortDecimal(line, 8, 10),
      indexIn("f107", row[fluxAt], 0, row[fluxAt].length),
      indexIn("ap", row[apAt], 0, row[apAt].length),
      isObserved,
    );
  }
}

/** FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1): Ap ends at column 82, the observed flux at 118. */
const TEXT_ROW_LENGTH = 130;

function readText(lines: Lines, first: string, days: Days): void {
  let section: string | undefined;
  for (let line: string | null = first; line !== null; line = lines.next()) {
    if (!/^\s*\d/.test(line)) {
      const [word, name] = line.trim().split(/\s+/);
      if (word === "BEGIN") section = name;
      else if (word === "END") section = undefined;
      else if (section && !/^(#|$)/.test(word))
        throw new InputError(`${quote(line)} is not a row of indices.`);
      continue;
    }
    // Older files end with a curve fitted to past cycles, whose place the mean cycle takes.
    if (section === "MONTHLY_FIT") continue;
    if (!section || !/^(OBSERVED|(DAILY|MONTHLY)_PREDICTED)$/.test(section))
      throw new InputError("this row is not in a section of observed or predicted indices.");
    if (line.trimEnd().length !== TEXT_ROW_LENGTH || line[116] !== ".")
      throw new InputError(
        `a row must fill ${TEXT_ROW_LENGTH} columns, with the observed flux in 113 to 118.`,
      );
    days.add(
      Number(line.slice(0, 4)),
      Number(line.slice(4, 7)),
      Number(line.slice(7, 10)),
      indexIn("f107", line, 112, 118),
      indexIn("ap", line, 78, 82),
      section === "OBSERVED",
    );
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
  return withLines(source, (lines) => {
    const days = new Days();
    let first = lines.next();
    while (first !== null && /^\s*(#|$)/.test(first)) first = lines.next();
    if (first !== null && /^\s*DATE\s*,/i.test(first)) readCsv(lines, first, days);
    else if (first !== null && /^\s*(DATATYPE\s+CssiSpaceWeather|BEGIN OBSERVED)/i.test(first))
      readText(lines, first, days);
    else
      throw new InputError("this is not a CelesTrak space weather file, such as SW-All.csv or SW-All.txt.");
    lines.number = 0;
    const [f107, ap] = [encodeSeries(days.f107), encodeSeries(days.ap)];
    if (f107 === "") throw new InputError("it holds no value of the solar flux.");
    if (days.overlaps > 0)
      onWarning?.(
        `${source.name}: predictions for days that earlier rows cover are left out (${days.overlaps} in all).`,
      );
    return { start: dateOfDay(days.startMjd), observedUntil: dateOfDay(days.observedUntilMjd), f107, ap };
  });
}
