import { InputError } from "../astro/errors.js";
import { formatUtc, parseUtc, roundedToMs } from "../astro/time.js";
import { epochTtS, restartedAt, type Orbit } from "../orbit/orbit.js";
import { LostOrbitError } from "./endings.js";
import { stateOfFitted } from "./fitted-perigee.js";
import { epochOrbit, epochPart } from "./partials/epoch-orbit.js";
import { Propagator } from "./propagator.js";
import type { TrajectoryOptions } from "./smoothed-trajectory.js";
import { trajectoryOf, type Trajectory } from "./trajectory.js";

/** The same trajectory described at another epoch, or null if it ends before then. */
export function movedTo(orbit: Orbit, epoch: string): Orbit | null {
  const ttS = parseUtc(epoch);
  try {
    const state = trajectoryOf(orbit, { direction: ttS < epochTtS(orbit) ? -1 : 1 }).stateAt(ttS);
    return state && { ...restartedAt(orbit, ttS, state), epoch };
  } catch (error) {
    if (error instanceof LostOrbitError) return null;
    throw error;
  }
}

/** A whole minute near the apogee before a perigee. There the osculating elements are free of the J2 spike. */
export function apogeeBefore(perigeeTtS: number, periodS: number): string {
  return `${formatUtc(perigeeTtS - periodS / 2).slice(0, 16)}:00.000Z`;
}

/** A forward run that can give the state at any instant from `fromTtS` on, which may be before the epoch. */
export function forwardFrom(orbit: Orbit, fromTtS: number, options: TrajectoryOptions = {}): Trajectory {
  if (orbit.history || fromTtS >= epochTtS(orbit)) return trajectoryOf(orbit, options);
  const backward = new Propagator(orbit, { ...options, direction: -1 });
  const startTtS = roundedToMs(fromTtS);
  const state = backward.stateAt(startTtS);
  if (!state) {
    throw new InputError(
      `going back in time, the orbit meets the ground on ${formatUtc(backward.impact?.ttS ?? fromTtS, 0)}. Start later.`,
    );
  }
  return new Propagator(restartedAt(orbit, startTtS, state), options);
}

/** A sequential fit's state just before the end of its arc, with its covariance there. Any other orbit is returned as it is. */
export function orbitAtArcEnd(orbit: Orbit): Orbit {
  const { history, cautions } = orbit;
  if (!history) return orbit;
  const end = stateOfFitted(history.perigees[history.perigees.length - 1]);
  // A planned burn comes after the fitted arc, and must not be run back through.
  const { burns, ...coasting } = orbit.model;
  const like = { ...orbit, model: coasting, epoch: apogeeBefore(end.ttS, end.periodS) };
  const plain = epochOrbit(
    like,
    end,
    epochPart((i, j) => history.covariance[i][j]),
  );
  if (!plain) throw new InputError("the history's last perigee is on no orbit that can be followed.");
  return { ...plain, model: { ...plain.model, ...(burns && { burns }) }, ...(cautions && { cautions }) };
}
