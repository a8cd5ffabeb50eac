// The Moon moves an orbit's elements to and fro each month. SGP4 has the largest of those terms, but not the parallactic
// ones, nor what evection and the turning of the orbit add. An element set that is fitted to a month of tracking runs
// straight through what SGP4 lacks, and so is out by that at its own epoch, by an amount that can be computed.
import { BODY_MU_KM3_S2, DAY_S, RAD_PER_DEG, TWO_PI } from "../astro/constants.js";
import { elementsFromState } from "../astro/elements.js";
import { frameFromJ2000 } from "../astro/frames.js";
import { plus, zeros } from "../astro/linear-algebra.js";
import { SkySeries } from "../astro/sky.js";
import { rotateState } from "../astro/vector.js";
import { sgp4LunarTerms } from "../ingest/formats/sgp4.js";
import { DEFAULT_MODEL as MODEL } from "../orbit/model.js";
import type { Force } from "../propagate/forces/force.js";
import { ThirdBody } from "../propagate/forces/third-body.js";
import { KeplerRevolution, nodesOf } from "../propagate/partials/gauss-equations.js";
import { precessedFor } from "../propagate/partials/precession.js";
import {
  axisKm,
  ORBIT_SIZE,
  PERIOD,
  stateAtPerigee,
  TIME,
  type PerigeeState,
} from "../propagate/perigee-state.js";

const HALF_MONTH_S = (27.32 / 2) * DAY_S;
/** Ten steps to the fortnight, which is the quickest large term. */
const STEP_S = HALF_MONTH_S / 10;
const NODES = nodesOf(8);

/** What a body changes in the revolution that is centred so many from the perigee, with the orbit precessed to there. */
function changeAt(
  perigee: PerigeeState,
  body: readonly Force[],
  revolutions: number,
  ttS?: number,
): number[] {
  const start = precessedFor(perigee, (revolutions - 0.5) * perigee.periodS, MODEL);
  return new KeplerRevolution({ ...start, ttS: ttS ?? start.ttS }, MODEL).changeBy(body, NODES);
}

const bodyOf = (name: "sun" | "moon"): Force[] => [new ThirdBody(new SkySeries(name), BODY_MU_KM3_S2[name])];

/** The perigee's six coordinates less their means over the month round it, as the real Moon moves them. */
function truePeriodics(perigee: PerigeeState): number[] {
  const moon = bodyOf("moon");
  const stride = Math.max(1, Math.round(STEP_S / perigee.periodS));
  const reach = HALF_MONTH_S / (stride * perigee.periodS);
  let periodics = zeros(ORBIT_SIZE);
  for (const way of [1, -1]) {
    let offsets = zeros(ORBIT_SIZE);
    for (let k = 1; k - 0.5 < reach; k++) {
      const change = changeAt(perigee, moon, way * (k - 0.5) * stride);
      // A change of period goes on moving the time.
      change[TIME] += offsets[PERIOD] + (change[PERIOD] * (way * stride - 1)) / 2;
      offsets = plus(offsets, way * stride, change);
      periodics = plus(periodics, -Math.min(1, reach - k + 0.5) / (2 * reach), offsets);
    }
  }
  return periodics;
}

/** SGP4's solar terms are those of an orbit that does not precess. The real ones curve away from them, by a month's mean of this. */
function solarCurvature(perigee: PerigeeState): number[] {
  const [sun, reach] = [bodyOf("sun"), HALF_MONTH_S / perigee.periodS];
  const [later, earlier] = [1, -1].map((way) => changeAt(perigee, sun, (way * reach) / 2, perigee.ttS));
  return plus(later, -1, earlier).map((change, k) => (k > PERIOD ? (change * reach) / 6 : 0));
}

/** The same, as SGP4 has them. */
function sgp4Periodics(perigee: PerigeeState): number[] {
  const { ttS, periodS, radiusKm } = perigee;
  const aKm = axisKm(perigee, MODEL);
  const stateTeme = rotateState(frameFromJ2000("TEME", ttS), stateAtPerigee(perigee, MODEL));
  const { iDeg, raanDeg, argpDeg } = elementsFromState(stateTeme, MODEL.muKm3S2);
  const { e, iRad, meanAnomalyRad, alongRad, nodeRad } = sgp4LunarTerms(ttS, {
    revolutionsPerDay: DAY_S / periodS,
    e: 1 - radiusKm / aKm,
    iDeg,
    raanDeg,
    argpDeg,
    meanAnomalyDeg: 0,
  });
  const [cos, sin] = [Math.cos(argpDeg * RAD_PER_DEG), Math.sin(argpDeg * RAD_PER_DEG)];
  const timeS = (-meanAnomalyRad * periodS) / TWO_PI;
  return [timeS, 0, -aKm * e, iRad * cos + nodeRad * sin, nodeRad * cos - iRad * sin, alongRad];
}

/** The error in each of a perigee's six coordinates, for a set that was fitted to a month or more. */
export const lunarErrorAt = (perigee: PerigeeState): number[] =>
  plus(plus(sgp4Periodics(perigee), -1, truePeriodics(perigee)), 1, solarCurvature(perigee));

/** The share is half its most at this height of perigee, and at this period. scripts/validation/set-biases.ts tests them. */
const USUAL_SHARE = { most: 0.95, heightKm: 750, periodS: 1.6 * DAY_S };

/**
 * The share of that error which a set usually has. Under drag, or on a far orbit, SGP4 cannot follow a month. The set
 * is then fitted to a few days, and takes up the Moon's terms as if they were secular.
 */
export function usualLunarShare({ radiusKm, periodS }: PerigeeState): number {
  const high = (Math.max(0, radiusKm - MODEL.earthRadiusKm) / USUAL_SHARE.heightKm) ** 2;
  return (USUAL_SHARE.most * high) / (1 + high) / (1 + (periodS / USUAL_SHARE.periodS) ** 8);
}
