import type { Elements } from "../astro/elements.js";
import { largest, smallest } from "../astro/statistics.js";
import {
  heightBiasKm,
  heightRmsKm,
  timeRmsS,
  timeSlopeSPerOrbit,
  type Comparison,
} from "../measure/residuals.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";

/** An orbit that an estimator tried, how it fitted, and what the estimator did next. */
export interface Iteration {
  /** The length of the arc in use. */
  readonly orbits: number;
  /** The epoch of `aKm` and `e`. A sequential fit has none: its values are those of the first perigee. */
  readonly epoch?: string;
  readonly aKm: number;
  readonly e: number;
  /** The linear trend of the time residuals. */
  readonly slopeSPerOrbit: number | null;
  /** The mean of the height residuals. */
  readonly biasKm: number | null;
  readonly timeRmsS: number | null;
  readonly heightRmsKm: number | null;
  readonly action: string;
}

export const describeIteration = (
  { orbit }: ComputedOrbit,
  rows: readonly Comparison[],
  action: string,
): Iteration => ({ ...describeRows(orbit.elements, rows, action), epoch: orbit.epoch });

export function describeRows(
  { aKm, e }: Pick<Elements, "aKm" | "e">,
  rows: readonly Pick<Comparison, "orbit" | "dtS" | "dhKm">[],
  action: string,
): Iteration {
  const numbers = rows.map((row) => row.orbit);
  return {
    orbits: rows.length > 0 ? largest(numbers) - smallest(numbers) + 1 : 0,
    aKm,
    e,
    slopeSPerOrbit: timeSlopeSPerOrbit(rows),
    biasKm: heightBiasKm(rows),
    timeRmsS: timeRmsS(rows),
    heightRmsKm: heightRmsKm(rows),
    action,
  };
}
