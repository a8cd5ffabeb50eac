import { mjdFromDate, mjdFromDayOfYear } from "../../astro/calendar.js";
import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { J2000_MJD, ttFromMjd, ttFromZonedClock } from "../../astro/time.js";
import { agreedClock, CLOCK_WORD, clockNamed, PLACE_NAME, UTC_CLOCK, type Clock } from "./clocks.js";
import { quote } from "./messages.js";
import { shortDecimal } from "./numbers.js";
import { placeOffsetMinutes } from "./place-zones.js";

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
const BEFORE_CLOCK = "[T ,:_/-]+";
const HALF_DAY = String.raw`(?: ?([ap])\.?m\.?)?`;
const TIME_TEXT = new RegExp(
  String.raw`^(${DATE})${BEFORE_CLOCK}(?:${CLOCK})${HALF_DAY}(?![\d:]) ?(.*)$`,
  "i",
);
/** Between spaced cells, an offset with no colon must touch its time: apart, it is the next number. */
const ZONE = String.raw`${HALF_DAY}(?:Z| ?\(?(?:${CLOCK_WORD}|${PLACE_NAME})\)?)?(?: ?[+-]\d\d:\d\d|[+-]\d\d?(?::?\d\d)?)?`;

const PLAIN_CLOCK = /\d\d:\d\d:\d\d(?:\.\d{1,12})?Z?$/y;

function spacedPatterns(suffix: string): Record<"date" | "clock" | "both", RegExp> {
  const cell = (pattern: string): RegExp => new RegExp(`${pattern}(?=\\s|$)`, "iy");
  const clock = `(?:${CLOCK})${suffix}`;
  return { date: cell(`(?:${DATE})`), clock: cell(clock), both: cell(`(?:${DATE})${BEFORE_CLOCK}${clock}`) };
}

/** Sticky patterns that find where a date, a clock reading or both end in a line of spaced cells. */
export const SPACED = spacedPatterns(ZONE);
/** The same, where the zone or the half of the day has a column of its own. */
export const SPACED_BARE = { zone: spacedPatterns(`${HALF_DAY}Z?`), halfDay: spacedPatterns("") };

export type DateOrder = "dmy" | "mdy";

const SLASHED = /^(\d{1,2})[-/](\d{1,2})[-/]\d{4}/;

/** What a date such as 04/06/1965 says about its file's order: "either" if nothing, null if it is another kind. */
export function dateOrderOf(text: string): DateOrder | "either" | null {
  const match = SLASHED.exec(text);
  if (!match) return null;
  return Number(match[1]) > 12 ? "dmy" : Number(match[2]) > 12 ? "mdy" : "either";
}

export function parseDate(text: string, order: DateOrder | null): number {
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

/** The clock named after a time: "EST", "+02:00", "(TAI)", "GMT-0500 (Eastern Standard Time)". */
function clockAfter(suffix: string, outer: Clock): Clock | undefined {
  // Writers end any ISO time in Z, so it yields to a stated scale. It does override a zone.
  if (/^z$/i.test(suffix)) return { scale: outer.scale, zone: 0 };
  const names = clockNamed(suffix)
    ? [suffix]
    : suffix.split(/[()[\]]|(?<=\d|^Z) /).filter((name) => name.trim());
  const clocks = names.map((name) => clockNamed(name));
  if (!clocks.every((clock) => clock !== undefined)) return undefined;
  if (/^[+-]/.test(suffix))
    return {
      scale: clocks.at(-1)?.scale === "UTC" ? outer.scale : clocks[clocks.length - 1].scale,
      zone: clocks[0].zone,
    };
  const clock = agreedClock(clocks.slice(/^Z\b/.test(suffix) ? 1 : 0));
  // The heading may settle what "CST" leaves open.
  return clock?.doubt !== undefined && outer.zone !== 0 ? outer : clock;
}

function instantOn(
  { scale, zone, doubt }: Clock,
  dayMjd: number,
  hour: number,
  minute: number,
  second: number,
): number {
  if (doubt !== undefined) throw new InputError(doubt);
  const offsetMinutes =
    typeof zone === "number" ? zone : placeOffsetMinutes(zone, dayMjd, 60 * hour + minute);
  return requireSupportedDate(ttFromZonedClock(scale, dayMjd, hour, minute, second, offsetMinutes));
}

/** Reads the times of one file. It keeps the last date, since a listing repeats it on a thousand rows. */
export class TimeReader {
  order: DateOrder | null = null;
  private lastDate = "";
  private lastMjd = 0;

  /** `clock` is that of times that name none of their own. */
  constructor(public clock: Clock = UTC_CLOCK) {}

  /** For a date and a clock reading in two cells. */
  readApart(date: string, clock: string): number {
    return (date === this.lastDate && this.onLastDate(clock, 0)) || this.read(`${date} ${clock}`);
  }

  /** The instant of a bare hh:mm:ss that starts at `at`, or NaN. It spares most rows the general pattern. */
  private onLastDate(text: string, at: number): number {
    PLAIN_CLOCK.lastIndex = at;
    if (this.lastDate === "" || !PLAIN_CLOCK.test(text)) return NaN;
    const isZulu = text.endsWith("Z");
    if (isZulu && (this.clock.zone !== 0 || this.clock.doubt !== undefined)) return NaN;
    const hour = shortDecimal(text, at, at + 2);
    const minute = shortDecimal(text, at + 3, at + 5);
    const second = shortDecimal(text, at + 6, text.length - (isZulu ? 1 : 0));
    return instantOn(this.clock, this.lastMjd, hour, minute, second);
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
    const clock = match?.[9] ? clockAfter(match[9], this.clock) : this.clock;
    if (!match || !clock) {
      throw new InputError(
        match && /^[a-z]+$/i.test(match[9])
          ? `${quote(match[9])} is no time zone or scale that longarc knows. Give an offset, as in 07:58:57-05:00.`
          : `${quote(text)} is not a date with a time of day. Write it as 1965-06-04T07:58:57.6Z.`,
      );
    }
    if (match[1] !== this.lastDate) {
      const shown = dateOrderOf(match[1]);
      this.lastMjd = parseDate(match[1], this.order ?? (shown === "either" ? null : shown));
      this.lastDate = match[1];
    }
    let hour = +(match[2] ?? match[5]);
    const minute = +(match[3] ?? match[6]);
    const secondText = match[4] ?? match[7] ?? "0";
    const second = secondText.length > 2 ? +secondText.replace(",", ".") : +secondText;
    if (match[8]) {
      if (hour < 1 || hour > 12) throw new InputError(`${quote(text)} is not a time on a 12-hour clock.`);
      hour = (hour % 12) + (match[8].toLowerCase() === "p" ? 12 : 0);
    }
    return instantOn(clock, this.lastMjd, hour, minute, second);
  }

  /** A count of days whose zero is `zeroMjd`, a whole or half number. */
  readDays(days: number, zeroMjd: number): number {
    const { scale, zone, doubt } = this.clock;
    if (doubt !== undefined) throw new InputError(doubt);
    const mjd = days + zeroMjd;
    requireSupportedDate((mjd - J2000_MJD) * DAY_S);
    const offsetMinutes = typeof zone === "number" ? zone : placeOffsetMinutes(zone, mjd, 0);
    return requireSupportedDate(ttFromMjd(scale, mjd - offsetMinutes / 1440));
  }
}
