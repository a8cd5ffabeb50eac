// While an orbit's errors stay small they stay linear, and its covariance can be carried on for the cost of a few
// runs. Samples are drawn only from where that ends.
import { inverse, Matrix } from "ml-matrix";
import { DAY_S, RAD_PER_DEG } from "../../astro/constants.js";
import { mean, sum } from "../../astro/statistics.js";
import { parseUtc, roundedToMs } from "../../astro/time.js";
import type { Drift, History } from "../../orbit/history.js";
import { withCoarseField, type Model } from "../../orbit/model.js";
import { bareOrbit, epochTtS, restartedAt, type Covariance, type Orbit } from "../../orbit/orbit.js";
import { Coordinates, namesOfKeys } from "../../orbit/parameters.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { scaleHeightKm } from "../../propagate/averaged/drag-pulse.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { apogeeBefore, orbitAtArcEnd } from "../../propagate/epoch.js";
import { movedWithCovariance } from "../../propagate/partials/covariance-propagation.js";
import { epochOrbit, epochPart } from "../../propagate/partials/epoch-orbit.js";
import { KeplerRevolution } from "../../propagate/partials/gauss-equations.js";
import { aspectAt, loadingsOf } from "../../propagate/partials/loadings.js";
import { precessedFor } from "../../propagate/partials/precession.js";
import { decayOver } from "../../propagate/partials/process-noise.js";
import { INPUT_COLUMNS, leversOf } from "../../propagate/partials/revolution-partials.js";
import { covariancesAhead, whiteNoiseAhead } from "../../propagate/partials/smoothed-covariance.js";
import { timeSigmasS } from "../../propagate/partials/time-sigmas.js";
import {
  ORBIT_SIZE,
  perigeeStateOf,
  PERIOD,
  RADIUS,
  type TimedStateJ2000,
} from "../../propagate/perigee-state.js";
import { driftedModel } from "../../propagate/piecewise-propagator.js";
import { lowestHeightKm } from "../../propagate/propagator.js";
import { SmoothedTrajectory } from "../../propagate/smoothed-trajectory.js";
import { withoutBurns } from "./burns.js";
import { assumedCovariance, densityErrorOver, dragWasSolved, PERIGEE_ERROR_KM } from "./priors.js";

export interface SamplingStart {
  /** A plain orbit with a covariance. */
  readonly orbit: Orbit;
  /** What to add to its orbit numbers to get the first orbit's. */
  readonly offset: number;
}

/** Past this error in time the Earth has turned, or the orbit moved on, too far for a straight line. */
const MOST_SIGMA = { timeS: 1800, periods: 0.03 };
/** The last revolutions are left to the samples, and so is any pass deep in the atmosphere. */
const LAST_REVOLUTIONS = 3;
const LOWEST_START_KM = 200;
/** A drag that the covariance does not speak for must not have acted yet. */
const UNSOLVED_DRAG_CEILING_KM = 600;

/** How many perigees ahead the sampling epoch may lie. */
function linearCount(
  perigees: readonly TimedStateJ2000[],
  sigmasS: readonly (number | null)[],
  model: Model,
): number {
  const isLinear = (sigmaS: number | null, k: number): boolean =>
    sigmaS !== null &&
    sigmaS < Math.min(MOST_SIGMA.timeS, MOST_SIGMA.periods * (perigees[k + 1].ttS - perigees[k].ttS));
  let count = 0;
  while (
    count < Math.min(sigmasS.length, perigees.length - LAST_REVOLUTIONS) &&
    isLinear(sigmasS[count], count)
  )
    count++;
  while (count > 0 && lowestHeightKm([perigees[count - 1]], model) < LOWEST_START_KM) count--;
  return count;
}

/** `perigees` are the orbit's own, as far as they were integrated. */
export function samplingStartOfBatch(
  orbit: Orbit,
  covariance: Covariance,
  perigees: readonly TimedStateJ2000[],
): SamplingStart {
  const { model } = orbit;
  const firstLow = perigees.findIndex(
    (perigee) => lowestHeightKm([perigee], model) < UNSOLVED_DRAG_CEILING_KM,
  );
  const usable =
    model.dragM2Kg > 0 && !dragWasSolved(orbit) && firstLow >= 0
      ? perigees.slice(0, firstLow + LAST_REVOLUTIONS)
      : perigees;
  const numbers = usable.slice(LAST_REVOLUTIONS).map((_, k) => k + 1);
  const count = linearCount(usable, timeSigmasS({ ...bareOrbit(orbit), covariance }, numbers), model);
  if (count < 2) return { orbit, offset: 0 };
  const { ttS } = perigees[count - 1];
  const moved = movedWithCovariance(orbit, covariance, apogeeBefore(ttS, ttS - perigees[count - 2].ttS));
  return moved ? { orbit: moved, offset: count - 1 } : { orbit, offset: 0 };
}

/**
 * An operator burns at the planned place on the orbit, and knows the orbit then. So samples start after the last burn, each
 * as uncertain in its size, shape and forces as the orbit was at its start. Null if no burn is ahead, or is reached.
 */
export function samplingStartAfterBurns(orbit: Orbit): SamplingStart | null {
  const [start, last] = [orbitAtArcEnd(orbit), orbit.model.burns?.at(-1)];
  if (!last || parseUtc(last.time) < epochTtS(start)) return null;
  const run = new ComputedOrbit(start);
  const ttS = roundedToMs(parseUtc(last.time) + 1);
  const state = run.stateAt(ttS);
  if (!state) return null;
  const after = restartedAt(withoutBurns(start), ttS, state);
  const nearest = run.nearest(ttS) ?? 0;
  const offset =
    (orbit.history?.perigees.at(-1)?.orbit ?? 1) - 1 + nearest - Number(Number(run.at(nearest)?.ttS) > ttS);
  if (!start.covariance) return { orbit: { ...after, covariance: assumedCovariance(after, false) }, offset };
  // In the fit's coordinates the period is free of the spike at perigee, so it means the same at both places.
  const { parameters, matrix } = start.covariance;
  const coordinates = new Coordinates(namesOfKeys(parameters));
  const turn = coordinates.jacobian(after).mmul(inverse(coordinates.jacobian(start)));
  const carried = turn.mmul(new Matrix(matrix.map((row) => [...row]))).mmul(turn.transpose());
  return { orbit: { ...after, covariance: { parameters, matrix: carried.to2DArray() } }, offset };
}

/** The geodetic height of the last fitted perigee, to first order in the flattening. */
function fittedHeightKm({ perigees }: History, { earthRadiusKm, inverseFlattening }: Model): number {
  const { radiusKm, iDeg, argpDeg } = perigees[perigees.length - 1];
  const sinLatitude = Math.sin(iDeg * RAD_PER_DEG) * Math.sin(argpDeg * RAD_PER_DEG);
  return radiusKm - earthRadiusKm * (1 - sinLatitude ** 2 / inverseFlattening);
}

/** The mean of exp(-t) from 0 to x, and the variance of the mean of a unit Gauss-Markov process that starts from 0. */
const meanDecay = (x: number): number => -Math.expm1(-x) / x;
const varianceOfMean = (x: number): number => Math.max(0, (2 - 4 * meanDecay(x) + 2 * meanDecay(2 * x)) / x);

/**
 * From the sampling epoch to `endTtS` a sample's forces are held at their means over that time, so each drift counts
 * for what is left of it on average, and for the mean of what it will gain.
 */
export function samplingStartOfFilter(orbit: Orbit, history: History, endTtS: number): SamplingStart {
  const { drifts, perigees: nodes } = history;
  const last = nodes[nodes.length - 1];
  const path = new SmoothedTrajectory(orbit, history, { tolerance: SAMPLE_TOLERANCE / 100 });
  const [perigees, covariances]: [TimedStateJ2000[], number[][]] = [[], []];
  for (const { passage, covariance } of covariancesAhead(path, orbit, history)) {
    perigees.push(passage);
    covariances.push(covariance);
    const since = covariances.at(-1 - LAST_REVOLUTIONS);
    if (passage.ttS > endTtS || (since && since[0] > MOST_SIGMA.timeS ** 2)) break;
  }
  const ahead = Math.max(
    0,
    linearCount(
      perigees,
      covariances.map(([variance]) => Math.sqrt(variance)),
      orbit.model,
    ) - 1,
  );
  const [start, full] = [perigeeStateOf(perigees[ahead], orbit.model), covariances[ahead]];
  const [size, spanS] = [Math.sqrt(full.length), Math.max(DAY_S, endTtS - start.ttS)];

  const weights = Matrix.eye(PARAMETER_KEYS.length, size);
  const gained = Matrix.zeros(PARAMETER_KEYS.length, PARAMETER_KEYS.length);
  const addVariance = (k: number, variance: number): unknown => gained.set(k, k, gained.get(k, k) + variance);
  const aspects = Array.from({ length: 24 }, (_, k) =>
    aspectAt(precessedFor(start, ((k + 0.5) * spanS) / 24, orbit.model)),
  );
  // The lateral parts come and go, which a force that is held constant cannot stand for.
  const changeOf = (force: Drift["force"]): number =>
    sum(
      drifts.map((drift, p) => {
        if (!drift.memoryDays) return 0;
        const x = spanS / (drift.memoryDays * DAY_S);
        const loading = mean(aspects.map((aspect) => loadingsOf(drift, aspect)[force]));
        weights.set(INPUT_COLUMNS[force], ORBIT_SIZE + p, loading * meanDecay(x));
        addVariance(INPUT_COLUMNS[force], (loading * drift.sigmaM2Kg) ** 2 * varianceOfMean(x));
        return loading * meanDecay(x) * drift.valueM2Kg * decayOver(drift, start.ttS - perigees[0].ttS);
      }),
    );
  const model = driftedModel(withCoarseField(orbit.model), { srp: changeOf("srp"), drag: changeOf("drag") });
  // A random walk does as much, on average over the span, as a step at its start with a third of its variance.
  const [white, levers, days] = [
    whiteNoiseAhead(history),
    leversOf(new KeplerRevolution(start, model)),
    spanS / DAY_S,
  ];
  addVariance(PERIOD, ((white.atPerigeeMS * levers.periodS) / 1000) ** 2 * (days / 3));
  addVariance(RADIUS, ((white.atApogeeMS * levers.radiusKm) / 1000) ** 2 * (days / 3));
  if (orbit.timeNoiseS?.tle) {
    // The fit measured the drag itself. So were perigee higher than the sets say, Cd A/m would be larger to match.
    const perScaleHeight = 1 / scaleHeightKm(fittedHeightKm(history, model));
    const error = Matrix.zeros(PARAMETER_KEYS.length, 1)
      .set(RADIUS, 0, PERIGEE_ERROR_KM)
      .set(INPUT_COLUMNS.drag, 0, PERIGEE_ERROR_KM * perScaleHeight * model.dragM2Kg);
    gained.add(error.mmul(error.transpose()));
  }
  addVariance(
    INPUT_COLUMNS.drag,
    white.dragM2Kg ** 2 / days + (densityErrorOver(spanS) * model.dragM2Kg) ** 2,
  );

  const covariance = weights
    .mmul(Matrix.from1DArray(size, size, full))
    .mmul(weights.transpose())
    .add(gained);
  const like = { ...orbit, model, epoch: apogeeBefore(start.ttS, start.periodS) };
  const plain = epochOrbit(
    like,
    start,
    epochPart((i, j) =>
      model[PARAMETER_KEYS[Math.max(i, j)] as "dragM2Kg"] === 0 ? 0 : covariance.get(i, j),
    ),
  );
  return plain
    ? { orbit: plain, offset: last.orbit + ahead - 1 }
    : { orbit: orbitAtArcEnd(orbit), offset: last.orbit - 1 };
}

/** A sample need not be more exact than the samples' own spread. */
export const SAMPLE_TOLERANCE = 1e-7;
