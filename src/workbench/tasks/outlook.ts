// What an orbit predicts.
import { propagate } from "../../api/propagate.js";
import { reentry } from "../../api/reentry.js";
import { parseUtc } from "../../astro/time.js";
import { osculatingPeriodS, type Orbit } from "../../orbit/orbit.js";
import type { Propagation } from "../../predict/ephemeris/perigees.js";
import type { BurnRequest } from "../../predict/forecast/burns.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import type { OnProgress } from "./scene.js";

/** How far to look. */
export interface Horizon {
  /** The last fitted time. */
  readonly from: string;
  readonly forecastUntil: string;
  readonly reentryUntil: string;
  readonly samples: number;
  readonly burns: readonly BurnRequest[];
}

export function forecast({ orbit, horizon }: { orbit: Orbit; horizon: Horizon }): Propagation {
  const run = propagate(orbit, { until: horizon.forecastUntil, burns: horizon.burns });
  // The last fitted perigee may be computed a little after it was seen.
  const afterTtS = parseUtc(horizon.from) + osculatingPeriodS(orbit) / 10;
  return { ...run, perigees: run.perigees.filter(({ time }) => parseUtc(time) > afterTtS) };
}

export function reentrySamples(
  { orbit, horizon }: { orbit: Orbit; horizon: Horizon },
  onProgress: OnProgress,
): Promise<ReentryPrediction> {
  return reentry(orbit, {
    until: horizon.reentryUntil,
    samples: horizon.samples,
    burns: horizon.burns,
    onProgress,
  });
}
