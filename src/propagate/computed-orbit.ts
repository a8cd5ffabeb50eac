import { bisector } from "d3-array";
import { InputError, MAX_COUNT } from "../astro/errors.js";
import { FIRST_TT_S, LAST_TT_S } from "../astro/sky.js";
import { formatUtc } from "../astro/time.js";
import type { State } from "../astro/vector.js";
import { roughPeriodS } from "../orbit/energy.js";
import { epochTtS, type Orbit } from "../orbit/orbit.js";
import {
  COARSE_TOLERANCE,
  DEFAULT_TOLERANCE,
  Propagator,
  type Passage,
  type PerigeePassage,
} from "./propagator.js";
import { SmoothedTrajectory } from "./smoothed-trajectory.js";

export interface ComputedOptions {
  /**
   * Lets the orbit run on through the ground unless there is drag. A guess on its way to the truth may dip
   * below the surface, and its residuals still point the way.
   */
  readonly trial?: boolean;
  /** The integrator's. */
  readonly tolerance?: number;
  /** A nearby orbit whose numbering to keep, should a perigee cross the epoch. */
  readonly like?: ComputedOrbit;
  /** Whether to repeat that orbit's integration steps too. */
  readonly replay?: boolean;
}

const groundEnding = ({ ttS }: Passage): string => `the orbit meets the ground on ${formatUtc(ttS, 0)}.`;

/** An orbit's perigees and states on both sides of its epoch, computed when first asked for. */
export class ComputedOrbit {
  /** Why there are no more perigees, once that is known. */
  ending: string | null = null;
  readonly periodS: number;
  readonly epochTtS: number;
  /** Of an orbit with a history. */
  readonly smoothed: SmoothedTrajectory | null;
  private readonly runs = new Map<1 | -1, Propagator | null>();
  /** For instants that the runs above have passed. */
  private readonly reruns = new Map<1 | -1, Propagator>();
  private readonly stopped = new Set<1 | -1>();
  /** The orbit whose numbering is kept, until a perigee is first asked for. */
  private like: ComputedOrbit | undefined;
  private knownShift = 0;
  private readonly steps = new Map<1 | -1, readonly number[]>();
  private readonly trial: boolean;
  readonly tolerance: number;

  constructor(
    readonly orbit: Orbit,
    {
      like,
      replay,
      trial = like?.trial ?? false,
      tolerance = like?.tolerance ?? DEFAULT_TOLERANCE,
    }: ComputedOptions = {},
  ) {
    this.periodS = roughPeriodS(orbit);
    this.epochTtS = epochTtS(orbit);
    this.smoothed = orbit.history
      ? new SmoothedTrajectory(orbit, orbit.history, { tolerance: Math.max(tolerance, COARSE_TOLERANCE) })
      : null;
    this.trial = trial;
    this.tolerance = tolerance;
    // A history has its own numbers.
    if (!like || this.smoothed) return;
    for (const [direction, run] of like.runs) if (replay && run) this.steps.set(direction, run.steps);
    this.like = like;
  }

  private get shift(): number {
    const { like } = this;
    if (!like) return this.knownShift;
    this.like = undefined;
    const [own, other] = [this.at(1), like.at(1)];
    return (this.knownShift = own && other ? Math.round((other.ttS - own.ttS) / this.periodS) : 0);
  }

  /** Perigee number `orbit`, or null if the orbit ends before it. */
  at(orbit: number): PerigeePassage | null {
    const own = orbit + this.shift;
    if (Math.abs(own) > MAX_COUNT) return null;
    if (this.smoothed) return this.onSmoothed((path) => path.perigee(own));
    const count = own > 0 ? own : 1 - own;
    return this.extended(own > 0 ? 1 : -1, count)[count - 1] ?? null;
  }

  /** The number of the perigee nearest an instant, or null if the orbit ends well before it. */
  nearest(ttS: number): number | null {
    if (this.smoothed) return this.onSmoothed((path) => path.nearest(ttS));
    const direction = ttS > this.epochTtS ? 1 : -1;
    const run = this.extended(direction, MAX_COUNT, ttS);
    const offS = (orbit: number): number => Math.abs((this.at(orbit)?.ttS ?? Infinity) - ttS);
    const low = bisector((passage: Passage) => direction * passage.ttS).left(run, direction * ttS);
    const beyond = (direction > 0 ? low + 1 : -low) - this.shift;
    const passed = beyond - direction;
    // Looking at the near one first often saves integrating to the far one.
    const [first, second] = low < run.length ? [beyond, passed] : [passed, beyond];
    const best = offS(first) < 0.3 * this.periodS || offS(first) <= offS(second) ? first : second;
    return offS(best) < 0.75 * this.periodS ? best : null;
  }

  /** The J2000 state at an instant, or null if the orbit ends before it. Instants are cheapest outward from the epoch. */
  stateAt(ttS: number): State | null {
    if (this.smoothed) return this.onSmoothed((smoothed) => smoothed.stateAt(ttS));
    const direction = ttS < this.epochTtS ? -1 : 1;
    this.extended(direction, MAX_COUNT, ttS);
    const run = this.runs.get(direction);
    if (!run) return null;
    if (!run.hasPassed(ttS)) return run.hasReached(ttS) ? run.stateAt(ttS) : null;
    let rerun = this.reruns.get(direction);
    if (!rerun || rerun.hasPassed(ttS))
      this.reruns.set(direction, (rerun = this.started(direction, run.steps)));
    return rerun.stateAt(ttS);
  }

  private started(direction: 1 | -1, replay?: readonly number[]): Propagator {
    const floorKm = this.trial && this.orbit.model.dragM2Kg === 0 ? null : 0;
    return new Propagator(this.orbit, {
      direction,
      floorKm,
      tolerance: this.tolerance,
      record: true,
      replay,
    });
  }

  private onSmoothed<T>(ask: (path: SmoothedTrajectory) => T | null): T | null {
    const path = this.smoothed as SmoothedTrajectory;
    try {
      const answer = ask(path);
      const impact = path.impact(1) ?? path.impact(-1);
      this.ending = impact ? groundEnding(impact) : ((path.lost(1) ?? path.lost(-1))?.message ?? this.ending);
      return answer;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.ending = error.message;
      return null;
    }
  }

  private extended(
    direction: 1 | -1,
    count: number,
    untilTtS = direction > 0 ? LAST_TT_S : FIRST_TT_S,
  ): PerigeePassage[] {
    let run = this.runs.get(direction);
    if (this.stopped.has(direction)) return run?.perigees ?? [];
    try {
      run ??= this.started(direction, this.steps.get(direction));
      this.runs.set(direction, run);
      run.extend(untilTtS, count);
      if (run.impact) this.ending = groundEnding(run.impact);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.ending = error.message;
      this.stopped.add(direction);
    }
    return run?.perigees ?? [];
  }
}

/** The J2000 state at each instant, or null where the orbit ends before it. Each run is made once. */
export function statesAt(orbit: Orbit, timesTtS: readonly number[]): (State | null)[] {
  const computed = new ComputedOrbit(orbit);
  const rank = (ttS: number): number => (orbit.history ? ttS : Math.abs(ttS - computed.epochTtS));
  const states = new Map(
    timesTtS.toSorted((a, b) => rank(a) - rank(b)).map((ttS) => [ttS, computed.stateAt(ttS)]),
  );
  return timesTtS.map((ttS) => states.get(ttS) ?? null);
}
