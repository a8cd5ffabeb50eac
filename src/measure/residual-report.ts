import { InputError } from "../astro/errors.js";
import { largest, median, orNull, present, threeFigures } from "../astro/statistics.js";
import { formatUtc } from "../astro/time.js";
import { norm } from "../astro/vector.js";
import type { Observation } from "../orbit/observation.js";
import { epochTtS, type Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { dragWarning } from "../propagate/forces/drag.js";
import { perigeeSigmas, sigmaEntry } from "../propagate/partials/time-sigmas.js";
import { Arc, stagesOf, type ArcOptions } from "./arc.js";
import { measurementsFrom } from "./from-observations.js";
import { revolutionCounter, type Measurement } from "./measurement.js";
import { pairUp } from "./pairing.js";
import { compare, heightRmsKm, lowestPerigeeKm, timeRmsS } from "./residuals.js";
import { timeNoiseOf } from "./sigmas.js";
import type { StationStatistics, TrackingResidual } from "./tracking-report.js";

/** Observed minus computed; null where nothing was observed, or the orbit has ended. */
export interface Residual {
  readonly orbit: number;
  /** The observed time, or the computed one for a row that has none. */
  readonly time: string | null;
  readonly dtS: number | null;
  readonly dhKm: number | null;
  /** The angle between the observed and the computed directions of perigee. */
  readonly directionDeg: number | null;
  /** One sigma of a predicted `dtS`, the observation's own noise included, where the orbit has a covariance. */
  readonly sigmaS?: number;
  /** The same for `dhKm`, with the fitted heights' rms as the observation's noise. */
  readonly sigmaHeightKm?: number;
  readonly role: "fitted" | "predicted" | "rejected";
  /** The source's own number for the orbit, where that is another. */
  readonly sourceOrbit?: number;
  readonly file?: string;
  readonly line?: number;
  readonly book?: string;
}

export interface ResidualStatistics {
  readonly count: number;
  readonly timeRmsS: number | null;
  /** The median and the largest of the time residuals' sizes. */
  readonly timeMedianS: number | null;
  readonly timeMaxS: number | null;
  readonly heightRmsKm: number | null;
}

export interface ResidualReport {
  readonly orbit: Orbit;
  readonly residuals: Residual[];
  readonly statistics: Record<Residual["role"], ResidualStatistics>;
  /** Only with raw tracking. */
  readonly tracking?: TrackingResidual[];
  readonly stations?: StationStatistics[];
  /** What to distrust, in words. */
  readonly warnings: string[];
}

function statisticsOf(rows: readonly Residual[]): ResidualStatistics {
  const sizesS = rows.map(({ dtS }) => dtS && Math.abs(dtS));
  return {
    count: rows.length,
    timeRmsS: timeRmsS(rows),
    timeMedianS: orNull(median, sizesS),
    timeMaxS: orNull(largest, sizesS),
    heightRmsKm: heightRmsKm(rows),
  };
}

/** Compares all the data with an orbit. `rolesOf` is told each measurement's orbit number. `orbit` may add a covariance to the computed one. */
export function reportResiduals(
  data: readonly Measurement[],
  computed: ComputedOrbit,
  rolesOf: (orbitOf: (measurement: Measurement) => number) => (measurement: Measurement) => Residual["role"],
  orbit = computed.orbit,
): ResidualReport {
  const differences = new Map(
    compare(pairUp(data, computed), computed)?.map((row) => [row.measurement, row]),
  );
  const revolutions = revolutionCounter(orbit);
  // Past the orbit's end, the count goes on from its last perigee: a decay gains many revolutions on its first period.
  const [last] = [...differences.values()].sort((a, b) => b.orbit - a.orbit);
  const lastCount = last ? revolutions(last.measurement) : Infinity;
  const orbitOf = (measurement: Measurement): number =>
    differences.get(measurement)?.orbit ??
    Math.round(
      revolutions(measurement) + (revolutions(measurement) > lastCount ? last.orbit - lastCount : 0),
    );
  const roleOf = rolesOf(orbitOf);
  const predicted = [...differences.values()].filter((row) => roleOf(row.measurement) === "predicted");
  const heightNoiseKm =
    heightRmsKm([...differences.values()].filter((row) => roleOf(row.measurement) === "fitted")) ?? 0;
  const sigmas = new Map(
    perigeeSigmas(
      orbit,
      predicted.map((row) => row.orbit),
      computed.smoothed,
    ).map((own, k) => {
      const { measurement, dtS, dhKm } = predicted[k];
      const timeNoiseS = timeNoiseOf(measurement.observation, orbit, computed.periodS);
      return [
        measurement,
        own && {
          ...sigmaEntry(dtS === null ? null : Math.hypot(own.timeS, timeNoiseS)),
          ...(dhKm !== null && { sigmaHeightKm: threeFigures(Math.hypot(own.heightKm, heightNoiseKm)) }),
        },
      ];
    }),
  );
  const residuals = data.map((measurement): Residual => {
    const row = differences.get(measurement);
    const ttS = measurement.ttS ?? (row ? epochTtS(orbit) + row.elapsedS : null);
    const { file, line, book } = measurement.observation;
    return {
      orbit: orbitOf(measurement),
      time: ttS === null ? null : formatUtc(ttS),
      dtS: row?.dtS ?? null,
      dhKm: row?.dhKm ?? null,
      directionDeg: row?.directionDeg ?? null,
      ...sigmas.get(measurement),
      role: roleOf(measurement),
      ...(measurement.number !== null &&
        measurement.number !== orbitOf(measurement) && { sourceOrbit: measurement.number }),
      ...(file !== undefined && { file }),
      ...(line !== undefined && { line }),
      ...(book !== undefined && { book }),
    };
  });
  const lost = data.length - differences.size;
  const ending = computed.ending ?? "they lie outside the span that can be computed.";
  const of = (role: Residual["role"]): ResidualStatistics =>
    statisticsOf(residuals.filter((row) => row.role === role));
  return {
    orbit,
    residuals,
    statistics: { fitted: of("fitted"), predicted: of("predicted"), rejected: of("rejected") },
    warnings: present([
      ...(orbit.cautions ?? []),
      lost > 0 ? `${lost} of the observations have no residual: ${ending}` : null,
      dragWarning(orbit.model, lowestPerigeeKm([...differences.values()], computed)),
    ]),
  };
}

/** Refuses an orbit that reaches none of the data, or heights that are a thousand times its own. */
export function requireComparable(data: readonly Measurement[], orbit: Orbit, trial: boolean): void {
  const computed = new ComputedOrbit(orbit, { trial });
  const rows = compare(pairUp(data, computed, stagesOf(data, orbit)[0]), computed) ?? [];
  if (rows.length === 0) {
    throw new InputError(
      `the initial orbit reaches none of the observations: ${computed.ending ?? "check their orbit numbers."}`,
    );
  }
  const ratios = rows.map(({ orbit: number, dhKm }) => {
    const heightKm =
      norm(computed.at(number)?.stateJ2000.positionKm ?? [0, 0, 0]) - orbit.model.earthRadiusKm;
    return dhKm !== null && heightKm > 100 ? dhKm / heightKm : null;
  });
  if (present(ratios).length > 0 && median(present(ratios)) > 300) {
    throw new InputError(
      "the observed heights are about a thousand times the orbit's. " +
        "If they are in metres, say so in the header, as in height_m.",
    );
  }
}

/**
 * Observed minus computed, with no correction. Every row counts as predicted unless `options` mark an arc.
 * @throws InputError for a bad orbit or observation.
 */
export function residuals(
  observations: readonly Observation[],
  orbit: Orbit,
  options: ArcOptions = {},
): ResidualReport {
  const data = measurementsFrom(observations, orbit.model);
  requireComparable(data, orbit, false);
  const arc = (options.orbits ?? options.fitUntil) === undefined ? null : new Arc(options);
  return reportResiduals(data, new ComputedOrbit(orbit), (orbitOf) => {
    const fitted = new Set(arc?.select(data, orbitOf));
    return (measurement) => (fitted.has(measurement) ? "fitted" : "predicted");
  });
}
