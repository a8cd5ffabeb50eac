import { InputError } from "./errors.js";

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const UNIX_EPOCH_MJD = 40587;
const DAY_MS = 86_400_000;

/** The Gregorian date of a whole Modified Julian Date. */
export function dateFromMjd(mjd: number): CalendarDate {
  const date = new Date((mjd - UNIX_EPOCH_MJD) * DAY_MS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** The Modified Julian Date on which a Gregorian day starts. A day that does not exist is refused. */
export function mjdFromDate(year: number, month: number, day: number): number {
  const mjd = Date.UTC(year, month - 1, day) / DAY_MS + UNIX_EPOCH_MJD;
  // Date rolls 30 February over into March, so only a round trip proves the day real.
  const back = dateFromMjd(mjd);
  if (back.year !== year || back.month !== month || back.day !== day) {
    throw new InputError(`${formatDate({ year, month, day })} is not a date in the calendar.`);
  }
  return mjd;
}

/** The Modified Julian Date of a day of the year, 1 January being day 1. */
export function mjdFromDayOfYear(year: number, dayOfYear: number): number {
  const mjd = mjdFromDate(year, 1, 1) + dayOfYear - 1;
  if (!Number.isInteger(dayOfYear) || dateFromMjd(mjd).year !== year) {
    throw new InputError(`The year ${year} has no day ${dayOfYear}.`);
  }
  return mjd;
}

export const pad = (value: number, digits: number): string => String(value).padStart(digits, "0");

export function formatDate({ year, month, day }: CalendarDate): string {
  return `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}
