// The filter's last pass, as the orbit file holds it.
import { basisVector, doubles, quadraticForm, symmetricTimes, zeros } from "../../astro/linear-algebra.js";
import { digits, sum } from "../../astro/statistics.js";
import type { Drift, FittedPerigee, History } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import { fittedPlace } from "../../propagate/fitted-perigee.js";
import { coefficientsAt, waveAt } from "../../propagate/partials/process-noise.js";
import { ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import { lastGoodPlace, smoothedPerigeesOf, type FilterPass } from "./filter-passes.js";
import type { Gaussian } from "./kalman.js";
import { burnsOf } from "./manoeuvres.js";
import {
  DRAG_LEVEL,
  DYNAMIC_SIZE,
  FORCE_PROCESSES,
  PROCESSES,
  SRP_LEVEL,
  STATE_SIZE,
} from "./noise-levels.js";
import { coefficient } from "./reference-trajectory.js";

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
