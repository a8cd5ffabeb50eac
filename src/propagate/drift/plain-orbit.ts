// A perigee and its covariance, as elements at an epoch and theirs.
import { Matrix } from "ml-matrix";
import { parseUtc } from "../../astro/time.js";
import { wrapDeg } from "../../astro/vector.js";
import { identityOf, restartedAt, type Identity, type Orbit } from "../../orbit/orbit.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { NEIGHBOUR_SHARE, rootColumns } from "../covariance.js";
import { LostOrbitError, Trajectory } from "../trajectory.js";
import { displaced, ORBIT_SIZE, orbitFrom, stateAtPerigee, type PerigeeState } from "./perigee-state.js";
import { zeros } from "./transition.js";

/**
 * The orbit at `like`'s epoch and in its frame that runs, under its model, through the perigee. `covariance` is
 * of the perigee's six coordinates, Cr A/m and Cd A/m. Null if the orbit ends on the way.
 */
export function plainOrbit(
  like: Pick<Orbit, "epoch" | "frame" | "model"> & Identity,
  perigee: PerigeeState,
  covariance: readonly (readonly number[])[],
): Orbit | null {
  const ttS = parseUtc(like.epoch);
  const valuesAt = (
    change: readonly number[],
    replay?: readonly number[],
  ): { values: number[]; steps: number[] } | null => {
    const moved = displaced(perigee, change);
    const { srpM2Kg, dragM2Kg } = like.model;
    const model = {
      ...like.model,
      srpM2Kg: srpM2Kg + change[ORBIT_SIZE],
      dragM2Kg: dragM2Kg + change[ORBIT_SIZE + 1],
    };
    const start = orbitFrom({ ttS: moved.ttS, stateJ2000: stateAtPerigee(moved, model) }, model);
    const run = new Trajectory(start, {
      direction: ttS < moved.ttS ? -1 : 1,
      record: true,
      replay,
      floorKm: null,
    });
    const state = run.stateAt(ttS);
    const all = state && { ...restartedAt({ ...start, frame: like.frame }, ttS, state).elements, ...model };
    return all && { values: PARAMETER_KEYS.map((key) => all[key]), steps: run.steps };
  };
  try {
    const centre = valuesAt(zeros(PARAMETER_KEYS.length));
    if (!centre) return null;
    // A smoother's covariance is a difference of large numbers, so rounding can leave it a little negative.
    const columns = rootColumns(covariance, 0.5).map((column) => {
      const { values = centre.values } =
        valuesAt(
          column.map((value) => value * NEIGHBOUR_SHARE),
          centre.steps,
        ) ?? {};
      return values.map(
        (value, k) =>
          (PARAMETER_KEYS[k].endsWith("Deg") ? wrapDeg(value - centre.values[k]) : value - centre.values[k]) /
          NEIGHBOUR_SHARE,
      );
    });
    const free = [...PARAMETER_KEYS.keys()].filter((k) => k < ORBIT_SIZE || covariance[k][k] > 0);
    const root = new Matrix(columns).subMatrixColumn(free);
    const [aKm, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg] = centre.values;
    return {
      version: 1,
      ...identityOf(like),
      epoch: like.epoch,
      frame: like.frame,
      elements: { aKm, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg },
      model: like.model,
      covariance: {
        parameters: free.map((k) => PARAMETER_KEYS[k]),
        matrix: root.transpose().mmul(root).to2DArray(),
      },
    };
  } catch (error) {
    if (error instanceof LostOrbitError) return null;
    throw error;
  }
}

/** The part of a filter's covariance that `plainOrbit` takes: the orbit, and the two levels that come after it. */
export const plainPart = (entry: (i: number, j: number) => number): number[][] =>
  PARAMETER_KEYS.map((_, i) => PARAMETER_KEYS.map((_, j) => entry(i, j)));
