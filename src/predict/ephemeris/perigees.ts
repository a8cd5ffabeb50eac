import { InputError, MAX_COUNT } from "../../astro/errors.js";
import { geodeticFromJ2000, type Ellipsoid } from "../../astro/geodesy.js";
import { FIRST_TT_S, LAST_TT_S, requireSupportedDate } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { norm } from "../../astro/vector.js";
import type { Perigee } from "../../orbit/observation.js";
import { epochTtS, osculatingPeriodS, type Orbit } from "../../orbit/orbit.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { DepartureError, LostOrbitError } from "../../propagate/endings.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import type { Force } from "../../propagate/forces/force.js";
import { sigmaEntry, timeSigmasS } from "../../propagate/partials/time-sigmas.js";
import type { TimedStateJ2000 } from "../../propagate/perigee-state.js";
import {
  lowestHeightKm,
  SAME_INSTANT_S,
  type Passage,
  type PerigeePassage,
} from "../../propagate/propagator.js";
import { FittedTrajectory, trajectoryOf, type Trajectory } from "../../propagate/trajectory.js";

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
  /** What to distrust, and why the list is short if it is. */
  readonly warnings: string[];
}

export function groundPoint({ ttS, stateJ2000 }: TimedStateJ2000, ellipsoid: Ellipsoid): GroundPoint {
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
  /** Why the run ended early, if the orbit left the Earth. */
  readonly lost: LostOrbitError | null;
  readonly trajectory: Trajectory;
}

export function startTrajectory(orbit: Orbit, direction: 1 | -1, options: PropagateOptions): Trajectory {
  return trajectoryOf(orbit, { direction, tolerance: options.tolerance, extraForces: options.extraForces });
}

export function runArc(orbit: Orbit, options: PropagateOptions): Run {
  const { orbits, until } = options ?? {};
  if (orbits !== undefined && until === undefined) return runOrbits(orbit, orbits, options);
  if (until !== undefined && orbits === undefined) return runUntil(orbit, parseUtc(until), options);
  throw new InputError("say how far to propagate with one of --orbits N and --until DATE.");
}

/** An orbit that the Moon ejects, or that hits it, keeps the perigees that it had by then. */
function extendUnlessLost(trajectory: Trajectory, untilTtS: number, count?: number): LostOrbitError | null {
  try {
    trajectory.extend(untilTtS, count);
    return null;
  } catch (error) {
    if (
      error instanceof DepartureError ||
      (error instanceof LostOrbitError && trajectory.perigees.length > 0)
    )
      return error;
    throw error;
  }
}

export const departureIn = (lost: LostOrbitError | null): DepartureError | null =>
  lost instanceof DepartureError ? lost : null;

function runOrbits(orbit: Orbit, orbits: number, options: PropagateOptions): Run {
  const count = Math.abs(orbits);
  const trajectory = startTrajectory(orbit, orbits > 0 ? 1 : -1, options);
  const lost = extendUnlessLost(trajectory, orbits > 0 ? LAST_TT_S : FIRST_TT_S, count);
  const { perigees, forceEvaluations } = trajectory;
  const impact = perigees.length < count ? trajectory.impact : null;
  if (perigees.length < count && !impact && !lost) {
    throw new InputError(
      `only ${perigees.length} orbits lie within the Sun and Moon table, which covers 1950 to 2100.`,
    );
  }
  const endTtS = (impact ?? departureIn(lost) ?? perigees[perigees.length - 1]).ttS;
  return { perigees: [...perigees], impact, endTtS, forceEvaluations, lost, trajectory };
}

function runUntil(orbit: Orbit, untilTtS: number, options: PropagateOptions): Run {
  const spanS = requireSupportedDate(untilTtS) - epochTtS(orbit);
  requireFewEnoughOrbits(orbit, spanS);
  const direction = spanS < 0 ? -1 : 1;
  const trajectory = startTrajectory(orbit, direction, options);
  const boundaryTtS = untilTtS + SAME_INSTANT_S;
  const lost = extendUnlessLost(trajectory, boundaryTtS);
  const isBefore = ({ ttS }: Passage): boolean => (boundaryTtS - ttS) * direction >= 0;
  const impact = trajectory.impact && isBefore(trajectory.impact) ? trajectory.impact : null;
  const { perigees, forceEvaluations } = trajectory;
  const endTtS = lost ? (departureIn(lost) ?? perigees[perigees.length - 1]).ttS : (impact?.ttS ?? untilTtS);
  return { perigees: perigees.filter(isBefore), impact, endTtS, forceEvaluations, lost, trajectory };
}

export function requireFewEnoughOrbits(orbit: Orbit, spanS: number): void {
  const orbits = Math.round(Math.abs(spanS) / osculatingPeriodS(orbit));
  if (orbits > MAX_COUNT)
    throw new InputError(`that span holds about ${orbits} orbits; the limit is 100,000.`);
}

/** Unless `listsPerigees`, it saves the cost of their sigmas. */
export function describeRun(orbit: Orbit, run: Run, listsPerigees = true): Propagation {
  const { perigees, forceEvaluations, impact, lost, trajectory } = run;
  const path = trajectory instanceof FittedTrajectory ? trajectory.path : null;
  const listed = listsPerigees ? perigees : [];
  const sigmasS = timeSigmasS(
    orbit,
    listed.map((passage) => passage.orbit),
    path,
  );
  return {
    perigees: listed.map((passage, k) => ({
      ...describePerigee(passage, orbit.model),
      ...sigmaEntry(sigmasS[k]),
    })),
    forceEvaluations,
    impact: impact && groundPoint(impact, orbit.model),
    warnings: present([
      ...(orbit.cautions ?? []),
      lost && `The list ends early: ${lost.message}`,
      weatherMissWarning(orbit.model, epochTtS(orbit), perigees.at(-1)?.ttS ?? epochTtS(orbit)),
      dragWarning(orbit.model, lowestHeightKm(perigees, orbit.model)),
    ]),
  };
}
