// The linear model of a stretch of revolutions: x' = F x + w. The state x holds a change of the perigee's six
// coordinates, and then each drift. The noise w comes source by source, so that its levels can be tried cheaply.
import { DAY_S, RAD_PER_DEG, TWO_PI, YEAR_S } from "../../astro/constants.js";
import { zeros } from "../../astro/lists.js";
import type { Drift, Walks } from "../../orbit/history.js";
import { ORBIT_SIZE, PERIOD, RADIUS, TIME } from "./perigee-state.js";
import { COLUMNS, INPUT_COLUMNS, type Revolution } from "./revolution-partials.js";

/** A drift without its size. The flux is one only in a forecast. */
export type Process = Pick<Drift, "memoryDays" | "wave"> & { readonly force: keyof typeof INPUT_COLUMNS };

export interface Transition {
  readonly spanS: number;
  /** F's six rows for the orbit, row by row, and its diagonal for the drifts. */
  readonly rows: number[];
  readonly decays: number[];
  /** The covariance that each drift adds, for a sigma of 1: 7 by 7, the orbit and then the drift itself. */
  readonly byDrift: number[][];
  /** The same for each walk. */
  readonly byWalk: Record<keyof Walks, number[]>;
}

const BLOCK = ORBIT_SIZE + 1;
/** Two-point Gauss-Legendre nodes: how much of its revolution a kick has left to act on the time. */
const SHARES_LEFT = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export const waveAt = ({ wave }: Process, ttS: number): number =>
  wave ? Math.cos((TWO_PI * wave.cyclesPerYear * ttS) / YEAR_S - wave.phaseDeg * RAD_PER_DEG) : 1;

export const decayOver = ({ memoryDays = Infinity }: Process, spanS: number): number =>
  Math.exp(-spanS / (memoryDays * DAY_S));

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
  const byDrift = Array.from(processes, () => zeros(BLOCK * BLOCK));
  const byWalk = {
    atPerigeeMS: zeros(BLOCK ** 2),
    atApogeeMS: zeros(BLOCK ** 2),
    dragM2Kg: zeros(BLOCK ** 2),
  };
  const transition = { spanS: -0, rows, decays, byDrift, byWalk };
  const carried = zeros(ORBIT_SIZE * COLUMNS);
  for (let k = revolutions.length - 1; k >= 0; k--) {
    transition.spanS += revolutions[k].spanS;
    carry(rows, size, revolutions[k].partials, carried);
    addWalks(transition, revolutions[k], carried);
    for (let p = 0; p < processes.length; p++) addDrift(transition, revolutions[k], carried, processes[p], p);
    for (let i = 0; i < ORBIT_SIZE; i++)
      for (let j = 0; j < ORBIT_SIZE; j++) rows[i * size + j] = carried[i * COLUMNS + j];
  }
  return transition;
}

/** What one source of noise does to the orbit, and to its own drift. */
const effect = zeros(BLOCK);

function addWalks(
  { rows, decays, byWalk }: Transition,
  { spanS, levers }: Revolution,
  carried: readonly number[],
): void {
  const size = ORBIT_SIZE + decays.length;
  const days = spanS / DAY_S;
  effect[ORBIT_SIZE] = 0;
  for (let k = 0; k < SHARES_LEFT.length; k++) {
    for (let i = 0; i < ORBIT_SIZE; i++)
      effect[i] = rows[i * size + PERIOD] + SHARES_LEFT[k] * rows[i * size + TIME];
    addOuterProduct(byWalk.atPerigeeMS, effect, ((levers.periodS / 1000) ** 2 * days) / 2);
  }
  for (let column = RADIUS; column < ORBIT_SIZE; column++) {
    for (let i = 0; i < ORBIT_SIZE; i++) effect[i] = rows[i * size + column];
    const lever = column === RADIUS ? levers.radiusKm : levers.turnRad;
    addOuterProduct(byWalk.atApogeeMS, effect, (lever / 1000) ** 2 * days);
  }
  for (let i = 0; i < ORBIT_SIZE; i++) effect[i] = carried[i * COLUMNS + INPUT_COLUMNS.drag];
  addOuterProduct(byWalk.dragM2Kg, effect, 1 / Math.max(days, 1e-3));
}

function addDrift(
  { rows, decays, byDrift }: Transition,
  { fromTtS, spanS }: Revolution,
  carried: readonly number[],
  process: Process,
  p: number,
): void {
  const size = ORBIT_SIZE + decays.length;
  const decay = decayOver(process, spanS);
  const wave = waveAt(process, fromTtS + spanS / 2);
  const column = INPUT_COLUMNS[process.force];
  for (let i = 0; i < ORBIT_SIZE; i++) {
    const direct = wave * carried[i * COLUMNS + column];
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

/** How strong each source of noise is. */
export interface Noise {
  readonly driftSigmas: readonly number[];
  readonly walks: Walks;
}

/** Adds the transition's noise, times `factor`, to a covariance. */
export function addNoise(
  covariance: number[],
  { byDrift, byWalk, decays }: Transition,
  noise: Noise,
  factor = 1,
): void {
  const size = ORBIT_SIZE + decays.length;
  const add = (block: readonly number[], sigma: number, own: number): void => {
    const variance = factor * sigma * sigma;
    if (variance === 0) return;
    for (let i = 0; i < BLOCK; i++) {
      const row = (i < ORBIT_SIZE ? i : own) * size;
      for (let j = 0; j < ORBIT_SIZE; j++) covariance[row + j] += variance * block[i * BLOCK + j];
      covariance[row + own] += variance * block[i * BLOCK + ORBIT_SIZE];
    }
  };
  for (let p = 0; p < byDrift.length; p++)
    if (decays[p] < 1) add(byDrift[p], noise.driftSigmas[p] ?? 0, ORBIT_SIZE + p);
  // A walk's last row and column are empty, so they may fall anywhere.
  add(byWalk.atPerigeeMS, noise.walks.atPerigeeMS, 0);
  add(byWalk.atApogeeMS, noise.walks.atApogeeMS, 0);
  add(byWalk.dragM2Kg, noise.walks.dragM2Kg, 0);
}

/** The walk at perigee that would spread the period by so much. */
export const kickFor = ({ byWalk, spanS }: Transition, periodSigmaS: number): number =>
  spanS > 0 ? periodSigmaS / Math.sqrt(byWalk.atPerigeeMS[PERIOD * (BLOCK + 1)]) : 0;

/** F x. */
export function advanced({ rows, decays }: Transition, state: readonly number[]): number[] {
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

/** F P F', for a symmetric P given row by row. */
export function spread({ rows, decays }: Transition, covariance: readonly number[]): number[] {
  const size = ORBIT_SIZE + decays.length;
  const next = covariance.slice();
  const product = rows.slice();
  for (let i = 0; i < ORBIT_SIZE; i++) {
    for (let j = 0; j < size; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += rows[i * size + k] * covariance[j * size + k];
      product[i * size + j] = total;
    }
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += product[i * size + k] * rows[j * size + k];
      next[i * size + j] = next[j * size + i] = total;
    }
    for (let j = ORBIT_SIZE; j < size; j++)
      next[i * size + j] = next[j * size + i] = product[i * size + j] * decays[j - ORBIT_SIZE];
  }
  for (let i = ORBIT_SIZE; i < size; i++)
    for (let j = ORBIT_SIZE; j < size; j++)
      next[i * size + j] *= decays[i - ORBIT_SIZE] * decays[j - ORBIT_SIZE];
  return next;
}

/** Each force's coefficient at an instant, from the drifts' values then. */
export function coefficientsAt(
  processes: readonly Process[],
  values: readonly number[],
  ttS: number,
): Record<Process["force"], number> {
  const totals = { srp: 0, drag: 0, flux: 0 };
  processes.forEach((process, p) => (totals[process.force] += values[p] * waveAt(process, ttS)));
  return totals;
}
