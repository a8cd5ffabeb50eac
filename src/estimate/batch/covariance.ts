import { groupBy, sum } from "../../astro/statistics.js";
import type { Covariance, Orbit, ParameterKey } from "../../orbit/orbit.js";
import { Coordinates, namesOfKeys, QUANTITIES, type ParameterName } from "../../orbit/parameters.js";
import { listInWords } from "../../orbit/words.js";
import { constraintsOf, type APriori } from "./gauss-newton.js";
import type { Equation } from "./observation-equations.js";
import { LEAST_FREEDOM, solveBalanced, type Solution } from "./weighting.js";

export interface Uncertainty {
  readonly parameters: ParameterKey[];
  /** How many combinations of the parameters the data determine. */
  readonly rank: number;
  /** In the order of `parameters`; null if the rank is short. */
  readonly sigmas: number[] | null;
  readonly correlations: number[][] | null;
  /** What the data cannot determine, in words. */
  readonly undetermined: string[];
}

/** Errors that run on from one perigee to the next average out more slowly, by (1 + r) / (1 - r). */
function persistence(values: readonly number[]): number {
  const r =
    sum(values.slice(1).map((value, i) => value * values[i])) / sum(values.map((value) => value * value));
  return r > 2.5 / Math.sqrt(values.length) ? Math.min((1 + r) / (1 - r), values.length / 4) : 1;
}

/** The variance of each weighted row, as the residuals show it. */
function rowVariances(
  equations: readonly Equation[],
  { weights, left, scatter, freedom }: Solution,
): number[] {
  const variances = weights.map(() => 1);
  for (const group of groupBy([...equations.keys()], (i) => equations[i].group).values()) {
    group.sort((i, j) => equations[i].orbit - equations[j].orbit);
    const free = freedom[group[0]];
    // The variance of Student's t.
    const student = free / (free - 2);
    const weighted = group.map((i) => left[i] * weights[i]);
    const seen =
      free >= LEAST_FREEDOM
        ? (student * persistence(weighted) * sum(weighted.map((value) => value * value))) / free
        : 0;
    for (const i of group) variances[i] = Math.max(seen, (scatter[i] * equations[i].sigma * weights[i]) ** 2);
  }
  return variances;
}

/** `equations` have a column for each of `names`, in the coordinates of parameters.ts. */
export function assessUncertainty(
  orbit: Orbit,
  equations: readonly Equation[],
  names: readonly ParameterName[],
  aPriori: readonly APriori[],
): { uncertainty: Uncertainty; covariance: Covariance | null } {
  const coordinates = new Coordinates(names);
  const parameters = names.map((name) => QUANTITIES[name].key);
  const solution =
    equations.length > 0
      ? solveBalanced(equations, constraintsOf(orbit, coordinates, aPriori), { robust: false })
      : null;
  const rank = solution?.system.rank ?? 0;
  if (!solution || rank < names.length) {
    const freeShare = (k: number): number =>
      solution ? sum(names.slice(rank).map((_, j) => solution.system.shares(rank + j)[k])) : 1;
    const free = names.filter((_, k) => freeShare(k) > 0.01).map((name) => QUANTITIES[name].label);
    const undetermined = [
      `The problem has rank ${rank} of ${names.length}: the data leave ${listInWords(free)} undetermined` +
        `${free.length > names.length - rank ? ", except in combination" : ""}. ` +
        "No covariance is written. Add observations or a --prior, or solve for less.",
    ];
    return {
      uncertainty: { parameters, rank, sigmas: null, correlations: null, undetermined },
      covariance: null,
    };
  }

  const jacobian = coordinates.jacobian(orbit);
  const full = jacobian
    .mmul(solution.system.covariance(rowVariances(equations, solution)))
    .mmul(jacobian.transpose());
  const matrix = names.map((_, i) => names.map((_, j) => full.get(Math.max(i, j), Math.min(i, j))));
  return { uncertainty: uncertaintyOf({ parameters, matrix }), covariance: { parameters, matrix } };
}

/** For a problem of full rank. */
export function uncertaintyOf({ parameters, matrix }: Covariance): Uncertainty {
  const sigmas = matrix.map((row, i) => Math.sqrt(row[i]));
  const correlations = matrix.map((row, i) =>
    row.map((value, j) => (i === j ? 1 : value / (sigmas[i] * sigmas[j]))),
  );
  const undetermined = namesOfKeys(parameters).flatMap((name, k) => {
    const { label, reach, unit } = QUANTITIES[name];
    return sigmas[k] > reach
      ? [
          `The data barely determine ${label}: its sigma is ${`${Number(sigmas[k].toPrecision(2))} ${unit}`.trim()}.`,
        ]
      : [];
  });
  return { parameters: [...parameters], rank: parameters.length, sigmas, correlations, undetermined };
}
