import type { State } from "../astro/vector.js";
import type { Orbit } from "../orbit/orbit.js";
import { Propagator, type Passage, type PerigeePassage, type PropagatorOptions } from "./propagator.js";
import { SmoothedTrajectory, type TrajectoryOptions } from "./smoothed-trajectory.js";

/** An orbit, followed in one direction as far as it has been asked for. */
export interface Trajectory {
  readonly perigees: readonly PerigeePassage[];
  /** The descent through the floor, after which nothing is computed. */
  readonly impact: Passage | null;
  readonly forceEvaluations: number;
  /** Goes at least to `untilTtS`, or to the `count`th perigee or the impact if that is sooner. */
  extend(untilTtS: number, count?: number): void;
  /** The J2000 state at an instant, or null after the impact. Instants must be asked for in order. */
  stateAt(ttS: number): State | null;
}

export class FittedTrajectory implements Trajectory {
  readonly perigees: PerigeePassage[] = [];
  impact: Passage | null = null;

  constructor(
    readonly path: SmoothedTrajectory,
    private readonly direction: 1 | -1,
  ) {}

  get forceEvaluations(): number {
    return this.path.forceEvaluations;
  }

  extend(untilTtS: number, count = Infinity): void {
    const { perigees, path, direction } = this;
    while (perigees.length < count && !this.impact) {
      const last = perigees.at(-1);
      if (last && (last.ttS - untilTtS) * direction >= 0) return;
      const passage = path.perigee(direction > 0 ? perigees.length + 1 : 0 - perigees.length);
      if (passage) perigees.push(passage);
      else if (!(this.impact = path.impact(direction))) {
        const lost = path.lost(direction);
        if (lost && (untilTtS - lost.ttS) * direction > 0) throw lost;
        return;
      }
    }
  }

  stateAt(ttS: number): State | null {
    const state = this.path.stateAt(ttS);
    if (!state) this.impact = this.path.impact(this.direction);
    return state;
  }
}

/** From the epoch: along the fitted path and on from its end if the orbit has a history, and else by its forces alone. */
export function trajectoryOf(
  orbit: Orbit,
  options: TrajectoryOptions & Pick<PropagatorOptions, "direction"> = {},
): Trajectory {
  return orbit.history
    ? new FittedTrajectory(new SmoothedTrajectory(orbit, orbit.history, options), options.direction ?? 1)
    : new Propagator(orbit, options);
}
