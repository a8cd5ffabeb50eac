// The filter works on small changes from a chain of real propagations: one leg from each observation to the next.
import { zeros } from "../../astro/lists.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { formatUtc } from "../../astro/time.js";
import type { Datum } from "../../compare/datum.js";
import type { Model } from "../../orbit/model.js";
import {
  changeBetween,
  isFollowable,
  ORBIT_SIZE,
  orbitFrom,
  perigeeStateOf,
  stateAtPerigee,
  TIME,
  type PerigeeState,
} from "../../propagate/drift/perigee-state.js";
import { RevolutionPartials, type Revolution } from "../../propagate/drift/revolution-partials.js";
import type { Forces } from "../../propagate/drift/surviving.js";
import { transitionOver, type Transition } from "../../propagate/drift/transition.js";
import { LostOrbitError, Trajectory, type Passage } from "../../propagate/trajectory.js";
import { measurementsOf, spacingMeasurement, type Measurement } from "./measurements.js";
import { DRAG_LEVEL, PROCESSES, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

export interface Leg {
  readonly revolutions: readonly Revolution[];
  readonly transition: Transition;
  readonly arrival: PerigeeState;
  /** What its last revolution changed, by which a miscounted perigee is put right. */
  readonly lastChange: readonly number[];
}

/** An observation, the perigee about which it is linearised, and the run on from there. */
export interface Waypoint {
  readonly datum: Datum;
  readonly reference: PerigeeState;
  readonly forces: Forces;
  readonly measurements: readonly Measurement[];
  /** Null at the last. */
  readonly leg: Leg | null;
}

/** The drifts hold whole coefficients, so what the reference's own coefficients did has to be taken off. */
export function forcedOffsets({ rows, decays }: Transition, { srpM2Kg, dragM2Kg }: Forces): number[] {
  const size = ORBIT_SIZE + decays.length;
  return zeros(ORBIT_SIZE).map(
    (_, i) => -rows[i * size + SRP_LEVEL] * srpM2Kg - rows[i * size + DRAG_LEVEL] * dragM2Kg,
  );
}

/** A run from one perigee, made only as far as it is asked for. Its methods throw a LostOrbitError if it ends too soon. */
export class Departure {
  private readonly trajectory: Trajectory;
  private readonly start: Passage;
  private readonly revolutions: Revolution[] = [];

  constructor(
    private readonly builder: WaypointBuilder,
    readonly reference: PerigeeState,
    readonly forces: Forces,
  ) {
    const model = { ...builder.model, ...forces };
    this.start = { ttS: reference.ttS, elapsedS: 0, stateJ2000: stateAtPerigee(reference, model) };
    if (!isFollowable(reference, model))
      throw new LostOrbitError("the estimate is no eccentric orbit round the Earth.");
    // With no air, a guess may dip below the ground and still point the way.
    const floorKm = forces.dragM2Kg > 0 ? 0 : null;
    this.trajectory = new Trajectory(orbitFrom(this.start, model), {
      tolerance: builder.tolerance,
      floorKm,
    });
  }

  private passage(count: number): Passage {
    const { trajectory } = this;
    trajectory.extend(LAST_TT_S, count);
    const passage = count === 0 ? this.start : trajectory.perigees[count - 1];
    if (passage) return passage;
    throw new LostOrbitError(
      `the orbit meets the ground on ${formatUtc(trajectory.impact?.ttS ?? LAST_TT_S, 0)}.`,
    );
  }

  revolutionsTo(count: number): Revolution[] {
    const known = this.revolutions.length;
    const passages = Array.from({ length: Math.max(0, count - known) + 1 }, (_, k) =>
      this.passage(known + k),
    );
    for (const revolution of this.builder.partials.along(passages, this.forces.dragM2Kg))
      this.revolutions.push(revolution);
    return this.revolutions.slice(0, count);
  }

  /** To the perigee nearest an instant. */
  legTo(ttS: number): Leg {
    let [count, periodS] = [0, this.reference.periodS];
    while (ttS - this.passage(count).ttS > periodS / 2)
      periodS = this.passage(++count).ttS - this.passage(count - 1).ttS;
    const stateOf = (k: number): PerigeeState =>
      k > 0 ? perigeeStateOf(this.passage(k), this.builder.model) : this.reference;
    const [arrival, revolutions] = [stateOf(count), this.revolutionsTo(count)];
    const lastChange = changeBetween(stateOf(Math.max(0, count - 1)), arrival).with(TIME, arrival.periodS);
    return { revolutions, transition: transitionOver(revolutions, PROCESSES), arrival, lastChange };
  }
}

export class WaypointBuilder {
  readonly partials: RevolutionPartials;

  constructor(
    readonly model: Model,
    readonly tolerance: number,
  ) {
    this.partials = new RevolutionPartials(model);
  }

  /** A waypoint with no run from it. */
  bare(datum: Datum, reference: PerigeeState, forces: Forces): Waypoint {
    return {
      datum,
      reference,
      forces,
      measurements: measurementsOf(datum, reference, this.model, STATE_SIZE),
      leg: null,
    };
  }

  /** Where the next observation comes sooner than an element set's own revolutions end, that says it better. */
  withSpacing(datum: Datum, departure: Departure, nextTtS: number | null): Waypoint {
    const waypoint = this.bare(datum, departure.reference, departure.forces);
    const { elementSet } = datum.observation;
    if (!elementSet?.revolutions || (nextTtS ?? Infinity) - departure.reference.ttS < elementSet.spanS)
      return waypoint;
    const transition = transitionOver(departure.revolutionsTo(elementSet.revolutions), PROCESSES);
    const offsetS = forcedOffsets(transition, departure.forces)[TIME];
    const dragEffectS = transition.rows[DRAG_LEVEL] * departure.forces.dragM2Kg;
    return {
      ...waypoint,
      measurements: [spacingMeasurement(datum, transition, offsetS, dragEffectS), ...waypoint.measurements],
    };
  }
}
