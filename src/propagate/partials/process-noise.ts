// The process noise Q of a stretch of revolutions. It is built source by source, for sigmas of 1, so that its levels
// can be tried cheaply.
import { DAY_S } from "../../astro/constants.js";
import { mirrored } from "../../astro/linear-algebra.js";
import type { Drift, WhiteNoise } from "../../orbit/history.js";
import { ORBIT_SIZE, PERIOD, RADIUS } from "../perigee-state.js";

/** A first-order Gauss-Markov process in a force's coefficient, without its size. The flux is one only in a forecast. One with no force moves nothing. */
export type Process = Pick<Drift, "direction" | "anisotropy" | "memoryDays" | "wave"> & {
  readonly force: Drift["force"] | "flux" | null;
  /** With no force: whether the noise of the process before it drives it too. Their difference is then of second order, and smooth. */
  readonly isTwin?: boolean;
};

/** The covariance that each source adds for a sigma of 1: 7 by 7, the orbit and then the process itself. */
export interface UnitNoise {
  readonly byDrift: number[][];
  /** The covariance that it adds between each process and the one before it. */
  readonly withPrevious: number[];
  readonly byWhiteNoise: Record<keyof WhiteNoise, number[]>;
}

/** How strong each source is. */
export interface ProcessNoise {
  readonly driftSigmas: readonly number[];
  readonly white: WhiteNoise;
}

/** With each source's sigma times a factor of its own. */
export const scaledWhiteNoise = (
  white: WhiteNoise,
  factorOf: (source: keyof WhiteNoise) => number,
): WhiteNoise => ({
  atPerigeeMS: factorOf("atPerigeeMS") * white.atPerigeeMS,
  atApogeeMS: factorOf("atApogeeMS") * white.atApogeeMS,
  dragM2Kg: factorOf("dragM2Kg") * white.dragM2Kg,
});

export const BLOCK = ORBIT_SIZE + 1;

/** Every force moves the time or the distance. An error that observations share moves neither. */
export const movesOrbit = (block: readonly number[]): boolean =>
  block[0] !== 0 || block[RADIUS * (BLOCK + 1)] !== 0;

export const decayOver = ({ memoryDays = Infinity }: Process, spanS: number): number =>
  Math.exp(-spanS / (memoryDays * DAY_S));

/** The correlation of each process with the one before it, in the long run. */
export const twinCorrelations = (processes: readonly Process[]): number[] =>
  processes.map(({ isTwin, memoryDays = NaN }, p) => {
    const otherDays = Number(processes[p - 1]?.memoryDays);
    return isTwin ? (2 * Math.sqrt(memoryDays * otherDays)) / (memoryDays + otherDays) : 0;
  });

/** Adds the lower triangle of what one source does to the orbit alone. */
function addToOrbit(covariance: number[], size: number, block: readonly number[], variance: number): void {
  for (let i = 0; i < ORBIT_SIZE; i++)
    for (let j = 0; j <= i; j++) covariance[i * size + j] += variance * block[i * BLOCK + j];
}

/** Likewise, with what it does to its own process, which has the place `own` in the state. */
function addDrift(
  covariance: number[],
  size: number,
  own: number,
  block: readonly number[],
  variance: number,
): void {
  covariance[own * size + own] += variance * block[BLOCK * BLOCK - 1];
  if (!movesOrbit(block)) return;
  addToOrbit(covariance, size, block, variance);
  for (let i = 0; i < ORBIT_SIZE; i++)
    covariance[i * size + own] = covariance[own * size + i] += variance * block[i * BLOCK + ORBIT_SIZE];
}

/** P += factor Q, in place. */
export function addProcessNoise(
  covariance: number[],
  { byDrift, withPrevious, byWhiteNoise }: UnitNoise,
  { driftSigmas, white }: ProcessNoise,
  factor = 1,
): void {
  const size = ORBIT_SIZE + byDrift.length;
  for (let p = 0; p < driftSigmas.length; p++) {
    const own = ORBIT_SIZE + p;
    // A constant, which has no noise, leaves its own corner of the block empty.
    if (byDrift[p][BLOCK * BLOCK - 1] > 0)
      addDrift(covariance, size, own, byDrift[p], factor * driftSigmas[p] ** 2);
    if (withPrevious[p] === 0) continue;
    covariance[own * size + own - 1] += factor * withPrevious[p] * driftSigmas[p] * driftSigmas[p - 1];
    covariance[(own - 1) * size + own] = covariance[own * size + own - 1];
  }
  addToOrbit(covariance, size, byWhiteNoise.atPerigeeMS, factor * white.atPerigeeMS ** 2);
  addToOrbit(covariance, size, byWhiteNoise.atApogeeMS, factor * white.atApogeeMS ** 2);
  addToOrbit(covariance, size, byWhiteNoise.dragM2Kg, factor * white.dragM2Kg ** 2);
  mirrored(covariance, size, ORBIT_SIZE);
}

/** The white noise at perigee that would give the period this sigma. */
export function whiteNoiseFor({ byWhiteNoise }: UnitNoise, periodSigmaS: number): number {
  const variance = byWhiteNoise.atPerigeeMS[PERIOD * (BLOCK + 1)];
  return variance > 0 ? periodSigmaS / Math.sqrt(variance) : 0;
}
