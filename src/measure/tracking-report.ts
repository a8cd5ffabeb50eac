// The residuals of raw tracking, and each station's statistics.
import { innerProduct } from "../astro/linear-algebra.js";
import { groupBy, mean, orNull, rms, sum, threeFigures } from "../astro/statistics.js";
import { formatUtc } from "../astro/time.js";
import type { Orbit } from "../orbit/orbit.js";
import type { TrackingType } from "../orbit/tracking.js";
import { statesAt } from "../propagate/computed-orbit.js";
import { positionSigmaKm, stateRoots, type StateRoot } from "../propagate/partials/state-covariance.js";
import { groupOf, referenceOf, type TrackingMeasurement } from "./from-tracking.js";
import type { Measurement, Row } from "./measurement.js";
import { nightlyEffects, USUAL_ERRORS, whiteSigma, type ErrorLevels } from "./station-errors.js";

/** Observed minus computed, less any bias that was solved for. A value is null if the orbit ends before the row. */
export interface TrackingResidual {
  readonly time: string;
  readonly station: string;
  readonly type: TrackingType;
  readonly role: "fitted" | "predicted" | "rejected";
  /** The residual in sigmas. For a predicted row those include the orbit's uncertainty. */
  readonly mahalanobis: number | null;
  /** For `radec`. The first is times the cosine of the declination. The last two are the same residual, turned to the apparent motion. */
  readonly dRaArcsec?: number | null;
  readonly dDecArcsec?: number | null;
  readonly alongTrackArcsec?: number | null;
  readonly acrossTrackArcsec?: number | null;
  /** For `azel`. */
  readonly dAzDeg?: number | null;
  readonly dElDeg?: number | null;
  readonly dRangeKm?: number | null;
  readonly dRangeRateKmS?: number | null;
  /** The uncertainty of the satellite's position then, as the root of the sum of its three variances. */
  readonly sigmaPositionKm?: number;
  readonly file: string;
  readonly line: number;
}

/** For each of a type's values, its key in a residual. */
export const RESIDUAL_KEYS = {
  radec: ["dRaArcsec", "dDecArcsec"],
  azel: ["dAzDeg", "dElDeg"],
  range: ["dRangeKm"],
  rangeRate: ["dRangeRateKmS"],
} as const;

/** Of a station's measurements of one type that were fitted, or if none was, that were predicted. The lists have an entry for each of the type's values, in its unit. */
export interface StationStatistics {
  readonly station: string;
  readonly type: TrackingType;
  readonly count: number;
  readonly rejected: number;
  /** The bias that was solved for, if one was, plus the mean of what is left. */
  readonly bias: (number | null)[];
  readonly rms: (number | null)[];
}

export interface TrackingReport {
  readonly tracking: TrackingResidual[];
  readonly stations: StationStatistics[];
}

/** For one or two rows. */
function mahalanobisOf(
  rows: readonly Row[],
  residuals: readonly number[],
  errors: ErrorLevels,
  root: StateRoot,
): number {
  const effects = rows.map((row) => [
    ...nightlyEffects(row, errors),
    ...root.map((column) => innerProduct(row.partials[0].row, column)),
  ]);
  const [first, second = 1] = rows.map(
    (row, i) => innerProduct(effects[i], effects[i]) + whiteSigma(row, errors) ** 2,
  );
  const shared = rows.length > 1 ? innerProduct(effects[0], effects[1]) : 0;
  return Math.sqrt(
    residuals[0] ** 2 / first +
      ((residuals[1] ?? 0) - (shared * residuals[0]) / first) ** 2 / (second - shared ** 2 / first),
  );
}

/** `data` are in time order. */
export function reportTracking(
  data: readonly TrackingMeasurement[],
  orbit: Orbit,
  roleOf: (measurement: Measurement) => TrackingResidual["role"],
): TrackingReport {
  const timesTtS = data.map(({ ttS }) => ttS);
  const [states, roots] = [statesAt(orbit, timesTtS), stateRoots(orbit, timesTtS)];
  const known = new Map(orbit.stations?.map((own) => [groupOf(own), own]));

  const tracking = data.map((measurement, k): TrackingResidual => {
    const { station, type, file, line } = measurement.tracking;
    const [role, state, root, own] = [
      roleOf(measurement),
      states[k],
      roots[k],
      known.get(groupOf(measurement.tracking)),
    ];
    const rows = (state && measurement.rows(referenceOf(state, orbit.model))) ?? [];
    const byValues = rows.map((row) => row.station?.byValues ?? []);
    const residuals = rows.map(
      (row, i) => row.residual - (own?.biases ? innerProduct(own.biases, byValues[i]) : 0),
    );
    // The rows are at right angles, so each value's residual is their sum along it.
    const valueOf = (c: number): number | null =>
      state &&
      sum(
        residuals.map((residual, i) => (residual * byValues[i][c]) / innerProduct(byValues[i], byValues[i])),
      );
    return {
      time: formatUtc(measurement.ttS),
      station,
      type,
      role,
      mahalanobis:
        state &&
        threeFigures(
          mahalanobisOf(rows, residuals, own ?? USUAL_ERRORS, (role === "predicted" && root) || []),
        ),
      ...Object.fromEntries(RESIDUAL_KEYS[type].map((key, c) => [key, valueOf(c)])),
      ...(type === "radec" && {
        alongTrackArcsec: residuals[0] ?? null,
        acrossTrackArcsec: residuals[1] ?? null,
      }),
      ...(root && { sigmaPositionKm: threeFigures(positionSigmaKm(root)) }),
      file,
      line,
    };
  });

  const stations = Array.from(groupBy(tracking, groupOf), ([group, all]): StationStatistics => {
    const { station, type } = all[0];
    // Where some were fitted, the predictions would only hide the station's own errors.
    const role = all.some((row) => row.role === "fitted") ? "fitted" : "predicted";
    const rows = all.filter((row) => row.role === role);
    const columns = RESIDUAL_KEYS[type].map((key) => rows.map((row) => row[key]));
    return {
      station,
      type,
      count: rows.length,
      rejected: all.filter((row) => row.role === "rejected").length,
      bias: columns.map((values, c) =>
        orNull((left) => mean(left) + (known.get(group)?.biases?.[c] ?? 0), values),
      ),
      rms: columns.map((values) => orNull(rms, values)),
    };
  });
  return { tracking, stations };
}
