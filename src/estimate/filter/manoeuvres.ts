// Which of the filter's jumps are manoeuvres, and their times and sizes.
import { DAY_S, RAD_PER_DEG } from "../../astro/constants.js";
import { digits } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { dot, norm } from "../../astro/vector.js";
import type { Manoeuvre } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import { changeBetween, PERIOD, RADIUS, ROLL, stateAtPerigee, TIME } from "../../propagate/perigee-state.js";
import { smoothedPerigeesOf, type FilterPass } from "./filter-passes.js";
import { DRAG_LEVEL, STATE_SIZE } from "./noise-levels.js";
import { predictedPerigeeOf } from "./reference-trajectory.js";

/** `dragShare` is of all that drag did to the period over the segment: a storm or a change of attitude can do as much. */
const DETECTION_THRESHOLD = {
  spanS: 5 * DAY_S,
  biases: 4,
  sigmasPerBias: 9,
  turnDeg: 0.3,
  dragShare: 0.25,
  radiusKm: 5,
};

export interface Burn extends Manoeuvre {
  /** How far the plane and the perigee's direction turned together. */
  readonly turnDeg: number;
  /** That of the node after it. */
  readonly place: number;
  /** False if its source's own errors or the atmosphere could feign it. It is then followed, but not reported. */
  readonly isManoeuvre: boolean;
}

/** A change of period shifts every later perigee by as much again, so the ratio of the two dates it. */
export function burnsOf(pass: FilterPass, model: Model): Burn[] {
  const places = smoothedPerigeesOf(pass);
  return pass.steps.flatMap(({ choice, recounted }, k) => {
    if (!choice.burn || places[k].orbit <= places[k - 1].orbit) return [];
    const [from, to] = [places[k - 1], places[k]];
    const unburnt = predictedPerigeeOf(pass.nodes[k - 1], pass.smoothed[k - 1]);
    const jump = changeBetween(unburnt, to);
    const count = to.orbit - from.orbit;
    const left = Math.min(count, Math.max(0, (jump[TIME] - recounted * unburnt.periodS) / jump[PERIOD] || 0));
    const timing = pass.nodes[k].rows.find(({ quantity }) => quantity === "time");
    const biasS = timing?.bias ? Math.max(timing.bias, DETECTION_THRESHOLD.sigmasPerBias * timing.sigma) : 0;
    const { segment, forces } = pass.nodes[k - 1];
    const byDragS = Math.abs(
      Number(segment?.transition.rows[PERIOD * STATE_SIZE + DRAG_LEVEL]) * forces.dragM2Kg,
    );
    const thresholdS = Math.max(
      (DETECTION_THRESHOLD.biases * biasS * to.periodS) / DETECTION_THRESHOLD.spanS,
      Math.abs(jump[RADIUS]) < DETECTION_THRESHOLD.radiusKm ? DETECTION_THRESHOLD.dragShare * byDragS : 0,
    );
    const turnDeg = Math.hypot(...jump.slice(ROLL)) / RAD_PER_DEG;
    const speedKmS = (periodS: number): number => norm(stateAtPerigee({ ...to, periodS }, model).velocityKmS);
    return {
      time: formatUtc(Math.max(from.ttS, to.ttS - left * to.periodS)),
      orbit: to.orbit - Math.max(1, Math.ceil(left)),
      periodChangeS: digits(jump[PERIOD], 6),
      deltaVMS: digits(1000 * Math.abs(speedKmS(to.periodS) - speedKmS(unburnt.periodS)), 4),
      planeTurnDeg: digits(Math.acos(Math.min(1, dot(unburnt.axes[2], to.axes[2]))) / RAD_PER_DEG, 3),
      place: k,
      turnDeg,
      isManoeuvre: Math.abs(jump[PERIOD]) >= thresholdS || turnDeg >= DETECTION_THRESHOLD.turnDeg,
    };
  });
}
