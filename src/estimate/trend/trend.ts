// The corrector of section V of B. E. Lowrey, Ephemeris of a Highly Eccentric Orbit: Explorer 28, 1970.
import { sum } from "../../astro/statistics.js";
import { exactSelection, roughSelection, stagesOf } from "../../measure/arc.js";
import type { Measurement } from "../../measure/measurement.js";
import { pairUp } from "../../measure/pairing.js";
import { compare, heightBiasKm, type Comparison } from "../../measure/residuals.js";
import type { Orbit } from "../../orbit/orbit.js";
import { isPhysical, withValue } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import type { Estimator } from "../estimator.js";
import { describeIteration, type Iteration } from "../iteration.js";
import { implausibility } from "../plausibility.js";

/** "By using 25 orbits, all linear accumulations were removed." */
export const PAPER_ORBITS = 25;
const MOST_ITERATIONS = 60;

/** How small the relative error of the period, and the height bias, must be to count as gone. */
const FLAT = { periodError: 1e-9, biasKm: 0.01 };
/** An early stage has only to bring the next within reach. */
const NEARLY_FLAT = { periodError: 1e-6, biasKm: 3 };

/** The paper's dp / P0 = sum(t dt) / sum(t^2), with t the computed time from the epoch. */
function relativePeriodError(rows: readonly Comparison[]): number {
  const timed = rows.filter((row) => row.dtS !== null);
  return (
    sum(timed.map((row) => row.elapsedS * Number(row.dtS))) / sum(timed.map((row) => row.elapsedS ** 2)) || 0
  );
}

/** Kepler's law: a' = a + (2/3) dp a / P0. */
const withCorrectedAxis = (orbit: Orbit, periodError: number): Orbit =>
  withValue(orbit, "a", orbit.elements.aKm * (1 + (2 / 3) * periodError));

interface TrendResult {
  readonly computed: ComputedOrbit;
  readonly rows: Comparison[];
  /** Why the residuals could not be made flat. */
  readonly failure: string | null;
}

/**
 * On one arc: corrects a until no linear trend is left, then moves e by the height bias, and so on by turns,
 * since a change of e "necessitated a change in the initial value of the semimajor axis".
 */
export function flatten(
  start: ComputedOrbit,
  data: readonly Measurement[],
  stage: readonly Measurement[],
  goal: { periodError: number; biasKm: number } = { ...FLAT, biasKm: Infinity },
  iterations: Iteration[] = [],
): TrendResult {
  const pairs = pairUp(data, start, stage);
  let computed = start;
  let rows = compare(pairs, start) ?? [];
  let lastMove: { e: number; biasKm: number } | null = null;
  for (let count = 0; count < MOST_ITERATIONS; count++) {
    const { orbit } = computed;
    const { aKm, e } = orbit.elements;
    const periodError = relativePeriodError(rows);
    const biasKm = heightBiasKm(rows) ?? 0;
    const biased = Math.abs(biasKm) > goal.biasKm;
    let next: Orbit;
    if (Math.abs(periodError) > (biased ? NEARLY_FLAT.periodError : goal.periodError)) {
      iterations.push(describeIteration(computed, rows, "correct a"));
      next = withCorrectedAxis(orbit, periodError);
    } else if (biased) {
      iterations.push(describeIteration(computed, rows, "correct e"));
      // Perigee height is a (1 - e) at the epoch. Later ones respond more or less, as the last move showed.
      const seen = lastMove ? (biasKm - lastMove.biasKm) / (e - lastMove.e) / aKm : 1;
      lastMove = { e, biasKm };
      next = withValue(orbit, "e", e - biasKm / (aKm * (seen > 0.2 && seen < 5 ? seen : 1)));
    } else {
      return { computed, rows, failure: null };
    }
    // Close to the answer, repeating the integration steps keeps their noise out of the trend.
    const isClose = Math.abs(periodError) < 1e-6 && (!biased || Math.abs(biasKm) < 0.1);
    const trial = isPhysical(next) ? new ComputedOrbit(next, { like: computed, replay: isClose }) : null;
    const nextRows = trial && compare(pairs, trial);
    if (!trial || !nextRows) {
      return {
        computed,
        rows,
        failure: `the next correction gives an orbit that cannot be followed (${trial?.ending ?? "it is not physical."})`,
      };
    }
    [computed, rows] = [trial, nextRows];
  }
  return { computed, rows, failure: `the residuals are not flat after ${MOST_ITERATIONS} corrections` };
}

export const trendCorrection: Estimator = (initial, { data, arc }) => {
  const iterations: Iteration[] = [];
  const stages = stagesOf(roughSelection(data, arc, initial), initial);
  let computed = new ComputedOrbit(initial, { trial: true });
  for (let index = 0; ; index++) {
    const isLast = index === stages.length - 1;
    const used = isLast ? exactSelection(data, arc, computed) : stages[index];
    const outcome = flatten(computed, data, used, isLast ? FLAT : NEARLY_FLAT, iterations);
    computed = outcome.computed;
    const missing =
      outcome.rows.length < used.length
        ? `the orbit does not reach all of the observations (${computed.ending})`
        : null;
    const failure = outcome.failure ?? (isLast ? (missing ?? implausibility(outcome.rows, computed)) : null);
    const last = describeIteration(computed, outcome.rows, failure || isLast ? "stop" : "widen the arc");
    iterations.push(last);
    if (!failure && !isLast) continue;
    const flat =
      last.biasKm === null
        ? "no linear trend is left in the times"
        : "no linear trend is left in the times, and no bias in the heights,";
    const reason = failure ?? `${flat} over ${last.orbits} orbits`;
    return { orbit: computed.orbit, converged: !failure, reason, iterations, used, rejected: [] };
  }
};
