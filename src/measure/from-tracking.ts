// Makes a measurement of what a station observed.
import { requireSupportedDate } from "../astro/sky.js";
import { formatUtc } from "../astro/time.js";
import type { State } from "../astro/vector.js";
import type { Model } from "../orbit/model.js";
import type { TrackingObservation, TrackingType } from "../orbit/tracking.js";
import { azel } from "./azel.js";
import type { Measurement, ReferenceTrajectory, Row } from "./measurement.js";
import { radec } from "./radec.js";
import { rangeRate } from "./range-rate.js";
import { range } from "./range.js";
import { Site, type StationModel } from "./station.js";

const MODELS: Record<TrackingType, (observation: TrackingObservation, site: Site) => StationModel> = {
  radec,
  azel,
  range,
  rangeRate,
};

/** Where the source states none. A fit scales each station's to its own scatter. */
const USUAL_SIGMAS = { astrometry: 0.5, radec: 1, azel: 0.02, range: 0.01, rangeRate: 1e-5 };

export interface TrackingMeasurement extends Measurement, StationModel {
  readonly ttS: number;
  readonly tracking: TrackingObservation;
  readonly site: Site;
  /** The stated or usual sigma of each value. */
  readonly sigmas: readonly number[];
}

export const isTracking = (measurement: Measurement): measurement is TrackingMeasurement =>
  "tracking" in measurement;

/** The measurements of a station that are of one type share a level of noise. */
export const groupOf = ({ station, type }: Pick<TrackingObservation, "station" | "type">): string =>
  `${type} ${station}`;

export function trackingMeasurement(tracking: TrackingObservation): TrackingMeasurement {
  const { type, ttS, file, line, values, sigmaTimeS = 0 } = tracking;
  const site = new Site(tracking.site, requireSupportedDate(ttS));
  const model = MODELS[type](tracking, site);
  const sigmas =
    tracking.sigmas ?? values.map(() => USUAL_SIGMAS[tracking.isAstrometry ? "astrometry" : type]);
  const group = groupOf(tracking);

  function rows(reference: ReferenceTrajectory): Row[] | null {
    const state = reference.stateAt(ttS);
    return (
      state &&
      model.rowsAt(state).map(({ quantity, residual, byState, byValues, ratePerS }) => ({
        quantity,
        residual,
        partials: [{ ttS, row: byState }],
        station: { byValues, ratePerS },
        noise: {
          sigma: Math.hypot(...byValues.map((share, k) => share * sigmas[k])) / Math.hypot(...byValues),
          isStated: tracking.sigmas !== undefined,
          group,
          resolution: Math.abs(ratePerS) * sigmaTimeS,
          bias: 0,
          sharedBias: 0,
        },
      }))
    );
  }
  const observation = { time: formatUtc(ttS), file, line };
  return {
    ...model,
    observation,
    tracking,
    site,
    sigmas,
    ttS,
    roughTtS: ttS,
    number: null,
    hasDirection: false,
    rows,
  };
}

/** A station's measurement needs only the state at its own instant. */
export const referenceOf = (state: State, model: Model): ReferenceTrajectory => ({
  model,
  stateAt: () => state,
  perigee: () => {
    throw new Error("a station measures no perigee.");
  },
  horizonTtS: -Infinity,
});
