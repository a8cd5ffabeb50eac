import { present } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import type { Orbit } from "../../orbit/orbit.js";
import type { GroundPoint } from "../ephemeris/perigees.js";
import type { Descent } from "../forecast/descent.js";
import type { ForecastStart } from "../forecast/forecast-start.js";
import {
  forecast,
  forecastEndTtS,
  orbitAbove,
  USUAL_ALTITUDE_KM,
  type Runner,
} from "../forecast/forecast.js";
import type { ReentryWindow } from "../forecast/monte-carlo.js";
import { assumedDragWarning, dragPriorOf, withDragPrior } from "../forecast/priors.js";
import { departureOf, type Departure } from "./departure.js";
import { groundTrackOf } from "./ground-track.js";
import {
  fallOf,
  reentryWarnings,
  withoutInstant,
  withWindow,
  type FallPoint,
  type Reentry,
} from "./summary.js";

export interface ReentryOptions {
  /** The geodetic height that counts as re-entry: 100 km unless given. */
  readonly altitudeKm?: number;
  /** How far to look, as a UTC time: 25 years past the epoch, or the end of a sequential fit, unless given. */
  readonly until?: string;
  /** 500 unless given, or 100 for an orbit that has over five years left. */
  readonly samples?: number;
  /** A whole number; the same seed gives the same answer on any number of threads. */
  readonly seed?: number;
  /** The factor by which drag is uncertain at one sigma. Unless given: 2 if stated, 3 if assumed, and as the fit says if fitted. */
  readonly dragFactor?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface CampaignEntry {
  readonly asOf: string;
  /** Null if nothing came down in that forecast. */
  readonly reentry: ReentryWindow | null;
}

export interface ReentryPrediction {
  /** Null if the nominal orbit does not come down before `until`. */
  readonly reentry: Reentry | null;
  /** The share of the samples that come down before `until`. */
  readonly probability: number;
  /** Null unless the nominal orbit or a sample hits the Moon before `until`. */
  readonly lunarImpact: Departure | null;
  /** Likewise, for leaving the Earth. Its times are those of being 3 million km away. */
  readonly escape: Departure | null;
  readonly altitudeKm: number;
  readonly until: string;
  /** How many samples were run: few if all stay far above the atmosphere. */
  readonly samples: number;
  /** Null if drag is off, or was solved for. */
  readonly dragFactor: number | null;
  readonly points: Descent[];
  readonly fall: FallPoint[];
  /** Under a late sample, through the window; empty unless that is under three days wide. */
  readonly groundTrack: GroundPoint[];
  /** With several dates in `asOf`: the forecast of each. The rest of this result is the last one's. */
  readonly campaign?: CampaignEntry[];
  readonly warnings: string[];
}

export async function predictReentry(
  stated: Orbit,
  options: ReentryOptions & ForecastStart,
  run: Runner,
): Promise<ReentryPrediction> {
  const { altitudeKm = USUAL_ALTITUDE_KM } = options;
  const drag = dragPriorOf(stated, options.assumeDrag ?? false, options.dragFactor);
  const { orbit } = orbitAbove(withDragPrior(stated, drag), altitudeKm);
  const untilTtS = forecastEndTtS(orbit, { until: options.until });

  const found = await forecast(orbit, { ...options, untilTtS, dragFactor: drag.factor }, run);
  const { nominal, outcomes, timesTtS } = found;
  const points = present(outcomes.map((outcome) => outcome.descent)).map(withoutInstant);
  const until = formatUtc(untilTtS);
  const reentry = nominal.descent && withWindow(nominal.descent, outcomes);
  return {
    reentry,
    probability: points.length / Math.max(1, outcomes.length),
    lunarImpact: departureOf("lunarImpact", nominal, outcomes),
    escape: departureOf("escape", nominal, outcomes),
    altitudeKm,
    until,
    samples: outcomes.length,
    dragFactor: drag.dragM2Kg > 0 && drag.factor > 1 ? drag.factor : null,
    points,
    fall: fallOf(timesTtS, nominal, outcomes),
    groundTrack: reentry ? groundTrackOf(reentry, found) : [],
    warnings: present([
      ...reentryWarnings(orbit, nominal, outcomes, altitudeKm, until),
      assumedDragWarning(drag, orbit.model),
    ]),
  };
}
