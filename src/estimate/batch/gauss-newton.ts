// Damped Gauss-Newton iteration on one arc.
import { innerProduct } from "../../astro/linear-algebra.js";
import { largest, sum } from "../../astro/statistics.js";
import type { Measurement } from "../../measure/measurement.js";
import type { Pair } from "../../measure/pairing.js";
import { compare, type Comparison } from "../../measure/residuals.js";
import type { Orbit } from "../../orbit/orbit.js";
import {
  isForce,
  isPhysical,
  QUANTITIES,
  valueOf,
  withValue,
  type Coordinates,
  type QuantityName,
} from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { describeIteration, type Iteration } from "../iteration.js";
import { linearise, residualVector, type Equation } from "./observation-equations.js";
import { findOutliers, solveBalanced, type Constraint, type Solution } from "./weighting.js";

export interface APriori {
  readonly name: QuantityName;
  readonly value: number;
  readonly sigma: number;
}

export interface Problem {
  readonly coordinates: Coordinates;
  readonly aPriori: readonly APriori[];
  /** Infinity turns editing off. */
  readonly rejectSigmas: number;
}

export interface BatchIterate {
  readonly computed: ComputedOrbit;
  readonly rows: Comparison[];
  readonly rejected: ReadonlySet<Measurement>;
  readonly equations: readonly Equation[];
  /** True if it settled on a floor of noise or a bend in the valley, and not by its corrections vanishing. */
  readonly stalled: boolean;
  /** Why the iteration did not settle. */
  readonly failure: string | null;
}

const MOST_ITERATIONS = 25;
/** Steps that gain next to nothing, or a twentieth of what they promised. */
const MOST_IDLE_STEPS = 2;
/** After this many edits a row can be rejected but not taken back, so editing must end. */
const FREE_EDITS = 4;
/** A correction that moves no perigee by more than this can repeat the integration steps of the last orbit. */
const REPLAY_WITHIN_S = 20;

/** Loose ties to an orbit, which hold whatever the data leave free. */
export const tiesTo = (orbit: Orbit, { names }: Coordinates): APriori[] =>
  names.map((name) => ({ name, value: valueOf(orbit, name), sigma: QUANTITIES[name].reach }));

export function constraintsOf(
  orbit: Orbit,
  coordinates: Coordinates,
  aPriori: readonly APriori[],
): Constraint[] {
  const jacobian = aPriori.length > 0 ? coordinates.jacobian(orbit) : null;
  return aPriori.map(({ name, value, sigma }) => ({
    partials: jacobian?.getRow(coordinates.names.indexOf(name)).map((partial) => partial / sigma) ?? [],
    residual: (value - valueOf(orbit, name)) / sigma,
  }));
}

/** Solves, and where a force coefficient would turn negative, solves again with it held at zero. */
function solveWithinBounds(
  orbit: Orbit,
  { coordinates, aPriori }: Problem,
  solve: (constraints: Constraint[]) => Solution,
): { solution: Solution; aPriori: APriori[] } {
  const held = [...aPriori];
  for (;;) {
    const solution = solve(constraintsOf(orbit, coordinates, held));
    const name = coordinates.names.find(
      (other, k) =>
        isForce(other) &&
        valueOf(orbit, other) + solution.change[k] < -1e-8 &&
        !held.slice(aPriori.length).some((bound) => bound.name === other),
    );
    if (!name) return { solution, aPriori: held };
    held.push({ name, value: 0, sigma: 1e-10 });
  }
}

function clampForces(orbit: Orbit): Orbit {
  return (["srp", "drag"] as const).reduce(
    (next, name) => (valueOf(next, name) < 1e-8 ? withValue(next, name, 0) : next),
    orbit,
  );
}

/** The first of ever more damped steps that lowers the weighted sum of squares, or null if none does. The last is tried once. */
function descend(
  from: ComputedOrbit,
  rows: Comparison[],
  equations: readonly Equation[],
  { system, weights }: Solution,
  { coordinates, aPriori }: Pick<Problem, "coordinates" | "aPriori">,
  isLast: boolean,
): { computed: ComputedOrbit; rows: Comparison[]; drop: number } | null {
  const residualsAt = (orbit: Orbit, differences: Comparison[]): number[] => [
    ...residualVector(differences),
    ...aPriori.map(({ name, value, sigma }) => (value - valueOf(orbit, name)) / sigma),
  ];
  const costOf = (residuals: number[]): number => sum(residuals.map((value, i) => (value * weights[i]) ** 2));
  const start = residualsAt(from.orbit, rows);
  const weakest = system.singularValues[system.rank - 1];
  const dampings = [0, 1, 3, 10, 100].map((factor) => factor * weakest).filter((damping) => damping < 1);
  for (const damping of [...dampings, 1, 3, 10]) {
    let change = system.solve(start, damping);
    // A long step bends away from the valley floor. A second solve with the same partials brings it back.
    for (let bend = 0; bend < 3; bend++) {
      const orbit = clampForces(coordinates.move(from.orbit, change));
      if (!isPhysical(orbit)) break;
      const shiftS = largest(
        equations.map((row) => (row.quantity === "time" ? Math.abs(innerProduct(row.partials, change)) : 0)),
      );
      const computed = new ComputedOrbit(orbit, { like: from, replay: shiftS < REPLAY_WITHIN_S });
      const next = compare(rows, computed);
      if (!next) break;
      const residuals = residualsAt(orbit, next);
      const drop = costOf(start) - costOf(residuals);
      if (drop > 0) return { computed, rows: next, drop };
      if (isLast) return null;
      const again = system.solve(residuals, Math.max(damping, 3 * weakest));
      change = change.map((value, k) => value + again[k]);
    }
  }
  return null;
}

/**
 * `gain` is the square of the correction's size in sigmas. It is slight if it stays in the confidence region,
 * by the scatter or by the sigmas that the rows came with.
 */
function sizeOf(
  { left, weights, scatter, change }: Solution,
  equations: readonly Equation[],
): { gain: number; isSlight: boolean } {
  const squares = (weightOf: (row: Equation, i: number) => number): number =>
    sum(equations.map((row, i) => ((row.residual - left[i]) * weightOf(row, i)) ** 2));
  const gain = squares((row, i) => weights[i] / (row.sigmaIsStated ? scatter[i] : 1));
  const nominal = squares((row, i) => (weights[i] > 0 ? 1 / row.sigma : 0));
  return { gain, isSlight: Math.min(gain, nominal) < change.length };
}

/** An early stage weighs robustly and stops soon. The `final` one edits, and is plain least squares on the rest. */
export function iterate(
  start: ComputedOrbit,
  pairs: readonly Pair[],
  problem: Problem,
  final: boolean,
  iterations: Iteration[],
): BatchIterate {
  let computed = start;
  let rows = compare(pairs, start) ?? [];
  let rejected = new Set<Measurement>();
  let idleSteps = 0;
  const edits = problem.rejectSigmas < Infinity;
  const record = (action: string): void => {
    const kept = rows.filter((row) => !rejected.has(row.measurement));
    iterations.push(describeIteration(computed, kept, action));
  };
  const stop = (failure: string | null, equations: readonly Equation[] = []): BatchIterate => {
    record(final || failure ? "stop" : "widen the arc");
    return { computed, rows, rejected, equations, stalled: idleSteps > 0, failure };
  };
  let reusable: Equation[] | null = null;
  for (let count = 0; count < MOST_ITERATIONS; count++) {
    const equations: Equation[] | null =
      reusable ?? (rows.length > 0 ? linearise(computed, rows, problem.coordinates) : null);
    if (!equations)
      return stop(
        `the orbit ends too close to the observations (${computed.ending ?? "it meets the ground."})`,
      );
    const bounded = (robust: boolean, ties: APriori[] = []): ReturnType<typeof solveWithinBounds> =>
      solveWithinBounds(
        computed.orbit,
        { ...problem, aPriori: [...problem.aPriori, ...ties] },
        (constraints) =>
          solveBalanced(equations, constraints, { robust, rejected: robust ? undefined : rejected }),
      );
    let found = bounded(edits);
    if (edits) {
      const outliers = findOutliers(equations, found.solution, problem.rejectSigmas);
      rejected = count < FREE_EDITS ? outliers : new Set([...rejected, ...outliers]);
      if (final) found = bounded(false);
    }
    // A step that the data hardly ask for must not fly off along a flat valley. Ties that move with the
    // orbit shorten it, and leave the minimum where it is.
    if (final && sizeOf(found.solution, equations).gain < 3 * problem.coordinates.names.length)
      found = bounded(false, tiesTo(computed.orbit, problem.coordinates));
    const { solution, aPriori } = found;
    const { gain, isSlight } = sizeOf(solution, equations);
    if (!final && gain < equations.length / 2) return stop(null, equations);
    const isLast = final && gain < 0.003;
    const next = descend(
      computed,
      rows,
      equations,
      solution,
      { coordinates: problem.coordinates, aPriori },
      isLast,
    );
    if (next && isLast) ({ computed, rows } = next);
    idleSteps = isLast || (next && next.drop > Math.max(0.2, gain / 20)) ? 0 : idleSteps + 1;
    if (isLast) return stop(null, equations);
    if (!next) return stop(isSlight || !final ? null : "no step, however short, improves the fit", equations);
    if (final && isSlight && idleSteps > MOST_IDLE_STEPS) return stop(null, equations);
    record("least-squares step");
    ({ computed, rows } = next);
    // Partials that predicted the new residuals to a sigma will serve again, and they are most of the cost.
    const residuals = residualVector(rows);
    const surprise = sum(
      residuals.map((value, i) => ((value - solution.left[i]) * solution.weights[i]) ** 2),
    );
    reusable =
      surprise < (final ? 1 : residuals.length)
        ? equations.map((row, i) => ({ ...row, residual: residuals[i] }))
        : null;
    if (!final && count >= 7) return stop(null);
  }
  return stop(`the corrections have not settled after ${MOST_ITERATIONS} steps`);
}
