import { RAD_PER_DEG } from "../astro/constants.js";
import { geodeticFromJ2000 } from "../astro/geodesy.js";
import { fitLine, mean, orNull, present, rms } from "../astro/statistics.js";
import { cross, dot, norm, unit } from "../astro/vector.js";
import { epochTtS } from "../orbit/orbit.js";
import { lowestHeightKm } from "../propagate/trajectory.js";
import type { ComputedPerigees } from "./computed-perigees.js";
import type { Pair } from "./pairing.js";

/** Observed minus computed, for one observation. */
export interface Difference extends Pair {
  /** The computed time of perigee, from the epoch. */
  readonly elapsedS: number;
  readonly dtS: number | null;
  readonly dhKm: number | null;
  /** The direction of perigee, along the path and across it. */
  readonly alongDeg: number | null;
  readonly acrossDeg: number | null;
  /** The orbit's plane, turned about the line of apsides. */
  readonly rollDeg: number | null;
}

/** Null if the orbit ends before one of the perigees. */
export function compare(pairs: readonly Pair[], computed: ComputedPerigees): Difference[] | null {
  const epoch = epochTtS(computed.orbit);
  const differences: Difference[] = [];
  for (const { datum, orbit } of pairs) {
    const passage = computed.at(orbit);
    if (!passage) return null;
    const { positionKm, velocityKmS } = passage.stateJ2000;
    const { radiusKm, heightKm } = datum.observation;
    let dhKm: number | null = null;
    if (radiusKm != null) dhKm = radiusKm - norm(positionKm);
    else if (heightKm != null)
      dhKm = heightKm - geodeticFromJ2000(positionKm, passage.ttS, computed.orbit.model).heightKm;
    const { direction, pole } = datum;
    const up = unit(positionKm);
    const forward = unit(velocityKmS);
    const normal = cross(up, forward);
    differences.push({
      datum,
      orbit,
      elapsedS: passage.elapsedS,
      dtS: datum.ttS === null ? null : datum.ttS - epoch - passage.elapsedS,
      dhKm,
      alongDeg: direction && Math.atan2(dot(direction, forward), dot(direction, up)) / RAD_PER_DEG,
      acrossDeg: direction && Math.asin(Math.max(-1, Math.min(1, dot(direction, normal)))) / RAD_PER_DEG,
      rollDeg: pole && Math.atan2(dot(pole, forward), dot(pole, normal)) / RAD_PER_DEG,
    });
  }
  return differences;
}

export const timeRmsS = (rows: readonly { dtS: number | null }[]): number | null =>
  orNull(
    rms,
    rows.map((row) => row.dtS),
  );
export const heightRmsKm = (rows: readonly { dhKm: number | null }[]): number | null =>
  orNull(
    rms,
    rows.map((row) => row.dhKm),
  );
export const heightBiasKm = (rows: readonly { dhKm: number | null }[]): number | null =>
  orNull(
    mean,
    rows.map((row) => row.dhKm),
  );

export function timeSlopeSPerOrbit(rows: readonly { orbit: number; dtS: number | null }[]): number | null {
  const timed = rows.filter((row) => row.dtS !== null);
  if (new Set(timed.map((row) => row.orbit)).size < 2) return null;
  return fitLine(
    timed.map((row) => row.orbit),
    timed.map((row) => Number(row.dtS)),
  ).slope;
}

/** Of the computed perigees that were observed. */
export function lowestPerigeeKm(rows: readonly Difference[], computed: ComputedPerigees): number {
  return lowestHeightKm(present(rows.map((row) => computed.at(row.orbit))), computed.orbit.model);
}
