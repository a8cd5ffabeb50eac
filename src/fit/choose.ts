// Which estimator is used, and from what start.
import { rms, threeFigures } from "../astro/statistics.js";
import { batchLeastSquares, type BatchEstimate } from "../estimate/batch/batch.js";
import { bestOf, type Estimate } from "../estimate/estimator.js";
import { tryConstant, type ConstantTrial } from "../estimate/filter/constant-forces-test.js";
import type { FilterPass } from "../estimate/filter/filter-passes.js";
import { sequentialFilter } from "../estimate/filter/filter.js";
import { innovationRmsS } from "../estimate/filter/innovation-tests.js";
import { aliasesOf, broughtToData, isFarFrom } from "../estimate/first-orbit/from-initial-guess.js";
import { startFromData } from "../estimate/first-orbit/from-observed-state.js";
import { trendCorrection } from "../estimate/trend/trend.js";
import { requireComparable } from "../measure/residual-report.js";
import { noiseOfPerigee } from "../measure/sigmas.js";
import { bareOrbit, epochTtS, initialStateJ2000, restartedAt, type Orbit } from "../orbit/orbit.js";
import { ELEMENT_NAMES, isForce } from "../orbit/parameters.js";
import { apogeeBefore, movedTo } from "../propagate/epoch.js";
import { orbitAtPerigee } from "../propagate/perigee-state.js";
import { requireEnough, type Plan } from "./plan.js";

export interface Chosen {
  /** The first guess. */
  readonly start: Orbit;
  readonly estimate: BatchEstimate;
  /** The filter's own result, if it ran and kept hold of the orbit. */
  readonly pass: FilterPass | null;
  /** Why the forces are constant, or drift. */
  readonly why: string;
}

/** A real object's forces nearly always wander, so its TLEs must favour constant ones by this logarithm of the odds. */
const LEAST_LOG_ODDS_FOR_TLES = 3;

function fromInitial(plan: Plan, initial: Orbit): Estimate {
  const { method, data, solve, aPriori } = plan;
  const isFree =
    method === "full" &&
    ELEMENT_NAMES.every((name) => solve.includes(name)) &&
    aPriori.every(({ name }) => isForce(name));
  const nearby = (): Estimate | null => {
    const brought = isFree ? broughtToData(initial, data) : null;
    return brought && batchLeastSquares(brought, { ...plan, epoch: initial.epoch });
  };
  const direct = [initial, ...(solve.includes("a") ? aliasesOf(initial, data) : [])].map(
    (alias) => () => (method === "trend" ? trendCorrection(alias, plan) : batchLeastSquares(alias, plan)),
  );
  return bestOf(isFarFrom(initial, data) ? [nearby, ...direct] : [...direct, nearby]);
}

/** Constant forces, from what the filter found. `isClose` if they already fit its segments. */
function fromFilter(
  plan: Plan,
  start: Orbit,
  { perigee, forces }: ConstantTrial,
  isClose: boolean,
): Estimate {
  const { solve, model, initial } = plan;
  const seeded = {
    ...model,
    ...(solve.includes("srp") && { srpM2Kg: forces.srpM2Kg }),
    ...((solve.includes("drag") || plan.assumesDrag) && { dragM2Kg: forces.dragM2Kg }),
  };
  const through = orbitAtPerigee(perigee, seeded);
  const seed = movedTo({ ...through }, apogeeBefore(perigee.ttS, perigee.periodS)) ?? through;
  return batchLeastSquares(inFrame(seed, start), {
    ...plan,
    epoch: start.epoch,
    isClose: isClose && !initial,
  });
}

const inFrame = (orbit: Orbit, { frame }: Orbit): Orbit =>
  restartedAt({ ...orbit, frame }, epochTtS(orbit), initialStateJ2000(orbit));

/** Null if one orbit will do; otherwise why it will not. */
function needForDrift(pass: FilterPass, trial: ConstantTrial, manoeuvres: number): string | null {
  const rows = pass.nodes.map(({ measurement }) => measurement.observation);
  const [constantS, innovationS] = [trial.timeRmsS ?? 0, innovationRmsS(pass) ?? Infinity];
  if (rows.some(({ kind }) => kind === "tle")) {
    if (trial.logOdds > LEAST_LOG_ODDS_FOR_TLES) return null;
  } else {
    const usualS = rms(
      pass.nodes.map(
        ({ measurement, reference }) =>
          noiseOfPerigee(measurement.observation, "time", reference.periodS).sigma,
      ),
    );
    if (constantS < 2 * usualS || (manoeuvres === 0 && constantS < innovationS)) return null;
  }
  if (manoeuvres > 0) return "the orbit was changed within the arc";
  return constantS > innovationS
    ? `constant forces would fit the times only to ${threeFigures(constantS)} s`
    : "these element sets do not show that the forces are constant, and real ones seldom are";
}

export function chooseAndCorrect(plan: Plan): Chosen {
  const { initial, drift, data, arc } = plan;
  const start =
    initial ??
    startFromData(
      arc.select(data, () => 0),
      plan.model,
    );
  requireEnough(plan, start);
  if (initial) requireComparable(data, initial, true);
  const asked = plan.method === "trend" ? "the paper's method keeps them so" : "--drift is off";
  if (initial && drift === "off")
    return { start, estimate: fromInitial(plan, bareOrbit(initial)), pass: null, why: asked };

  const filtered = sequentialFilter(start, plan.filterTask);
  const { pass } = filtered;
  if (drift === "on") return { start, estimate: filtered, pass, why: "--drift is on" };
  const trial = pass && tryConstant(pass);
  const need =
    pass && trial ? needForDrift(pass, trial, filtered.orbit.history?.manoeuvres.length ?? 0) : null;
  // With no other first guess, constant forces cannot fit element sets that wandering ones have failed on.
  const isHopeless = !initial && data.every(({ observation }) => observation.kind === "tle");
  if (drift === "auto" && need && (filtered.converged || isHopeless))
    return { start, estimate: filtered, pass, why: need };

  const constant = bestOf([
    () => initial && fromInitial(plan, bareOrbit(initial)),
    () => (trial && filtered.converged ? fromFilter(plan, start, trial, !need) : null),
    () => (initial ? null : batchLeastSquares(start, plan)),
  ]);
  if (drift === "off") return { start, estimate: constant, pass, why: asked };
  if (
    constant.converged &&
    (!filtered.converged || constant.rejected.length <= filtered.rejected.length + data.length / 10)
  )
    return {
      start,
      estimate: constant,
      pass,
      why: "they explain the observations as well as wandering ones",
    };
  return filtered.converged || (pass && !constant.fitsPart)
    ? { start, estimate: filtered, pass, why: "constant forces do not fit" }
    : { start, estimate: constant, pass, why: "wandering ones do no better" };
}
