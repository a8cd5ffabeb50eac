// Raw tracking together with any perigees: as measurements, and as one report.
import { InputError } from "../astro/errors.js";
import type { Ellipsoid } from "../astro/geodesy.js";
import type { Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { Arc, type ArcOptions } from "./arc.js";
import { measurementsFrom } from "./from-observations.js";
import { isTracking, trackingMeasurement } from "./from-tracking.js";
import { isTimed, timedOf, type Measurement, type Timed } from "./measurement.js";
import { reportResiduals, type Residual, type ResidualReport } from "./residual-report.js";
import type { SigmaOptions } from "./sigmas.js";
import { reportTracking } from "./tracking-report.js";

/** In time order. */
export function trackingData(
  tracking: readonly TrackingObservation[],
  perigees: readonly Observation[],
  ellipsoid: Ellipsoid,
  sigmas: SigmaOptions = {},
): Timed[] {
  const own = perigees.length > 0 ? measurementsFrom(perigees, ellipsoid, sigmas) : [];
  if (!own.every(isTimed))
    throw new InputError(
      "perigees that go with raw tracking need times, and some of these have only orbit numbers.",
    );
  const { sigmaDirectionDeg } = sigmas;
  const withSigmas = (observation: TrackingObservation): TrackingObservation => {
    const sigma = Number(sigmaDirectionDeg) * (observation.type === "radec" ? 3600 : 1);
    return sigma > 0 && observation.values.length === 2
      ? { ...observation, sigmas: observation.sigmas ?? [sigma, sigma] }
      : observation;
  };
  return timedOf([...own, ...tracking.map(withSigmas).map(trackingMeasurement)]);
}

export function reportWithTracking(
  data: readonly Timed[],
  orbit: Orbit,
  roleOf: (measurement: Measurement) => Residual["role"],
): ResidualReport {
  const perigees = reportResiduals(
    data.filter((measurement) => !isTracking(measurement)),
    new ComputedOrbit(orbit),
    () => roleOf,
  );
  const report = reportTracking(data.filter(isTracking), orbit, roleOf);
  const lost = report.tracking.filter(({ mahalanobis }) => mahalanobis === null);
  const warnings =
    lost.length > 0
      ? [`${lost.length} of the measurements have no residual, since the orbit ends before it reaches them.`]
      : [];
  return { ...perigees, ...report, warnings: [...perigees.warnings, ...warnings] };
}

/** Observed minus computed, with no correction. Every row counts as predicted unless `options` mark an arc. */
export function trackingResiduals(
  tracking: readonly TrackingObservation[],
  perigees: readonly Observation[],
  orbit: Orbit,
  options: ArcOptions,
): ResidualReport {
  if (options.orbits !== undefined)
    throw new InputError("--orbits counts perigees. With raw tracking, give --fit-until.");
  const data = trackingData(tracking, perigees, orbit.model);
  const fitted = new Set(options.fitUntil === undefined ? [] : new Arc(options).select(data, () => 0));
  return reportWithTracking(data, orbit, (measurement) => (fitted.has(measurement) ? "fitted" : "predicted"));
}
