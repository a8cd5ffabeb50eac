// Whether a fit to raw tracking has found the orbit.
import { plus } from "../astro/linear-algebra.js";
import { groupBy, largest, rms, robustSigma, sum } from "../astro/statistics.js";
import { MOST_REJECTED } from "../estimate/plausibility.js";
import type { ShootingEstimate } from "../estimate/shooting/shooting.js";
import { NODE_SIZE } from "../estimate/shooting/square-root-information.js";
import { isTracking } from "../measure/from-tracking.js";
import { USUAL_ERRORS, whiteSigma } from "../measure/station-errors.js";
import { MIN_ECCENTRICITY, nearCircularMessage, type Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";

/** Past this share of a, one sigma no longer describes the orbits that fit. */
const MOST_AXIS_SHARE = 0.02;
/** Errors that a night shares are seldom over a few times its scatter. */
const SYSTEMATIC_FACTOR = 10;

/** How far the residuals exceed what the stations' own scatter, or their usual sigmas, can explain: the worst of the types. */
export function excessOf({ equations, used }: ShootingEstimate): number {
  const kept = new Set(used);
  const blocks = equations.measured.filter(({ measurement }) => kept.has(measurement));
  const ratios = Array.from(
    groupBy(blocks, ({ measurement }) => (isTracking(measurement) ? measurement.tracking.type : "")),
    ([type, own]) => {
      const series = [...groupBy(own, ({ rows }) => rows[0].noise.group).values()].map((list) =>
        list.map(({ measurement, rows, residuals }) => ({
          ttS: measurement.ttS,
          sigmas: rows.map((row, i) => residuals[i] / whiteSigma(row, USUAL_ERRORS)),
        })),
      );
      // No orbit can change the difference between two neighbours by much.
      const steps = series.flatMap((list) =>
        list
          .slice(1)
          .flatMap((next, k) =>
            type && next.ttS - list[k].ttS < 3600 ? plus(next.sigmas, -1, list[k].sigmas) : [],
          ),
      );
      const scatter = steps.length > 0 ? robustSigma(steps) / Math.SQRT2 : 1;
      return rms(series.flat().flatMap(({ sigmas }) => sigmas)) / Math.max(1, scatter);
    },
  );
  return largest(ratios);
}

export interface Shortcoming {
  readonly reason: string;
  /** True if the orbit fits, but so do others. */
  readonly isAmbiguity: boolean;
}

const TOO_SHORT = "the arc is too short to choose an orbit";

/** Null if the fit has converged. */
export function shortcomingOf(estimate: ShootingEstimate, orbit: Orbit): Shortcoming | null {
  const { used, rejected, rivals, isSettled, equations } = estimate;
  const misfit = (reason: string): Shortcoming => ({ reason, isAmbiguity: false });
  const ambiguity = (why: string): Shortcoming => ({ reason: `${TOO_SHORT}: ${why}`, isAmbiguity: true });
  const total = used.length + rejected.length;
  if (rejected.length > MOST_REJECTED * total)
    return misfit(`${rejected.length} of ${total} observations do not fit the orbit that the others give`);
  const excess = excessOf(estimate);
  if (excess > SYSTEMATIC_FACTOR)
    return misfit(
      `the residuals are systematic, and ${Math.round(excess)} times the observations' own scatter`,
    );

  const { covariance, elements } = orbit;
  const kept = new Set(used);
  const rows = sum(equations.measured.map((block) => (kept.has(block.measurement) ? block.rows.length : 0)));
  if (rows <= NODE_SIZE) return ambiguity("it has no more measured values than the orbit has elements");
  const axisShare =
    covariance?.parameters[0] === "aKm" ? Math.sqrt(covariance.matrix[0][0]) / elements.aKm : 0;
  if (axisShare > MOST_AXIS_SHARE)
    return ambiguity(
      `it leaves the semimajor axis uncertain by ${axisShare < 1 ? `${Math.round(100 * axisShare)}%` : "more than its size"}`,
    );
  if (rivals.length > 0) return ambiguity(`${rivals.length + 1} distinct orbits fit it about as well`);
  if (elements.e < MIN_ECCENTRICITY) return misfit(nearCircularMessage(elements.e).slice(0, -1));
  if (!isSettled || !covariance) return misfit("the corrections have not settled");
  const computed = new ComputedOrbit(orbit);
  const isReached = [used[0], used[used.length - 1]].every(({ ttS }) => computed.stateAt(ttS));
  return isReached ? null : misfit(`the best fit is no real orbit: ${computed.ending?.replace(/\.$/, "")}`);
}
