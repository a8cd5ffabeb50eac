// A run whose solar pressure and drag change. The integrator needs smooth forces, so they are held for some
// days at a time, and it starts afresh from a perigee.
import { DAY_S } from "../astro/constants.js";
import { FIRST_TT_S, LAST_TT_S } from "../astro/sky.js";
import type { History } from "../orbit/history.js";
import type { Model } from "../orbit/model.js";
import { DepartureError } from "./endings.js";
import { aspectAt, coefficientsAt, type Inputs } from "./partials/loadings.js";
import { precessedFor } from "./partials/precession.js";
import { decayOver } from "./partials/process-noise.js";
import { orbitFrom, perigeeStateOf, type TimedStateJ2000 } from "./perigee-state.js";
import { Propagator, type Passage, type PerigeePassage, type PropagatorOptions } from "./propagator.js";

/** The model for a stretch, and where it starts if not where the last one ended. */
export type ForceSchedule = (
  from: TimedStateJ2000,
  spanS: number,
) => { readonly model: Model; readonly from?: TimedStateJ2000 };

const STRETCH_DAYS = { least: 6, most: 30, perDayAhead: 0.1 };

export class PiecewisePropagator {
  /** Numbered from 1. */
  readonly perigees: PerigeePassage[] = [];
  /** The model of the stretch that led to each. */
  readonly models: Model[] = [];
  impact: Passage | null = null;
  /** Its end on the Moon, or its escape. */
  lost: DepartureError | null = null;
  forceEvaluations = 0;
  /** The stretch in hand. */
  model: Model;
  private run: Propagator;
  private endTtS = NaN;

  /** `start` is a perigee. */
  constructor(
    readonly start: TimedStateJ2000,
    private readonly schedule: ForceSchedule,
    private readonly options: PropagatorOptions,
  ) {
    [this.run, this.model] = this.stretchFrom(start);
  }

  /** Goes to the first perigee past `untilTtS`, or to the `count`th or the impact if that is sooner. */
  extend(untilTtS: number, count = Infinity): void {
    const {
      perigees,
      options: { direction = 1 },
    } = this;
    for (let last = perigees.at(-1) ?? this.start; (untilTtS - last.ttS) * direction > 0;) {
      if (perigees.length >= count || this.impact || this.lost) return;
      if ((last.ttS - this.endTtS) * direction > 0) [this.run, this.model] = this.stretchFrom(last);
      const { run } = this;
      const [known, spent] = [run.perigees.length, run.forceEvaluations];
      try {
        run.extend(direction > 0 ? LAST_TT_S : FIRST_TT_S, known + 1);
      } catch (error) {
        if (!(error instanceof DepartureError)) throw error;
        this.lost = error;
      }
      this.forceEvaluations += run.forceEvaluations - spent;
      const passage = run.perigees[known];
      if (!passage) return void (this.impact = run.impact);
      // A run may find the perigee that it starts from.
      if (Math.abs(passage.elapsedS) < 60) continue;
      this.models.push(this.model);
      perigees.push({ ...passage, orbit: perigees.length + 1 });
      last = passage;
    }
  }

  private stretchFrom(perigee: TimedStateJ2000): [Propagator, Model] {
    const { least, most, perDayAhead } = STRETCH_DAYS;
    const aheadS = Math.abs(perigee.ttS - this.start.ttS);
    const spanS =
      (this.options.direction ?? 1) * Math.min(most * DAY_S, Math.max(least * DAY_S, perDayAhead * aheadS));
    this.endTtS = perigee.ttS + spanS;
    const { model, from = perigee } = this.schedule(perigee, spanS);
    return [new Propagator(orbitFrom(from, model), this.options), model];
  }
}

/** The model with those changes laid on its levels. A force that it has off stays off. */
export function driftedModel(
  model: Model,
  { srp, drag, east = 0, north = 0 }: Pick<Inputs, "srp" | "drag"> & Partial<Inputs>,
): Model {
  const [ownEast, ownNorth] = model.srpLateralM2Kg ?? [0, 0];
  const drifted = (level: number, change: number): number => Math.max(level / 100, level && level + change);
  return {
    ...model,
    srpM2Kg: drifted(model.srpM2Kg, srp),
    dragM2Kg: drifted(model.dragM2Kg, drag),
    ...((east !== 0 || north !== 0) && { srpLateralM2Kg: [ownEast + east, ownNorth + north] }),
  };
}

/** The likeliest future: each drift fades from its value at the arc's end. */
export const fading =
  (model: Model, { drifts }: History, endTtS: number): ForceSchedule =>
  (from, spanS) => {
    const middle = precessedFor(perigeeStateOf(from, model), spanS / 2, model);
    const values = drifts.map((drift) => drift.valueM2Kg * decayOver(drift, middle.ttS - endTtS));
    return { model: driftedModel(model, coefficientsAt(drifts, values, aspectAt(middle))) };
  };
