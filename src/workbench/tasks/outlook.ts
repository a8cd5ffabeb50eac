// What an orbit foretells.
import { parseUtc } from "../../astro/time.js";
import { norm } from "../../astro/vector.js";
import { bareOrbit, osculatingPeriodS, type Orbit } from "../../orbit/orbit.js";
import { propagate, type Propagation } from "../../predict/ephemeris/perigees.js";
import { predictReentry, runInline, type ReentryPrediction } from "../../predict/reentry/reentry.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import type { OnProgress } from "./scene.js";

/** How far to look. */
export interface Horizon {
  /** The last fitted time. */
  readonly from: string;
  readonly forecastUntil: string;
  readonly reentryUntil: string;
  readonly samples: number;
}

export function forecast({ orbit, horizon }: { orbit: Orbit; horizon: Horizon }): Propagation {
  const run = propagate(orbit, { until: horizon.forecastUntil });
  // The last fitted perigee may be computed a little after it was seen.
  const afterTtS = parseUtc(horizon.from) + osculatingPeriodS(orbit) / 10;
  return { ...run, perigees: run.perigees.filter(({ time }) => parseUtc(time) > afterTtS) };
}

export function reentrySamples(
  { orbit, horizon }: { orbit: Orbit; horizon: Horizon },
  onProgress: OnProgress,
): Promise<ReentryPrediction> {
  return predictReentry(
    orbit,
    { until: horizon.reentryUntil, samples: horizon.samples, onProgress },
    runInline,
  );
}

export interface Parting {
  readonly orbit: number;
  readonly dtS: number;
  readonly dhKm: number;
}

/** How much later and higher each perigee comes than that of a reference orbit, for as long as both last. */
export function parting(pair: { orbit: Orbit; reference: Orbit; orbits: number }): Parting[] {
  const reference = new ComputedOrbit(bareOrbit(pair.reference));
  const moved = new ComputedOrbit(pair.orbit, { like: reference });
  const rows: Parting[] = [];
  for (let orbit = 1; orbit <= pair.orbits; orbit++) {
    const [own, other] = [moved.at(orbit), reference.at(orbit)];
    if (!own || !other) break;
    rows.push({
      orbit,
      dtS: own.ttS - other.ttS,
      dhKm: norm(own.stateJ2000.positionKm) - norm(other.stateJ2000.positionKm),
    });
  }
  return rows;
}
