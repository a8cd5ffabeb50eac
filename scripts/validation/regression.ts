// Generalised least squares for constants that all objects share. Each object's own filter whitens the regressors as it
// does the observations, so its orbit, its wandering forces and its correlated errors are all allowed for (Durbin and
// Koopman, Time Series Analysis by State Space Methods, section 6.2.2).
import { inverse, Matrix, solve } from "ml-matrix";
import { innerProduct, plus, zeros } from "../../src/astro/linear-algebra.js";
import { mean } from "../../src/astro/statistics.js";
import type { FilterPass } from "../../src/estimate/filter/filter-passes.js";
import type { FilterRow } from "../../src/estimate/filter/filter-row.js";
import type { FilterNode } from "../../src/estimate/filter/nodes.js";
import { STATE_SIZE } from "../../src/estimate/filter/noise-levels.js";
import { propagatedState } from "../../src/propagate/partials/perigee-transition.js";
import { foldsOf } from "./folds.js";

/** What a unit of each constant does at a node: to a measured value, and to the orbit by the end of the segment. */
export type Effects = (node: FilterNode) => {
  readonly onRow: (row: FilterRow) => readonly number[];
  readonly onOrbit?: readonly (readonly number[])[];
};

/** One object's normal equations. */
export interface Normal {
  readonly matrix: number[][];
  readonly vector: number[];
}

/** One innovation, and what a unit of each constant does to it, in its sigmas. */
interface WhitenedRow {
  readonly ttS: number;
  readonly effects: readonly number[];
  readonly innovation: number;
}

export function whitenedRowsOf(
  { nodes, steps }: FilterPass,
  count: number,
  effectsAt: Effects,
): WhitenedRow[] {
  let errors = Array.from({ length: count }, () => zeros(STATE_SIZE));
  const rows: WhitenedRow[] = [];
  nodes.forEach((node, k) => {
    const { onRow, onOrbit } = effectsAt(node);
    const { updates } = steps[k];
    // An outlier makes no updates, but for the first record's shape, which comes last.
    node.rows.slice(node.rows.length - updates.length).forEach((row, n) => {
      const { partials, gain, innovation, variance } = updates[n];
      const seen = onRow(row).map((direct, j) => direct + innerProduct(partials, errors[j]));
      errors = errors.map((error, j) => plus(error, -seen[j], gain));
      const sigma = Math.sqrt(variance);
      rows.push({
        ttS: node.reference.ttS,
        effects: seen.map((value) => value / sigma),
        innovation: innovation / sigma,
      });
    });
    const transition = node.segment?.transition;
    if (transition)
      errors = errors.map((error, j) =>
        propagatedState(transition, error).map((value, i) => value + (onOrbit?.[j][i] ?? 0)),
      );
  });
  return rows;
}

export function normalOf(rows: readonly WhitenedRow[], count: number): Normal {
  // The sizes are given, since a fold may have no rows.
  const design = Matrix.from1DArray(
    rows.length,
    count,
    rows.flatMap(({ effects }) => effects),
  );
  const transposed = design.transpose();
  return {
    matrix: transposed.mmul(design).to2DArray(),
    vector: transposed.mmul(Matrix.columnVector(rows.map(({ innovation }) => innovation))).to1DArray(),
  };
}

/** New values for constants whose prior has a mean of zero, and the log-likelihood that they gain an object out of fold. */
export function regress(
  normals: readonly Normal[],
  now: ArrayLike<number>,
  priorCovariance: (i: number, j: number) => number,
) {
  const present = Array.from(now);
  const precision = inverse(new Matrix(present.map((_, i) => present.map((_, j) => priorCovariance(i, j)))));
  const changeFrom = (some: readonly Normal[]): number[] => {
    const matrix = precision.clone();
    const vector = precision.mmul(Matrix.columnVector(present)).neg();
    for (const own of some) {
      matrix.add(own.matrix);
      vector.add(Matrix.columnVector(own.vector));
    }
    return solve(matrix, vector).to1DArray();
  };
  const gains = foldsOf(normals).map(({ heldOut, training }) => {
    const change = changeFrom(training);
    return heldOut.map(({ matrix, vector }) =>
      innerProduct(
        change,
        matrix.map((row, k) => vector[k] - innerProduct(row, change) / 2),
      ),
    );
  });
  return { values: changeFrom(normals).map((change, k) => now[k] + change), gain: mean(gains.flat()) };
}
