// How many revolutions may lie between a table's perigees, before there is any orbit to count them by.
import { DAY_S } from "../../../astro/constants.js";
import { SHORTEST_PERIOD_S } from "../../../ingest/table/row-kind.js";
import { timedOf, type Measurement, type Timed } from "../../../measure/measurement.js";
import type { Pair } from "../../../measure/pairing.js";

export interface Count {
  readonly periodS: number;
  /** The first timed perigee is orbit 1. */
  readonly pairs: Pair[];
}

/** A table may list every second or third perigee, and nothing in its times alone would show it. */
const MOST_COUNTS = 3;
/** This share of the gaps must be near a whole number of periods. The rest may be outliers or hold burns. */
const LEAST_WHOLE_SHARE = 0.8;

/** How far one period is from the mean, as a share of it: the Moon's tide gives Explorer 28's six days half a percent. */
const unevenness = (periodS: number): number => 3e-4 + 0.005 * (periodS / (6 * DAY_S)) ** 2;

/** By the source's own numbers, if it has them and they keep step with its times. */
function countAsNumbered(rows: readonly Measurement[], timed: readonly Timed[]): Count | null {
  const [first, last] = [timed[0], timed[timed.length - 1]];
  if (rows.some(({ number, observation }) => number === null || observation.file !== first.observation.file))
    return null;
  const orbitOf = ({ number }: Measurement): number => Number(number) - Number(first.number) + 1;
  const periodS = (last.ttS - first.ttS) / (orbitOf(last) - 1);
  const inStep = timed.slice(1).filter((row, k) => {
    const count = orbitOf(row) - orbitOf(timed[k]);
    return Math.abs((row.ttS - timed[k].ttS) / periodS - count) < 0.2 * Math.max(1, count);
  });
  if (!(periodS > SHORTEST_PERIOD_S) || inStep.length < LEAST_WHOLE_SHARE * (timed.length - 1)) return null;
  return { periodS, pairs: rows.map((measurement) => ({ measurement, orbit: orbitOf(measurement) })) };
}

/** The short gaps refine the period before the long ones are counted. */
function countWith(timed: readonly Timed[], roughS: number): Count & { readonly wholeShare: number } {
  const gapsS = timed.slice(1).map(({ ttS }, k) => ttS - timed[k].ttS);
  const counts = gapsS.map(() => 0);
  let [periodS, spanS, counted, whole] = [roughS, 0, 0, 0];
  for (const k of [...gapsS.keys()].sort((i, j) => gapsS[i] - gapsS[j])) {
    counts[k] = Math.round(gapsS[k] / periodS);
    if (Math.abs(gapsS[k] / periodS - counts[k]) > 0.02 + 4 * unevenness(periodS) * counts[k]) continue;
    [spanS, counted, whole] = [spanS + gapsS[k], counted + counts[k], whole + 1];
    if (counted > 0) periodS = spanS / counted;
  }
  let orbit = 1;
  const pairs = timed.map((measurement, k) => ({ measurement, orbit: (orbit += counts[k - 1] ?? 0) }));
  return { periodS, pairs, wholeShare: whole / gapsS.length };
}

/** The likeliest first. `knownPeriodS` comes from a first guess or an eccentricity, and may be wrong. */
export function revolutionCounts(rows: readonly Measurement[], knownPeriodS: number | null): Count[] {
  const timed = timedOf(rows);
  const numbered = countAsNumbered(rows, timed);
  const gapsS = timed
    .slice(1)
    .map(({ ttS }, k) => ttS - timed[k].ttS)
    .filter((gapS) => gapS > SHORTEST_PERIOD_S);
  if (gapsS.length === 0) return [];
  const shortS = gapsS.sort((a, b) => a - b)[gapsS.length >> 2];
  const counts: Count[] = numbered ? [numbered] : [];
  for (
    let parts = 1;
    !numbered && counts.length < MOST_COUNTS && shortS / parts > SHORTEST_PERIOD_S;
    parts++
  ) {
    const count = countWith(timed, shortS / parts);
    if (count.wholeShare >= LEAST_WHOLE_SHARE) counts.push(count);
  }
  if (counts.length === 0) counts.push(countWith(timed, shortS));
  if (knownPeriodS === null) return counts;
  const known = countWith(timed, shortS / Math.max(1, Math.round(shortS / knownPeriodS)));
  const same = counts.find(({ periodS }) => Math.abs(periodS / known.periodS - 1) < 0.003);
  // A known period leaves no doubt of every second perigee, but the plain reading is still tried.
  return [...new Set([same ?? known, counts[0]])];
}
