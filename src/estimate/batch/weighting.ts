// How much each equation counts. It is worked out on the linearised problem, where an iteration costs no
// propagation, and from the residuals that would be left after the correction and not from today's.
import { innerProduct } from "../../astro/linear-algebra.js";
import { groupBy, robustSigma, sum } from "../../astro/statistics.js";
import type { Measurement } from "../../measure/measurement.js";
import { LinearSystem } from "./linear-system.js";
import type { Equation } from "./observation-equations.js";

/** An equation that is no observation, such as a prior. It is already divided by its sigma. */
export interface Constraint {
  readonly partials: readonly number[];
  readonly residual: number;
}

/** A group's scatter means little with fewer degrees of freedom than this. */
export const LEAST_FREEDOM = 3;
/** However quiet its neighbours, a row about as good as its kind of source usually is, is no blunder. */
const LEAST_EDITING_SCATTER = 0.25;
/** Cauchy's weight function, 95% efficient on Gaussian errors (Holland and Welsch, 1977). */
const CAUCHY_WIDTH = 2.385;

export interface Solution {
  readonly system: LinearSystem;
  /** For the equations, then the constraints. */
  readonly weights: number[];
  readonly change: number[];
  /** The equations' residuals after the change. */
  readonly left: number[];
  /** For each equation: its group's scatter over its sigma, and the freedom that this rests on. */
  readonly scatter: number[];
  readonly freedom: number[];
}

export function solveWeighted(
  equations: readonly Equation[],
  constraints: readonly Constraint[],
  weightOf: (i: number) => number,
): Pick<Solution, "system" | "weights" | "change" | "left"> {
  const all = [...equations, ...constraints];
  const weights = all.map((_, i) => (i < equations.length ? weightOf(i) : 1));
  const system = new LinearSystem(
    all.map((row) => row.partials),
    weights,
    all[0].partials.length,
  );
  const change = system.solve(all.map((row) => row.residual));
  return {
    system,
    weights,
    change,
    left: equations.map((row) => row.residual - innerProduct(row.partials, change)),
  };
}

/**
 * Solves with each group weighted by its own scatter, unless its sigmas were stated. If `robust`, rows far
 * out count for less, and the scatter comes from the median; otherwise this is plain weighted least squares.
 * `near` is a like solution, whose scatter is a good first guess.
 */
export function solveBalanced(
  equations: readonly Equation[],
  constraints: readonly Constraint[],
  { robust, rejected, near }: { robust: boolean; rejected?: ReadonlySet<Measurement>; near?: Solution },
): Solution {
  const indices = equations.map((_, i) => i).filter((i) => !rejected?.has(equations[i].measurement));
  const groups = [...groupBy(indices, (i) => equations[i].group).values()];
  const scatter = equations.map((_, i) => near?.scatter[i] ?? 1);
  const freedom = equations.map(() => 0);
  const trust = equations.map((row): number => (rejected?.has(row.measurement) ? 0 : 1));
  const weightOf = (i: number): number =>
    trust[i] / (equations[i].sigma * (equations[i].sigmaIsStated ? 1 : scatter[i]));

  for (let pass = 0; ; pass++) {
    const solved = solveWeighted(equations, constraints, weightOf);
    let drift = 0;
    for (const group of groups) {
      const { sigma, leastSigma, sigmaIsStated } = equations[group[0]];
      const spare = group.map((i) => Math.max(1e-3, 1 - solved.system.leverage(i)));
      const free = sum(spare);
      const scaled = group.map((i) => solved.left[i] / equations[i].sigma);
      const seen = robust
        ? robustSigma(scaled.map((value, n) => value / Math.sqrt(spare[n])))
        : Math.sqrt(sum(scaled.map((value) => value * value)) / free);
      // With little freedom the residuals can show that the sigma is too small, but not that it is too large.
      const floor = Math.max(leastSigma / sigma, (robust && sigmaIsStated) || free < LEAST_FREEDOM ? 1 : 0);
      const estimate = free < 0.5 ? scatter[group[0]] : Math.max(seen, floor);
      if (!sigmaIsStated) drift = Math.max(drift, Math.abs(Math.log(estimate / scatter[group[0]])));
      group.forEach((i, n) => {
        scatter[i] = estimate;
        freedom[i] = free;
        if (!robust) return;
        const next = 1 / Math.sqrt(1 + (scaled[n] / (CAUCHY_WIDTH * estimate)) ** 2);
        drift = Math.max(drift, Math.abs(Math.log(next / trust[i])));
        trust[i] = next;
      });
    }
    if (drift < (robust || near ? 0.05 : 0.003) || pass === 30) return { ...solved, scatter, freedom };
  }
}

/** The rows that a robust solution leaves more than `limit` sigmas out in any measure. */
export function findOutliers(
  equations: readonly Equation[],
  { left, scatter, freedom }: Solution,
  limit: number,
): Set<Measurement> {
  // A scatter found from few rows is itself uncertain, so the limit widens as Student's t does.
  const isOut = (row: Equation, i: number): boolean =>
    freedom[i] >= LEAST_FREEDOM &&
    Math.abs(left[i]) >
      limit * (1 + 8 / freedom[i]) * Math.max(scatter[i], LEAST_EDITING_SCATTER) * row.sigma;
  return new Set(equations.filter(isOut).map((row) => row.measurement));
}
