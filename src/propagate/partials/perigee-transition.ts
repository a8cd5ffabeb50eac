// The state transition matrix F of a stretch of revolutions, from perigee to perigee, with its process noise:
// x' = F x + w. The state x holds a change of the perigee's six coordinates, and then each Gauss-Markov process.
import { DAY_S } from "../../astro/constants.js";
import { doubles, mirrored, zeros } from "../../astro/linear-algebra.js";
import { ORBIT_SIZE, PERIOD, RADIUS, TIME } from "../perigee-state.js";
import { loadingsOf } from "./loadings.js";
import { BLOCK, decayOver, twinCorrelations, type Process, type UnitNoise } from "./process-noise.js";
import { COLUMNS, INPUT_COLUMNS, type Revolution } from "./revolution-partials.js";

export interface Transition extends UnitNoise {
  readonly spanS: number;
  /** F's six rows for the orbit, row by row, and its diagonal for the drifts. */
  readonly rows: number[];
  readonly decays: number[];
  /** From this column on, the rows are nil. */
  readonly width: number;
}

/** Two-point Gauss-Legendre nodes: how much of its revolution a kick has left to act on the time. */
const SHARES_LEFT = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

function addOuterProduct(block: number[], effect: readonly number[], variance: number): void {
  for (let i = 0; i < BLOCK; i++) {
    const scaled = variance * effect[i];
    for (let j = 0; j < BLOCK; j++) block[i * BLOCK + j] += scaled * effect[j];
  }
}

/** Built from the last revolution back, so that `rows` always carries a kick in this one to the end. */
export function transitionOver(
  revolutions: readonly Revolution[],
  processes: readonly Process[],
): Transition {
  const size = ORBIT_SIZE + processes.length;
  const rows = zeros(ORBIT_SIZE * size);
  for (let i = 0; i < ORBIT_SIZE; i++) rows[i * size + i] = 1;
  const decays = zeros(processes.length).fill(1);
  const byDrift: number[][] = [];
  while (byDrift.length < processes.length) byDrift.push(zeros(BLOCK * BLOCK));
  const byWhiteNoise = {
    atPerigeeMS: zeros(BLOCK ** 2),
    atApogeeMS: zeros(BLOCK ** 2),
    dragM2Kg: zeros(BLOCK ** 2),
  };
  const withPrevious = doubles(twinCorrelations(processes));
  const width = ORBIT_SIZE + 1 + processes.findLastIndex(({ force }) => force);
  const transition = { spanS: -0, rows, decays, width, byDrift, withPrevious, byWhiteNoise };
  const carried = zeros(ORBIT_SIZE * COLUMNS);
  for (let k = revolutions.length - 1; k >= 0; k--) {
    transition.spanS += revolutions[k].spanS;
    carry(rows, size, revolutions[k].partials, carried);
    addWhiteNoise(transition, revolutions[k], carried);
    for (let p = 0; p < processes.length; p++) addDrift(transition, revolutions[k], carried, processes[p], p);
    for (let i = 0; i < ORBIT_SIZE; i++)
      for (let j = 0; j < ORBIT_SIZE; j++) rows[i * size + j] = carried[i * COLUMNS + j];
  }
  for (let p = 0; p < processes.length; p++) {
    const process = processes[p];
    if (process.force) continue;
    decays[p] = decayOver(process, transition.spanS);
    byDrift[p][BLOCK * BLOCK - 1] = 1 - decays[p] ** 2;
    if (process.isTwin) withPrevious[p] *= 1 - decays[p] * decays[p - 1];
  }
  return transition;
}

/** What one source of noise does to the orbit, and to its own drift. */
const effect = zeros(BLOCK);

function addWhiteNoise(
  { rows, decays, byWhiteNoise }: Transition,
  { spanS, levers }: Revolution,
  carried: readonly number[],
): void {
  const size = ORBIT_SIZE + decays.length;
  const days = spanS / DAY_S;
  effect[ORBIT_SIZE] = 0;
  for (let k = 0; k < SHARES_LEFT.length; k++) {
    for (let i = 0; i < ORBIT_SIZE; i++)
      effect[i] = rows[i * size + PERIOD] + SHARES_LEFT[k] * rows[i * size + TIME];
    addOuterProduct(byWhiteNoise.atPerigeeMS, effect, ((levers.periodS / 1000) ** 2 * days) / 2);
  }
  for (let column = RADIUS; column < ORBIT_SIZE; column++) {
    for (let i = 0; i < ORBIT_SIZE; i++) effect[i] = rows[i * size + column];
    const lever = column === RADIUS ? levers.radiusKm : levers.turnRad;
    addOuterProduct(byWhiteNoise.atApogeeMS, effect, (lever / 1000) ** 2 * days);
  }
  for (let i = 0; i < ORBIT_SIZE; i++) effect[i] = carried[i * COLUMNS + INPUT_COLUMNS.drag];
  addOuterProduct(byWhiteNoise.dragM2Kg, effect, 1 / Math.max(days, 1e-3));
}

function addDrift(
  { rows, decays, byDrift }: Transition,
  { aspect, spanS }: Revolution,
  carried: readonly number[],
  process: Process,
  p: number,
): void {
  if (!process.force) return;
  const size = ORBIT_SIZE + decays.length;
  const decay = decayOver(process, spanS);
  const { srp, drag, flux, east, north } = loadingsOf(process, aspect);
  for (let i = 0, row = 0; i < ORBIT_SIZE; i++, row += COLUMNS) {
    const direct =
      srp * carried[row + INPUT_COLUMNS.srp] +
      drag * carried[row + INPUT_COLUMNS.drag] +
      flux * carried[row + INPUT_COLUMNS.flux] +
      east * carried[row + INPUT_COLUMNS.east] +
      north * carried[row + INPUT_COLUMNS.north];
    const later = rows[i * size + ORBIT_SIZE + p];
    effect[i] = later + direct / 2;
    rows[i * size + ORBIT_SIZE + p] = decay * later + (direct * (1 + decay)) / 2;
  }
  effect[ORBIT_SIZE] = decays[p];
  if (decay < 1) addOuterProduct(byDrift[p], effect, 1 - decay * decay);
  decays[p] *= decay;
}

/** The orbit's part of `rows` times one revolution's partials. */
function carry(rows: readonly number[], size: number, partials: Float64Array, into: number[]): void {
  for (let i = 0; i < ORBIT_SIZE; i++) {
    for (let j = 0; j < COLUMNS; j++) {
      let total = 0;
      for (let k = 0; k < ORBIT_SIZE; k++) total += rows[i * size + k] * partials[k * COLUMNS + j];
      into[i * COLUMNS + j] = total;
    }
  }
}

/** F x. */
export function propagatedState({ rows, decays }: Transition, state: readonly number[]): number[] {
  const size = state.length;
  const next = state.slice();
  for (let i = 0; i < ORBIT_SIZE; i++) {
    let total = 0;
    for (let k = 0; k < size; k++) total += rows[i * size + k] * state[k];
    next[i] = total;
  }
  for (let p = 0; p < decays.length; p++) next[ORBIT_SIZE + p] *= decays[p];
  return next;
}

/** One row of the orbit's own block. */
const corner = zeros(ORBIT_SIZE);

/** F P F', for a symmetric P given row by row. */
export function propagatedCovariance(
  { rows, decays, width }: Transition,
  covariance: readonly number[],
): number[] {
  const size = ORBIT_SIZE + decays.length;
  const next = zeros(size * size);
  // The orbit's rows of F P, all six at once, which reads P only once.
  for (let j = 0; j < size; j++) {
    let a = 0,
      b = 0,
      c = 0,
      d = 0,
      e = 0,
      f = 0;
    for (let k = 0; k < width; k++) {
      const value = covariance[j * size + k];
      a += rows[k] * value;
      b += rows[size + k] * value;
      c += rows[2 * size + k] * value;
      d += rows[3 * size + k] * value;
      e += rows[4 * size + k] * value;
      f += rows[5 * size + k] * value;
    }
    next[j] = a;
    next[size + j] = b;
    next[2 * size + j] = c;
    next[3 * size + j] = d;
    next[4 * size + j] = e;
    next[5 * size + j] = f;
  }
  for (let i = 0; i < ORBIT_SIZE; i++) {
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let k = 0; k < width; k++) total += next[i * size + k] * rows[j * size + k];
      corner[j] = total;
    }
    for (let j = 0; j <= i; j++) next[i * size + j] = next[j * size + i] = corner[j];
    for (let j = ORBIT_SIZE; j < size; j++) next[j * size + i] = next[i * size + j] *= decays[j - ORBIT_SIZE];
  }
  for (let i = ORBIT_SIZE; i < size; i++) {
    const decay = decays[i - ORBIT_SIZE];
    for (let j = ORBIT_SIZE; j <= i; j++)
      next[i * size + j] = next[j * size + i] = covariance[i * size + j] * (decay * decays[j - ORBIT_SIZE]);
  }
  return next;
}

/** F' x. */
export function transposeTimes({ rows, decays }: Transition, vector: readonly number[]): number[] {
  const size = vector.length;
  const product = zeros(size);
  for (let j = 0; j < size; j++) {
    if (j >= ORBIT_SIZE) product[j] = vector[j] * decays[j - ORBIT_SIZE];
    for (let i = 0; i < ORBIT_SIZE; i++) product[j] += rows[i * size + j] * vector[i];
  }
  return product;
}

/** F' N F, for a symmetric N. */
export function transposeCongruence(
  { rows, decays, width }: Transition,
  matrix: readonly number[],
): number[] {
  const size = ORBIT_SIZE + decays.length;
  // F is its six rows R, and a diagonal D. So this is R' W + W' R + D N D, where W is N's six rows times F, less half their part in R.
  const half = zeros(ORBIT_SIZE * size);
  for (let i = 0; i < ORBIT_SIZE; i++)
    for (let j = 0; j < size; j++) {
      let total = j < ORBIT_SIZE ? 0 : 2 * matrix[i * size + j] * decays[j - ORBIT_SIZE];
      for (let k = 0; k < ORBIT_SIZE; k++) total += matrix[i * size + k] * rows[k * size + j];
      half[i * size + j] = total / 2;
    }
  const next = zeros(size * size);
  for (let i = ORBIT_SIZE; i < size; i++)
    for (let j = ORBIT_SIZE; j <= i; j++)
      next[i * size + j] = matrix[i * size + j] * decays[i - ORBIT_SIZE] * decays[j - ORBIT_SIZE];
  for (let first = 0; first < ORBIT_SIZE * size; first += 2 * size)
    for (let i = 0, second = first + size; i < size; i++) {
      const a = rows[first + i],
        b = half[first + i],
        c = rows[second + i],
        d = half[second + i];
      for (let j = 0, last = Math.min(i, width - 1); j <= last; j++)
        next[i * size + j] +=
          a * half[first + j] + b * rows[first + j] + c * half[second + j] + d * rows[second + j];
    }
  // The smoother subtracts nearly equal matrices, which would magnify any want of symmetry.
  return mirrored(next, size);
}
