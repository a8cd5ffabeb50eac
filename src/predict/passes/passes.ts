import { DAY_S, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { findMinimum, findRoot } from "../../astro/roots.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { State, Vec3 } from "../../astro/vector.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import type { Station } from "../../orbit/tracking.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { forwardFrom } from "../../propagate/epoch.js";
import { missingDragWarning } from "../../propagate/forces/drag.js";
import { sigmaEntry, timeSigmasS } from "../../propagate/partials/time-sigmas.js";
import { lowestHeightKm } from "../../propagate/propagator.js";
import { nextTick } from "../ephemeris/ephemeris.js";
import { positionBetween } from "../ephemeris/hermite.js";
import { requireFewEnoughOrbits } from "../ephemeris/perigees.js";
import { Observer, type TrackPoint } from "./look-angles.js";

export interface PassesOptions {
  /** UTC; the orbit's epoch unless given. */
  readonly from?: string;
  /** UTC; a week after `from` unless given. */
  readonly to?: string;
  /** 0 unless given. */
  readonly minElevationDeg?: number;
  /** Seconds between track points. Without it: 10 when the satellite is near, rising to 300 when it is far. */
  readonly stepS?: number;
}

export interface Pass {
  /** Cut to the span asked for, if the pass runs over its edge. */
  readonly rise: string;
  readonly set: string;
  readonly maxElevationDeg: number;
  readonly culmination: string;
  /** Whether any point of the track is visible. */
  readonly visible: boolean;
  /** One sigma of how early or late the satellite is along its path, where the orbit has a covariance. */
  readonly sigmaS?: number;
  readonly track: TrackPoint[];
}

export interface PassPrediction {
  readonly passes: Pass[];
  readonly warnings: string[];
}

interface Sample extends State {
  readonly ttS: number;
  readonly elevationDeg: number;
}

const MOST_POINTS = 1e6;
/** Nothing in a bound orbit moves faster against the ground. */
const MOST_SPEED_KM_S = 12;

/** `samples` are those above the limit, with the one before and the one after where there are such. */
function describePass(
  samples: Sample[],
  observer: Observer,
  limitDeg: number,
  stepS: number | undefined,
): Pass {
  let place = 1;
  const positionKm = (ttS: number): Vec3 => {
    while (place > 1 && samples[place - 1].ttS > ttS) place--;
    while (place < samples.length - 1 && samples[place].ttS < ttS) place++;
    return positionBetween(samples[place - 1], samples[place] ?? samples[0], ttS);
  };
  const elevationDeg = (ttS: number): number => observer.sight(positionKm(ttS), ttS).elevationDeg;
  const edge = (outer: Sample, inner = outer): number =>
    outer.elevationDeg >= limitDeg
      ? outer.ttS
      : findRoot((ttS) => elevationDeg(ttS) - limitDeg, outer.ttS, inner.ttS, 1e-4);
  const [riseTtS, setTtS] = [
    edge(samples[0], samples[1]),
    edge(samples[samples.length - 1], samples[samples.length - 2]),
  ];
  const top = samples.reduce(
    (best, sample, i) => (sample.elevationDeg > samples[best].elevationDeg ? i : best),
    0,
  );
  const around = [samples[top - 1], samples[top + 1]].map((sample) => (sample ?? samples[top]).ttS);
  const refinedTtS = findMinimum((ttS) => -elevationDeg(ttS), around[0], around[1], 0.01);
  const peakTtS = elevationDeg(refinedTtS) > samples[top].elevationDeg ? refinedTtS : samples[top].ttS;

  const times = [riseTtS];
  if (stepS === undefined) {
    for (const { ttS } of samples) if (ttS > riseTtS + 1e-3 && ttS < setTtS - 1e-3) times.push(ttS);
  } else {
    for (let ttS = nextTick(riseTtS + 1e-3, stepS); ttS < setTtS - 1e-3; ttS = nextTick(ttS, stepS))
      times.push(ttS);
  }
  if (setTtS > riseTtS) times.push(setTtS);
  const track = times.map((ttS) => observer.describe(positionKm(ttS), ttS));
  return {
    rise: formatUtc(riseTtS),
    set: formatUtc(setTtS),
    maxElevationDeg: elevationDeg(peakTtS),
    culmination: formatUtc(peakTtS),
    visible: track.some((point) => point.visible),
    track,
  };
}

/** Each pass with the sigma of the perigees on either side of its highest point, interpolated. */
function withSigmas(found: Pass[], orbit: Orbit): Pass[] {
  if (!orbit.covariance && !orbit.history) return found;
  const computed = new ComputedOrbit(orbit);
  const sides = found.map(({ culmination }) => {
    const ttS = parseUtc(culmination);
    // On the last descent there is no perigee ahead.
    const number = computed.nearest(ttS) ?? computed.nearest(ttS - computed.periodS / 2);
    const near = number === null ? null : computed.at(number);
    if (number === null || !near) return null;
    const step = ttS > near.ttS ? 1 : -1;
    const far = computed.at(number + step);
    return {
      numbers: [number, far ? number + step : number],
      share: far ? (ttS - near.ttS) / (far.ttS - near.ttS) : 0,
    };
  });
  const numbers = [...new Set(sides.flatMap((side) => side?.numbers ?? []))];
  const sigmasS = new Map(
    timeSigmasS(orbit, numbers, computed.smoothed).map((sigmaS, k) => [numbers[k], sigmaS]),
  );
  return found.map(({ track, ...pass }, k) => {
    const [nearS, farS] = sides[k]?.numbers.map((number) => sigmasS.get(number)) ?? [];
    const sigmaS = nearS == null ? null : nearS + Number(sides[k]?.share) * ((farS ?? nearS) - nearS);
    return { ...pass, ...sigmaEntry(sigmaS), track };
  });
}

/** When and where a station has the satellite above its horizon. */
export function passes(orbit: Orbit, station: Station, options: PassesOptions): PassPrediction {
  const { minElevationDeg: limitDeg = 0, stepS } = options;
  const fromTtS = requireSupportedDate(options.from === undefined ? epochTtS(orbit) : parseUtc(options.from));
  const toTtS = requireSupportedDate(options.to === undefined ? fromTtS + 7 * DAY_S : parseUtc(options.to));
  if (toTtS < fromTtS) throw new InputError(`--to is before the start, ${formatUtc(fromTtS, 0)}.`);
  requireFewEnoughOrbits(orbit, toTtS - epochTtS(orbit));
  if ((toTtS - fromTtS) / (stepS ?? 200) > 2 * MOST_POINTS) {
    throw new InputError("that is over a million track points. Use a shorter span, or a longer --step.");
  }

  const observer = new Observer(station, orbit.model);
  const trajectory = forwardFrom(orbit, fromTtS);
  const found: Pass[] = [];
  let samples: Sample[] = [];
  let isUp = false;
  for (let ttS = fromTtS, state = trajectory.stateAt(ttS); state; state = trajectory.stateAt(ttS)) {
    const { elevationDeg, rangeKm } = observer.sight(state.positionKm, ttS);
    samples.push({ ...state, ttS, elevationDeg });
    const wasUp = isUp;
    isUp = elevationDeg >= limitDeg;
    if (wasUp && !isUp) found.push(describePass(samples, observer, limitDeg, stepS));
    if (!isUp) samples = samples.slice(-1);
    if (ttS >= toTtS) break;
    // Below the horizon, skip half the least time in which the satellite could reach it.
    const belowRad = Math.min(1, Math.max(0, limitDeg - elevationDeg) * RAD_PER_DEG);
    const skipS = belowRad / (2 * (MOST_SPEED_KM_S / rangeKm + EARTH_ROTATION_RAD_S));
    ttS = Math.min(toTtS, nextTick(ttS + skipS, rangeKm < 15000 ? 10 : rangeKm < 60000 ? 60 : 300));
  }
  if (isUp) found.push(describePass(samples, observer, limitDeg, stepS));
  const { impact } = trajectory;
  const warnings = present([
    ...(orbit.cautions ?? []),
    impact && impact.ttS < toTtS
      ? `The orbit meets the ground on ${formatUtc(impact.ttS, 0)}; there are no passes after that.`
      : null,
    weatherMissWarning(orbit.model, fromTtS, toTtS),
    missingDragWarning(orbit.model, lowestHeightKm(trajectory.perigees, orbit.model)),
  ]);
  return { passes: withSigmas(found, orbit), warnings };
}
