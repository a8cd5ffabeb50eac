import { median } from "../../src/astro/statistics.js";

export function elapsedMs(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median time of each piece of work. They take turns, so a busy spell on the machine slows all alike. */
export function mediansMs(works: (() => unknown)[], rounds: number, warmUps = 0): number[] {
  const times = Array.from({ length: warmUps + rounds }, () => works.map(elapsedMs)).slice(warmUps);
  return works.map((_, k) => median(times.map((round) => round[k])));
}

/** The least time of each, for work so brief that some turns escape all disturbance. */
export function leastMs(works: (() => unknown)[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () => works.map(elapsedMs));
  return works.map((_, k) => Math.min(...times.map((round) => round[k])));
}
