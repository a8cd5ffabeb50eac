// Which estimator is used, and from what start.
import { InputError } from "../astro/errors.js";
import { present, threeFigures } from "../astro/statistics.js";
import { startFromData } from "../estimate/first-orbit/from-observed-state.js";
import { DISTINCT_DEG } from "../estimate/first-orbit/from-perigees/search.js";
import { Arc, roughSelection } from "../measure/arc.js";
import { requireComparable } from "../measure/residual-report.js";
import type { Observation } from "../orbit/observation.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import { requireEnough, suitsTrend } from "./enough-data.js";
import { estimateForces, fromInitial, type ForcesVerdict } from "./forces.js";
import { planFit, type Plan, type PlanOptions } from "./plan.js";
import { givesPlane, refuseWithoutPlane, searchPlane, selectionByCount, startedFrom } from "./plane.js";
import { validated } from "./validate.js";

export interface Chosen extends ForcesVerdict {
  /** The first guess. */
  readonly start: Orbit;
  /** The other orbits that the search for the plane did not rule out. */
  readonly rivals: readonly Orbit[];
  /** What was done besides, and why. */
  readonly notes: readonly string[];
}

function byTrend(plan: Plan, initial: Orbit): Chosen {
  requireEnough(plan, initial);
  requireComparable(plan.data, initial, true);
  const estimate = validated(fromInitial(plan, bareOrbit(initial)), initial);
  return {
    plan,
    start: initial,
    estimate,
    pass: null,
    why: "the paper's method keeps them so",
    rivals: [],
    notes: [],
  };
}

/** The paper's loop where it is only the default; or why it does not suit. */
function byTrendIfItSuits(plan: Plan, initial: Orbit): Chosen | string {
  requireEnough({ ...plan, arc: new Arc({}, Infinity) }, initial);
  if (!suitsTrend(plan, initial))
    return `its ${plan.arc.orbits < Infinity ? `${plan.arc.orbits} orbits hold` : "arc holds"} too few perigee times`;
  if (plan.isInitialRough && !givesPlane(plan.data))
    return "it would take the element set's angles and phase as exact";
  const chosen = byTrend(plan, initial);
  const { converged, reason, used, orbit } = chosen.estimate;
  if (!converged) return reason;
  const plane = searchPlane({ ...plan, initial: orbit }, used);
  if (plane && !plane.isGuessKept)
    return `an orbit ${threeFigures(plane.turnDeg)} degrees from the first guess fits better`;
  return { ...chosen, rivals: plane?.rivals ?? [] };
}

function byLeastSquares(plan: Plan): Chosen {
  const { initial, data, arc, model } = plan;
  const roughArc = arc.select(data, () => 0);
  if (roughArc.length === 0)
    throw new InputError(
      "too few observations: the fit's arc holds 0. Give a --fit-until after the first of them.",
    );
  const start = initial ?? (givesPlane(data) ? startFromData(roughArc, model) : null);
  if (start) requireEnough(plan, start);
  const plane = plan.mayTurn
    ? searchPlane(plan, start ? roughSelection(data, arc, start) : selectionByCount(data, arc))
    : null;
  const fromStart = (own: Orbit): Chosen => {
    if (initial) requireComparable(data, initial, true);
    const verdict = estimateForces(plan, own);
    const estimate = validated(verdict.estimate, plane ? null : initial);
    return { start: own, rivals: plane?.rivals ?? [], notes: [], ...verdict, estimate };
  };
  if (!plane) return fromStart(start ?? refuseWithoutPlane(plan));

  const kept = plane.isGuessKept && initial ? fromStart(initial) : null;
  if (kept?.estimate.converged) return kept;
  const verdict = estimateForces(startedFrom(plan, plane.best), plane.best);
  if (kept && !verdict.estimate.converged) return kept;
  const note =
    initial && plane.turnDeg > DISTINCT_DEG
      ? `The first guess was set aside: the search for the plane found a better orbit ${threeFigures(plane.turnDeg)} degrees from it.`
      : null;
  return {
    start: initial ?? plane.best,
    rivals: plane.rivals,
    notes: present([note]),
    ...verdict,
    estimate: validated(verdict.estimate, null),
  };
}

export function chooseAndCorrect(observations: readonly Observation[], options: PlanOptions): Chosen {
  const plan = planFit(observations, options);
  const { method, initial } = plan;
  if (method === "full" || !initial) return byLeastSquares(plan);
  if (options.method) return byTrend(plan, initial);
  const tried = byTrendIfItSuits(plan, initial);
  if (typeof tried !== "string") return tried;
  const chosen = byLeastSquares(planFit(observations, { ...options, method: "full" }));
  return {
    ...chosen,
    notes: [`The paper's loop does not suit, as ${tried}. So this is --method full.`, ...chosen.notes],
  };
}
