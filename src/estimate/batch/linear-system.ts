import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** The partials are good to about this, so a singular value below this share of the largest is noise. */
const RANK_TOLERANCE = 1e-7;

/** Weighted linear least squares, by the singular values of the Jacobian with its columns scaled to unit length. */
export class LinearSystem {
  readonly rank: number;
  /** Largest first, one for each unknown. */
  readonly singularValues: number[];
  private readonly lengths: number[];
  private readonly u: Matrix;
  private readonly v: Matrix;

  /** Row i is multiplied by `weights[i]`, the inverse of its sigma. */
  constructor(
    rows: readonly (readonly number[])[],
    private readonly weights: readonly number[],
    unknowns: number,
  ) {
    // Rows of zeros make a short system square, so that its null space is found too.
    const scaled = new Matrix(Math.max(rows.length, unknowns), unknowns);
    this.lengths = Array.from({ length: unknowns }, (_, k) => {
      let squares = 0;
      for (let i = 0; i < rows.length; i++) squares += (rows[i][k] * weights[i]) ** 2;
      const length = Math.sqrt(squares) || 1;
      for (let i = 0; i < rows.length; i++) scaled.set(i, k, (rows[i][k] * weights[i]) / length);
      return length;
    });
    const svd = new SingularValueDecomposition(scaled);
    this.singularValues = svd.diagonal;
    this.u = svd.leftSingularVectors;
    this.v = svd.rightSingularVectors;
    this.rank = this.singularValues.filter((value) => value > RANK_TOLERANCE * this.singularValues[0]).length;
  }

  /**
   * The change that best removes the residuals, within the `strongest` directions. `damping` is Levenberg's, in
   * the units of the singular values.
   */
  solve(residuals: readonly number[], damping = 0, strongest = this.rank): number[] {
    const change = this.lengths.map(() => 0);
    for (let j = 0; j < Math.min(strongest, this.rank); j++) {
      let projection = 0;
      for (let i = 0; i < this.weights.length; i++)
        projection += this.u.get(i, j) * this.weights[i] * residuals[i];
      const value = this.singularValues[j];
      const size = (projection * value) / (value * value + damping * damping);
      this.direction(j).forEach((component, k) => (change[k] += size * component));
    }
    return change;
  }

  /** Singular vector j, as a change of the unknowns. */
  direction(j: number): number[] {
    return this.lengths.map((length, k) => this.v.get(k, j) / length);
  }

  /** Each unknown's share of singular vector j. */
  shares(j: number): number[] {
    return this.v.getColumn(j).map((component) => component * component);
  }

  /** How much of row i's own error the solution absorbs, from 0 to 1. */
  leverage(i: number): number {
    let total = 0;
    for (let j = 0; j < this.rank; j++) total += this.u.get(i, j) ** 2;
    return total;
  }

  /** The covariance of the solution, if weighted row i has the variance `variances[i]`. */
  covariance(variances: readonly number[]): Matrix {
    const size = this.lengths.length;
    const directions = this.lengths.map((_, j) => this.direction(j));
    const response = new Matrix(size, variances.length);
    variances.forEach((variance, i) => {
      for (let k = 0; k < size; k++) {
        let total = 0;
        for (let j = 0; j < this.rank; j++)
          total += (directions[j][k] * this.u.get(i, j)) / this.singularValues[j];
        response.set(k, i, total * Math.sqrt(variance));
      }
    });
    return response.mmul(response.transpose());
  }
}
