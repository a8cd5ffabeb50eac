// Solar and geomagnetic indices, in the compact form that an orbit file carries.
import { dateFromMjd, formatDate, mjdFromDate } from "../astro/calendar.js";
import { InputError } from "../astro/errors.js";

/** Each series is one value a day, separated by spaces. "?30" stands for 30 days with no value. */
export interface SpaceWeather {
  /** The UTC date of the first value, as YYYY-MM-DD. */
  readonly start: string;
  /** The last day that was observed. Later values are predictions. */
  readonly observedUntil: string;
  /** The 10.7 cm solar flux at the Earth, not adjusted to 1 au, in solar flux units. */
  readonly f107: string;
  /** The daily planetary index Ap. */
  readonly ap: string;
}

/** Picks one of the futures that the Sun might have, in place of the likeliest. */
export interface WeatherDraw {
  readonly seed: number;
  /** The flux wanders from this UTC date, or from the last observation if that is later. */
  readonly from: string;
}

export const SERIES_RANGES = { f107: [40, 2000], ap: [0, 400] } as const;
export type SeriesKey = keyof typeof SERIES_RANGES;

/** 1900 to 2200. */
export const MAX_WEATHER_DAYS = 110_000;

export const dateOfDay = (dayMjd: number): string => formatDate(dateFromMjd(dayMjd));

export function dayOfDate(date: string): number {
  const [, year, month, day] = /^((?:19|2[01])\d\d)-(\d\d)-(\d\d)$/.exec(date) ?? [];
  if (!year) throw new InputError(`${JSON.stringify(date.slice(0, 40))} is not a date such as 2003-10-29.`);
  return mjdFromDate(Number(year), Number(month), Number(day));
}

const [SPACE, POINT, ZERO, QUERY] = [32, 46, 48, 63];

/** Writes a whole number in decimal, and returns where it ends. */
function writeDigits(bytes: Uint8Array, at: number, whole: number): number {
  const end = whole >= 10 ? writeDigits(bytes, at, (whole / 10) | 0) : at;
  bytes[end] = ZERO + (whole % 10);
  return end + 1;
}

/**
 * Values are kept to a tenth, as they are published. NaN is a day with no value; those at the end are left off.
 * The digits are written directly, as 50,000 conversions of a number to text would be a twentieth of a fit.
 */
export function encodeSeries(values: ArrayLike<number>): string {
  const bytes = new Uint8Array(8 * values.length);
  let at = 0;
  for (let i = 0, missing = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) {
      missing++;
      continue;
    }
    if (missing > 0) {
      bytes[at] = QUERY;
      at = writeDigits(bytes, at + 1, missing);
      bytes[at++] = SPACE;
      missing = 0;
    }
    const tenths = (10 * values[i] + 0.5) | 0;
    at = writeDigits(bytes, at, (tenths / 10) | 0);
    if (tenths % 10 > 0) {
      bytes[at++] = POINT;
      bytes[at++] = ZERO + (tenths % 10);
    }
    bytes[at++] = SPACE;
  }
  return new TextDecoder().decode(bytes.subarray(0, Math.max(0, at - 1)));
}

/** An orbit is parsed far more often than its weather changes. */
const recent: Partial<Record<SeriesKey, { text: string; values: Float64Array }>> = {};

/** One value a day, NaN where there is none. The result is shared, and must not be changed. */
export function decodeSeries(key: SeriesKey, text: string): Float64Array {
  const known = recent[key];
  if (known?.text === text) return known.values;
  const [min, max] = SERIES_RANGES[key];
  const days = new Float64Array(MAX_WEATHER_DAYS);
  let count = 0;
  for (let start = 0, day = 0; start < text.length;) {
    const space = text.indexOf(" ", start);
    const end = space < 0 ? text.length : space;
    const isGap = text.charCodeAt(start) === QUERY;
    const value = plainDecimal(text, isGap ? start + 1 : start, end);
    if (isGap && Number.isInteger(value)) days.fill(NaN, day, (day += value));
    else if (!isGap && value >= min && value <= max) days[(count = ++day) - 1] = value;
    else if (end > start)
      throw new InputError(
        `${JSON.stringify(text.slice(start, end).slice(0, 20))} is not a value from ${min} to ${max}.`,
      );
    if (day > MAX_WEATHER_DAYS) throw new InputError("it covers more than 300 years.");
    start = end + 1;
  }
  if (key === "f107" && count === 0) throw new InputError("it holds no value.");
  return (recent[key] = { text, values: days.slice(0, count) }).values;
}

/** Digits with at most one point after the first of them; NaN for anything else. */
function plainDecimal(text: string, start: number, end: number): number {
  let digits = 0;
  let scale = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + code - ZERO;
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > start) scale = 1;
    else return NaN;
  }
  return end > start ? digits / (scale || 1) : NaN;
}

/** A series without its first days. The rest of the text is kept as it is, so no digit is lost. */
export function seriesFrom(text: string, droppedDays: number): string {
  let [start, day] = [0, 0];
  while (day < droppedDays && start < text.length) {
    const space = text.indexOf(" ", start);
    const end = space < 0 ? text.length : space;
    if (end > start) day += text.charCodeAt(start) === QUERY ? plainDecimal(text, start + 1, end) : 1;
    start = end + 1;
  }
  return (day > droppedDays ? `?${day - droppedDays} ` : "") + text.slice(start);
}

export const NO_WEATHER_CAUTION =
  "With no space weather, the atmosphere follows a mean solar cycle. A file would help: give CelesTrak's SW-All.csv with --space-weather.";

/** Older orbit files word the rest of it differently. */
export const isNoWeatherCaution = (caution: string): boolean => caution.startsWith("With no space weather,");
