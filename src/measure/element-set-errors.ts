// The errors that successive element sets share. Each set is fitted to much the same tracking as the last, which is a
// first-order Gauss-Markov process of a few days. And SGP4 leaves out the Moon's parallactic terms, which are waves in
// the Moon's angle from perigee: sets a month apart would alias them into a slow drift.
import { skyValue } from "../astro/sky.js";
import { apply, unit } from "../astro/vector.js";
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

/** The partials of one of a set's quantities by each of the shared errors. */
export function sharedPartials(
  quantity: PerigeeQuantity,
  sigma: number,
  { ttS, axes }: PerigeeState,
): number[] {
  return SHARED_ERRORS.map(({ quantity: own, lunar }) => {
    if (own !== quantity) return 0;
    if (!lunar) return sigma;
    const [x, y] = apply(axes, unit(skyValue("moon", ttS)));
    return (
      sigma *
      Math.hypot(x, y) ** lunar.order *
      (lunar.isSine ? Math.sin : Math.cos)(lunar.order * Math.atan2(y, x))
    );
  });
}
