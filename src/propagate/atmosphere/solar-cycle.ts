// The mean solar cycle: one curve for each cycle, made from its date and size alone.
import { DAY_S, TWO_PI } from "../../astro/constants.js";
import { J2000_MJD } from "../../astro/time.js";

export const YEAR_DAYS = 365.25;

/** The weather counts days in TT, which is within 70 s of UTC. */
export const mjdOf = (ttS: number): number => J2000_MJD + ttS / DAY_S;

export interface Cycle {
  readonly startMjd: number;
  /** The greatest smoothed sunspot number. */
  readonly size: number;
}

/** The means of cycles 1 to 24, and their scatters. */
export const MEAN_CYCLE = { size: 179, logSizeSigma: 0.35, lengthYears: 11, lengthSigmaYears: 1.2 } as const;

const midMonthMjd = (year: number, month: number): number =>
  J2000_MJD + (year - 2000 + (month - 0.5) / 12) * YEAR_DAYS;

/** Cycles 18 to 24: the year and month of minimum, and the size (SILSO, sunspot number version 2). */
// prettier-ignore
const PAST = [[1944, 2, 218.7], [1954, 4, 285], [1964, 10, 156.6], [1976, 3, 232.9], [1986, 9, 212.5], [1996, 8, 180.3], [2008, 12, 116.4]];

/** Cycle 25 began in December 2019. From there on, every cycle has the mean size and length. */
export const MEAN_SIZE_FROM_MJD = midMonthMjd(2019, 12);

export const CYCLES: readonly Cycle[] = [
  ...PAST.map(([year, month, size]) => ({ startMjd: midMonthMjd(year, month), size })),
  ...Array.from({ length: 12 }, (_, k) => ({
    startMjd: MEAN_SIZE_FROM_MJD + k * MEAN_CYCLE.lengthYears * YEAR_DAYS,
    size: MEAN_CYCLE.size,
  })),
];

/** The flux never falls this low. What lies above it is called the activity here, and errors are ratios of that. */
export const FLOOR_SFU = 60;
/** The activity that is left between cycles. */
export const QUIET_ACTIVITY_SFU = 10;

/**
 * What some cycles add to the flux at 1 au. The shape is that of Hathaway, Wilson and Reichmann (1994), in which a
 * large cycle rises faster. Its scale and width are fitted to the flux of 1957 to 2018.
 */
export function cyclesSfu(cycles: readonly Cycle[], mjd: number): number {
  let sum = 0;
  for (const { startMjd, size } of cycles) {
    const years = (mjd - startMjd) / YEAR_DAYS;
    if (years <= 0 || years > 20) continue;
    const x = (years / 3.867) * (size / MEAN_CYCLE.size) ** 0.178;
    sum += (1.205 * size * x * x * x) / (Math.exp(x * x) - 0.71);
  }
  return sum;
}

export const meanActivitySfu = (cycles: readonly Cycle[], mjd: number): number =>
  QUIET_ACTIVITY_SFU + cyclesSfu(cycles, mjd);

/** The flux at the Earth over that at 1 au, to first order in the eccentricity. Perihelion was on 2000-01-03. */
export const nearnessOfSun = (mjd: number): number =>
  1 + 0.0334 * Math.cos((TWO_PI * (mjd - 51547)) / 365.2596);

export const fluxOfActivity = (activitySfu: number, mjd: number): number =>
  (FLOOR_SFU + activitySfu) * nearnessOfSun(mjd);

/** Never below 2, so that a ratio always has a logarithm. */
export const activityOfFlux = (fluxSfu: number, mjd: number): number =>
  Math.max(2, fluxSfu / nearnessOfSun(mjd) - FLOOR_SFU);

/** Geomagnetic heating grows more slowly than Ap, so it is this that is averaged and interpolated. */
export const heatingOfAp = (ap: number): number => Math.log(1 + ap / 20);

/** The mean of that heating, by a line through 1957 to 2018. */
export const meanHeating = (activitySfu: number): number => 0.375 + 0.00117 * activitySfu;
