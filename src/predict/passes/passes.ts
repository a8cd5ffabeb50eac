import { DAY_S, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { findMinimum } from "../../astro/roots.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { State } from "../../astro/vector.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import type { Station } from "../../orbit/tracking.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { DepartureError } from "../../propagate/endings.js";
import { forwardFrom } from "../../propagate/epoch.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import { stateRoots } from "../../propagate/partials/state-covariance.js";
import { sigmaEntry, timeSigmasS } from "../../propagate/partials/time-sigmas.js";
import { lowestHeightKm } from "../../propagate/propagator.js";
import { nextTick } from "../ephemeris/ephemeris.js";
import { requireFewEnoughOrbits } from "../ephemeris/perigees.js";
import { Observer, skyEllipseOf, type SkyEllipse, type TrackPoint } from "./look-angles.js";
import { describePass, pathThrough, type Pass, type Sample } from "./pass.js";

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

export interface PassPrediction {
  readonly passes: Pass[];
  readonly warnings: string[];
}

/** With its JSON, a track point takes about a kilobyte. */
const MOST_POINTS = 200_000;
/** Nothing in a bound orbit moves faster against the ground. */
const MOST_SPEED_KM_S = 12;

/** Each point with its uncertainty on the sky. The neighbouring orbits are run for so many points at a time. */
const ELLIPSES_AT_ONCE = 20_000;

function withEllipses(found: Pass[], orbit: Orbit): Pass[] {
  const points = found.flatMap(({ track }) => track);
  const ellipses = new Map<TrackPoint, SkyEllipse>();
  for (let k = 0; k < points.length; k += ELLIPSES_AT_ONCE) {
    const some = points.slice(k, k + ELLIPSES_AT_ONCE);
    stateRoots(
      orbit,
      some.map(({ time }) => parseUtc(time)),
    ).forEach((root, i) => root && ellipses.set(some[i], skyEllipseOf(some[i], root)));
  }
  if (ellipses.size === 0) return found;
  return found.map((pass) => ({
    ...pass,
    track: pass.track.map((point) => ({ ...point, uncertainty: ellipses.get(point) })),
  }));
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

  const observer = new Observer(station, orbit.model);
  const trajectory = forwardFrom(orbit, fromTtS);
  const found: Pass[] = [];
  let [samples, isUp, points]: [Sample[], boolean, number] = [[], false, 0];
  let departure: DepartureError | null = null;
  const addPass = (own: readonly Sample[]): void => {
    points += stepS === undefined ? own.length : (own[own.length - 1].ttS - own[0].ttS) / stepS;
    if (points > MOST_POINTS)
      throw new InputError("that is over 200,000 track points. Use an earlier --to, or a longer --step.");
    found.push(describePass(own, observer, limitDeg, stepS));
  };
  const sampleOf = (state: State, ttS: number): Sample & { rangeKm: number } => ({
    ...state,
    ttS,
    ...observer.sight(state.positionKm, ttS),
  });
  const sampleAt = (ttS: number): ReturnType<typeof sampleOf> | null => {
    try {
      const state = trajectory.stateAt(ttS);
      return state && sampleOf(state, ttS);
    } catch (error) {
      if (!(error instanceof DepartureError)) throw error;
      departure = error;
      return null;
    }
  };
  /** A pass that is shorter than a step lies round a highest sample that is itself below the limit. */
  const addBriefPass = (own: readonly Sample[]): void => {
    const stateAt = pathThrough(own);
    const [first, last] = [own[0], own[own.length - 1]];
    const ttS = findMinimum((at) => -sampleOf(stateAt(at), at).elevationDeg, first.ttS, last.ttS, 1e-3);
    const peak = sampleOf(stateAt(ttS), ttS);
    if (peak.elevationDeg >= limitDeg)
      addPass([
        own.findLast((one) => one.ttS < ttS) ?? first,
        peak,
        own.find((one) => one.ttS > ttS) ?? last,
      ]);
  };
  const isPeak = ([before, middle, after]: readonly (Sample | undefined)[]): boolean =>
    Number(middle?.elevationDeg) >= (before?.elevationDeg ?? -90) &&
    Number(middle?.elevationDeg) > (after?.elevationDeg ?? -90) &&
    Number(middle?.elevationDeg) < limitDeg;

  for (let ttS = fromTtS, sample = sampleAt(ttS); sample; sample = sampleAt(ttS)) {
    const { elevationDeg, rangeKm } = sample;
    samples.push(sample);
    const wasUp = isUp;
    isUp = elevationDeg >= limitDeg;
    if (isUp && !wasUp) samples = samples.slice(-2);
    if (wasUp && !isUp) addPass(samples);
    else if (!isUp && isPeak([samples.at(-3), samples.at(-2), sample])) addBriefPass(samples.slice(-3));
    if (!isUp) samples = samples.slice(-2);
    if (ttS >= toTtS) {
      if (!isUp && samples.length > 1 && isPeak(samples)) addBriefPass(samples);
      break;
    }
    // Below the horizon, skip half the least time in which the satellite could reach it.
    const belowRad = Math.min(1, Math.max(0, limitDeg - elevationDeg) * RAD_PER_DEG);
    const skipS = belowRad / (2 * (MOST_SPEED_KM_S / rangeKm + EARTH_ROTATION_RAD_S));
    ttS = Math.min(toTtS, nextTick(ttS + skipS, rangeKm < 15000 ? 10 : rangeKm < 60000 ? 60 : 300));
  }
  if (isUp) addPass(samples);
  const { impact } = trajectory;
  const heightOfLast = ({ perigees }: NonNullable<Orbit["history"]>): number =>
    perigees[perigees.length - 1].radiusKm - orbit.model.earthRadiusKm;
  const warnings = present([
    ...(orbit.cautions ?? []),
    impact && impact.ttS < toTtS
      ? `The orbit meets the ground on ${formatUtc(impact.ttS, 0)}; there are no passes after that.`
      : null,
    departure && `The list ends early: ${(departure as DepartureError).message}`,
    weatherMissWarning(orbit.model, fromTtS, toTtS),
    dragWarning(
      orbit.model,
      orbit.history ? heightOfLast(orbit.history) : lowestHeightKm(trajectory.perigees, orbit.model),
    ),
  ]);
  return { passes: withEllipses(withSigmas(found, orbit), orbit), warnings };
}
