// Constant forces by batch least squares, or time-varying ones by the filter: the likelihood decides.
import { threeFigures } from "../astro/statistics.js";
import { batchLeastSquares, type BatchEstimate } from "../estimate/batch/batch.js";
import { bestOf, type Estimate } from "../estimate/estimator.js";
import { tryConstant, type ConstantTrial } from "../estimate/filter/constant-forces-test.js";
import type { FilterPass } from "../estimate/filter/filter-passes.js";
import { sequentialFilter } from "../estimate/filter/filter.js";
import { innovationRmsS } from "../estimate/filter/innovation-tests.js";
import { aliasesOf, broughtToData, isFarFrom } from "../estimate/first-orbit/from-initial-guess.js";
import { DRAG_SHOWS_KM, RULED_OUT } from "../estimate/first-orbit/from-perigees/search.js";
import { trendCorrection } from "../estimate/trend/trend.js";
import { areElementSets, hasElementSets } from "../measure/measurement.js";
import { pairUp } from "../measure/pairing.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import { bareOrbit, inFrame, type Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { apogeeBefore, movedTo } from "../propagate/epoch.js";
import { orbitAtPerigee } from "../propagate/perigee-state.js";
import { freeForces, solvingFor, type Plan } from "./plan.js";

export interface ForcesVerdict {
  readonly plan: Plan;
  readonly estimate: BatchEstimate;
  /** The filter's own result, if it ran and kept hold of the orbit. */
  readonly pass: FilterPass | null;
  /** Why the forces are constant, or vary with time. */
  readonly why: string;
}

/**
 * The logarithm of the odds on constant forces before the data are seen. An object in the catalogue nearly always has
 * time-varying ones. A table may as well be a program's output, and one orbit is the simpler answer.
 */
const PRIOR_LOG_ODDS = { elementSets: -3, others: 8 };

export function fromInitial(plan: Plan, initial: Orbit): Estimate {
  const { method, data, solve } = plan;
  const nearby = (): Estimate | null => {
    const brought = method === "full" && plan.mayTurn ? broughtToData(initial, data) : null;
    return brought && batchLeastSquares(brought, { ...plan, epoch: initial.epoch });
  };
  const direct = [initial, ...(solve.includes("a") ? aliasesOf(initial, data) : [])].map(
    (alias) => () => (method === "trend" ? trendCorrection(alias, plan) : batchLeastSquares(alias, plan)),
  );
  return bestOf(isFarFrom(initial, data) ? [nearby, ...direct] : [...direct, nearby]);
}

/** Constant forces, from what the filter found. `isClose` if they already fit its reference trajectory. */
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
  const seed = movedTo(through, apogeeBefore(perigee.ttS, perigee.periodS)) ?? through;
  return batchLeastSquares(inFrame(seed, start.frame), {
    ...plan,
    epoch: start.epoch,
    isClose: isClose && !initial,
  });
}

/** Null if one orbit will do; otherwise why it will not. */
function needForDrift(
  pass: FilterPass,
  { logOdds, timeRmsS }: ConstantTrial,
  manoeuvres: number,
): string | null {
  const hasSets = hasElementSets(pass.nodes.map(({ measurement }) => measurement));
  if (logOdds + PRIOR_LOG_ODDS[hasSets ? "elementSets" : "others"] > 0) return null;
  if (manoeuvres > 0) return "the orbit was changed within the arc";
  if (Number(timeRmsS) > (innovationRmsS(pass) ?? Infinity))
    return `constant forces would fit the times only to ${threeFigures(Number(timeRmsS))} s, which is far less likely`;
  // Errors that run on, as a book's do, favour process noise in the likelihood, though it predicts no better.
  return hasSets
    ? "these element sets do not show that the forces are constant, and real ones seldom are"
    : null;
}

/** Whether the batch's times are decisively less likely than those that the filter's constant forces left. */
function fallsShort({ orbit, used }: Estimate, trial: ConstantTrial): boolean {
  const computed = new ComputedOrbit(orbit, { trial: true });
  const rows = compare(pairUp(used, computed), computed) ?? [];
  const [ownS, promisedS] = [Number(timeRmsS(rows)), Math.max(Number(trial.timeRmsS), LEAST_RMS_S)];
  return (
    rows.filter(({ dtS }) => dtS !== null).length * Math.log(ownS / promisedS) > RULED_OUT &&
    // The batch allows for fewer of the biases of element sets, so there any shortfall will last.
    (hasElementSets(used) || ownS > 2 * promisedS)
  );
}

/** The filter's first-order partials say nothing finer. */
const LEAST_RMS_S = 0.1;

/** `start` is the plan's initial orbit, if it has one. */
export function estimateForces(plan: Plan, start: Orbit): ForcesVerdict {
  const { initial, drift, data } = plan;
  const asked = "--drift is off, as it is by default with --solve or a prior on an element";
  if (initial && drift === "off")
    return { plan, estimate: fromInitial(plan, bareOrbit(initial)), pass: null, why: asked };

  const filtered = sequentialFilter(start, plan.filterTask);
  const { pass } = filtered;
  const sequential = (why: string): ForcesVerdict => ({ plan, estimate: filtered, pass, why });
  if (drift === "on") return sequential("--drift is on");
  const trial = pass && tryConstant(pass);
  const need =
    pass && trial ? needForDrift(pass, trial, filtered.orbit.history?.manoeuvres.length ?? 0) : null;
  // White noise would stand in for a force that the user switched off, and hide what the diagnosis should name.
  const isHeld =
    initial && plan.filterTask.forces.srp?.sigma === 0 && !filtered.orbit.history?.manoeuvres.length;
  const held = isHeld && !hasElementSets(data) ? fromInitial(plan, bareOrbit(initial)) : null;
  if (held?.converged)
    return { plan, estimate: held, pass, why: "solar pressure is held, so it cannot vary" };
  // With no other first guess, constant forces cannot fit element sets that time-varying ones have failed on.
  const isHopeless = !initial && areElementSets(data);
  if (drift === "auto" && need && (filtered.converged || isHopeless)) return sequential(need);

  const batch = bestOf([
    () => initial && fromInitial(plan, bareOrbit(initial)),
    () => (trial && filtered.converged ? fromFilter(plan, start, trial, !need) : null),
    () => (initial ? null : batchLeastSquares(start, plan)),
  ]);
  const constant = (why: string, estimate = batch, own = plan): ForcesVerdict => ({
    plan: own,
    estimate,
    pass,
    why,
  });
  if (drift === "off") return constant(asked);
  if (!filtered.converged || !trial) {
    if (batch.converged) return constant("time-varying ones could not be fitted");
    return pass && !batch.fitsPart
      ? sequential("constant forces do not fit")
      : constant("time-varying ones do no better");
  }
  const isSound = (estimate: Estimate): boolean =>
    estimate.converged &&
    estimate.rejected.length <= filtered.rejected.length + data.length / 10 &&
    !fallsShort(estimate, trial);
  const asWell = "they explain the observations as well as time-varying ones";
  if (isSound(batch)) return constant(asWell);
  // The filter found forces that the first guess lacked.
  const wider = solvingFor(
    plan,
    freeForces(plan).filter(
      (name) => name === "srp" || trial.perigee.radiusKm < plan.model.earthRadiusKm + DRAG_SHOWS_KM,
    ),
  );
  const again = wider.solve.length > plan.solve.length ? fromFilter(wider, start, trial, false) : null;
  return again && isSound(again) ? constant(asWell, again, wider) : sequential("constant forces do not fit");
}
