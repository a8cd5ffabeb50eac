// The corrector for forces that wander and craft that are steered.
import { InputError } from "../../astro/errors.js";
import { median, present } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { roughSelection } from "../../compare/arc.js";
import { ComputedPerigees } from "../../compare/computed-perigees.js";
import { timedOf, type Datum } from "../../compare/datum.js";
import { periodOf } from "../../ingest/numbering.js";
import type { Model } from "../../orbit/model.js";
import { bareOrbit, type Orbit } from "../../orbit/orbit.js";
import { FittedPath } from "../../propagate/drift/fitted-path.js";
import { axisKm, perigeeStateOf, type PerigeeState } from "../../propagate/drift/perigee-state.js";
import { plainOrbit, plainPart } from "../../propagate/drift/plain-orbit.js";
import { apogeeBefore } from "../../propagate/epoch.js";
import { DEFAULT_TOLERANCE, LostOrbitError, SAME_INSTANT_S } from "../../propagate/trajectory.js";
import { bestOf, type Correction, type Task } from "../correction.js";
import { describeRows, type Iteration } from "../iteration.js";
import { settle, type Chain } from "./chain.js";
import { historyOf, placesOf } from "./found-history.js";
import type { Outset } from "./inference.js";
import { faultOfChain, missesOf } from "./judgement.js";
import { WaypointBuilder } from "./legs.js";
import { STATE_SIZE } from "./noise-levels.js";
import { outsetSigmas, perigeeObserved } from "./outset.js";
import { forcesFrom } from "./tracking.js";

/** A TLE is far rougher than the integrator's usual tolerance, and a run starts afresh at each. */
const TLE_TOLERANCE = 1e-9;
/** The usual share of bad records, at the usual --reject of 4. */
const BAD_SHARE = 0.02;
/** Bad records come in runs, so this many are tried in turn as the first good one. */
const MOST_STARTS = 4;
/** A history whose period ends below this share of its median has nearly come down. */
const DECAYED_SHARE = 0.7;

export interface Drifting extends Correction {
  /** Null if the filter lost the orbit. */
  readonly chain: Chain | null;
}

/** The initial orbit's perigee nearest an observation, put in step with it. */
function perigeeOfInitial(initial: Orbit, data: readonly Datum[]): PerigeeState {
  const computed = new ComputedPerigees(initial, { trial: true });
  const ttS = Number(data[0].roughTtS);
  const passage = computed.at(computed.nearest(ttS) ?? Infinity);
  if (!passage)
    throw new LostOrbitError(computed.ending ?? "the initial orbit does not reach the observations.");
  return { ...perigeeStateOf(passage, initial.model), ttS };
}

function outsetOf(initial: Orbit | null, data: readonly Datum[], task: DriftTask): Outset {
  const { model, forces, rejectSigmas } = task;
  const timed = timedOf(data);
  const own =
    timed[0] === data[0] && (!initial || timed[0].observation.meanPeriodS)
      ? perigeeObserved(timed[0], periodOf(timed), model)
      : null;
  if (!own && !initial) throw new LostOrbitError("the first observation does not give the orbit's plane.");
  const perigee = own ?? perigeeOfInitial(initial as Orbit, data);
  const badShare = Math.min(0.2, BAD_SHARE * Math.exp((16 - rejectSigmas ** 2) / 2));
  return { perigee, sigmas: outsetSigmas(perigee, model), forces, badShare };
}

export interface DriftTask extends Pick<Task, "data" | "arc" | "rejectSigmas"> {
  readonly model: Model;
  readonly forces: Outset["forces"];
  /** Told of the share of the observations that the first pass has reached. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The fitted orbit, at the initial epoch if it reaches that and else just before the observations. */
export function orbitOfChain(chain: Chain, initial: Orbit | null, firstTtS: number, model: Model): Orbit {
  const { history, levels } = historyOf(chain, model);
  const places = placesOf(chain);
  const at = (epoch: string): Orbit | null => {
    const ttS = parseUtc(epoch);
    const k = Math.max(
      0,
      places.findLastIndex((place) => place.ttS - place.periodS < ttS),
    );
    const { mean, covariance } = chain.smoothed[k];
    const like = {
      frame: initial?.frame ?? "J2000",
      epoch,
      model: { ...model, ...forcesFrom(mean, places[k].ttS, 0) },
    };
    const plain = plainOrbit(
      like,
      places[k],
      plainPart((i, j) => covariance[i * STATE_SIZE + j]),
    );
    if (!plain) return null;
    const orbit = { ...plain, model: { ...model, ...levels } };
    // Orbit 1 is the first perigee after the epoch.
    const offset = new FittedPath(orbit, history).numberBefore(ttS + SAME_INSTANT_S);
    const renumbered = <Row extends { orbit: number }>(row: Row): Row => ({
      ...row,
      orbit: row.orbit - offset,
    });
    return {
      ...orbit,
      history: {
        ...history,
        perigees: history.perigees.map(renumbered),
        manoeuvres: history.manoeuvres.map(renumbered),
      },
    };
  };
  const before = (ttS: number): Orbit | null => at(apogeeBefore(ttS, places[0].periodS));
  const orbit =
    (initial && at(initial.epoch)) ?? before(Math.min(firstTtS, places[0].ttS)) ?? before(places[0].ttS);
  if (!orbit) throw new LostOrbitError("the fitted path is no real orbit.");
  return orbit;
}

function iterationOf(chain: Chain, model: Model): Iteration {
  const places = placesOf(chain);
  const rows = missesOf(chain, chain.smoothed)
    .map((row, k) => ({ ...row, orbit: places[k].orbit }))
    .filter((_, k) => !chain.steps[k].choice.isBad);
  const aKm = axisKm(places[0], model);
  return describeRows(
    { aKm, e: 1 - places[0].radiusKm / aKm },
    rows,
    chain.isSettled ? "stop" : "run again the legs that moved",
  );
}

/** With no initial orbit, `start` is only what is reported if the filter loses the orbit. */
export function correctWithDrift(start: Orbit, task: DriftTask, isInitial: boolean): Drifting {
  const { model } = task;
  const initial = isInitial ? start : null;
  const selection = roughSelection(task.data, task.arc, start).toSorted(
    (a, b) => Number(a.roughTtS) - Number(b.roughTtS),
  );
  const tolerance = selection.every(({ observation }) => observation.kind === "tle")
    ? TLE_TOLERANCE
    : DEFAULT_TOLERANCE;
  const builder = new WaypointBuilder(model, tolerance);
  const attempt = (data: readonly Datum[]): Drifting => {
    const iterations: Iteration[] = [];
    try {
      const chain = settle(
        data,
        outsetOf(initial, data, task),
        builder,
        (pass) => iterations.push(iterationOf(pass, model)),
        task.onProgress,
      );
      const used = data.filter((_, k) => !chain.steps[k].choice.isBad);
      const kept = new Set(used);
      const fault = faultOfChain(chain, selection.length, model);
      return {
        orbit: orbitOfChain(chain, initial, Number(selection[0].roughTtS), model),
        converged: !fault,
        reason: fault ?? "each observation follows from those before it",
        iterations,
        used,
        rejected: selection.filter((datum) => !kept.has(datum)),
        chain,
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
        chain: null,
      };
    }
  };
  const starts = Math.max(1, Math.min(MOST_STARTS, Math.floor(selection.length / 3)));
  const first = attempt(selection);
  const isStartSound =
    first.chain?.steps.slice(0, MOST_STARTS).every(({ choice }) => !choice.burn) &&
    first.rejected.length <= first.used.length / 4;
  const later = Array.from(
    { length: isStartSound ? 0 : starts - 1 },
    (_, k) => () => attempt(selection.slice(k + 1)),
  );
  // The last element sets of a decay may be beyond timing, while the rest of its history is not.
  const periodsS = present(selection.map(({ observation }) => observation.meanPeriodS));
  const isDecayed = Number(periodsS.at(-1)) < DECAYED_SHARE * median(periodsS);
  const shorter = (isDecayed ? [1, 2, 4] : [])
    .filter((cut) => cut <= selection.length / 3)
    .map((cut) => () => attempt(selection.slice(0, -cut)));
  return bestOf([() => first, ...shorter, ...later]);
}
