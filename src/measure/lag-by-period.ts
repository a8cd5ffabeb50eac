// Under drag a forecast can slip by over half a revolution between two element sets, so their times alone would be
// paired with the wrong perigees. But each set also states its period, and the error in the mean motion adds up to the slip.
import { parseUtc } from "../astro/time.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";
import { perigeeStateOf } from "../propagate/perigee-state.js";
import { FAR_PERIOD_S } from "./fit-span.js";
import type { Timed } from "./measurement.js";

/** A set that is so many times further from the orbit's mean motion than both its neighbours is taken for a bad one. */
const OUTLIER_RATIO = 3;

interface Stated {
  /** How far it lies beyond the epoch or the history. */
  readonly outsideS: number;
  readonly rate: number;
}

const START: Stated = { outsideS: 0, rate: 0 };

/** Its own rate, or for a bad set that of the line through its neighbours. */
function screened(before: Stated, own: Stated, after: Stated): number {
  if (Math.abs(own.rate) <= OUTLIER_RATIO * Math.max(Math.abs(before.rate), Math.abs(after.rate)))
    return own.rate;
  const [sinceS, untilS] = [before, after].map(({ outsideS }) => Math.abs(outsideS - own.outsideS));
  const share = sinceS > 0 ? sinceS / (sinceS + untilS) : 0;
  return before.rate + share * (after.rate - before.rate);
}

/** The computed mean motion less the stated one, in revolutions a second. On a far orbit the Moon moves it too much to tell. */
function excessRateOf({ observation: { meanPeriodS }, ttS }: Timed, computed: ComputedOrbit): number | null {
  if (!meanPeriodS || meanPeriodS >= FAR_PERIOD_S) return null;
  const passage = computed.at(computed.nearest(ttS) ?? Infinity);
  return passage && 1 / perigeeStateOf(passage, computed.orbit.model).periodS - 1 / meanPeriodS;
}

/**
 * By how many revolutions the object should be behind the orbit at each measurement, by the trapezoidal rule. They must be
 * in order outward from the epoch. The lag is nil at the epoch, or all through a fitted history.
 */
export function lagsByPeriod(outward: readonly Timed[], computed: ComputedOrbit): number[] {
  const { epochTtS, orbit } = computed;
  const [fromTtS, toTtS] = [0, -1].map((end) => {
    const time = orbit.history?.perigees.at(end)?.time;
    return time ? parseUtc(time) : epochTtS;
  });
  const stated = outward.flatMap((measurement, place) => {
    const outsideS = measurement.ttS - Math.max(fromTtS, Math.min(toTtS, measurement.ttS));
    const rate = outsideS === 0 ? 0 : excessRateOf(measurement, computed);
    return rate === null ? [] : { place, outsideS, rate };
  });
  const lags = outward.map(() => 0);
  let [last, lag] = [START, 0];
  stated.forEach((own, k) => {
    const rate = screened(stated[k - 1] ?? START, own, stated[k + 1] ?? own);
    lag += ((last.rate + rate) / 2) * (own.outsideS - last.outsideS);
    last = { outsideS: own.outsideS, rate };
    lags.fill(lag, own.place, stated[k + 1]?.place);
  });
  return lags;
}
