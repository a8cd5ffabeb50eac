// The square-root information filter and smoother, by Givens rotations (Bierman, Factorization Methods for Discrete
// Sequential Estimation, chapters V and X). The unknowns are six for each node, and then those that all nodes share.
// A row may involve one node and the next, so it is laid out as [its node, the next node, the shared, the residual].
import { basisVector, innerProduct, zeros } from "../../astro/linear-algebra.js";
import { sum } from "../../astro/statistics.js";

export const NODE_SIZE = 6;
export const SHARED_START = 2 * NODE_SIZE;

/** Rotates `row` into `pivot`, so that its entry `k` becomes zero. */
export function eliminate(pivot: Float64Array, row: Float64Array, k: number): void {
  if (row[k] === 0) return;
  const length = Math.sqrt(pivot[k] * pivot[k] + row[k] * row[k]);
  const cos = pivot[k] / length;
  const sin = row[k] / length;
  for (let i = k; i < row.length; i++) {
    const kept = pivot[i];
    pivot[i] = cos * kept + sin * row[i];
    row[i] = cos * row[i] - sin * kept;
  }
  row[k] = 0;
}

/** A value for each unknown. */
export interface Correction {
  readonly nodes: number[][];
  readonly shared: number[];
}

export class SquareRootInformation {
  /** The weighted sum of squares before any correction, and after the best. */
  cost = 0;
  leastCost = 0;
  readonly width: number;
  private readonly nodeRows: Float64Array[][];
  private readonly sharedRows: Float64Array[];

  constructor(nodeCount: number, sharedCount: number) {
    const width = (this.width = SHARED_START + sharedCount + 1);
    const rows = (count: number): Float64Array[] =>
      Array.from({ length: count }, () => new Float64Array(width));
    this.nodeRows = Array.from({ length: nodeCount }, () => rows(NODE_SIZE));
    this.sharedRows = rows(sharedCount);
  }

  /** Takes in a row of unit variance, and spoils it. It is quickest in the order of the nodes. */
  add(node: number, row: Float64Array): void {
    const last = this.width - 1;
    this.cost += row[last] ** 2;
    for (let j = node, isOpen = true; isOpen && j < this.nodeRows.length; j++) {
      const pivots = this.nodeRows[j];
      for (let k = 0; k < NODE_SIZE; k++) eliminate(pivots[k], row, k);
      isOpen = false;
      for (let k = 0; k < NODE_SIZE; k++) {
        isOpen = (row[k] = row[NODE_SIZE + k]) !== 0 || isOpen;
        row[NODE_SIZE + k] = 0;
      }
    }
    for (let k = 0; k < this.sharedRows.length; k++) eliminate(this.sharedRows[k], row, SHARED_START + k);
    this.leastCost += row[last] ** 2;
  }

  /** The logarithm of the information matrix's determinant. */
  get logDeterminant(): number {
    const diagonal = [
      ...this.nodeRows.flatMap((rows) => rows.map((row, k) => row[k])),
      ...this.sharedRows.map((row, k) => row[SHARED_START + k]),
    ];
    return 2 * sum(diagonal.map(Math.log));
  }

  /** The least-squares correction; or, given a vector z, the solution of R x = z. */
  solve(given?: readonly number[]): Correction {
    const { nodeRows, sharedRows, width } = this;
    const values = new Float64Array(width - 1);
    const substitute = (row: Float64Array, k: number, place: number): void => {
      let total = given ? given[place] : row[width - 1];
      for (let i = k + 1; i < width - 1; i++) total -= row[i] * values[i];
      values[k] = total / row[k];
    };
    for (let k = sharedRows.length - 1; k >= 0; k--)
      substitute(sharedRows[k], SHARED_START + k, NODE_SIZE * nodeRows.length + k);
    const nodes: number[][] = [];
    for (let j = nodeRows.length - 1; j >= 0; j--) {
      values.copyWithin(NODE_SIZE, 0, NODE_SIZE);
      for (let k = NODE_SIZE - 1; k >= 0; k--) substitute(nodeRows[j][k], k, NODE_SIZE * j + k);
      nodes[j] = [...values.subarray(0, NODE_SIZE)];
    }
    return { nodes, shared: [...values.subarray(SHARED_START)] };
  }

  /** The y for which R' y is a row of partials. The covariance of two such linear functions is the product of their y. */
  whitened(node: number, partials: ArrayLike<number>): number[] {
    const { nodeRows, sharedRows, width } = this;
    const left = Float64Array.from({ length: width - 1 }, (_, k) => partials[k] ?? 0);
    const y = zeros(NODE_SIZE * nodeRows.length + sharedRows.length);
    const substitute = (row: Float64Array, k: number, place: number): void => {
      y[place] = left[k] / row[k];
      for (let i = k; i < width - 1; i++) left[i] -= y[place] * row[i];
    };
    for (let j = node; j < nodeRows.length; j++) {
      nodeRows[j].forEach((row, k) => substitute(row, k, NODE_SIZE * j + k));
      left.copyWithin(0, NODE_SIZE, SHARED_START).fill(0, NODE_SIZE, SHARED_START);
    }
    sharedRows.forEach((row, k) => substitute(row, SHARED_START + k, NODE_SIZE * nodeRows.length + k));
    return y;
  }

  /** The covariance of some entries of a node's rows: its own six, or shared ones. */
  covariance(node: number, places: readonly number[]): number[][] {
    const ys = places.map((place) => this.whitened(node, basisVector(this.width - 1, place)));
    return ys.map((a) => ys.map((b) => innerProduct(a, b)));
  }
}
