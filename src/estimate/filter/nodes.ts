// The filter is linearised about a reference trajectory: a node at each measurement, and a propagation to the next.
import { basisVector, innerProduct, zeros } from "../../astro/linear-algebra.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { formatUtc } from "../../astro/time.js";
import { USUAL_BIAS_SHARES } from "../../measure/element-set-bias.js";
import type { Measurement, Partials } from "../../measure/measurement.js";
import type { Model } from "../../orbit/model.js";
import { QUANTITIES } from "../../orbit/parameters.js";
import { trialFloorKm } from "../../propagate/break-up.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { displacedOrbit } from "../../propagate/partials/epoch-orbit.js";
import { aspectAt, loadingsOf } from "../../propagate/partials/loadings.js";
import {
  transitionOver,
  transposeTimes,
  type Transition,
} from "../../propagate/partials/perigee-transition.js";
import {
  INPUT_COLUMNS,
  RevolutionPartials,
  type Revolution,
} from "../../propagate/partials/revolution-partials.js";
import { stateTransition, type Parameter } from "../../propagate/partials/state-transition.js";
import {
  changeBetween,
  isFollowable,
  ORBIT_SIZE,
  orbitAtPerigee,
  orbitFrom,
  PERIGEE_STEPS,
  perigeeStateOf,
  stateAtPerigee,
  TIME,
  type PerigeeState,
} from "../../propagate/perigee-state.js";
import { Propagator, type Passage } from "../../propagate/propagator.js";
import { withForces, type Forces } from "../../propagate/reduced-drag.js";
import type { FilterRow } from "./filter-row.js";
import { filterRows } from "./linearise.js";
import { DRAG_LEVEL, FORCE_PROCESSES, PROCESSES, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

export interface Segment {
  readonly revolutions: readonly Revolution[];
  readonly transition: Transition;
  readonly arrival: PerigeeState;
  /** What its last revolution changed, by which a miscounted perigee is put right. */
  readonly lastChange: readonly number[];
}

/** An observation, the perigee about which it is linearised, and the run on from there. */
export interface FilterNode {
  readonly measurement: Measurement;
  readonly reference: PerigeeState;
  readonly forces: Forces;
  readonly rows: readonly FilterRow[];
  /** Null at the last. */
  readonly segment: Segment | null;
}

/** The drifts hold whole coefficients, so what the reference's own coefficients did has to be taken off. */
export function forcedOffsets({ rows, decays }: Transition, { srpM2Kg, dragM2Kg }: Forces): number[] {
  const size = ORBIT_SIZE + decays.length;
  const offsets = zeros(ORBIT_SIZE);
  for (let i = 0; i < ORBIT_SIZE; i++)
    offsets[i] = -rows[i * size + SRP_LEVEL] * srpM2Kg - rows[i * size + DRAG_LEVEL] * dragM2Kg;
  return offsets;
}

/** A run from one perigee, made only as far as it is asked for. Its methods throw a LostOrbitError if it ends too soon. */
export class SegmentPropagator {
  private readonly trajectory: Propagator;
  private readonly start: Passage;
  private readonly revolutions: Revolution[] = [];
  private readonly transitions: Record<number, Transition> = {};

  constructor(
    private readonly builder: NodeBuilder,
    readonly reference: PerigeeState,
    readonly forces: Forces,
  ) {
    const model = withForces(builder.model, forces);
    this.start = { ttS: reference.ttS, elapsedS: 0, stateJ2000: stateAtPerigee(reference, model) };
    if (!isFollowable(reference, model))
      throw new LostOrbitError("the estimate is no eccentric orbit round the Earth.");
    // With no drag, a guess may dip below the ground and still point the way.
    const floorKm = trialFloorKm(forces);
    this.trajectory = new Propagator(orbitFrom(this.start, model), {
      tolerance: builder.tolerance,
      floorKm,
    });
  }

  /** The perigee so many revolutions on. */
  perigee(count: number): PerigeeState {
    return count > 0 ? perigeeStateOf(this.passage(count), this.builder.model) : this.reference;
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

  transitionTo(count: number): Transition {
    return (this.transitions[count] ??= transitionOver(this.revolutionsTo(count), PROCESSES));
  }

  private revolutionsTo(count: number): Revolution[] {
    const known = this.revolutions.length;
    const passages = Array.from({ length: Math.max(0, count - known) + 1 }, (_, k) =>
      this.passage(known + k),
    );
    for (const revolution of this.builder.partials.along(passages, this.forces.dragM2Kg))
      this.revolutions.push(revolution);
    return this.revolutions.slice(0, count);
  }

  /** To the perigee nearest an instant. */
  segmentTo(ttS: number): Segment {
    let [count, periodS] = [0, this.reference.periodS];
    while (ttS - this.passage(count).ttS > periodS / 2)
      periodS = this.passage(++count).ttS - this.passage(count - 1).ttS;
    const [arrival, revolutions] = [this.perigee(count), this.revolutionsTo(count)];
    const lastChange = changeBetween(this.perigee(Math.max(0, count - 1)), arrival);
    lastChange[TIME] = arrival.periodS;
    return { revolutions, transition: this.transitionTo(count), arrival, lastChange };
  }
}

/** The node with its segment, unless it is the last. */
export const withSegment = (
  { measurement, reference, forces, rows }: FilterNode,
  run: SegmentPropagator,
  nextTtS: number | null,
): FilterNode => ({
  measurement,
  reference,
  forces,
  rows,
  segment: nextTtS === null ? null : run.segmentTo(nextTtS),
});

export class NodeBuilder {
  readonly model: Model;
  readonly partials: RevolutionPartials;

  constructor(
    model: Model,
    readonly tolerance: number,
    private readonly lastTtS = Infinity,
  ) {
    // A copy, of the same shape as the segments' own.
    this.model = withForces(model, model);
    this.partials = new RevolutionPartials(this.model);
  }

  /** A node with no segment yet. With the run from it, a measurement may reach as far ahead as the next node. */
  nodeAt(
    measurement: Measurement,
    { reference, forces }: Pick<FilterNode, "reference" | "forces">,
    ahead?: { readonly run: SegmentPropagator; readonly nextTtS: number | null },
  ): FilterNode {
    const model = withForces(this.model, forces);
    let computed: ComputedOrbit | undefined;
    const nearby = (): ComputedOrbit =>
      (computed ??= new ComputedOrbit(orbitAtPerigee(reference, model), { trial: true }));
    const mapped = (term: Partials): number[] => {
      const row = zeros(STATE_SIZE);
      if ("ttS" in term) {
        const [columns] = stateTransition(nearby(), perigeeParameters(reference, model), [term]) ?? [];
        if (!columns) throw new LostOrbitError("the orbit ends before one of the observations.");
        // Within a revolution, each process acts as a constant part of its force.
        const byForce = (force: "srp" | "drag"): number =>
          innerProduct(term.row, columns[INPUT_COLUMNS[force]]);
        for (let k = 0; k < ORBIT_SIZE; k++) row[k] = innerProduct(term.row, columns[k]);
        const aspect = aspectAt(reference);
        FORCE_PROCESSES.forEach((process, p) => {
          const { srp, drag } = loadingsOf(process, aspect);
          row[ORBIT_SIZE + p] = srp * byForce("srp") + drag * byForce("drag");
        });
        return row;
      }
      for (let k = 0; k < term.row.length; k++) row[k] = term.row[k];
      return ahead && term.revolutions > 0
        ? transposeTimes(ahead.run.transitionTo(term.revolutions), row)
        : row;
    };
    const perigee = (count = 0): PerigeeState => ahead?.run.perigee(count) ?? reference;
    const rows = filterRows(measurement, {
      model,
      perigee,
      periodChangeByDragS: (count) => this.partials.periodChangeByDragS(perigee(count)),
      stateAt: (ttS) => nearby().stateAt(ttS),
      horizonTtS: ahead ? (ahead.nextTtS ?? Infinity) : -Infinity,
      lastTtS: this.lastTtS,
      biasShares: USUAL_BIAS_SHARES,
      mapped,
    });
    return { measurement, reference, forces, rows, segment: null };
  }
}

/** The perigee's six coordinates, Cr A/m and Cd A/m. */
function perigeeParameters(perigee: PerigeeState, model: Model): Parameter[] {
  const steps = [...PERIGEE_STEPS, QUANTITIES.srp.step, QUANTITIES.drag.step];
  return steps.map((step, k) => ({
    step,
    moved: (change) => displacedOrbit(perigee, model, basisVector(steps.length, k, change)),
  }));
}
