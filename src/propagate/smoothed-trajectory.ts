// The path of a sequential fit: through the perigees of its history, and on from either end. Any part of it can be
// had without running the rest.
import { bisector } from "d3-array";
import { MAX_COUNT } from "../astro/errors.js";
import { FIRST_TT_S, LAST_TT_S } from "../astro/sky.js";
import { sum } from "../astro/statistics.js";
import { parseUtc, roundedToMs } from "../astro/time.js";
import { add, scale, subtract, type State, type Vec3 } from "../astro/vector.js";
import type { FittedPerigee, History } from "../orbit/history.js";
import type { Model } from "../orbit/model.js";
import { epochTtS, type Orbit } from "../orbit/orbit.js";
import { trialFloorKm } from "./break-up.js";
import { DepartureError, LostOrbitError } from "./endings.js";
import { stateOfFitted } from "./fitted-perigee.js";
import {
  changeBetween,
  displaced,
  orbitFrom,
  perigeeStateOf,
  PERIOD,
  stateAtPerigee,
  TIME,
  type PerigeeState,
  type TimedStateJ2000,
} from "./perigee-state.js";
import { fading, PiecewisePropagator } from "./piecewise-propagator.js";
import {
  Propagator,
  SAME_INSTANT_S,
  type Passage,
  type PerigeePassage,
  type PropagatorOptions,
} from "./propagator.js";
import { withReducedDrag } from "./reduced-drag.js";

export type TrajectoryOptions = Pick<PropagatorOptions, "tolerance" | "extraForces">;

/** The orbit with the history, renumbered so that orbit 1 is the first perigee after the epoch. */
export function withHistory(orbit: Orbit, history: History): Orbit {
  const offset = new SmoothedTrajectory(orbit, history).numberBefore(epochTtS(orbit) + SAME_INSTANT_S);
  const renumbered = <Row extends { orbit: number }>(row: Row): Row => ({
    ...row,
    orbit: row.orbit - offset,
  });
  return {
    ...orbit,
    history: {
      ...history,
      perigees: history.perigees.map(renumbered),
      manoeuvres: history.manoeuvres.map(renumbered),
    },
  };
}

export const smoothStep = (share: number): number => share * share * (3 - 2 * share);

/** That share of the way from one state to another. As the share changes, the velocity stays the rate of the position. */
export function blended(early: State, late: State, share: number, sharePerS = 0): State {
  const blend = (key: keyof State): Vec3 => add(scale(early[key], 1 - share), scale(late[key], share));
  return {
    positionKm: blend("positionKm"),
    velocityKmS: add(blend("velocityKmS"), scale(subtract(late.positionKm, early.positionKm), sharePerS)),
  };
}

const [byTime, byTimeBackward] = [1, -1].map((sign) => bisector(({ ttS }: { ttS: number }) => sign * ttS));
const byOrbit = bisector(({ orbit }: FittedPerigee) => orbit);
const byApproach = bisector(({ ttS, periodS }: PerigeeState) => ttS - 0.3 * periodS);

export class SmoothedTrajectory {
  private readonly nodes: readonly FittedPerigee[];
  private readonly states: PerigeeState[];
  private readonly epochTtS: number;
  private readonly pieces = new Map<number, TimedStateJ2000[]>();
  private readonly beyond = new Map<1 | -1, PiecewisePropagator>();
  private revolution: { orbit: number; askedTtS: number; stateAt: (ttS: number) => State | null } | null =
    null;
  private spentInside = 0;

  constructor(
    private readonly orbit: Orbit,
    private readonly history: History,
    private readonly options: TrajectoryOptions = {},
  ) {
    this.nodes = history.perigees;
    this.states = this.nodes.map(stateOfFitted);
    this.epochTtS = epochTtS(orbit);
  }

  get forceEvaluations(): number {
    return this.spentInside + sum([...this.beyond.values()].map((run) => run.forceEvaluations));
  }

  /** Why there are no more perigees, if the path has been followed to the Moon or away from the Earth. */
  lost(direction: 1 | -1): DepartureError | null {
    return this.beyond.get(direction)?.lost ?? null;
  }

  /** Where the path met the ground, if it has been followed that far. */
  impact(direction: 1 | -1): Passage | null {
    const impact = this.beyond.get(direction)?.impact;
    return impact ? { ...impact, elapsedS: impact.ttS - this.epochTtS } : null;
  }

  /** Perigee number `orbit`, or null if the path ends before it. */
  perigee(orbit: number): PerigeePassage | null {
    const k = this.nodeBefore(orbit);
    const count = Math.abs(orbit - this.nodes[Math.max(k, 0)].orbit);
    let found: TimedStateJ2000 | undefined;
    if (count === 0) found = this.momentOf(this.states[k]);
    else if (k >= 0 && k < this.nodes.length - 1) found = this.piece(k)[count - 1];
    else {
      const run = this.outward(k < 0 ? -1 : 1);
      run.extend(k < 0 ? FIRST_TT_S : LAST_TT_S, count);
      found = run.perigees[count - 1];
    }
    return found
      ? { orbit, ttS: found.ttS, elapsedS: found.ttS - this.epochTtS, stateJ2000: found.stateJ2000 }
      : null;
  }

  /** The number of the last perigee that is not after an instant. */
  numberBefore(ttS: number): number {
    const { nodes, states } = this;
    const k = byTime.right(states, ttS) - 1;
    // An observed perigee is a node, and the piece beside it need not be run.
    if (k >= 0 && ttS - states[k].ttS < states[k].periodS / 2) return nodes[k].orbit;
    if (k >= 0 && k < nodes.length - 1) {
      if (states[k + 1].ttS - ttS < states[k + 1].periodS / 2) return nodes[k + 1].orbit - 1;
      const piece = this.piece(k);
      return nodes[k].orbit + byTime.right(piece, ttS);
    }
    const run = this.outward(k < 0 ? -1 : 1);
    run.extend(ttS, MAX_COUNT);
    const { perigees } = run;
    return k < 0
      ? nodes[0].orbit - 1 - byTimeBackward.right(perigees, -ttS - 1e-6)
      : nodes[k].orbit + byTime.right(perigees, ttS);
  }

  /** The number of the perigee nearest an instant, or null if the path ends well before it. */
  nearest(ttS: number): number | null {
    const k = byApproach.right(this.states, ttS) - 1;
    if (k >= 0 && ttS < this.states[k].ttS + 0.3 * this.states[k].periodS) return this.nodes[k].orbit;
    const before = this.numberBefore(ttS);
    const offS = (orbit: number): number => Math.abs((this.perigee(orbit)?.ttS ?? Infinity) - ttS);
    const best = offS(before) <= offS(before + 1) ? before : before + 1;
    const isBetween = offS(before) + offS(before + 1) < Infinity;
    return isBetween || offS(best) < 0.75 * this.states[Math.max(k, 0)].periodS ? best : null;
  }

  /** The J2000 state at an instant, or null beyond an impact. */
  stateAt(ttS: number): State | null {
    const orbit = this.numberBefore(ttS);
    if (this.revolution?.orbit !== orbit || ttS < this.revolution.askedTtS)
      this.revolution = { orbit, askedTtS: ttS, stateAt: this.revolutionAfter(orbit, ttS) };
    this.revolution.askedTtS = ttS;
    return this.revolution.stateAt(ttS);
  }

  /** The forces on the revolution that follows a perigee. */
  modelAfter(orbit: number): Model {
    const {
      nodes,
      orbit: { model },
    } = this;
    const k = this.nodeBefore(orbit);
    if (k === nodes.length - 1) {
      const run = this.outward(1);
      run.extend(LAST_TT_S, orbit - nodes[k].orbit + 1);
      return run.models[orbit - nodes[k].orbit] ?? run.model;
    }
    const [from, to] = [nodes[Math.max(k, 0)], nodes[k + 1]];
    return {
      ...model,
      srpM2Kg: (from.srpM2Kg + to.srpM2Kg) / 2,
      dragM2Kg: (from.dragM2Kg + to.dragM2Kg) / 2,
    };
  }

  /** Those of the last node before an instant, or of the first. */
  biasSharesAt(ttS: number): number[] | undefined {
    const { lunarShare, shortSpanShare = 0 } =
      this.nodes[Math.max(0, byApproach.right(this.states, ttS) - 1)];
    return lunarShare === undefined ? undefined : [lunarShare, shortSpanShare];
  }

  private nodeBefore(orbit: number): number {
    return byOrbit.right(this.nodes, orbit) - 1;
  }

  private momentOf(perigee: PerigeeState): TimedStateJ2000 {
    return { ttS: perigee.ttS, stateJ2000: stateAtPerigee(perigee, this.orbit.model) };
  }

  private outward(direction: 1 | -1): PiecewisePropagator {
    let run = this.beyond.get(direction);
    if (run) return run;
    const end = this.states[direction > 0 ? this.states.length - 1 : 0];
    const schedule =
      direction > 0
        ? fading(this.orbit.model, this.history, end.ttS)
        : () => ({ model: this.modelAfter(-Infinity) });
    this.beyond.set(
      direction,
      (run = new PiecewisePropagator(this.momentOf(end), schedule, { ...this.options, direction })),
    );
    return run;
  }

  /** The perigees between two nodes. */
  private piece(k: number): TimedStateJ2000[] {
    let piece = this.pieces.get(k);
    if (piece) return piece;
    const [from, to] = [this.nodes[k], this.nodes[k + 1]];
    const [model, count] = [this.modelAfter(from.orbit), to.orbit - from.orbit];
    const runFrom = (state: PerigeeState, direction: 1 | -1, wanted: number): TimedStateJ2000[] =>
      withReducedDrag(model, (forces) => {
        const run = new PiecewisePropagator(
          this.momentOf(state),
          () => ({ model: { ...model, ...forces } }),
          {
            ...this.options,
            direction,
            floorKm: trialFloorKm(forces),
          },
        );
        run.extend(direction > 0 ? LAST_TT_S : FIRST_TT_S, wanted);
        this.spentInside += run.forceEvaluations;
        if (run.perigees.length < wanted)
          throw new LostOrbitError(`the history cannot be followed after ${from.time}.`);
        return run.perigees;
      });
    const burn = this.history.manoeuvres.find(({ orbit }) => orbit >= from.orbit && orbit < to.orbit);
    if (burn) {
      const after = runFrom(this.states[k + 1], -1, to.orbit - burn.orbit - 1);
      piece = [...runFrom(this.states[k], 1, burn.orbit - from.orbit), ...after.toReversed()];
    } else {
      const plain = runFrom(this.states[k], 1, count).map((moment) => perigeeStateOf(moment, model));
      const gap = changeBetween(plain[count - 1], this.states[k + 1]);
      // The likeliest way for a random walk of the period to close the gap is a cubic in the time.
      piece = plain.slice(0, -1).map((state, i) => {
        const share = (i + 1) / count;
        const change = gap.map((value) => value * share);
        change[TIME] = smoothStep(share) * gap[TIME] + share * share * (share - 1) * count * gap[PERIOD];
        change[PERIOD] =
          (6 * share * (1 - share) * gap[TIME]) / count + share * (3 * share - 2) * gap[PERIOD];
        return this.momentOf(displaced(state, change));
      });
    }
    this.pieces.set(k, piece);
    return piece;
  }

  /** Inside the arc, the run from one perigee fades into the run that meets the next; at a burn it turns into it at once. */
  private revolutionAfter(orbit: number, firstTtS: number): (ttS: number) => State | null {
    const [from, model] = [this.perigee(orbit), this.modelAfter(orbit)];
    const runFrom = (start: TimedStateJ2000, direction: 1 | -1 = 1, floorKm: 0 | null = 0): Propagator =>
      new Propagator(orbitFrom(start, model), { ...this.options, direction, floorKm });
    const meeting = (to: TimedStateJ2000 | null, floorKm: 0 | null): Propagator | null => {
      const ttS = roundedToMs(firstTtS - 0.01);
      const stateJ2000 = to && runFrom(to, -1, floorKm).stateAt(ttS);
      return stateJ2000 && runFrom({ ttS, stateJ2000 }, 1, floorKm);
    };
    const k = this.nodeBefore(orbit);
    if (!from || k < 0 || k === this.nodes.length - 1) {
      const only = from ? runFrom(from) : meeting(this.perigee(orbit + 1), 0);
      return (ttS) => only?.stateAt(ttS) ?? null;
    }
    const to = this.perigee(orbit + 1) as PerigeePassage;
    const [early, late] = [runFrom(from, 1, null), meeting(to, null) as Propagator];
    const burn = this.history.manoeuvres.find((manoeuvre) => manoeuvre.orbit === orbit);
    const burnTtS = burn && parseUtc(burn.time);
    return (ttS) => {
      const [first, second] = [early.stateAt(ttS) as State, late.stateAt(ttS) as State];
      if (burnTtS !== undefined) return ttS > burnTtS ? second : first;
      const elapsed = (ttS - from.ttS) / (to.ttS - from.ttS);
      return blended(first, second, smoothStep(elapsed), (6 * elapsed * (1 - elapsed)) / (to.ttS - from.ttS));
    };
  }
}
