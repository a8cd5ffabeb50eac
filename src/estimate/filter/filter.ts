// The sequential filter and smoother, for forces that wander and craft that manoeuvre.
import { InputError } from "../../astro/errors.js";
import { median, present, smallest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { periodOf } from "../../ingest/numbering.js";
import { roughSelection } from "../../measure/arc.js";
import { areElementSets, timedOf, type Measurement } from "../../measure/measurement.js";
import type { Model } from "../../orbit/model.js";
import { bareOrbit, type Orbit } from "../../orbit/orbit.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { apogeeBefore } from "../../propagate/epoch.js";
import { epochOrbit, epochPart } from "../../propagate/partials/epoch-orbit.js";
import { axisKm, perigeeStateOf, type PerigeeState } from "../../propagate/perigee-state.js";
import { DEFAULT_TOLERANCE } from "../../propagate/propagator.js";
import { withHistory } from "../../propagate/smoothed-trajectory.js";
import { bestOf, hasFewRejected, type Estimate, type Estimator, type Task } from "../estimator.js";
import { perigeeObserved, priorSigmas } from "../first-orbit/from-observed-state.js";
import { describeRows, type Iteration } from "../iteration.js";
import { iterateFilter, smoothedPerigeesOf, type FilterPass } from "./filter-passes.js";
import { historyOf } from "./history.js";
import { faultOfPass, isStartSound, residualsAt } from "./innovation-tests.js";
import { NodeBuilder } from "./nodes.js";
import { dragVariabilityAt, STATE_SIZE } from "./noise-levels.js";
import { forcesFrom } from "./reference-trajectory.js";
import type { FilterPrior } from "./settings.js";

/**
 * A run starts afresh at each TLE, and these keep a month's usual error near 0.03 s, far below a TLE's own. Below
 * `dragKm`, where drag's variations alone are seconds, they keep it near 0.2 s.
 */
const TLE_TOLERANCE = { usual: 1e-8, underDrag: 6e-8, dragKm: 500 };
/** Outliers come in runs, so this many are tried in turn as the first good one. */
const MOST_STARTS = 4;
/** A history whose period ends below this share of its median has nearly come down. */
const DECAYED_SHARE = 0.7;

export interface FilterEstimate extends Estimate {
  /** Null if the filter lost the orbit. */
  readonly pass: FilterPass | null;
}

/** The initial orbit's perigee nearest an observation, put in step with it. */
function perigeeOfInitial(initial: Orbit, data: readonly Measurement[]): PerigeeState {
  const computed = new ComputedOrbit(initial, { trial: true });
  const ttS = Number(data[0].roughTtS);
  const passage = computed.at(computed.nearest(ttS) ?? Infinity);
  if (!passage)
    throw new LostOrbitError(computed.ending ?? "the initial orbit does not reach the observations.");

  return { ...perigeeStateOf(passage, initial.model), ttS };
}

function priorOfTask(initial: Orbit | null, data: readonly Measurement[], task: FilterTask): FilterPrior {
  const { model, forces, rejectSigmas } = task;
  const timed = timedOf(data);
  const own =
    timed[0] === data[0] && (!initial || timed[0].observation.meanPeriodS)
      ? perigeeObserved(timed[0], periodOf(timed), model)
      : null;
  if (!own && !initial) throw new LostOrbitError("the first observation does not give the orbit's plane.");
  const perigee = own ?? perigeeOfInitial(initial as Orbit, data);
  const heightsKm = data.map(
    ({ observation: { radiusKm, heightKm } }) =>
      heightKm ?? (radiusKm ?? perigee.radiusKm) - model.earthRadiusKm,
  );
  return {
    perigee,
    sigmas: priorSigmas(perigee, model),
    forces,
    rejectSigmas,
    dragVariability: dragVariabilityAt(smallest(heightsKm)),
  };
}

function toleranceFor(data: readonly Measurement[]): number {
  if (!areElementSets(data)) return DEFAULT_TOLERANCE;
  const heightKm = median(present(data.map(({ observation }) => observation.heightKm)));
  return heightKm < TLE_TOLERANCE.dragKm ? TLE_TOLERANCE.underDrag : TLE_TOLERANCE.usual;
}

export interface FilterTask extends Task {
  /** If false, the start is only what is reported should the filter lose the orbit. */
  readonly hasInitial: boolean;
  readonly model: Model;
  readonly forces: FilterPrior["forces"];
  /** Told of the share of the observations that the first pass has reached. */
  readonly onProgress?: (done: number, total: number, stage?: string) => void;
}

/** The fitted orbit, at the initial epoch if it reaches that and else just before the observations. */
export function orbitOfPass(pass: FilterPass, initial: Orbit | null, firstTtS: number, model: Model): Orbit {
  const { history, levels } = historyOf(pass, model);
  const places = smoothedPerigeesOf(pass);
  const at = (epoch: string): Orbit | null => {
    const ttS = parseUtc(epoch);
    const k = Math.max(
      0,
      places.findLastIndex((place) => place.ttS - place.periodS < ttS),
    );
    const { mean, covariance } = pass.smoothed[k];
    const like = {
      frame: initial?.frame ?? "J2000",
      epoch,
      model: { ...model, ...forcesFrom(mean, places[k]) },
    };
    const plain = epochOrbit(
      like,
      places[k],
      epochPart((i, j) => covariance[i * STATE_SIZE + j]),
    );
    return plain && withHistory({ ...plain, model: { ...model, ...levels } }, history);
  };
  const before = (ttS: number): Orbit | null => at(apogeeBefore(ttS, places[0].periodS));
  const orbit =
    (initial && at(initial.epoch)) ?? before(Math.min(firstTtS, places[0].ttS)) ?? before(places[0].ttS);
  if (!orbit) throw new LostOrbitError("the fitted path is no real orbit.");
  return orbit;
}

function iterationOf(pass: FilterPass, model: Model): Iteration {
  const places = smoothedPerigeesOf(pass);
  const rows = residualsAt(pass, pass.smoothed)
    .map((row, k) => ({ ...row, orbit: places[k].orbit }))
    .filter((_, k) => !pass.steps[k].choice.isOutlier);
  const aKm = axisKm(places[0], model);
  return describeRows(
    { aKm, e: 1 - places[0].radiusKm / aKm },
    rows,
    pass.isConverged ? "stop" : "run again the segments that moved",
  );
}

export const sequentialFilter: Estimator<FilterTask, FilterEstimate> = (start, task) => {
  const { model } = task;
  const initial = task.hasInitial ? start : null;
  const selection = roughSelection(task.data, task.arc, start).toSorted(
    (a, b) => Number(a.roughTtS) - Number(b.roughTtS),
  );
  const builder = new NodeBuilder(model, toleranceFor(selection), Number(selection.at(-1)?.roughTtS));
  const attempt = (data: readonly Measurement[]): FilterEstimate => {
    const iterations: Iteration[] = [];
    try {
      const pass = iterateFilter(
        data,
        priorOfTask(initial, data, task),
        builder,
        (pass) => iterations.push(iterationOf(pass, model)),
        task.onProgress,
      );
      const used = data.filter((_, k) => !pass.steps[k].choice.isOutlier);
      const kept = new Set(used);
      const fault = faultOfPass(pass, selection.length, model);
      return {
        orbit: orbitOfPass(pass, initial, Number(selection[0].roughTtS), model),
        converged: !fault,
        reason: fault ?? "each observation follows from those before it",
        iterations,
        used,
        rejected: selection.filter((measurement) => !kept.has(measurement)),
        pass,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const reason = `the filter lost the orbit, as ${error.message.replace(/\.$/, "")}`;
      return {
        orbit: bareOrbit(start),
        converged: false,
        reason,
        iterations,
        used: [],
        rejected: [],
        pass: null,
      };
    }
  };
  if (task.rejectSigmas === Infinity) return attempt(selection);
  const starts = Math.max(1, Math.min(MOST_STARTS, Math.floor(selection.length / 3)));
  const first = attempt(selection);
  // The first record's shape cannot be set aside, so the filter may leave a bad one by false burns.
  const isSound = (estimate: FilterEstimate): boolean =>
    estimate.pass !== null && isStartSound(estimate.pass, MOST_STARTS) && hasFewRejected(estimate);
  const later = Array.from(
    { length: isSound(first) ? 0 : starts - 1 },
    (_, k) => () => attempt(selection.slice(k + 1)),
  );
  // The last element sets of a decay may be beyond timing, while the rest of its history is not.
  const periodsS = present(selection.map(({ observation }) => observation.meanPeriodS));
  const isDecayed = Number(periodsS.at(-1)) < DECAYED_SHARE * median(periodsS);
  const shorter = (isDecayed ? [1, 2, 4] : [])
    .filter((cut) => cut <= selection.length / 3)
    .map((cut) => () => attempt(selection.slice(0, -cut)));
  return bestOf([() => first, ...shorter, ...later], isSound, ({ pass }) => pass?.steps.at(-1)?.burns ?? 0);
};
