// Runs the legs. The first time through, each starts from the filter's estimate, so nothing is extrapolated past
// the next observation and the revolutions are counted as they come. Later, only legs that lie too far from the
// smoothed path are run again.
import { zeros } from "../../astro/lists.js";
import { sum } from "../../astro/statistics.js";
import type { Datum } from "../../compare/datum.js";
import { DRAG_PER_SRP, TYPICAL_SRP_M2_KG } from "../../orbit/model.js";
import {
  displaced,
  ORBIT_SIZE,
  PERIOD,
  TIME,
  type PerigeeState,
} from "../../propagate/drift/perigee-state.js";
import { survivingWith, type Forces } from "../../propagate/drift/surviving.js";
import {
  addNoise,
  advanced,
  coefficientsAt,
  decayOver,
  type Noise,
} from "../../propagate/drift/transition.js";
import { QUIET, type Account } from "./account.js";
import { branched } from "./filter.js";
import { assumptionsOf, sizesOf, type Outset, type Sizes } from "./inference.js";
import type { Gaussian } from "./kalman.js";
import { Departure, forcedOffsets, type Leg, type Waypoint, type WaypointBuilder } from "./legs.js";
import {
  DRAG_LEVEL,
  DRIFT_LEVELS,
  priorOf,
  PROCESSES,
  SRP_LEVEL,
  STATE_SIZE,
  type Levels,
} from "./noise-levels.js";

/** The partials are good to this share, but for the plain drift of the time with the period. */
const PARTIAL_ERROR = 0.03;
/** While the forces are unknown, their levels may be anything up to a sheet of foil's. */
const OPEN_SIZES = { srp: 1, drag: 1 };
/** Losing the orbit costs more than following it loosely. */
const TRACKING_LEVELS: Levels = new Map(DRIFT_LEVELS.map((name) => [name, 2 * priorOf(name).median]));

export const coefficient = (value: number): number => Math.max(0, Math.min(100, value));

/** The mean coefficients over a leg from a waypoint. */
export function forcesFrom(values: readonly number[], ttS: number, spanS: number): Forces {
  const middle = PROCESSES.map((process, p) => values[ORBIT_SIZE + p] * decayOver(process, spanS / 2));
  const { srp, drag } = coefficientsAt(PROCESSES, middle, ttS + spanS / 2);
  return { srpM2Kg: coefficient(srp), dragM2Kg: coefficient(drag) };
}

const timeOf = (datum: Datum | undefined): number | null => datum?.roughTtS ?? null;

/** @throws LostOrbitError if the estimate leads to no orbit that reaches the next observation. */
export function track(
  data: readonly Datum[],
  outset: Outset,
  builder: WaypointBuilder,
  onProgress?: (done: number, total: number) => void,
): { waypoints: Waypoint[]; sizes: Sizes } {
  const waypoints: Waypoint[] = [];
  let accounts: Account[] = [];
  let sizes = { srp: TYPICAL_SRP_M2_KG, drag: DRAG_PER_SRP * TYPICAL_SRP_M2_KG };
  data.forEach((datum, k) => {
    const from = waypoints[k - 1] ?? null;
    const nextTtS = timeOf(data[k + 1]);
    const after = (waypoint: Waypoint): Account[] => {
      const assumptions = assumptionsOf(outset, waypoint, TRACKING_LEVELS, sizes);
      for (const [force, place] of [
        ["srp", SRP_LEVEL],
        ["drag", DRAG_LEVEL],
      ] as const)
        if (outset.forces[force]?.sigma === undefined)
          assumptions.start.covariance[place * (STATE_SIZE + 1)] = OPEN_SIZES[force] ** 2;
      return branched(accounts, from, waypoint, assumptions);
    };
    let waypoint = builder.bare(datum, from?.leg?.arrival ?? outset.perigee, { srpM2Kg: 0, dragM2Kg: 0 });
    let found = after(waypoint);
    // An element set's period can move the estimate again, far enough for the run to need a new start.
    for (let attempt = 0, isDone = false; !isDone; attempt++) {
      const { filtered } = found[0];
      const reference = displaced(waypoint.reference, filtered.mean);
      const shaded = sizesOf(filtered);
      const values = filtered.mean
        .with(SRP_LEVEL, outset.forces.srp?.sigma === 0 ? outset.forces.srp.value : shaded.srp)
        .with(DRAG_LEVEL, outset.forces.drag?.sigma === 0 ? outset.forces.drag.value : shaded.drag);
      const spanS = (nextTtS ?? reference.ttS) - reference.ttS;
      isDone = survivingWith(forcesFrom(values, reference.ttS, spanS), (forces) => {
        const departure = new Departure(builder, reference, forces);
        waypoint = builder.withSpacing(datum, departure, nextTtS);
        found = after(waypoint);
        const driftRevolutions = (Math.abs(found[0].filtered.mean[PERIOD]) * spanS) / reference.periodS ** 2;
        if (
          attempt < 2 &&
          driftRevolutions + Math.abs(found[0].filtered.mean[TIME]) / reference.periodS > 0.02
        )
          return false;
        if (nextTtS !== null) waypoint = { ...waypoint, leg: departure.legTo(nextTtS) };
        return true;
      });
    }
    waypoints.push(waypoint);
    onProgress?.(k + 1, data.length);
    accounts = found;
    sizes = sizesOf(found[0].filtered);
  });
  return { waypoints, sizes };
}

/** Whether the error of the partials, over so long a reach from the reference, could matter beside the noise. */
function isTooFar(
  { leg, forces, reference }: Waypoint,
  own: Gaussian,
  wanted: Forces,
  sigmas: readonly number[],
): boolean {
  const change = [
    ...own.mean.slice(0, ORBIT_SIZE),
    wanted.srpM2Kg - forces.srpM2Kg,
    wanted.dragM2Kg - forces.dragM2Kg,
  ];
  // The tides and the Earth's turning bend the response to a change of time.
  if (Math.abs(change[TIME]) > 1000 || Math.abs(change[PERIOD]) > 0.003 * reference.periodS) return true;
  if (!leg) return false;
  return sigmas.some((sigma, i) => {
    const plain = (j: number): number =>
      j === i ? 1 : i === TIME && j === PERIOD ? leg.revolutions.length : 0;
    const reach = sum(
      change.map((value, j) => Math.abs(value * (leg.transition.rows[i * STATE_SIZE + j] - plain(j)))),
    );
    return PARTIAL_ERROR * reach > sigma / 3;
  });
}

/** The waypoints, linearised about the smoothed path where they lay far from it; null if none did. */
export function relinearised(
  waypoints: readonly Waypoint[],
  steps: readonly Account[],
  smoothed: readonly Gaussian[],
  noise: Noise,
  builder: WaypointBuilder,
): Waypoint[] | null {
  const places = waypoints.map(({ reference }, k) => displaced(reference, smoothed[k].mean));
  const next = waypoints.map((waypoint, k) => {
    const nextTtS = places[k + 1]?.ttS ?? null;
    const later = smoothed[k + 1] ?? smoothed[k];
    const ends = [
      forcesFrom(smoothed[k].mean, places[k].ttS, 0),
      forcesFrom(later.mean, nextTtS ?? places[k].ttS, 0),
    ];
    const wanted = {
      srpM2Kg: (ends[0].srpM2Kg + ends[1].srpM2Kg) / 2,
      dragM2Kg: (ends[0].dragM2Kg + ends[1].dragM2Kg) / 2,
    };
    const slack = later.covariance.slice();
    const { burn } = steps[k + 1]?.choice ?? QUIET;
    if (waypoint.leg)
      addNoise(slack, waypoint.leg.transition, burn ? { driftSigmas: [], walks: burn } : noise);
    const sigmas = zeros(ORBIT_SIZE).map((_, i) => Math.sqrt(Math.abs(slack[i * (STATE_SIZE + 1)])));
    const isMiscounted =
      waypoint.leg && Math.abs(waypoint.leg.arrival.ttS - Number(nextTtS)) > 0.6 * places[k].periodS;
    if (!isMiscounted && !isTooFar(waypoint, smoothed[k], wanted, sigmas)) return waypoint;
    return survivingWith(wanted, (forces) => {
      const departure = new Departure(builder, places[k], forces);
      return {
        ...builder.withSpacing(waypoint.datum, departure, nextTtS),
        leg: nextTtS === null ? null : departure.legTo(nextTtS),
      };
    });
  });
  return next.some((waypoint, k) => waypoint !== waypoints[k]) ? next : null;
}

/** Where the linear model puts the end of a waypoint's leg, for a state at that waypoint. */
export function landingOf({ leg, forces }: Waypoint, { mean }: Gaussian): PerigeeState {
  const { transition, arrival } = leg as Leg;
  const moved = advanced(transition, mean);
  return displaced(
    arrival,
    forcedOffsets(transition, forces).map((offset, k) => offset + moved[k]),
  );
}
