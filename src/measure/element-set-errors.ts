// The errors that successive element sets share. Each set is fitted to much the same tracking as the last, which is a
// first-order Gauss-Markov process of a few days. And SGP4 leaves out the Moon's parallactic terms, which are waves in
// the Moon's angle from perigee: sets a month apart would alias them into a slow drift.
import { meanObliquityRad } from "../astro/precession.js";
import { skyValue } from "../astro/sky.js";
import { apply } from "../astro/vector.js";
import type { PerigeeState } from "../propagate/perigee-state.js";
import type { PerigeeQuantity } from "./sigmas.js";

export interface SharedError {
  readonly quantity: PerigeeQuantity;
  /** The name of the noise level that gives its size, as a multiple of the quantity's usual sigma. */
  readonly level: string;
  readonly memoryDays: number;
  /** For a wave: its multiple of the Moon's angle, and whether it is the sine. */
  readonly lunar?: { readonly order: number; readonly isSine: boolean };
}

/** A wave's size changes as the orbit's plane turns under the Moon's. */
const WAVE_MEMORY_DAYS = 400;

const running = (quantity: PerigeeQuantity, level: string, memoryDays: number): SharedError => ({
  quantity,
  level,
  memoryDays,
});
const waves = (quantity: PerigeeQuantity, level: string, order: number): SharedError[] =>
  [false, true].map((isSine) => ({
    quantity,
    level,
    memoryDays: WAVE_MEMORY_DAYS,
    lunar: { order, isSine },
  }));

/** The memories are where the autocorrelation of daily sets' residuals falls to 1/e. */
export const SHARED_ERRORS: readonly SharedError[] = [
  running("time", "sharedTime", 5),
  ...waves("time", "lunarTime", 1),
  ...waves("time", "fortnightlyTime", 2),
  running("radius", "sharedRadius", 5),
  running("along", "sharedAlong", 10),
  running("across", "sharedPlane", 10),
  running("roll", "sharedPlane", 10),
];

const OBLIQUITY_RAD = meanObliquityRad(0);

/** The Moon's ecliptic longitude less the longitude of perigee. It turns evenly however the orbit is inclined. */
function moonFromPerigeeRad({ ttS, axes }: PerigeeState): number {
  const [x, y, z] = skyValue("moon", ttS);
  const [first, second] = [apply(axes, [1, 0, 0]), apply(axes, [0, 1, 0])];
  const moonRad = Math.atan2(y * Math.cos(OBLIQUITY_RAD) + z * Math.sin(OBLIQUITY_RAD), x);
  return moonRad - Math.atan2(second[0] - first[1], first[0] + second[1]);
}

/** The partials of one of a set's quantities by each of the shared errors. */
export function sharedPartials(quantity: PerigeeQuantity, sigma: number, perigee: PerigeeState): number[] {
  const angleRad = quantity === "time" ? moonFromPerigeeRad(perigee) : NaN;
  return SHARED_ERRORS.map(({ quantity: own, lunar }) => {
    if (own !== quantity) return 0;
    return lunar ? sigma * (lunar.isSine ? Math.sin : Math.cos)(lunar.order * angleRad) : sigma;
  });
}
