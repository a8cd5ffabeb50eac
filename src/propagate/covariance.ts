// An orbit's covariance, carried by running its neighbours.
import { Matrix } from "ml-matrix";
import { InputError } from "../astro/errors.js";
import { FIRST_TT_S, LAST_TT_S } from "../astro/sky.js";
import { largest } from "../astro/statistics.js";
import { covarianceRoot } from "../orbit/cartesian.js";
import { bareOrbit, type Covariance, type Orbit } from "../orbit/orbit.js";
import { roughPeriodS } from "./energy.js";
import { Trajectory } from "./trajectory.js";

/** The share of a sigma by which a neighbour is moved: small enough to be linear, and far above rounding. */
export const NEIGHBOUR_SHARE = 0.01;

/** Columns whose outer products add up to the covariance. */
export function rootColumns(matrix: Covariance["matrix"], slack?: number): number[][] {
  const root = covarianceRoot(new Matrix(matrix.map((row) => [...row])), slack);
  if (!root) throw new InputError("the orbit's covariance is not positive semi-definite.");
  return root.transpose().to2DArray();
}

/** One sigma of the time of each of those perigees; null where a neighbour ends before it. */
export function covarianceSigmasS(
  orbit: Orbit,
  { parameters, matrix }: Covariance,
  numbers: readonly number[],
): (number | null)[] {
  const bare = bareOrbit(orbit);
  const variances = numbers.map(() => 0);
  for (const direction of [1, -1] as const) {
    const placeOf = (number: number): number => (direction > 0 ? number - 1 : -number);
    const count = largest(numbers.map(placeOf)) + 1;
    if (count < 1) continue;
    const run = (start: Orbit, replay?: readonly number[]): Trajectory => {
      const floorKm = orbit.model.dragM2Kg > 0 ? 0 : null;
      const trajectory = new Trajectory(start, {
        direction,
        tolerance: LOOSE_TOLERANCE,
        floorKm,
        record: !replay,
        replay,
      });
      try {
        trajectory.extend(direction > 0 ? LAST_TT_S : FIRST_TT_S, count + 1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      return trajectory;
    };
    const centre = run(bare);
    for (const column of rootColumns(matrix)) {
      const moved = { ...bare, elements: { ...bare.elements }, model: { ...bare.model } };
      parameters.forEach((key, k) => {
        const part: Record<string, unknown> = key in moved.elements ? moved.elements : moved.model;
        part[key] = Number(part[key]) + NEIGHBOUR_SHARE * column[k];
      });
      const { perigees } = run(moved, centre.steps);
      // An epoch at a perigee may gain or lose that one.
      const shift =
        Math.round(((centre.perigees[0]?.ttS - perigees[0]?.ttS) * direction) / roughPeriodS(orbit)) || 0;
      numbers.forEach((number, i) => {
        const place = placeOf(number);
        if (place < 0 || place + shift < 0) return;
        variances[i] +=
          ((perigees[place + shift]?.elapsedS - centre.perigees[place]?.elapsedS) / NEIGHBOUR_SHARE) ** 2;
      });
    }
  }
  return variances.map((variance) => (Number.isFinite(variance) ? Math.sqrt(variance) : null));
}

/** Differences between runs that take the same steps need no more. */
const LOOSE_TOLERANCE = 1e-9;
