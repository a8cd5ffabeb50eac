// The layout of fixtures/sky-table.bin, shared by its reader and by scripts/make-sky-table.ts.
// The file is little-endian int32: each series in turn, by segment, then by degree, then x, y, z.
import { DAY_S } from "./constants.js";

/** 1949-12-15 TT, a margin before the first supported date. */
export const TABLE_START_TT_S = (33265 - 51544.5) * DAY_S;
/** A whole number of every series' segments, ending in February 2101. */
const TABLE_SPAN_S = 55232 * DAY_S;

export interface SeriesLayout {
  readonly segmentDays: number;
  readonly terms: number;
  /** The value of one integer step: km for a body, radians for an angle. */
  readonly quantum: number;
}

/** Bodies are geocentric J2000. `pole` is the true pole's J2000 direction; `nutation` is its two angles. */
export const SERIES_LAYOUT = {
  moon: { segmentDays: 4, terms: 9, quantum: 2.5e-4 },
  sun: { segmentDays: 8, terms: 7, quantum: 0.1 },
  venus: { segmentDays: 32, terms: 7, quantum: 0.5 },
  mars: { segmentDays: 32, terms: 7, quantum: 0.5 },
  jupiter: { segmentDays: 32, terms: 7, quantum: 0.5 },
  nutation: { segmentDays: 16, terms: 10, quantum: 1e-12 },
  pole: { segmentDays: 8, terms: 6, quantum: 5e-10 },
} as const satisfies Record<string, SeriesLayout>;

export type SeriesName = keyof typeof SERIES_LAYOUT;

export const segmentCount = (layout: SeriesLayout): number => TABLE_SPAN_S / (layout.segmentDays * DAY_S);
