// The first pass is an extended Kalman filter: each segment starts from the estimate so far. So nothing is extrapolated
// past the next observation, and the revolutions are counted as they come.
import type { Measurement } from "../../measure/measurement.js";
import { DRAG_PER_SRP, TYPICAL_SRP_M2_KG } from "../../orbit/model.js";
import { precessedFor } from "../../propagate/partials/precession.js";
import { displaced, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import type { Forces } from "../../propagate/reduced-drag.js";
import type { FilterSettings, Hypothesis } from "./hypothesis.js";
import { DRIFT_LEVELS, priorOf, type Levels } from "./level-priors.js";
import { branched } from "./multiple-hypotheses.js";
import { SegmentPropagator, withSegment, type FilterNode, type NodeBuilder } from "./nodes.js";
import { DRAG_LEVEL, SRP_LEVEL } from "./noise-levels.js";
import { forcesFrom, runTowards } from "./reference-trajectory.js";
import { settingsOf, sizesOf, type FilterPrior, type Sizes } from "./settings.js";

/** While the forces are unknown, their levels may be anything up to a sheet of foil's. */
const OPEN_SIGMA_M2_KG = 1;
/** Losing the orbit costs more than following it loosely. */
const LEVELS: Levels = new Map(DRIFT_LEVELS.map((name) => [name, 2 * priorOf(name).median]));
/** An element set's period can move the estimate again. If it would drift by so many revolutions, the run gets a new start. */
const RESTARTS = { revolutions: 0.02, most: 2 };

const USUAL_SIZES: Sizes = { srp: TYPICAL_SRP_M2_KG, drag: DRAG_PER_SRP * TYPICAL_SRP_M2_KG };
const NO_FORCES: Forces = { srpM2Kg: 0, dragM2Kg: 0 };

/** A node, and the hypotheses up to it. */
interface Trial {
  readonly node: FilterNode;
  readonly hypotheses: readonly Hypothesis[];
  readonly isSettled: boolean;
}

export class FirstPass {
  readonly nodes: FilterNode[] = [];
  /** Up to the last node, best first. */
  hypotheses: readonly Hypothesis[] = [];
  sizes = USUAL_SIZES;
  private readonly prior: FilterPrior;
  private settings: FilterSettings;

  constructor(
    prior: FilterPrior,
    private readonly builder: NodeBuilder,
  ) {
    const opened = (force: keyof Sizes): FilterPrior["forces"]["srp"] => ({
      value: prior.forces[force]?.value ?? USUAL_SIZES[force],
      sigma: prior.forces[force]?.sigma ?? OPEN_SIGMA_M2_KG,
    });
    this.prior = { ...prior, forces: { srp: opened("srp"), drag: opened("drag") } };
    this.settings = settingsOf(this.prior, LEVELS, this.sizes);
  }

  /** @throws LostOrbitError if the estimate leads to no orbit that reaches the next measurement. */
  add(measurement: Measurement, next: Measurement | undefined): void {
    const from = this.nodes.at(-1) ?? null;
    const reference = from?.segment?.arrival ?? this.prior.perigee;
    const node = this.builder.nodeAt(measurement, { reference, forces: NO_FORCES });
    // This only places the run, so the best hypothesis is enough.
    const hypotheses = branched(this.hypotheses.slice(0, 1), from, node, this.settings);
    let trial: Trial = { node, hypotheses, isSettled: false };
    for (let count = 0; !trial.isSettled; count++) trial = this.restarted(trial, next, count < RESTARTS.most);
    this.nodes.push(trial.node);
    this.hypotheses = trial.hypotheses;
    this.sizes = sizesOf(trial.hypotheses[0].filtered);
    this.settings = settingsOf(this.prior, LEVELS, this.sizes);
  }

  /** Linearised about its own best estimate. */
  private restarted({ node, hypotheses }: Trial, next: Measurement | undefined, mayMove: boolean): Trial {
    const { filtered } = hypotheses[0];
    const { srp, drag } = this.prior.forces;
    const reference = displaced(node.reference, filtered.mean);
    const [sizes, values] = [sizesOf(filtered), filtered.mean.slice()];
    values[SRP_LEVEL] = srp?.sigma === 0 ? srp.value : sizes.srp;
    values[DRAG_LEVEL] = drag?.sigma === 0 ? drag.value : sizes.drag;
    const nextTtS = next?.roughTtS ?? null;
    const halfS = ((nextTtS ?? reference.ttS) - reference.ttS) / 2;
    const likely = forcesFrom(values, precessedFor(reference, halfS, this.builder.model), halfS);
    return runTowards(next, likely, (forces) =>
      this.trialOf(node.measurement, reference, forces, nextTtS, mayMove),
    );
  }

  private trialOf(
    measurement: Measurement,
    reference: PerigeeState,
    forces: Forces,
    nextTtS: number | null,
    mayMove: boolean,
  ): Trial {
    const run = new SegmentPropagator(this.builder, reference, forces);
    const node = this.builder.nodeAt(measurement, run, { run, nextTtS });
    const hypotheses = branched(this.hypotheses, this.nodes.at(-1) ?? null, node, this.settings);
    const { mean } = hypotheses[0].filtered;
    const revolutions = ((nextTtS ?? reference.ttS) - reference.ttS) / reference.periodS;
    const driftS = Math.abs(mean[PERIOD]) * revolutions + Math.abs(mean[TIME]);
    const hasMoved = mayMove && driftS > RESTARTS.revolutions * reference.periodS;
    return { node: hasMoved ? node : withSegment(node, run, nextTtS), hypotheses, isSettled: !hasMoved };
  }
}
