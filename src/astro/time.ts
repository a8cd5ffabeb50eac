// An instant is `ttS`: seconds of Terrestrial Time from 2000-01-01T12:00:00 TT. A double resolves that to
// half a microsecond or better from 1950 to 2100. It is made only from a named time scale.
import { dateFromMjd, formatDate, mjdFromDate, pad } from "./calendar.js";
import { DAY_S, RAD_PER_DEG } from "./constants.js";
import { InputError } from "./errors.js";
import { UTC_ERAS, type UtcEra } from "./utc-table.js";

export type TimeScale = "UTC" | "TAI" | "TT" | "TDB" | "GPS" | "A1";

export const J2000_MJD = 51544.5;
export const JD_MINUS_MJD = 2400000.5;
const TT_MINUS_TAI_S = 32.184;
const TAI_MINUS_GPS_S = 19;
/** A.1 is the US Naval Observatory's atomic time, and GMAT's default. */
const A1_MINUS_TAI_S = 0.0343817;

function offsetInEraS(era: UtcEra, mjd: number): number {
  return era.offsetS + (mjd - era.referenceMjd) * era.driftSPerDay;
}

function eraOfDay(mjd: number): UtcEra {
  let index = UTC_ERAS.length - 1;
  while (index > 0 && UTC_ERAS[index].startMjd > mjd) index--;
  return UTC_ERAS[index];
}

export function taiMinusUtcS(utcMjd: number): number {
  return offsetInEraS(eraOfDay(utcMjd), utcMjd);
}

/** 86400, but for a day that ends in a leap second or a step of the 1960s. */
function utcDayLengthS(dayMjd: number): number {
  return DAY_S + taiMinusUtcS(dayMjd + 1) - offsetInEraS(eraOfDay(dayMjd), dayMjd + 1);
}

/** The instant `secondsOfDay` into the day that starts at the whole number `dayMjd` on a time scale. */
export function ttFromDay(scale: TimeScale, dayMjd: number, secondsOfDay: number): number {
  const dayStartS = (dayMjd - J2000_MJD) * DAY_S;
  switch (scale) {
    case "TT":
      return dayStartS + secondsOfDay;
    case "TAI":
      return dayStartS + (secondsOfDay + TT_MINUS_TAI_S);
    case "A1":
      return dayStartS + (secondsOfDay - A1_MINUS_TAI_S + TT_MINUS_TAI_S);
    case "GPS":
      return dayStartS + (secondsOfDay + TAI_MINUS_GPS_S + TT_MINUS_TAI_S);
    case "TDB": {
      // The annual term of TDB - TT; the rest is under 50 microseconds.
      const anomalyRad = (357.53 + 0.98560028 * (dayMjd - J2000_MJD)) * RAD_PER_DEG;
      return dayStartS + (secondsOfDay - 0.001657 * Math.sin(anomalyRad));
    }
    case "UTC": {
      const offsetS = offsetInEraS(eraOfDay(dayMjd), dayMjd + secondsOfDay / DAY_S);
      return dayStartS + (secondsOfDay + offsetS + TT_MINUS_TAI_S);
    }
  }
}

export function ttFromMjd(scale: TimeScale, mjd: number): number {
  const dayMjd = Math.floor(mjd);
  return ttFromDay(scale, dayMjd, (mjd - dayMjd) * DAY_S);
}

/** The instant of a clock reading. Second 60 is accepted only where UTC had one. */
function ttFromClock(scale: TimeScale, dayMjd: number, hour: number, minute: number, second: number): number {
  const inLastUtcMinute = scale === "UTC" && hour === 23 && minute === 59;
  const minuteLengthS = inLastUtcMinute && second >= 59 ? 60 + utcDayLengthS(dayMjd) - DAY_S : 60;
  if (!(hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < minuteLengthS)) {
    const day = formatDate(dateFromMjd(dayMjd));
    throw new InputError(
      `${pad(hour, 2)}:${pad(minute, 2)}:${pad(second, 2)} is not a ${scale} time on ${day}.`,
    );
  }
  return ttFromDay(scale, dayMjd, hour * 3600 + minute * 60 + second);
}

const ERA_STARTS_TT_S = UTC_ERAS.map((era) => ttFromDay("UTC", era.startMjd, 0));

function eraIndexAt(ttS: number): number {
  let index = UTC_ERAS.length - 1;
  while (index > 0 && ERA_STARTS_TT_S[index] > ttS) index--;
  return index;
}

/** UT1 in seconds from 2000-01-01T12:00:00 UT1. It is taken equal to UTC, which stays within 0.9 s of it. */
export function ut1FromTt(ttS: number): number {
  const taiS = ttS - TT_MINUS_TAI_S;
  return taiS - offsetInEraS(UTC_ERAS[eraIndexAt(ttS)], J2000_MJD + taiS / DAY_S);
}

/** The UTC day of an instant and the seconds into it, which pass 86400 in a leap second. */
export function utcDayFromTt(ttS: number): { dayMjd: number; secondsOfDay: number } {
  const index = eraIndexAt(ttS);
  const lastDayMjd = (UTC_ERAS[index + 1]?.startMjd ?? Infinity) - 1;
  const dayMjd = Math.min(Math.floor(J2000_MJD + ut1FromTt(ttS) / DAY_S), lastDayMjd);
  const rate = 1 + UTC_ERAS[index].driftSPerDay / DAY_S;
  return { dayMjd, secondsOfDay: Math.max(0, (ttS - ttFromDay("UTC", dayMjd, 0)) / rate) };
}

/** ISO 8601 UTC, to the millisecond unless told otherwise. */
export function formatUtc(ttS: number, decimals = 3): string {
  const { dayMjd, secondsOfDay } = utcDayFromTt(ttS);
  const ticksPerS = 10 ** decimals;
  const rounded = Math.round(secondsOfDay * ticksPerS);
  const rollsOver = secondsOfDay > DAY_S - 1 && rounded >= Math.round(utcDayLengthS(dayMjd) * ticksPerS);
  const ticks = rollsOver ? 0 : rounded;
  const minutes = Math.min(Math.floor(ticks / (60 * ticksPerS)), 24 * 60 - 1);
  const seconds = ((ticks - minutes * 60 * ticksPerS) / ticksPerS).toFixed(decimals);
  const clock = `${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}`;
  const date = formatDate(dateFromMjd(rollsOver ? dayMjd + 1 : dayMjd));
  return `${date}T${clock}:${seconds.padStart(decimals > 0 ? decimals + 3 : 2, "0")}Z`;
}

/** The instant of a clock reading in a zone `offsetMinutes` east of Greenwich. 24:00 is the day's end. */
export function ttFromZonedClock(
  scale: TimeScale,
  dayMjd: number,
  hour: number,
  minute: number,
  second: number,
  offsetMinutes: number,
): number {
  const isMoved = hour === 24 ? minute + second === 0 : offsetMinutes !== 0 && hour < 24 && minute < 60;
  if (!isMoved) return ttFromClock(scale, dayMjd, hour, minute, second);
  const minutes = hour * 60 + minute - offsetMinutes;
  const days = Math.floor(minutes / 1440);
  return ttFromClock(
    scale,
    dayMjd + days,
    Math.floor(minutes / 60) - 24 * days,
    (minutes - 1440 * days) % 60,
    second,
  );
}

/** Minutes east of Greenwich, from "+02:00", "-0500", "+2" or "+5.5". */
export function zoneMinutes(text: string): number {
  const [, sign, hours, minutes = "0", quarters = "0"] =
    /^([+-])(\d\d?)(?::?(\d\d)|(\.(?:0|25|5|75)0*))?$/.exec(text) ?? [];
  if (!(Number(hours) <= 14 && Number(minutes) < 60))
    throw new InputError(`"${text}" is not an offset from UTC.`);
  return (sign === "-" ? -1 : 1) * ((Number(hours) + Number(quarters)) * 60 + Number(minutes));
}

const ISO_8601 = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?(?:Z|([+-]\d\d:?\d\d))?)?$/;

/** Reads ISO 8601, which is UTC unless it states an offset. A date alone means its midnight. */
export function parseUtc(text: string): number {
  if (typeof text !== "string")
    throw new InputError("a time must be ISO 8601 text, such as a Date's toISOString() gives.");
  const match = ISO_8601.exec(text.trim());
  if (!match) {
    throw new InputError(
      `"${text.slice(0, 60)}" is not a UTC time. Write it as 1965-05-29 or 1965-05-29T12:07:00Z.`,
    );
  }
  const dayMjd = mjdFromDate(+match[1], +match[2], +match[3]);
  return ttFromZonedClock(
    "UTC",
    dayMjd,
    +(match[4] ?? 0),
    +(match[5] ?? 0),
    +(match[6] ?? 0),
    match[7] ? zoneMinutes(match[7]) : 0,
  );
}

/** The nearest instant that a time in a file can spell. */
export const roundedToMs = (ttS: number): number => parseUtc(formatUtc(ttS));
