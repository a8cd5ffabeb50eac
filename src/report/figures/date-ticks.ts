// Ticks on round dates of the UTC calendar.
import { dateFromMjd, formatDate, mjdFromDate, pad } from "../../astro/calendar.js";
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { ttFromDay, utcDayFromTt } from "../../astro/time.js";

export interface DateTick {
  readonly ttS: number;
  readonly text: string;
}

const MINUTES = [1, 2, 5, 10, 20, 30, 60, 120, 180, 360, 720];
const DAYS = [1, 2, 4, 7, 14];
const MONTHS = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200];

/** The multiples of `step` from `from` to `to`. */
function multiples(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, k) => (first + k) * step);
}

function monthOf(dayMjd: number): number {
  const { year, month } = dateFromMjd(dayMjd);
  return 12 * year + month - 1;
}

function candidates(fromTtS: number, toTtS: number): DateTick[] {
  const spanS = toTtS - fromTtS;
  const [first, last] = [fromTtS, toTtS].map((ttS) => utcDayFromTt(ttS).dayMjd);
  // The longer the label, the fewer there is room for.
  const minutes = MINUTES.find((step) => spanS < 4.5 * 60 * step);
  if (minutes) {
    return multiples(1440 * first, 1440 * (last + 1), minutes).map((total) => {
      const [day, minute] = [Math.floor(total / 1440), total % 1440];
      const clock = `${pad(Math.floor(minute / 60), 2)}:${pad(minute % 60, 2)}`;
      return {
        ttS: ttFromDay("UTC", day, 60 * minute),
        text: `${formatDate(dateFromMjd(day)).slice(5)} ${clock}`,
      };
    });
  }
  const days = DAYS.find((step) => spanS < 4.8 * DAY_S * step);
  if (days) {
    return multiples(first, last, days).map((day) => ({
      ttS: ttFromDay("UTC", day, 0),
      text: formatDate(dateFromMjd(day)),
    }));
  }
  const months = MONTHS.find((step) => spanS < ((step < 12 ? 6 : 8) * step * YEAR_S) / 12) ?? 12_000;
  return multiples(monthOf(first), monthOf(last), months).map((total) => {
    const date = { year: Math.floor(total / 12), month: (total % 12) + 1, day: 1 };
    return {
      ttS: ttFromDay("UTC", mjdFromDate(date.year, date.month, 1), 0),
      text: formatDate(date).slice(0, months < 12 ? 7 : 4),
    };
  });
}

/** As many ticks between two instants as a chart's width has room for, in a phone's larger type. */
export const dateTicks = (fromTtS: number, toTtS: number): DateTick[] =>
  candidates(fromTtS, toTtS).filter(({ ttS }) => ttS >= fromTtS && ttS <= toTtS);
