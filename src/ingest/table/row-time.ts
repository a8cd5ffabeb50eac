import { dateFromMjd, formatDate } from "../../astro/calendar.js";
import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { JD_MINUS_MJD } from "../../astro/time.js";
import {
  agreedClock,
  clockNamed,
  isSameClock,
  SERIAL_ZERO_MJD,
  UTC_CLOCK,
  type Clock,
} from "../text/clocks.js";
import { parseDate, TimeReader } from "../text/dates.js";
import { quote } from "../text/messages.js";
import { indexOfFields, type Column } from "./columns.js";

/** The text of a row's cell for a field: "" if it is blank, or the table has no such column. */
type CellOf = (cells: readonly string[], column: number) => string;

const BARE_NUMBER = /^\d+([.,]\d*)?$/;
const TIME_FIELDS = [
  "time",
  "date",
  "jd",
  "mjd",
  "dayCount",
  "year",
  "month",
  "day",
  "dayOfYear",
  "hour",
  "minute",
  "second",
  "halfDay",
  "timeScale",
  "timeZone",
  "utcOffset",
] as const;

function bareNumberMessage(text: string, days: number): string {
  const dayOf = (zeroMjd: number): string => formatDate(dateFromMjd(Math.floor(zeroMjd + days)));
  const choices =
    days < 1e5
      ? `If it is a spreadsheet's serial date (${dayOf(SERIAL_ZERO_MJD[1900])}), name the column "serial_date"; ` +
        `if a Modified Julian Date (${dayOf(0)}), name the column "mjd". `
      : days > 1e8 && days < 4.2e9
        ? 'If it counts seconds from 1970, name the column "unix_time". '
        : "";
  return `the time ${quote(text)} is a bare number. ${days < 5000 ? "Elapsed time needs its start added. " : choices}Otherwise write it as 1965-06-04T07:58:57.6Z.`;
}

/**
 * Reads a row's time from whichever columns hold it. Its clock is the one named nearest to it: in the cell, then
 * in its heading, then in a column of zones or scales, then in a title or a comment.
 */
export class RowTime {
  readonly times = new TimeReader();
  /** The clock that the headings of the times name. */
  readonly headed: Clock | undefined;
  readonly hasClockColumn: boolean;
  private readonly index: Record<(typeof TIME_FIELDS)[number], number>;
  private lastNames = "";
  private lastNamed: Clock | undefined;

  constructor(
    private readonly columns: readonly Column[],
    private readonly text: CellOf,
    private readonly number: (cells: readonly string[], column: number) => number | null,
  ) {
    this.index = indexOfFields(columns, TIME_FIELDS);
    const { time, date, hour, timeScale, timeZone, utcOffset } = this.index;
    const clocks = [time, date, hour].flatMap((i) => columns[i]?.clock ?? []);
    this.headed = agreedClock(
      time < 0 && date < 0 && hour < 0 ? present([columns[this.countColumn()]?.clock]) : clocks,
    );
    this.hasClockColumn = timeScale + timeZone + utcOffset > -3;
  }

  /** The cell that holds the date, if it is written as text. */
  dateText(cells: readonly string[]): string {
    return this.text(cells, this.index.date) || this.text(cells, this.index.time);
  }

  read(cells: readonly string[], remarked: Clock | undefined): number | null {
    const { index, times } = this;
    const clock = (times.clock = this.clockOf(cells, remarked));
    let date = this.text(cells, index.date);
    let time = this.text(cells, index.time);
    // A spreadsheet writes a date alone as its midnight.
    if (time && date.length > 12) date = date.replace(/[T ]0?0:00(:00(\.0*)?)?Z?$/, "");
    if (index.halfDay >= 0 && (time || date.includes(":"))) {
      if (time) time = this.withHalfDay(time, cells);
      else date = this.withHalfDay(date, cells);
    }
    if (
      date.length <= 17 &&
      BARE_NUMBER.test(date) &&
      !/^\d{8}$/.test(date) &&
      index.hour < 0 &&
      time.length < 14
    )
      return this.bareNumber(date);
    if (date && time && (time.length < 12 || time[2] === ":")) return times.readApart(date, time);
    if (BARE_NUMBER.test(time || date) && index.hour < 0 && (!time || this.countColumn() < 0))
      return this.bareNumber(time || date);
    const reading = time || this.readingFromParts(cells);
    if (/^\d{4}|^\d+[-/. ]\d+[-/. ]\d.*:|^[\d\W]*[a-z]{3}.*:/i.test(time) && !BARE_NUMBER.test(time))
      return times.read(time);
    if (date) return times.read(reading ? `${date} ${reading}` : date);
    const year = this.number(cells, index.year);
    if (year !== null && (reading || this.countColumn() < 0)) return this.fromYear(cells, year, reading);
    return this.fromCount(cells, time, clock);
  }

  private countColumn(): number {
    const { mjd, jd, dayCount } = this.index;
    return mjd >= 0 ? mjd : jd >= 0 ? jd : dayCount;
  }

  private clockOf(cells: readonly string[], remarked: Clock | undefined): Clock {
    const { headed } = this;
    if (headed && headed.doubt === undefined) return headed;
    const outer = (headed && remarked ? agreedClock([headed, remarked]) : (headed ?? remarked)) ?? UTC_CLOCK;
    if (!this.hasClockColumn) return outer;
    const { timeScale, timeZone, utcOffset } = this.index;
    const names = [timeScale, timeZone, utcOffset].map((i) => this.text(cells, i));
    if (names.join("") === "") {
      const isOpen = !remarked && this.lastNamed && !isSameClock(this.lastNamed, UTC_CLOCK);
      return isOpen
        ? { ...outer, doubt: "this row names no time zone or scale, as those above it do. Fill it in." }
        : outer;
    }
    if (!this.lastNamed || names.join() !== this.lastNames) this.lastNamed = this.clockFrom(names, outer);
    this.lastNames = names.join();
    return this.lastNamed;
  }

  private clockFrom(names: readonly string[], outer: Clock): Clock {
    const { timeScale, timeZone, utcOffset } = this.index;
    const [scale, zone, offset] = [timeScale, timeZone, utcOffset].map((column, i) => {
      if (names[i] === "") return undefined;
      const { heading, factor } = this.columns[column];
      const count =
        /^[+-]?\d+([.,]\d+)?$/.test(names[i]) && factor !== 1
          ? Number(names[i].replace(",", ".")) * Number(factor)
          : NaN;
      const name = Number.isNaN(count) ? names[i].replace(",", ".") : String(count);
      const clock = clockNamed(/^\d/.test(name) ? `+${name}` : name);
      if (clock) return clock;
      throw new InputError(
        `${heading} is ${quote(names[i])}, which is no time scale or zone. Write it as TAI, EST or -05:00.`,
      );
    });
    // A column that says only "local" leaves the zone to the others, and to the title.
    const zoned =
      offset ?? zone ?? (scale && (scale.zone !== 0 || scale.scale !== "UTC") ? scale : undefined);
    const atomic = [scale, zone].find((clock) => clock && clock.scale !== "UTC");
    if (!zoned) return scale?.doubt === undefined ? UTC_CLOCK : (agreedClock([scale, outer]) ?? scale);
    return { ...zoned, scale: (atomic ?? scale ?? outer).scale };
  }

  private withHalfDay(reading: string, cells: readonly string[]): string {
    const half = this.text(cells, this.index.halfDay);
    if (/^[ap](\.?m\.?)?$/i.test(half)) return reading.replace(/\d:\d\d(:[\d.,]+)?/, `$& ${half[0]}m`);
    throw new InputError(`${this.columns[this.index.halfDay].heading} is ${quote(half)}. Write AM or PM.`);
  }

  /** Only a Julian Date is known by its size: an MJD looks like a spreadsheet's serial date. */
  private bareNumber(text: string): number {
    const days = Number(text.replace(",", "."));
    if (days > 2.4e6 && days < 2.5e6) return this.times.readDays(days, -JD_MINUS_MJD);
    throw new InputError(bareNumberMessage(text, days));
  }

  private fromCount(cells: readonly string[], time: string, clock: Clock): number | null {
    const { index, times } = this;
    for (const column of [index.mjd, index.jd, index.dayCount]) {
      const days = this.number(cells, column);
      if (days === null) continue;
      const { zeroMjd = 0, clock: own } = this.columns[column];
      times.clock = own && !time ? own : clock;
      if (!time) return times.readDays(days, zeroMjd);
      // A whole day, with the time of day beside it.
      const mjd = days + zeroMjd;
      if (!Number.isInteger(mjd)) return times.readDays(days, zeroMjd);
      if (BARE_NUMBER.test(time) && Number(time) < 1) return times.readDays(days + Number(time), zeroMjd);
      times.readDays(days, zeroMjd);
      return times.readApart(formatDate(dateFromMjd(mjd)), time);
    }
    return time ? times.read(time) : null;
  }

  private readingFromParts(cells: readonly string[]): string {
    const { index } = this;
    const [hour, minute, second] = [index.hour, index.minute, index.second].map((i) => this.text(cells, i));
    const reading = hour && `${hour}:${minute.padStart(2, minute ? "0" : "?")}:${second || "00"}`;
    return reading && index.halfDay >= 0 ? this.withHalfDay(reading, cells) : reading;
  }

  private fromYear(cells: readonly string[], year: number, reading: string): number {
    const month = this.text(cells, this.index.month);
    const day = this.number(cells, month || this.index.dayOfYear < 0 ? this.index.day : this.index.dayOfYear);
    if (day === null) throw new InputError("this row has a year but no day.");
    const whole = Math.floor(day);
    const date = month ? `${year}-${month}-${whole}` : `${year}-${String(whole).padStart(3, "0")}`;
    if (reading || day === whole)
      return this.times.read(`${reading && day !== whole ? day : date} ${reading}`);
    return this.times.readDays(day - whole, parseDate(date, null));
  }
}
