// Points that fill a space more evenly than random ones, so that fewer serve.
import { randomLcg } from "d3-random";
import { TWO_PI } from "./constants.js";

/** Point k of the Halton sequence, in the dimension that has this prime. */
export function halton(k: number, prime: number): number {
  let value = 0;
  for (let [left, share] = [k + 1, 1 / prime]; left > 0; left = Math.floor(left / prime), share /= prime)
    value += share * (left % prime);
  return value;
}

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/**
 * Twelve standard normal deviates for each k, of which the first are the most even. The sequence is shifted by the
 * seed (Cranley and Patterson, 1976), and turned into deviates by Box and Muller's transform.
 */
export function normalPoints(seed: number): (k: number) => number[] {
  // Neighbouring seeds of a linear congruential generator start alike, so they are spread first.
  const shifts = PRIMES.map(randomLcg((Math.imul(seed + 1, 0x9e3779b1) >>> 0) / 2 ** 32));
  return (k) => {
    const uniform = PRIMES.map((prime, j) => (halton(k, prime) + shifts[j]) % 1);
    return uniform.map((_, j) => {
      const first = j - (j % 2);
      return (
        Math.sqrt(-2 * Math.log1p(-uniform[first])) *
        (j % 2 ? Math.sin : Math.cos)(TWO_PI * uniform[first + 1])
      );
    });
  };
}
