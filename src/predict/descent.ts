import { MAX_COUNT } from "../astro/errors.js";
import { dot } from "../astro/vector.js";
import type { Orbit } from "../orbit/orbit.js";
import { groundPoint, type GroundPoint } from "../propagate/propagate.js";
import { LostOrbitError, lowestHeightKm, Trajectory } from "../propagate/trajectory.js";

/** Plain data, so that it can be sent to another thread. */
export interface DescentJob {
  readonly orbits: readonly Orbit[];
  readonly altitudeKm: number;
  readonly untilTtS: number;
  readonly tolerance: number;
}

export interface Descent extends GroundPoint {
  /** The revolution whose perigee the satellite was making for. */
  readonly orbit: number;
}

export interface Fate {
  readonly descent: (Descent & { readonly ttS: number }) | null;
  /** The lowest perigee that it survived, above the equatorial radius. */
  readonly lowestPerigeeKm: number;
  /** Why it was not followed to the end. */
  readonly lost: string | null;
}

function follow(orbit: Orbit, { altitudeKm, untilTtS, tolerance }: DescentJob): Fate {
  let trajectory: Trajectory | undefined;
  let lost: string | null = null;
  try {
    trajectory = new Trajectory(orbit, { floorKm: altitudeKm, tolerance });
    trajectory.extend(untilTtS, MAX_COUNT);
    if (trajectory.perigees.length >= MAX_COUNT)
      lost = "it was followed for 100,000 orbits, which is the limit.";
  } catch (error) {
    if (!(error instanceof LostOrbitError)) throw error;
    lost = error.message;
  }
  const { perigees = [], impact = null } = trajectory ?? {};
  const lowestPerigeeKm = lowestHeightKm(perigees, orbit.model);
  if (!impact || impact.ttS > untilTtS) return { descent: null, lowestPerigeeKm, lost };
  // Towards the equator the ground rises, so a grazing descent can come just after the perigee.
  const isPastPerigee = dot(impact.stateJ2000.positionKm, impact.stateJ2000.velocityKmS) > 0;
  const descent = {
    ...groundPoint(impact, orbit.model),
    ttS: impact.ttS,
    orbit: perigees.length + (isPastPerigee ? 0 : 1),
  };
  return { descent, lowestPerigeeKm, lost };
}

export function followAll(job: DescentJob): Fate[] {
  return job.orbits.map((orbit) => follow(orbit, job));
}
