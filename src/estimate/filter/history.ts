// The filter's last pass, as the orbit file holds it.
import { DAY_S, RAD_PER_DEG } from "../../astro/constants.js";
import { digits, sum } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { basisVector, dot, doubles, norm, quadraticForm, symmetricTimes, zeros } from "../../astro/vector.js";
import type { Drift, FittedPerigee, History, Manoeuvre } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import { coefficientsAt, waveAt } from "../../propagate/partials/process-noise.js";
import {
  changeBetween,
  displaced,
  ORBIT_SIZE,
  PERIOD,
  RADIUS,
  ROLL,
  stateAtPerigee,
  TIME,
  type PerigeeState,
} from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import { fittedPlace } from "../../propagate/smoothed-trajectory.js";
import { lastGoodPlace, type FilterPass } from "./filter-passes.js";
import type { Gaussian } from "./kalman.js";
import {
  DRAG_LEVEL,
  DYNAMIC_SIZE,
  FORCE_PROCESSES,
  PROCESSES,
  SRP_LEVEL,
  STATE_SIZE,
} from "./noise-levels.js";
import { coefficient, predictedPerigeeOf } from "./reference-trajectory.js";

/** The smoothed perigee at each node, numbered from 1. */
export function smoothedPerigeesOf({
  nodes,
  smoothed,
  steps,
}: FilterPass): (PerigeeState & { orbit: number })[] {
  let orbit = 1;
  return nodes.map(({ reference }, k) => {
    if (k > 0) orbit += (nodes[k - 1].segment?.revolutions.length ?? 0) + steps[k].recounted;
    return { ...displaced(reference, smoothed[k].mean), orbit };
  });
}

function fittedPerigee(
  place: PerigeeState & { orbit: number },
  { mean, covariance }: Gaussian,
  inflation: number,
): FittedPerigee {
  const { ttS } = place;
  const { srp, drag } = coefficientsAt(PROCESSES, mean.slice(ORBIT_SIZE), ttS);
  const sigmaOf = (partials: number[]): number =>
    digits(Math.sqrt(inflation * Math.abs(quadraticForm(covariance, partials))), 3);
  const ofForce = (force: Drift["force"]): number[] =>
    doubles([
      ...zeros(ORBIT_SIZE),
      ...PROCESSES.map((process) => (process.force === force ? waveAt(process, ttS) : 0)),
    ]);
  return {
    ...fittedPlace(place),
    srpM2Kg: digits(coefficient(srp), 6),
    dragM2Kg: digits(coefficient(drag), 6),
    sigmas: [
      sigmaOf(basisVector(STATE_SIZE, TIME)),
      sigmaOf(basisVector(STATE_SIZE, PERIOD)),
      sigmaOf(ofForce("srp")),
      sigmaOf(ofForce("drag")),
    ],
  };
}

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
    // A step that its source's own errors or the atmosphere could feign is followed, but is no manoeuvre.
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
    if (Math.abs(jump[PERIOD]) < thresholdS && turnDeg < DETECTION_THRESHOLD.turnDeg) return [];
    const speedKmS = (periodS: number): number => norm(stateAtPerigee({ ...to, periodS }, model).velocityKmS);
    return {
      time: formatUtc(Math.max(from.ttS, to.ttS - left * to.periodS)),
      orbit: to.orbit - Math.max(1, Math.ceil(left)),
      periodChangeS: digits(jump[PERIOD], 6),
      deltaVMS: digits(1000 * Math.abs(speedKmS(to.periodS) - speedKmS(unburnt.periodS)), 4),
      planeTurnDeg: digits(Math.acos(Math.min(1, dot(unburnt.axes[2], to.axes[2]))) / RAD_PER_DEG, 3),
      place: k,
      turnDeg,
    };
  });
}

/** A rival that is unlikely, or too far off for one Gaussian to hold both, is left to the fit's caution. */
const RIVAL = { share: 0.05, periods: 0.03 };

/** The best hypothesis's state at a step, with a covariance that allows for rival hypotheses near it, as after a doubtful last record. */
function endOf({ steps, nodes, noiseEstimate: { hypotheses, sizes } }: FilterPass, place: number): Gaussian {
  const best = steps[place].filtered;
  const reachS = RIVAL.periods * nodes[place].reference.periodS;
  const rivals = (place < steps.length - 1 ? [steps[place]] : hypotheses)
    .map(({ filtered, logWeight }) => ({ ...filtered, share: Math.exp(logWeight - steps[place].logWeight) }))
    .filter(
      ({ mean, covariance, share }, k) =>
        k === 0 ||
        (share > RIVAL.share && Math.hypot(mean[TIME] - best.mean[TIME], Math.sqrt(covariance[0])) < reachS),
    );
  const total = sum(rivals.map(({ share }) => share));
  const covariance = best.covariance.map((_, k) => {
    const [i, j] = [Math.floor(k / STATE_SIZE), k % STATE_SIZE];
    const parts = rivals.map(
      ({ mean, covariance: own, share }) =>
        share * (own[k] + (mean[i] - best.mean[i]) * (mean[j] - best.mean[j])),
    );
    return sum(parts) / total;
  });
  const end = { mean: best.mean.slice(), covariance: doubles(covariance) };
  // A level below zero is moved to a small one, and all that depends on it with it.
  for (const [place, size] of [
    [SRP_LEVEL, sizes.srp],
    [DRAG_LEVEL, sizes.drag],
  ]) {
    const partials = basisVector(STATE_SIZE, place);
    const column = symmetricTimes(end.covariance, partials);
    const changeM2Kg = size / 10 - end.mean[place];
    if (column[place] > 0 && changeM2Kg > 0)
      column.forEach((value, k) => (end.mean[k] += (value * changeM2Kg) / column[place]));
  }
  return end;
}

/** The history, and the levels of the two forces at its end. */
export function historyOf(pass: FilterPass, model: Model): { history: History; levels: Forces } {
  // The forecast starts from the last good record, since a run from there is truer than the straight line to an outlier.
  const last = Math.max(0, lastGoodPlace(pass));
  const end = endOf(pass, last);
  const smoothed = pass.smoothed.with(last, end);
  const places = smoothedPerigeesOf({ ...pass, smoothed });
  // A perigee may be seen twice, and a count across a doubtful record may even step back.
  const kept: number[] = [];
  for (let k = last; k >= 0; k--)
    if (kept.length === 0 || places[k].orbit < places[kept[kept.length - 1]].orbit) kept.push(k);
  // The smoother takes the noise levels as known, though some eight of them came from these few observations.
  const inflation = 1 + 8 / (places.length + 4);
  const { driftSigmas, white } = pass.noise;
  const history = {
    perigees: kept.reverse().map((k) => fittedPerigee(places[k], smoothed[k], inflation)),
    manoeuvres: burnsOf(pass, model).map(({ time, orbit, periodChangeS, deltaVMS, planeTurnDeg }) => ({
      time,
      orbit,
      periodChangeS,
      deltaVMS,
      planeTurnDeg,
    })),
    drifts: FORCE_PROCESSES.map(({ force, memoryDays, wave }, p) => ({
      force,
      ...(memoryDays && { memoryDays }),
      ...(wave && { wave }),
      valueM2Kg: memoryDays ? digits(end.mean[ORBIT_SIZE + p], 6) : 0,
      sigmaM2Kg: memoryDays ? digits(driftSigmas[p], 3) : 0,
    })),
    walks: {
      atPerigeeMS: digits(white.atPerigeeMS, 3),
      atApogeeMS: digits(white.atApogeeMS, 3),
      dragM2Kg: digits(white.dragM2Kg, 3),
    },
    covariance: zeros(DYNAMIC_SIZE).map((_, i) =>
      end.covariance.slice(i * STATE_SIZE, i * STATE_SIZE + DYNAMIC_SIZE).map((value) => digits(value, 10)),
    ),
  };
  return {
    history,
    levels: {
      srpM2Kg: digits(coefficient(end.mean[SRP_LEVEL]), 6),
      dragM2Kg: digits(coefficient(end.mean[DRAG_LEVEL]), 6),
    },
  };
}
