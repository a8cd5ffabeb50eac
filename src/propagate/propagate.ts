import { InputError, MAX_COUNT, requireCount, requireInRange } from "../astro/errors.js";
import { geodeticFromJ2000, type Ellipsoid } from "../astro/geodesy.js";
import { FIRST_TT_S, LAST_TT_S, requireSupportedDate } from "../astro/sky.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { norm } from "../astro/vector.js";
import type { Perigee } from "../orbit/observation.js";
import { epochTtS, osculatingPeriodS, parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import type { Force } from "./force.js";
import {
  DEFAULT_TOLERANCE,
  SAME_INSTANT_S,
  Trajectory,
  type Passage,
  type PerigeePassage,
} from "./trajectory.js";

/** How far to go: give `orbits` or `until`. */
export interface PropagateOptions {
  /** The number of perigees; negative to go back in time. */
  readonly orbits?: number;
  /** ISO 8601 UTC, on either side of the epoch. */
  readonly until?: string;
  /** The integrator's relative error in one step, from 1e-15 to 1e-6. */
  readonly tolerance?: number;
  /** Forces to add to those of the orbit's model. */
  readonly extraForces?: readonly Force[];
}

/** A time, and the place on the Earth below the satellite. */
export interface GroundPoint {
  readonly time: string;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

export interface Propagation {
  /** In the order met, so a backward run lists orbits 0, -1, and so on. */
  readonly perigees: Perigee[];
  readonly forceEvaluations: number;
  /** Where the satellite reached the ground, if it did. */
  readonly impact: GroundPoint | null;
}

export function groundPoint({ ttS, stateJ2000 }: Passage, ellipsoid: Ellipsoid): GroundPoint {
  const { latitudeDeg, longitudeDeg } = geodeticFromJ2000(stateJ2000.positionKm, ttS, ellipsoid);
  return { time: formatUtc(ttS), latitudeDeg, longitudeDeg };
}

export function describePerigee({ orbit, ttS, stateJ2000 }: PerigeePassage, ellipsoid: Ellipsoid): Perigee {
  const { heightKm, latitudeDeg, longitudeDeg } = geodeticFromJ2000(stateJ2000.positionKm, ttS, ellipsoid);
  return {
    orbit,
    time: formatUtc(ttS),
    radiusKm: norm(stateJ2000.positionKm),
    heightKm,
    latitudeDeg,
    longitudeDeg,
  };
}

/** A finished run. */
export interface Run {
  readonly perigees: PerigeePassage[];
  readonly impact: Passage | null;
  /** The date asked for, the last perigee asked for, or the impact. */
  readonly endTtS: number;
  readonly forceEvaluations: number;
}

export function startTrajectory(orbit: Orbit, direction: 1 | -1, options: PropagateOptions): Trajectory {
  const tolerance = requireInRange("tolerance", options.tolerance ?? DEFAULT_TOLERANCE, 1e-15, 1e-6);
  return new Trajectory(orbit, { direction, tolerance, extraForces: options.extraForces });
}

export function runArc(orbit: Orbit, options: PropagateOptions): Run {
  const { orbits, until } = options ?? {};
  if (orbits !== undefined && until === undefined) return runOrbits(orbit, orbits, options);
  if (until !== undefined && orbits === undefined) return runUntil(orbit, parseUtc(until), options);
  throw new InputError("say how far to propagate with one of --orbits N and --until DATE.");
}

function runOrbits(orbit: Orbit, orbits: number, options: PropagateOptions): Run {
  const count = requireCount("orbits", Math.abs(orbits));
  const trajectory = startTrajectory(orbit, orbits > 0 ? 1 : -1, options);
  trajectory.extend(orbits > 0 ? LAST_TT_S : FIRST_TT_S, count);
  const { perigees, forceEvaluations } = trajectory;
  const impact = perigees.length < count ? trajectory.impact : null;
  if (perigees.length < count && !impact) {
    throw new InputError(
      `only ${perigees.length} orbits lie within the Sun and Moon table, which covers 1950 to 2100.`,
    );
  }
  return { perigees, impact, endTtS: (impact ?? perigees[count - 1]).ttS, forceEvaluations };
}

function runUntil(orbit: Orbit, untilTtS: number, options: PropagateOptions): Run {
  const spanS = requireSupportedDate(untilTtS) - epochTtS(orbit);
  requireFewEnoughOrbits(orbit, spanS);
  const direction = spanS < 0 ? -1 : 1;
  const trajectory = startTrajectory(orbit, direction, options);
  const boundaryTtS = untilTtS + SAME_INSTANT_S;
  trajectory.extend(boundaryTtS);
  const isBefore = ({ ttS }: Passage): boolean => (boundaryTtS - ttS) * direction >= 0;
  const impact = trajectory.impact && isBefore(trajectory.impact) ? trajectory.impact : null;
  const { forceEvaluations } = trajectory;
  return {
    perigees: trajectory.perigees.filter(isBefore),
    impact,
    endTtS: impact?.ttS ?? untilTtS,
    forceEvaluations,
  };
}

export function requireFewEnoughOrbits(orbit: Orbit, spanS: number): void {
  const orbits = Math.round(Math.abs(spanS) / osculatingPeriodS(orbit));
  if (orbits > MAX_COUNT)
    throw new InputError(`that span holds about ${orbits} orbits; the limit is 100,000.`);
}

/**
 * Computes an orbit's perigee passages, stopping at the ground.
 * @throws InputError for a bad orbit, or a date outside 1950 to 2100.
 */
export function propagate(orbitFile: OrbitFile, options: PropagateOptions): Propagation {
  const orbit = parseOrbit(orbitFile);
  const { perigees, forceEvaluations, impact } = runArc(orbit, options);
  return {
    perigees: perigees.map((passage) => describePerigee(passage, orbit.model)),
    forceEvaluations,
    impact: impact && groundPoint(impact, orbit.model),
  };
}
