// A perigee and its covariance, as elements at an epoch and theirs.
import { zeros } from "../../astro/lists.js";
import type { Identity, Orbit } from "../../orbit/orbit.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { carriedTo, NEIGHBOUR_SHARE, rootColumns } from "../covariance.js";
import { displaced, orbitFrom, stateAtPerigee, type PerigeeState } from "./perigee-state.js";
import { INPUT_COLUMNS } from "./revolution-partials.js";

/**
 * The orbit at `like`'s epoch and in its frame that runs, under its model, through the perigee. `covariance` is
 * of the perigee's six coordinates, Cr A/m and Cd A/m. Null if the orbit ends on the way.
 */
export function plainOrbit(
  like: Pick<Orbit, "epoch" | "frame" | "model"> & Identity,
  perigee: PerigeeState,
  covariance: readonly (readonly number[])[],
): Orbit | null {
  const orbitAt = (change: readonly number[]): Orbit => {
    const moved = displaced(perigee, change);
    const { srpM2Kg, dragM2Kg } = like.model;
    const model = {
      ...like.model,
      srpM2Kg: srpM2Kg + change[INPUT_COLUMNS.srp],
      dragM2Kg: dragM2Kg + change[INPUT_COLUMNS.drag],
    };
    return orbitFrom({ ttS: moved.ttS, stateJ2000: stateAtPerigee(moved, model) }, model);
  };
  // A smoother's covariance is a difference of large numbers, so rounding can leave it a little negative.
  const neighbours = rootColumns(covariance, 0.5).map((column) =>
    orbitAt(column.map((value) => value * NEIGHBOUR_SHARE)),
  );
  const uncertain = PARAMETER_KEYS.filter((_, k) => covariance[k][k] > 0);
  return carriedTo(like, orbitAt(zeros(PARAMETER_KEYS.length)), neighbours, uncertain);
}

/** The part of a filter's covariance that `plainOrbit` takes: the orbit, and the two levels that come after it. */
export const plainPart = (entry: (i: number, j: number) => number): number[][] =>
  PARAMETER_KEYS.map((_, i) => PARAMETER_KEYS.map((_, j) => entry(i, j)));
