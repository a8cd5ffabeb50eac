import { mjdFromDate, mjdFromDayOfYear } from "../../astro/calendar.js";
import { InputError } from "../../astro/errors.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { ttFromMjd, ttFromZonedClock, zoneMinutes, type TimeScale } from "../../astro/time.js";
import { quote } from "./lines.js";
import { shortDecimal } from "./numbers.js";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const MONTH = `(?:${MONTHS.join("|")})[a-z]{0,6}\\.?`;

/** A date in any accepted spelling. */
const DATE = [
  String.raw`\d{4}[-/.]\d{1,2}[-/.]\d{1,2}`,
  String.raw`\d{4}[-/ ]+${MONTH}[-/ ]+\d{1,2}`,
  String.raw`\d{1,2}[-/. ]+${MONTH}[-/, ]+\d{2,4}`,
  String.raw`${MONTH} +\d{1,2},? +\d{4}`,
  String.raw`\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}`,
  String.raw`\d{4} +\d{1,2} +\d{1,2}(?= +\d\d?:)`,
  String.raw`\d{4}[-/:.]\d{3}(?=[T :_/-]+\d\d?:)|\d{4}-\d{3}|\d{4} +\d{1,3}(?= +\d\d?:)`,
  String.raw`\d{8}(?=[T ]+\d)`,
].join("|");
const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d?(?:[.,]\d*)?))?|(?<=T)(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)`;
const ZONE = String.raw`(?: ?([ap]m))?(?: ?(Z|UTCG?|UT1?|GMT|TAI|TT|TDB|GPS))?(?: ?([+-]\d\d:\d\d)|([+-]\d\d(?:\d\d)?))?`;
const TIME_TEXT = new RegExp(`^(${DATE})[T ,:_/-]+(?:${CLOCK})${ZONE}$`, "i");

const PLAIN_CLOCK = /\d\d:\d\d:\d\d(?:\.\d{1,12})?Z?$/y;

/** Sticky patterns that find where a date, a clock reading or both end in a line of spaced cells. */
export const SPACED = {
  date: new RegExp(`(?:${DATE})(?=\\s|$)`, "iy"),
  clock: new RegExp(`(?:${CLOCK})${ZONE}(?=\\s|$)`, "iy"),
  both: new RegExp(`(?:${DATE})[T ,:_/-]+(?:${CLOCK})${ZONE}(?=\\s|$)`, "iy"),
};

export type DateOrder = "dmy" | "mdy";

const SLASHED = /^(\d{1,2})[-/](\d{1,2})[-/]\d{4}/;

/** What a date such as 04/06/1965 says about its file's order: "either" if nothing, null if it is another kind. */
export function dateOrderOf(text: string): DateOrder | "either" | null {
  const match = SLASHED.exec(text);
  if (!match) return null;
  return Number(match[1]) > 12 ? "dmy" : Number(match[2]) > 12 ? "mdy" : "either";
}

export function timeScaleNamed(name: string): TimeScale | undefined {
  const upper = name.toUpperCase();
  if (/^(Z|UTCG?|UT1?|GMT)$/.test(upper)) return "UTC";
  if (upper === "TDT") return "TT";
  return (["TAI", "TT", "TDB", "GPS"] as const).find((scale) => scale === upper);
}

function parseDate(text: string, order: DateOrder | null): number {
  const parts = /^\d{8}$/.test(text)
    ? [text.slice(0, 4), text.slice(4, 6), text.slice(6)]
    : text.toLowerCase().split(/[^a-z\d]+/);
  if (!parts.some((part) => /^\d{4}$/.test(part))) {
    throw new InputError(`the century of ${quote(text)} is unknown. Write the year with four digits.`);
  }
  const named = parts.findIndex((part) => /^[a-z]/.test(part));
  const [a, b, c] = parts.map((part, i) =>
    i === named ? MONTHS.indexOf(part.slice(0, 3)) + 1 : Number(part),
  );
  if (parts.length === 2) return mjdFromDayOfYear(a, b);
  if (parts[0].length === 4 && named !== 0) return mjdFromDate(a, b, c);
  if (named === 0) return mjdFromDate(c, a, b);
  // Dates with dots put the day first wherever they are used.
  if (named === 1 || text.includes(".") || order === "dmy") return mjdFromDate(c, b, a);
  if (order === "mdy") return mjdFromDate(c, a, b);
  throw new InputError(
    `${quote(text)} could be day/month or month/day, and no other row settles it. ` +
      "Write dates as 1965-06-04, or give --date-order dmy or mdy.",
  );
}

/** Reads the times of one file. It keeps the last date, since a listing repeats it on a thousand rows. */
export class TimeReader {
  order: DateOrder | null = null;
  private lastDate = "";
  private lastMjd = 0;

  constructor(
    private readonly scale: TimeScale = "UTC",
    private readonly offsetMinutes = 0,
  ) {}

  /** For a date and a clock reading in two cells. */
  readApart(date: string, clock: string): number {
    return (date === this.lastDate && this.onLastDate(clock, 0)) || this.read(`${date} ${clock}`);
  }

  /** The instant of a bare hh:mm:ss that starts at `at`, or NaN. It spares most rows the general pattern. */
  private onLastDate(text: string, at: number): number {
    PLAIN_CLOCK.lastIndex = at;
    if (this.lastDate === "" || !PLAIN_CLOCK.test(text)) return NaN;
    const isZulu = text.endsWith("Z");
    const hour = shortDecimal(text, at, at + 2);
    const minute = shortDecimal(text, at + 3, at + 5);
    const second = shortDecimal(text, at + 6, text.length - (isZulu ? 1 : 0));
    return requireSupportedDate(
      ttFromZonedClock(
        isZulu ? "UTC" : this.scale,
        this.lastMjd,
        hour,
        minute,
        second,
        isZulu ? 0 : this.offsetMinutes,
      ),
    );
  }

  read(text: string): number {
    const { lastDate } = this;
    const mark = text[lastDate.length];
    const quick =
      (mark === "T" || mark === " ") &&
      text.startsWith(lastDate) &&
      this.onLastDate(text, lastDate.length + 1);
    if (quick) return quick;
    const match = TIME_TEXT.exec(text);
    if (!match) {
      throw new InputError(
        `${quote(text)} is not a date with a time of day. Write it as 1965-06-04T07:58:57.6Z.`,
      );
    }
    if (match[1] !== this.lastDate) {
      this.lastMjd = parseDate(match[1], this.order);
      this.lastDate = match[1];
    }
    let hour = +(match[2] ?? match[5]);
    const minute = +(match[3] ?? match[6]);
    const secondText = match[4] ?? match[7] ?? "0";
    const second = secondText.length > 2 ? +secondText.replace(",", ".") : +secondText;
    if (match[8]) {
      if (hour < 1 || hour > 12) throw new InputError(`${quote(text)} is not a time on a 12-hour clock.`);
      hour = (hour % 12) + (match[8].toLowerCase() === "pm" ? 12 : 0);
    }
    const scale = (match[9] && timeScaleNamed(match[9])) || this.scale;
    const zone = match[10] ?? match[11];
    const offsetMinutes = zone ? zoneMinutes(zone) : match[9] ? 0 : this.offsetMinutes;
    return requireSupportedDate(ttFromZonedClock(scale, this.lastMjd, hour, minute, second, offsetMinutes));
  }

  /** A count of days whose zero is `zeroMjd`, a whole or half number. */
  readDays(days: number, zeroMjd: number): number {
    return requireSupportedDate(ttFromMjd(this.scale, days + zeroMjd - this.offsetMinutes / 1440));
  }
}
