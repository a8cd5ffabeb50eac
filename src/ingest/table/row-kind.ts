// Whether a table's rows are perigees, or samples of the path between them.
import { EARTH_MU_KM3_S2, TWO_PI } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { largest, median, present, smallest } from "../../astro/statistics.js";
import { dot, norm, type State } from "../../astro/vector.js";
import { turnTimeS } from "../ephemeris/conic.js";
import type { TableRow } from "./row-reader.js";

/** No Earth orbit has a period this short. */
export const SHORTEST_PERIOD_S = 80 * 60;
/** The sine of a climb that rounding may give a perigee. */
const LEVEL = 2e-3;

export const distanceKmOf = ({ radiusKm, heightKm }: TableRow, earthRadiusKm: number): number | null =>
  radiusKm ?? (heightKm === null ? null : heightKm + earthRadiusKm);

export function stepsS(rows: readonly TableRow[]): number[] {
  const times = [...new Set(present(rows.map((row) => row.ttS)))].sort((a, b) => a - b);
  return times.slice(1).map((ttS, i) => ttS - times[i]);
}

export function isEven(steps: readonly number[]): boolean {
  const usualS = steps.length > 2 ? median(steps) : NaN;
  return steps.filter((stepS) => Math.abs(stepS - usualS) < 0.1).length > 0.7 * steps.length;
}

interface Motion {
  readonly row: TableRow;
  readonly ttS: number;
  readonly radiusKm: number;
  readonly climbKmS: number;
  readonly speedKmS: number;
}

function motionsOf(rows: readonly TableRow[]): Motion[] {
  const motions = rows.flatMap((row): Motion[] => {
    const state = stateOf(row);
    if (!state || row.ttS === null) return [];
    const radiusKm = norm(state.positionKm);
    const climbKmS = dot(state.positionKm, state.velocityKmS) / radiusKm;
    return [{ row, ttS: row.ttS, radiusKm, climbKmS, speedKmS: norm(state.velocityKmS) }];
  });
  return motions.sort((a, b) => a.ttS - b.ttS);
}

export function stateOf({ components }: TableRow): State | null {
  if (components?.length !== 6) return null;
  const [x, y, z, vx, vy, vz] = components;
  return { positionKm: [x, y, z], velocityKmS: [vx, vy, vz] };
}

/** Whether many neighbours are nearer in time than a revolution at their distance could take. */
function areTooClose(rows: readonly TableRow[], earthRadiusKm: number): boolean {
  const points = rows
    .flatMap((row) => {
      const distanceKm = distanceKmOf(row, earthRadiusKm);
      return row.ttS === null || distanceKm === null ? [] : [{ ttS: row.ttS, distanceKm }];
    })
    .sort((a, b) => a.ttS - b.ttS);
  const tooClose = points.slice(1).filter(({ ttS, distanceKm }, i) => {
    const stepS = ttS - points[i].ttS;
    return stepS > 600 && stepS < TWO_PI * turnTimeS(Math.max(distanceKm, points[i].distanceKm));
  });
  return tooClose.length > 0.3 * points.length;
}

export function areSamples(rows: readonly TableRow[], earthRadiusKm: number): boolean {
  const steps = stepsS(rows);
  const isDense = steps.filter((stepS) => stepS < SHORTEST_PERIOD_S).length > 0.7 * steps.length;
  const motions = motionsOf(rows);
  const orbits = new Set(present(rows.map((row) => row.orbit))).size;
  const isNumberedTable = orbits > 1 && steps.length < 1.5 * orbits;
  if (motions.length > 0)
    return (
      (isDense && !isNumberedTable) ||
      motions.some(({ climbKmS, speedKmS }) => Math.abs(climbKmS) > LEVEL * speedKmS)
    );
  if (isNumberedTable) return false;
  const distances = present(rows.map((row) => distanceKmOf(row, earthRadiusKm)));
  const isVaried = largest(distances) > 1.5 * smallest(distances);
  const isCartesian = rows.some((row) => row.components);
  return isDense || ((isVaried || isCartesian) && (isEven(steps) || areTooClose(rows, earthRadiusKm)));
}

/** Whether a level state is slower than a circular orbit there. */
export function isApogee(row: TableRow): boolean {
  const own = stateOf(row);
  if (!own || row.ttS === null) return false;
  const { positionKm, velocityKmS } = row.axes?.(own, row.ttS) ?? own;
  return dot(velocityKmS, velocityKmS) * norm(positionKm) < EARTH_MU_KM3_S2;
}

/** Velocities in another unit than their heading's would move each perigee, and nothing else would show it. */
export function requireMatchingVelocities(rows: readonly TableRow[]): void {
  const motions = motionsOf(rows);
  const ratios = motions.slice(1).flatMap((after, i) => {
    const before = motions[i];
    const stepS = after.ttS - before.ttS;
    const isShort = stepS > 0 && stepS < turnTimeS(Math.min(before.radiusKm, after.radiusKm));
    const riseKm = after.radiusKm - before.radiusKm;
    return isShort && riseKm !== 0 ? [((before.climbKmS + after.climbKmS) * stepS) / (2 * riseKm)] : [];
  });
  const ratio = ratios.length > 1 ? median(ratios) : 1;
  if (ratio > 0.8 && ratio < 1.25) return;
  throw new InputError(
    `the velocities are ${Number(ratio.toPrecision(3))} times what the positions show. ` +
      "Give the units in the header, as in x_km and vx_m_s.",
  );
}
