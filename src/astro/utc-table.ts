import { mjdFromDate } from "./calendar.js";

/** From `startMjd` on, TAI - UTC = offsetS + (MJD - referenceMjd) * driftSPerDay. */
export interface UtcEra {
  readonly startMjd: number;
  readonly offsetS: number;
  readonly referenceMjd: number;
  readonly driftSPerDay: number;
}

// US Naval Observatory, tai-utc.dat: year, month, offset, reference MJD, drift.
const DRIFTING_YEARS = [
  // There was no UTC before 1961. This row stands for UT, with TT - UT rising evenly from 29.15 s in 1950.
  [1900, 1, 1.422818, 37300, 0.001109],
  [1961, 1, 1.422818, 37300, 0.001296],
  [1961, 8, 1.372818, 37300, 0.001296],
  [1962, 1, 1.845858, 37665, 0.0011232],
  [1963, 11, 1.945858, 37665, 0.0011232],
  [1964, 1, 3.24013, 38761, 0.001296],
  [1964, 4, 3.34013, 38761, 0.001296],
  [1964, 9, 3.44013, 38761, 0.001296],
  [1965, 1, 3.54013, 38761, 0.001296],
  [1965, 3, 3.64013, 38761, 0.001296],
  [1965, 7, 3.74013, 38761, 0.001296],
  [1965, 9, 3.84013, 38761, 0.001296],
  [1966, 1, 4.31317, 39126, 0.002592],
  [1968, 2, 4.21317, 39126, 0.002592],
];

// TAI - UTC was 10 s from the first of these months, and one second more from each later one.
// prettier-ignore
const LEAP_MONTHS = [
  [1972, 1], [1972, 7], [1973, 1], [1974, 1], [1975, 1], [1976, 1], [1977, 1], [1978, 1], [1979, 1], [1980, 1],
  [1981, 7], [1982, 7], [1983, 7], [1985, 7], [1988, 1], [1990, 1], [1991, 1], [1992, 7], [1993, 7], [1994, 7],
  [1996, 1], [1997, 7], [1999, 1], [2006, 1], [2009, 1], [2012, 7], [2015, 7], [2017, 1],
];

/** In time order. The last era never ends: no later leap second is assumed. */
export const UTC_ERAS: readonly UtcEra[] = [
  ...DRIFTING_YEARS,
  ...LEAP_MONTHS.map(([year, month], index) => [year, month, 10 + index, 0, 0]),
].map(([year, month, offsetS, referenceMjd, driftSPerDay]) => ({
  startMjd: mjdFromDate(year, month, 1),
  offsetS,
  referenceMjd,
  driftSPerDay,
}));
