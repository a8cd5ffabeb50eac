// Follows one orbit to its last descent through an altitude.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { elementsFromState, periodS } from "../../astro/elements.js";
import { MAX_COUNT } from "../../astro/errors.js";
import { geodeticFromJ2000 } from "../../astro/geodesy.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { sum } from "../../astro/statistics.js";
import { dot, norm, unit } from "../../astro/vector.js";
import { withCoarseField, type Model } from "../../orbit/model.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import { AXIS } from "../../propagate/averaged/ellipse.js";
import { canBeAveraged, LongArc } from "../../propagate/averaged/long-arc.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { DepartureError, LostOrbitError } from "../../propagate/endings.js";
import { axisKm, orbitFrom, perigeeStateOf, type TimedStateJ2000 } from "../../propagate/perigee-state.js";
import { lowestHeightKm, Propagator } from "../../propagate/propagator.js";
import { groundPoint, type GroundPoint } from "../ephemeris/perigees.js";

/** Plain data, so that it can be sent to another thread. */
export interface DescentJob {
  readonly orbits: readonly Orbit[];
  readonly altitudeKm: number;
  readonly untilTtS: number;
  readonly tolerance: number;
  /** How many revolutions are integrated before averaging may take over. */
  readonly numericalOrbits: number;
  /** When the heights are wanted. */
  readonly timesTtS: readonly number[];
}

export interface Descent extends GroundPoint {
  /** The revolution whose perigee the satellite was making for. */
  readonly orbit: number;
  /** Inertial. The angle is that of the path to the horizontal, and is negative going down. */
  readonly speedKmS: number;
  readonly flightPathAngleDeg: number;
}

function entryOf(state: TimedStateJ2000, model: Model): Omit<Descent, "orbit"> & { ttS: number } {
  const { positionKm, velocityKmS } = state.stateJ2000;
  const flightPathAngleDeg = Math.asin(dot(unit(positionKm), unit(velocityKmS))) / RAD_PER_DEG;
  return { ...groundPoint(state, model), speedKmS: norm(velocityKmS), flightPathAngleDeg, ttS: state.ttS };
}

/** Above the equatorial radius. */
export interface Heights {
  readonly perigeeKm: number;
  readonly apogeeKm: number;
}

export interface Outcome {
  readonly descent: (Descent & { readonly ttS: number }) | null;
  /** The lowest perigee that it survived, above the equatorial radius. */
  readonly lowestPerigeeKm: number;
  /** Why it was not followed to the end. */
  readonly lost: string | null;
  /** Its end on the Moon, or its escape. */
  readonly departure?: Pick<DepartureError, "kind" | "ttS">;
  /** At each of the job's times; null before the epoch and after the end. */
  readonly heights: (Heights | null)[];
}

/** Averaging ends at the height of no return, which a higher altitude comes days before. */
const HIGHEST_AVERAGED_ALTITUDE_KM = 120;

/** The last revolutions are most of a sample's cost, so it is averaged until drag takes this share of its height in one. */
const SAMPLES_MOST_DECAY = 0.1;

export const mayAverage = (orbit: Orbit, altitudeKm: number): boolean =>
  altitudeKm <= HIGHEST_AVERAGED_ALTITUDE_KM && canBeAveraged(orbit);

/** The apogee to which the satellite climbs back after a descent through the altitude, or null if it does not. */
function recovery(
  descent: TimedStateJ2000,
  model: Model,
  { altitudeKm, tolerance }: DescentJob,
  perigees: TimedStateJ2000[],
): TimedStateJ2000 | null {
  const floorKm = floorKmOf({ model }, norm(descent.stateJ2000.velocityKmS));
  if (floorKm >= altitudeKm) return null;
  const run = new Propagator(orbitFrom(descent, model), { floorKm, tolerance });
  const isPast = dot(descent.stateJ2000.positionKm, descent.stateJ2000.velocityKmS) > 0;
  if (!isPast) run.extend(LAST_TT_S, 1);
  const low = isPast ? descent : run.perigees[0];
  if (!low) return null;
  // The far half of the pass is still to come, and it shortens the way to apogee.
  let [top, highestKm]: [TimedStateJ2000 | null, number] = [null, altitudeKm + 1];
  const stepS = periodS(Math.abs(elementsFromState(low.stateJ2000, model.muKm3S2).aKm), model.muKm3S2) / 8;
  for (let ttS = low.ttS + stepS, count = 0; count < 4; ttS += stepS, count++) {
    const stateJ2000 = run.stateAt(ttS);
    if (!stateJ2000) break;
    const { heightKm } = geodeticFromJ2000(stateJ2000.positionKm, ttS, model);
    if (heightKm < highestKm) break;
    [top, highestKm] = [{ ttS, stateJ2000 }, heightKm];
  }
  if (top && !isPast) perigees.push(low);
  return top;
}

/** Integrates to the last descent, the date or the job's count of revolutions. `perigees` gains those on the way. */
function integrate(
  orbit: Orbit,
  job: DescentJob,
  most: number,
  perigees: TimedStateJ2000[],
): TimedStateJ2000 | null {
  for (let start = orbit; ;) {
    const run = new Propagator(start, { floorKm: job.altitudeKm, tolerance: job.tolerance });
    try {
      run.extend(job.untilTtS, most - perigees.length);
    } finally {
      for (const perigee of run.perigees) perigees.push(perigee);
    }
    if (!run.impact || run.impact.ttS > job.untilTtS) return null;
    const top = recovery(run.impact, orbit.model, job, perigees);
    if (!top) return run.impact;
    start = orbitFrom(top, orbit.model);
  }
}

function heightsOf(aKm: number, perigeeRadiusKm: number, { earthRadiusKm }: Model): Heights {
  return {
    perigeeKm: perigeeRadiusKm - earthRadiusKm,
    apogeeKm: Math.max(perigeeRadiusKm, 2 * aKm - perigeeRadiusKm) - earthRadiusKm,
  };
}

/** Averaging keeps no count of revolutions, so they are told from the size of the orbit along the way. */
function revolutionsAlong(arc: LongArc, fromTtS: number, muKm3S2: number): number {
  const stepS = (arc.endTtS - fromTtS) / 20;
  return Math.round(
    sum(
      Array.from(
        { length: 20 },
        (_, k) => stepS / periodS(arc.shapeAt(fromTtS + (k + 0.5) * stepS).mean[AXIS], muKm3S2),
      ),
    ),
  );
}

/** An orbit that is averaged from the start is a sample or a first look. The higher harmonics would be most of its cost. */
export const coarsened = ({ model, ...rest }: Orbit): Orbit => ({
  ...rest,
  model: withCoarseField(model, 4, 2),
});

const perigeeSpeedKmS = ({ elements: { aKm, e }, model }: Orbit): number =>
  Math.sqrt((model.muKm3S2 * (1 + e)) / (aKm * (1 - e)));

/** The outcome, and the perigees that were integrated. */
export function follow(orbit: Orbit, job: DescentJob): { outcome: Outcome; perigees: TimedStateJ2000[] } {
  const { model } = orbit;
  const start = { ttS: epochTtS(orbit), stateJ2000: initialStateJ2000(orbit) };
  // A wide covariance can draw a sample that is down already.
  if (!(geodeticFromJ2000(start.stateJ2000.positionKm, start.ttS, model).heightKm > job.altitudeKm)) {
    const descent = { ...entryOf(start, model), orbit: 0 };
    const heights = job.timesTtS.map(() => null);
    return {
      outcome: { descent, lowestPerigeeKm: Infinity, lost: null, heights },
      perigees: [],
    };
  }
  const most = mayAverage(orbit, job.altitudeKm) ? job.numericalOrbits : MAX_COUNT;
  const perigees: TimedStateJ2000[] = [];
  let end: TimedStateJ2000 | null = null;
  let lost: LostOrbitError | null = null;
  try {
    if (most > 0) end = integrate(orbit, job, most, perigees);
  } catch (error) {
    if (!(error instanceof LostOrbitError)) throw error;
    lost = error;
  }
  if (perigees.length >= MAX_COUNT)
    lost = new LostOrbitError("it was followed for 100,000 orbits, which is the limit.");
  const last = perigees.at(-1);
  const [fromTtS, switchTtS] = [start.ttS, (last ?? start).ttS];
  const arc =
    !end && !lost && perigees.length >= most && switchTtS < job.untilTtS
      ? new LongArc(
          last ? orbitFrom(last, model) : coarsened(orbit),
          job.untilTtS,
          (from) => Math.min(job.altitudeKm, floorKmOf(from, perigeeSpeedKmS(from))),
          job.tolerance,
          last ? undefined : SAMPLES_MOST_DECAY,
        )
      : null;
  end ??= arc?.impact ?? null;

  const heightsAt = (ttS: number): Heights | null => {
    if (ttS < fromTtS || ttS > (arc?.endTtS ?? end?.ttS ?? switchTtS)) return null;
    if (arc && ttS >= switchTtS) {
      const { mean, perigeeRadiusKm } = arc.shapeAt(ttS);
      return heightsOf(mean[AXIS], perigeeRadiusKm, model);
    }
    const last = perigees.findLast((perigee) => perigee.ttS <= ttS) ?? perigees.at(0);
    const near = last && perigeeStateOf(last, model);
    return near ? heightsOf(axisKm(near, model), near.radiusKm, model) : null;
  };
  // Towards the equator the ground rises, so a grazing descent can come just after the perigee.
  const isPastPerigee = end && dot(end.stateJ2000.positionKm, end.stateJ2000.velocityKmS) > 0;
  const descent = end && {
    ...entryOf(end, model),
    orbit: perigees.length + (arc ? revolutionsAlong(arc, switchTtS, model.muKm3S2) : isPastPerigee ? 0 : 1),
  };
  const lowestPerigeeKm = Math.min(lowestHeightKm(perigees, model), arc?.lowestPerigeeKm ?? Infinity);
  lost ??= arc?.lost ?? null;
  return {
    outcome: {
      descent,
      lowestPerigeeKm,
      ...(lost instanceof DepartureError
        ? { lost: null, departure: { kind: lost.kind, ttS: lost.ttS } }
        : { lost: lost?.message ?? null }),
      heights: job.timesTtS.map(heightsAt),
    },
    perigees,
  };
}

export function followAll(job: DescentJob): Outcome[] {
  return job.orbits.map((orbit) => follow(orbit, job).outcome);
}
