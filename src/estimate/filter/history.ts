// The filter's last pass, as the orbit file holds it.
import { basisVector, plus, quadraticForm, symmetricTimes, zeros } from "../../astro/linear-algebra.js";
import { digits, sum } from "../../astro/statistics.js";
import { USUAL_BIAS_SHARES } from "../../measure/element-set-bias.js";
import { hasElementSets } from "../../measure/measurement.js";
import type { FittedPerigee, History } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import { fittedPlace } from "../../propagate/fitted-perigee.js";
import { aspectAt, coefficientsAt, loadingsOf } from "../../propagate/partials/loadings.js";
import { scaledWhiteNoise, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { withBurns } from "../../propagate/partials/smoothed-covariance.js";
import { ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import { isRaisedBySurge, SURGE } from "./event-priors.js";
import { lastGoodPlace, smoothedPerigeesOf, type FilterPass } from "./filter-passes.js";
import type { Gaussian } from "./kalman.js";
import { burnsOf } from "./manoeuvres.js";
import {
  DRAG_LEVEL,
  DYNAMIC_SIZE,
  FORCE_PROCESSES,
  LUNAR_SHARE,
  PROCESSES,
  SHORT_SPAN_SHARE,
  SRP_LEVEL,
  STATE_SIZE,
} from "./noise-levels.js";
import { coefficient } from "./reference-trajectory.js";
import { settingsOf } from "./settings.js";

const sigmaOf = (variance: number): number => digits(Math.sqrt(Math.abs(variance)), 3);

function fittedPerigee(
  place: PerigeeState & { orbit: number },
  { mean, covariance }: Gaussian,
  hasSets: boolean,
): FittedPerigee {
  const aspect = aspectAt(place);
  const { srp, drag } = coefficientsAt(PROCESSES, mean.slice(ORBIT_SIZE), aspect);
  const [bySrp, byDrag] = [zeros(STATE_SIZE), zeros(STATE_SIZE)];
  for (let p = 0; p < FORCE_PROCESSES.length; p++)
    ({ srp: bySrp[ORBIT_SIZE + p], drag: byDrag[ORBIT_SIZE + p] } = loadingsOf(FORCE_PROCESSES[p], aspect));
  return {
    ...fittedPlace(place),
    srpM2Kg: digits(coefficient(srp), 6),
    dragM2Kg: digits(coefficient(drag), 6),
    sigmas: [
      sigmaOf(covariance[TIME * (STATE_SIZE + 1)]),
      sigmaOf(covariance[PERIOD * (STATE_SIZE + 1)]),
      sigmaOf(quadraticForm(covariance, bySrp)),
      sigmaOf(quadraticForm(covariance, byDrag)),
    ],
    ...(hasSets && { lunarShare: digits(USUAL_BIAS_SHARES[0] + mean[LUNAR_SHARE], 3) }),
    ...(mean[SHORT_SPAN_SHARE] !== 0 && { shortSpanShare: digits(mean[SHORT_SPAN_SHARE], 4) }),
  };
}

/** A rival that is unlikely, or too far off for one Gaussian to hold both, is left to the fit's caution. */
const RIVAL = { share: 0.05, periods: 0.03 };

/** The best hypothesis's state at a step, with a covariance that allows for rival hypotheses near it, as after a doubtful last record. */
function endOf(pass: FilterPass, place: number): Gaussian {
  const { steps, nodes } = pass;
  const { hypotheses, sizes } = pass.noiseEstimate;
  const best = steps[place].filtered;
  const widened = pass.smoothed[place].covariance;
  const reachS = RIVAL.periods * nodes[place].reference.periodS;
  const rivals = (place < steps.length - 1 ? [steps[place]] : hypotheses)
    .map(({ filtered: { mean, covariance }, logWeight }, k) => ({
      mean,
      covariance: k === 0 ? widened : covariance,
      share: Math.exp(logWeight - steps[place].logWeight),
    }))
    .filter(
      ({ mean, covariance, share }, k) =>
        k === 0 ||
        (share > RIVAL.share && Math.hypot(mean[TIME] - best.mean[TIME], Math.sqrt(covariance[0])) < reachS),
    );
  const total = sum(rivals.map(({ share }) => share));
  const end = { mean: best.mean.slice(), covariance: zeros(STATE_SIZE ** 2) };
  for (const { mean, covariance, share } of rivals) {
    const gap = plus(mean, -1, best.mean);
    for (let k = 0; k < covariance.length; k++)
      end.covariance[k] +=
        (share / total) * (covariance[k] + gap[Math.floor(k / STATE_SIZE)] * gap[k % STATE_SIZE]);
  }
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

/** The noise levels are those of quiet times. A forecast allows for surges over as large a share of its time as the arc had. */
function withSurges({ driftSigmas, white }: ProcessNoise, { steps }: FilterPass): ProcessNoise {
  const spanOf = (some: typeof steps): number => sum(some.map(({ transition }) => transition?.spanS ?? 0));
  const share = spanOf(steps.filter(({ choice }) => choice.isSurge)) / (spanOf(steps) || 1);
  const factor = Math.sqrt(1 + share * (SURGE.varianceFactor - 1));
  return {
    driftSigmas: driftSigmas.map((sigma) => factor * sigma),
    white: scaledWhiteNoise(white, (source) => (isRaisedBySurge(source) ? factor : 1)),
  };
}

/** The history, and the levels of the two forces at its end. */
export function historyOf(pass: FilterPass, model: Model): { history: History; levels: Forces } {
  // The forecast starts from the last good record, since a run from there is truer than the straight line to an outlier.
  const last = Math.max(0, lastGoodPlace(pass));
  // The noise levels came from these same observations, so the forecast allows for their own uncertainty.
  const { rmsLevels, sizes } = pass.noiseEstimate;
  const settings = settingsOf(pass.prior, rmsLevels, sizes);
  const end = endOf(pass, last);
  const smoothed = pass.smoothed.with(last, end);
  const places = smoothedPerigeesOf({ ...pass, smoothed });
  // A perigee may be seen twice, and a count across a doubtful record may even step back.
  const kept: number[] = [];
  for (let k = last; k >= 0; k--)
    if (kept.length === 0 || places[k].orbit < places[kept[kept.length - 1]].orbit) kept.push(k);
  const { driftSigmas, white } = withSurges(settings.noise, pass);
  const hasSets = hasElementSets(pass.nodes.map(({ measurement }) => measurement));
  const perigees = kept.reverse().map((k) => fittedPerigee(places[k], smoothed[k], hasSets));
  const burns = burnsOf(pass, model);
  // The file lists no step too small to report, so a forecast has to allow for those by the process noise.
  const walks = withBurns(
    white,
    burns.filter(({ isManoeuvre }) => !isManoeuvre),
    perigees,
  );
  const history = {
    perigees,
    manoeuvres: burns
      .filter(({ isManoeuvre }) => isManoeuvre)
      .map(({ time, orbit, periodChangeS, deltaVMS, planeTurnDeg }) => ({
        time,
        orbit,
        periodChangeS,
        deltaVMS,
        planeTurnDeg,
      })),
    drifts: FORCE_PROCESSES.map(({ force, direction, anisotropy, memoryDays, wave }, p) => ({
      force,
      ...(direction && { direction }),
      ...(anisotropy && { anisotropy }),
      ...(memoryDays && { memoryDays }),
      ...(wave && { wave }),
      valueM2Kg: memoryDays ? digits(end.mean[ORBIT_SIZE + p], 6) : 0,
      sigmaM2Kg: memoryDays ? digits(driftSigmas[p], 3) : 0,
    })),
    walks: {
      atPerigeeMS: digits(walks.atPerigeeMS, 3),
      atApogeeMS: digits(walks.atApogeeMS, 3),
      dragM2Kg: digits(walks.dragM2Kg, 3),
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
