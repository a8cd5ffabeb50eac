// Which corrector is used, and from what start.
import { rms } from "../astro/statistics.js";
import { requireComparable } from "../compare/residuals.js";
import { DEFAULT_SIGMAS } from "../compare/source-sigmas.js";
import { correctFully } from "../correct/constant/stages.js";
import { aliasesOf, broughtToData, isFarFrom } from "../correct/constant/starts.js";
import { bestOf, round, type Correction } from "../correct/correction.js";
import type { Chain } from "../correct/drifting/chain.js";
import { tryConstant, type ConstantTrial } from "../correct/drifting/constant-test.js";
import { correctWithDrift } from "../correct/drifting/drifting.js";
import { foretoldRmsS } from "../correct/drifting/judgement.js";
import { startFromData } from "../correct/drifting/outset.js";
import { ELEMENT_NAMES, isForce } from "../correct/parameters.js";
import { correctByTrend } from "../correct/trend/trend.js";
import { bareOrbit, epochTtS, initialStateJ2000, restartedAt, type Orbit } from "../orbit/orbit.js";
import { orbitFrom, stateAtPerigee } from "../propagate/drift/perigee-state.js";
import { apogeeBefore, movedTo } from "../propagate/epoch.js";
import { requireEnough, type Plan } from "./plan.js";

export interface Chosen {
  /** The first guess. */
  readonly start: Orbit;
  readonly correction: Correction;
  /** The filter's own result, if it ran and kept hold of the orbit. */
  readonly chain: Chain | null;
  /** Why the forces are constant, or drift. */
  readonly why: string;
}

/** A real object's forces nearly always wander, so its TLEs must favour constant ones by this logarithm of the odds. */
const LEAST_LOG_ODDS_FOR_TLES = 3;

function fromInitial(plan: Plan, initial: Orbit): Correction {
  const { method, data, solve, beliefs } = plan;
  const isFree =
    method === "full" &&
    ELEMENT_NAMES.every((name) => solve.includes(name)) &&
    beliefs.every(({ name }) => isForce(name));
  const nearby = (): Correction | null => {
    const brought = isFree ? broughtToData(initial, data) : null;
    return brought && correctFully(brought, plan, { epoch: initial.epoch });
  };
  const direct = [initial, ...(solve.includes("a") ? aliasesOf(initial, data) : [])].map(
    (alias) => () => (method === "trend" ? correctByTrend(alias, plan) : correctFully(alias, plan)),
  );
  return bestOf(isFarFrom(initial, data) ? [nearby, ...direct] : [...direct, nearby]);
}

/** Constant forces, from what the filter found. `isClose` if they already fit its legs. */
function fromFilter(
  plan: Plan,
  start: Orbit,
  { perigee, forces }: ConstantTrial,
  isClose: boolean,
): Correction {
  const { solve, model, initial } = plan;
  const seeded = {
    ...model,
    ...(solve.includes("srp") && { srpM2Kg: forces.srpM2Kg }),
    ...((solve.includes("drag") || plan.assumesDrag) && { dragM2Kg: forces.dragM2Kg }),
  };
  const through = orbitFrom({ ttS: perigee.ttS, stateJ2000: stateAtPerigee(perigee, seeded) }, seeded);
  const seed = movedTo({ ...through }, apogeeBefore(perigee.ttS, perigee.periodS)) ?? through;
  return correctFully(inFrame(seed, start), plan, { epoch: start.epoch, isClose: isClose && !initial });
}

const inFrame = (orbit: Orbit, { frame }: Orbit): Orbit =>
  restartedAt({ ...orbit, frame }, epochTtS(orbit), initialStateJ2000(orbit));

/** Null if one orbit will do; otherwise why it will not. */
function needForDrift(chain: Chain, trial: ConstantTrial, manoeuvres: number): string | null {
  const rows = chain.waypoints.map(({ datum }) => datum.observation);
  const [constantS, foretoldS] = [trial.timeRmsS ?? 0, foretoldRmsS(chain) ?? Infinity];
  if (rows.some(({ kind }) => kind === "tle")) {
    if (trial.logOdds > LEAST_LOG_ODDS_FOR_TLES) return null;
  } else {
    const usualS = rms(
      rows.map(({ kind = "table", sigmaTimeS }) => sigmaTimeS ?? DEFAULT_SIGMAS[kind].sigmaTimeS),
    );
    if (constantS < 2 * usualS || (manoeuvres === 0 && constantS < foretoldS)) return null;
  }
  if (manoeuvres > 0) return "the orbit was changed within the arc";
  return constantS > foretoldS
    ? `constant forces would fit the times only to ${round(constantS)} s`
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
    return { start, correction: fromInitial(plan, bareOrbit(initial)), chain: null, why: asked };

  const drifting = correctWithDrift(start, plan.driftTask, initial !== null);
  const { chain } = drifting;
  if (drift === "on") return { start, correction: drifting, chain, why: "--drift is on" };
  const trial = chain && tryConstant(chain);
  const need =
    chain && trial ? needForDrift(chain, trial, drifting.orbit.history?.manoeuvres.length ?? 0) : null;
  // With no other first guess, constant forces cannot fit element sets that drifting ones have failed on.
  const isHopeless = !initial && data.every(({ observation }) => observation.kind === "tle");
  if (drift === "auto" && need && (drifting.converged || isHopeless))
    return { start, correction: drifting, chain, why: need };

  const constant = bestOf([
    () => initial && fromInitial(plan, bareOrbit(initial)),
    () => (trial && drifting.converged ? fromFilter(plan, start, trial, !need) : null),
    () => (initial ? null : correctFully(start, plan)),
  ]);
  if (drift === "off") return { start, correction: constant, chain, why: asked };
  if (
    constant.converged &&
    (!drifting.converged || constant.rejected.length <= drifting.rejected.length + data.length / 10)
  )
    return {
      start,
      correction: constant,
      chain,
      why: "they explain the observations as well as drifting ones",
    };
  return drifting.converged || (chain && !constant.fitsPart)
    ? { start, correction: drifting, chain, why: "constant forces do not fit" }
    : { start, correction: constant, chain, why: "drifting ones do no better" };
}
