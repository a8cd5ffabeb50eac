// The ground under the satellite, through the window of its re-entry.
import { DAY_S } from "../../astro/constants.js";
import { largest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { epochTtS } from "../../orbit/orbit.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { COARSE_TOLERANCE, Propagator } from "../../propagate/propagator.js";
import { groundPoint, type GroundPoint } from "../ephemeris/perigees.js";
import type { Forecast } from "../forecast/forecast.js";
import type { ReentryWindow } from "../forecast/monte-carlo.js";

const WIDEST_S = 3 * DAY_S;
const POINTS = { least: 120, stepS: 60 };
/** Even a window of seconds shows the way in. */
const APPROACH_S = 300;

/** It follows the sample that is the last to come down inside the window. */
export function groundTrackOf(
  { earliest, latest: last }: ReentryWindow,
  { outcomes, samples }: Forecast,
): GroundPoint[] {
  const [fromTtS, toTtS] = [parseUtc(earliest) - APPROACH_S, last ? parseUtc(last) : Infinity];
  const endsTtS = outcomes.map(({ descent }) =>
    descent && descent.ttS <= toTtS + 1 ? descent.ttS : -Infinity,
  );
  const endTtS = largest(endsTtS);
  if (toTtS - fromTtS > WIDEST_S || !(endTtS > fromTtS)) return [];
  const orbit = samples[endsTtS.indexOf(endTtS)];
  const run = new Propagator(orbit, { floorKm: floorKmOf(orbit), tolerance: COARSE_TOLERANCE });
  const startTtS = Math.max(fromTtS, epochTtS(orbit));
  const count = Math.max(POINTS.least, Math.ceil((endTtS - startTtS) / POINTS.stepS));
  return Array.from({ length: count + 1 }, (_, k) => startTtS + ((endTtS - startTtS) * k) / count).flatMap(
    (ttS) => {
      const stateJ2000 = run.stateAt(ttS);
      return stateJ2000 ? groundPoint({ ttS, stateJ2000 }, orbit.model) : [];
    },
  );
}
