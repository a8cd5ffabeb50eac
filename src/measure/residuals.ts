import { RAD_PER_DEG } from "../astro/constants.js";
import { fitLine, mean, orNull, present, rms } from "../astro/statistics.js";
import { norm } from "../astro/vector.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";
import { axesOf } from "../propagate/perigee-state.js";
import { lowestHeightKm, type PerigeePassage } from "../propagate/propagator.js";
import type { ReferenceTrajectory, Row } from "./measurement.js";
import type { Pair } from "./pairing.js";

/** What the reports show of a measurement. Null where it has no such quantity. */
export interface PerigeeResiduals {
  readonly dtS: number | null;
  readonly dhKm: number | null;
  /** The angle between the observed and the computed directions of perigee. */
  readonly directionDeg: number | null;
}

/** Observed minus computed, for one measurement. */
export interface Comparison extends Pair, PerigeeResiduals {
  /** The computed time of perigee, from the epoch. */
  readonly elapsedS: number;
  readonly rows: readonly Row[];
}

export function perigeeResiduals(rows: readonly Pick<Row, "quantity" | "residual">[]): PerigeeResiduals {
  const of = (wanted: string): number | null =>
    rows.find(({ quantity }) => quantity === wanted)?.residual ?? null;
  const alongRad = of("along");
  const directionDeg = alongRad === null ? null : Math.hypot(alongRad, Number(of("across"))) / RAD_PER_DEG;
  return { dtS: of("time"), dhKm: of("radius"), directionDeg };
}

/** One orbit links all its perigees by the dynamics, so no measurement of the period is asked for. */
export function referenceAt(
  computed: ComputedOrbit,
  { ttS, stateJ2000 }: PerigeePassage,
): ReferenceTrajectory {
  const { periodS, orbit } = computed;
  const perigee = { ttS, periodS, radiusKm: norm(stateJ2000.positionKm), axes: axesOf(stateJ2000) };
  return {
    model: orbit.model,
    perigee: () => perigee,
    stateAt: (at) => computed.stateAt(at),
    horizonTtS: -Infinity,
    biasShares: computed.smoothed?.biasSharesAt(ttS),
  };
}

/** Null if the orbit ends before one of the measurements. */
export function compare(pairs: readonly Pair[], computed: ComputedOrbit): Comparison[] | null {
  const compared: Comparison[] = [];
  for (const { measurement, orbit } of pairs) {
    const passage = computed.at(orbit);
    const rows = passage && measurement.rows(referenceAt(computed, passage));
    if (!rows) return null;
    compared.push({ measurement, orbit, elapsedS: passage.elapsedS, rows, ...perigeeResiduals(rows) });
  }
  return compared;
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
export function lowestPerigeeKm(rows: readonly Comparison[], computed: ComputedOrbit): number {
  return lowestHeightKm(present(rows.map((row) => computed.at(row.orbit))), computed.orbit.model);
}
