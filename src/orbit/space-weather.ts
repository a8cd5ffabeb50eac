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

/** NaN is a day with no value. Those at the end are left off. */
export function encodeSeries(values: ArrayLike<number>): string {
  const words: (string | number)[] = [];
  for (let i = 0, missing = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) {
      missing++;
      continue;
    }
    if (missing > 0) words.push(`?${missing}`);
    words.push(values[i]);
    missing = 0;
  }
  return words.join(" ");
}

/** An orbit is parsed far more often than its weather changes. */
const recent: Partial<Record<SeriesKey, { text: string; values: readonly number[] }>> = {};

/** One value a day, NaN where there is none. */
export function decodeSeries(key: SeriesKey, text: string): readonly number[] {
  const known = recent[key];
  if (known?.text === text) return known.values;
  const [min, max] = SERIES_RANGES[key];
  const values: number[] = [];
  for (const word of text.split(" ")) {
    if (word === "") continue;
    const value = Number(word);
    if (value >= min && value <= max && word.charCodeAt(0) > 32) values.push(value);
    else if (/^\?[1-9]\d{0,5}$/.test(word)) for (let n = Number(word.slice(1)); n > 0; n--) values.push(NaN);
    else throw new InputError(`${JSON.stringify(word.slice(0, 20))} is not a value from ${min} to ${max}.`);
    if (values.length > MAX_WEATHER_DAYS) throw new InputError("it covers more than 300 years.");
  }
  while (Number.isNaN(values.at(-1))) values.pop();
  if (key === "f107" && values.length === 0) throw new InputError("it holds no value.");
  recent[key] = { text, values };
  return values;
}
