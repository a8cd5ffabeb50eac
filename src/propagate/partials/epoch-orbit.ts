// A perigee and its covariance, as elements at an epoch and theirs.
import { zeros } from "../../astro/linear-algebra.js";
import type { Model } from "../../orbit/model.js";
import type { Identity, Orbit } from "../../orbit/orbit.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { displaced, orbitAtPerigee, type PerigeeState } from "../perigee-state.js";
import { carriedTo, NEIGHBOUR_SHARE, rootColumns } from "./covariance-propagation.js";
import { INPUT_COLUMNS } from "./revolution-partials.js";

/**
 * The orbit at `like`'s epoch and in its frame that runs, under its model, through the perigee. `covariance` is
 * of the perigee's six coordinates, Cr A/m and Cd A/m. Null if the orbit ends on the way.
 */
export function epochOrbit(
  like: Pick<Orbit, "epoch" | "frame" | "model"> & Identity,
  perigee: PerigeeState,
  covariance: readonly (readonly number[])[],
): Orbit | null {
  const orbitAt = (change: readonly number[]): Orbit => displacedOrbit(perigee, like.model, change);
  // A smoother's covariance is a difference of large numbers, so rounding can leave it a little negative.
  const neighbours = rootColumns(covariance, 0.5).map((column) =>
    orbitAt(column.map((value) => value * NEIGHBOUR_SHARE)),
  );
  const uncertain = PARAMETER_KEYS.filter((_, k) => covariance[k][k] > 0);
  return carriedTo(like, orbitAt(zeros(PARAMETER_KEYS.length)), neighbours, uncertain);
}

/** The part of a filter's covariance that `epochOrbit` takes: the orbit, and the two levels that come after it. */
export const epochPart = (entry: (i: number, j: number) => number): number[][] =>
  PARAMETER_KEYS.map((_, i) => PARAMETER_KEYS.map((_, j) => entry(i, j)));

/** The orbit from a perigee, after a change of its six coordinates, Cr A/m and Cd A/m. */
export function displacedOrbit(perigee: PerigeeState, model: Model, change: readonly number[]): Orbit {
  return orbitAtPerigee(displaced(perigee, change), {
    ...model,
    srpM2Kg: model.srpM2Kg + change[INPUT_COLUMNS.srp],
    dragM2Kg: model.dragM2Kg + change[INPUT_COLUMNS.drag],
  });
}
