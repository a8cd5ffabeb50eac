// Ticks on round dates of the UTC calendar.
import { unixDay, utcMinute, utcMonth, utcYear, type TimeInterval } from "d3-time";
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { formatUtc, parseUtc } from "../../astro/time.js";

export interface DateTick {
  readonly ttS: number;
  readonly text: string;
}

interface Spacing {
  /** The longest span that it suits. The longer the label, the fewer there is room for. */
  readonly mostS: number;
  readonly interval: () => TimeInterval | null;
  /** The part of the ISO 8601 text that is shown. */
  readonly shown: readonly [number, number];
}

const SPACINGS: readonly Spacing[] = [
  ...[1, 2, 5, 10, 20, 30, 60, 120, 180, 360, 720].map((minutes): Spacing => ({
    mostS: 4.5 * 60 * minutes,
    interval: () => utcMinute.filter((date) => Number(date) % (60_000 * minutes) === 0),
    shown: [5, 16],
  })),
  ...[1, 2, 4, 7, 14].map((days): Spacing => ({
    mostS: 4.8 * DAY_S * days,
    interval: () => unixDay.every(days),
    shown: [0, 10],
  })),
  ...[1, 2, 3, 4, 6].map((months): Spacing => ({
    mostS: (months * YEAR_S) / 2,
    interval: () => utcMonth.every(months),
    shown: [0, 7],
  })),
  ...[1, 2, 5, 10, 20, 50, 100].map((years): Spacing => ({
    mostS: 8 * years * YEAR_S,
    interval: () => utcYear.every(years),
    shown: [0, 4],
  })),
];

/** A Date has no leap seconds. */
const dateOf = (ttS: number): Date => new Date(formatUtc(ttS).replace(":60.", ":59."));

/** As many ticks between two instants as a chart's width has room for, in a phone's larger type. */
export function dateTicks(fromTtS: number, toTtS: number): DateTick[] {
  const spacing = SPACINGS.find(({ mostS }) => toTtS - fromTtS < mostS);
  const dates = spacing?.interval()?.range(dateOf(fromTtS), dateOf(toTtS + 1e-3)) ?? [];
  return dates.map((date) => {
    const text = date.toISOString();
    return { ttS: parseUtc(text), text: text.slice(...(spacing as Spacing).shown).replace("T", " ") };
  });
}
