// An orbit's covariance, carried by running its neighbours.
import { Matrix } from "ml-matrix";
import { InputError } from "../../astro/errors.js";
import { FIRST_TT_S, LAST_TT_S } from "../../astro/sky.js";
import { largest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { norm, wrapDeg } from "../../astro/vector.js";
import { covarianceRoot } from "../../orbit/cartesian.js";
import { roughPeriodS } from "../../orbit/energy.js";
import {
  bareOrbit,
  epochTtS,
  identityOf,
  restartedAt,
  type Covariance,
  type Identity,
  type Orbit,
  type ParameterKey,
} from "../../orbit/orbit.js";
import { PARAMETER_KEYS } from "../../orbit/schema.js";
import { trialFloorKm } from "../break-up.js";
import { LostOrbitError } from "../endings.js";
import type { PerigeeSigmas } from "../perigee-state.js";
import { Propagator } from "../propagator.js";

/** The share of a sigma by which a neighbour is moved: small enough to be linear, and far above rounding. */
export const NEIGHBOUR_SHARE = 0.01;

/** Columns whose outer products add up to the covariance. */
export function rootColumns(matrix: Covariance["matrix"], slack?: number): number[][] {
  const root = covarianceRoot(new Matrix(matrix.map((row) => [...row])), slack);
  if (!root) throw new InputError("the orbit's covariance is not positive semi-definite.");
  return root.transpose().to2DArray();
}

export function neighbourOf(
  orbit: Orbit,
  parameters: Covariance["parameters"],
  column: readonly number[],
  share = NEIGHBOUR_SHARE,
): Orbit {
  const moved = { ...orbit, elements: { ...orbit.elements }, model: { ...orbit.model } };
  parameters.forEach((key, k) => {
    const part: Record<string, unknown> = key in moved.elements ? moved.elements : moved.model;
    part[key] = Number(part[key]) + share * column[k];
  });
  return moved;
}

/**
 * An orbit described at another epoch, with the covariance that its `neighbours` have there: each is a small share
 * of a sigma away along one column of the root. The forces in `forceKeys` are part of it. Null if it ends on the way.
 */
export function carriedTo(
  like: Pick<Orbit, "epoch" | "frame"> & Identity,
  centre: Orbit,
  neighbours: readonly Orbit[],
  forceKeys: readonly ParameterKey[],
  share = NEIGHBOUR_SHARE,
): Orbit | null {
  const { epoch, frame } = like;
  const ttS = parseUtc(epoch);
  const direction = ttS < epochTtS(centre) ? -1 : 1;
  const endOf = (run: Propagator, start: Orbit): Orbit | null => {
    const state = run.stateAt(ttS);
    return state && restartedAt({ ...start, frame }, ttS, state);
  };
  try {
    const run = new Propagator(centre, {
      direction,
      record: true,
      floorKm: trialFloorKm(centre.model),
    });
    const end = endOf(run, centre);
    if (!end) return null;
    const parameters = PARAMETER_KEYS.filter((key) => key in end.elements || forceKeys.includes(key));
    const root = new Matrix(
      neighbours.map((start) => {
        const other = endOf(
          new Propagator(start, { direction, replay: run.steps, floorKm: null }),
          start,
        ) as Orbit;
        const [from, to] = [end, other].map(({ elements, model }) => ({ ...elements, ...model }));
        return parameters.map(
          (key) => (key.endsWith("Deg") ? wrapDeg(to[key] - from[key]) : to[key] - from[key]) / share,
        );
      }),
    );
    const covariance = { parameters, matrix: root.transpose().mmul(root).to2DArray() };
    return {
      version: 1,
      ...identityOf(like),
      epoch,
      frame,
      elements: end.elements,
      model: end.model,
      covariance,
    };
  } catch (error) {
    if (error instanceof LostOrbitError) return null;
    throw error;
  }
}

export function movedWithCovariance(
  orbit: Orbit,
  { parameters, matrix }: Covariance,
  epoch: string,
): Orbit | null {
  const bare = bareOrbit(orbit);
  const neighbours = rootColumns(matrix).map((column) => neighbourOf(bare, parameters, column));
  return carriedTo({ ...bare, epoch }, bare, neighbours, parameters);
}

/** The sigmas of each of those perigees; null where a neighbour ends before it. */
export function covarianceSigmas(
  orbit: Orbit,
  { parameters, matrix }: Covariance,
  numbers: readonly number[],
): (PerigeeSigmas | null)[] {
  const bare = bareOrbit(orbit);
  const variances = numbers.map(() => ({ time: 0, height: 0 }));
  for (const direction of [1, -1] as const) {
    const placeOf = (number: number): number => (direction > 0 ? number - 1 : -number);
    const count = largest(numbers.map(placeOf)) + 1;
    if (count < 1) continue;
    const run = (start: Orbit, replay?: readonly number[]): Propagator => {
      const floorKm = trialFloorKm(orbit.model);
      const trajectory = new Propagator(start, {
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
      const { perigees } = run(neighbourOf(bare, parameters, column), centre.steps);
      // An epoch at a perigee may gain or lose that one.
      const shift =
        Math.round(((centre.perigees[0]?.ttS - perigees[0]?.ttS) * direction) / roughPeriodS(orbit)) || 0;
      numbers.forEach((number, i) => {
        const place = placeOf(number);
        if (place < 0 || place + shift < 0) return;
        const [own, other] = [centre.perigees.at(place), perigees.at(place + shift)];
        const riseKm =
          own && other ? norm(other.stateJ2000.positionKm) - norm(own.stateJ2000.positionKm) : NaN;
        variances[i].time += ((Number(other?.elapsedS) - Number(own?.elapsedS)) / NEIGHBOUR_SHARE) ** 2;
        variances[i].height += (riseKm / NEIGHBOUR_SHARE) ** 2;
      });
    }
  }
  return variances.map(({ time, height }) =>
    Number.isFinite(time) ? { timeS: Math.sqrt(time), heightKm: Math.sqrt(height) } : null,
  );
}

/** Differences between runs that take the same steps need no more. */
const LOOSE_TOLERANCE = 1e-9;
