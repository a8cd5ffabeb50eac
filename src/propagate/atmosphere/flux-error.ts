// The flux's own uncertainty, for a filter to carry.
import { DAY_S } from "../../astro/constants.js";
import { hasThermosphere, type Model } from "../../orbit/model.js";
import { anomalySigma, slowErrorAt } from "./flux-forecast.js";
import { Indices } from "./indices.js";
import { FLOOR_SFU, MEAN_SIZE_FROM_MJD, mjdOf, nearnessOfSun, YEAR_DAYS } from "./solar-cycle.js";
import { recordOf } from "./weather-record.js";

/** The time in which the correlation of two errors of the 81-day flux falls to 1/e. */
export const FLUX_ERROR_CORRELATION_S = 170 * DAY_S;

/** The scatter of the logarithm of the flux when nothing is known of the cycle's phase. */
const ANY_PHASE_SIGMA = 0.36;
/** The phase starts to be lost as cycle 25 nears its end, and the variance that this adds grows on this time. */
const PHASE_KNOWN_UNTIL_MJD = MEAN_SIZE_FROM_MJD + 10 * YEAR_DAYS;
const PHASE_LOST_DAYS = 25 * YEAR_DAYS;

/**
 * One sigma of the natural logarithm of the 81-day flux. It is 0 where the flux was observed, and grows with the
 * time from an observation to the mean cycle's own scatter. It is 0 for the exponential table, which has no flux.
 */
export function fluxErrorSigma({ atmosphere, spaceWeather }: Model, ttS: number): number {
  if (!hasThermosphere({ atmosphere })) return 0;
  const record = recordOf(spaceWeather);
  const mjd = mjdOf(ttS);
  const lastMjd = record.dayWithFlux(Math.min(Math.floor(mjd), record.observedUntilMjd), -1);
  const nextMjd = record.dayWithFlux(Math.floor(mjd), 1);
  const leadDays = Math.min(
    mjd - (lastMjd + 1),
    nextMjd <= record.observedUntilMjd ? nextMjd - mjd : Infinity,
  );
  if (leadDays <= 0) return 0;
  const indices = new Indices({ spaceWeather });
  indices.moveTo({ ttS });
  const activeShare = 1 - (FLOOR_SFU * nearnessOfSun(mjd)) / indices.meanFluxSfu;
  const inPhase = activeShare * anomalySigma(leadDays, slowErrorAt(mjd));
  const lost = 1 - Math.exp(-Math.max(0, Math.min(leadDays, mjd - PHASE_KNOWN_UNTIL_MJD)) / PHASE_LOST_DAYS);
  return Math.sqrt((1 - lost) * inPhase ** 2 + lost * ANY_PHASE_SIGMA ** 2);
}
