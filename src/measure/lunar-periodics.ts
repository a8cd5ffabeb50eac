// The Moon moves an orbit's elements to and fro each month. SGP4 has the largest of those terms, but not the parallactic
// ones, nor what evection and the turning of the orbit add. An element set that is fitted to weeks runs
// through what SGP4 lacks, and so is out at its own epoch by an amount that can be computed.
import { BODY_MU_KM3_S2, DAY_S, RAD_PER_DEG, TWO_PI } from "../astro/constants.js";
import { plus, replaced, tabulated, zeros } from "../astro/linear-algebra.js";
import { SkySeries } from "../astro/sky.js";
import { DEFAULT_MODEL as MODEL } from "../orbit/model.js";
import type { Force } from "../propagate/forces/force.js";
import { ThirdBody } from "../propagate/forces/third-body.js";
import { KeplerRevolution, nodesOf } from "../propagate/partials/gauss-equations.js";
import { precessedFor } from "../propagate/partials/precession.js";
import { atTime, axisKm, ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../propagate/perigee-state.js";
import { averageOver, fitToSamples, timingErrors, type FitSpan, type SetError } from "./fit-span.js";
import { sgp4TermsOf, type Sgp4Terms } from "./sgp4-terms.js";

/** Ten steps to the fortnight, which is the quickest large term. */
const STEP_S = 1.4 * DAY_S;
const NODES = nodesOf(8);

/** What a body changes in the revolution that is centred so many from the perigee, with the orbit precessed to there. */
function changeAt(
  perigee: PerigeeState,
  body: readonly Force[],
  revolutions: number,
  ttS?: number,
): number[] {
  const start = precessedFor(perigee, (revolutions - 0.5) * perigee.periodS, MODEL);
  return new KeplerRevolution(atTime(start, ttS ?? start.ttS), MODEL).changeBy(body, NODES);
}

const bodies: Partial<Record<"sun" | "moon", Force[]>> = {};
const bodyOf = (name: "sun" | "moon"): Force[] =>
  (bodies[name] ??= [new ThirdBody(new SkySeries(name), BODY_MU_KM3_S2[name])]);

/** How the real Moon has moved the perigee's six coordinates, after each of so many strides. A stride is in revolutions, and may go back. */
function trueOffsets(perigee: PerigeeState, stride: number, count: number): number[][] {
  const moon = bodyOf("moon");
  const offsets = [zeros(ORBIT_SIZE)];
  for (let k = 0; k < count; k++) {
    const change = changeAt(perigee, moon, (k + 0.5) * stride);
    // A change of period goes on moving the time.
    change[TIME] += offsets[k][PERIOD] + (change[PERIOD] * (stride - 1)) / 2;
    offsets.push(plus(offsets[k], stride, change));
  }
  return offsets.slice(1);
}

/** The same, as SGP4 has them so long after the perigee. */
function sgp4Offsets(
  perigee: PerigeeState,
  { elements, lunarAt }: Sgp4Terms,
): (elapsedS: number) => number[] {
  const aKm = axisKm(perigee, MODEL);
  const [cos, sin] = [Math.cos(elements.argpDeg * RAD_PER_DEG), Math.sin(elements.argpDeg * RAD_PER_DEG)];
  return (elapsedS) => {
    const { e, iRad, meanAnomalyRad, alongRad, nodeRad } = lunarAt(elapsedS);
    const timeS = (-meanAnomalyRad * perigee.periodS) / TWO_PI;
    return [timeS, 0, -aKm * e, iRad * cos + nodeRad * sin, nodeRad * cos - iRad * sin, alongRad];
  };
}

/** SGP4's solar terms are those of an orbit that does not precess. The real ones curve away from them, by the span's mean of this. */
function solarCurvature(perigee: PerigeeState, { halfS }: FitSpan): number[] {
  const [sun, reach] = [bodyOf("sun"), halfS / perigee.periodS];
  const [later, earlier] = [1, -1].map((way) => changeAt(perigee, sun, (way * reach) / 2, perigee.ttS));
  return tabulated(ORBIT_SIZE, (k) => (k > PERIOD ? ((later[k] - earlier[k]) * reach) / 6 : 0));
}

/** `revolutions` are those of the set's spacing, which ends on a step. */
export function lunarErrorAt(
  perigee: PerigeeState,
  revolutions: number,
  span: FitSpan,
  terms = sgp4TermsOf(perigee),
): SetError {
  const { periodS } = perigee;
  const steps = Math.min(revolutions, Math.ceil((revolutions * periodS) / STEP_S));
  const stride = steps > 0 ? revolutions / steps : Math.max(1, STEP_S / periodS);
  const stepS = stride * periodS;
  const countTo = (reachS: number): number => Math.max(1, Math.ceil(reachS / stepS - 0.5));
  const earlier = trueOffsets(perigee, -stride, countTo(span.halfS + span.lagS)).reverse();
  const later = trueOffsets(perigee, stride, Math.max(steps, countTo(span.halfS)));
  const offsets = [...earlier, zeros(ORBIT_SIZE), ...later];
  const timesS = tabulated(offsets.length, (k) => (k - earlier.length) * stepS);
  const own = sgp4Offsets(perigee, terms);
  const lacking = offsets.map((values, k) => plus(values, -1, own(timesS[k])));
  const [now, then] = [lacking[earlier.length], lacking[earlier.length + steps]];
  const fitted = fitToSamples(
    timesS,
    tabulated(lacking.length, (k) => lacking[k][TIME]),
    span,
  );
  const { timeS, ...ahead } = timingErrors(fitted, now[TIME], then[TIME], steps * stepS);
  const meanOf = averageOver(timesS, span.halfS);
  const shape = tabulated(ORBIT_SIZE, (place) => meanOf((k) => lacking[k][place]) - now[place]);
  return { perigee: replaced(plus(shape, 1, solarCurvature(perigee, span)), TIME, timeS), ...ahead };
}
