// Runs the segments. The first time through, each starts from the filter's estimate, so nothing is extrapolated past
// the next observation and the revolutions are counted as they come. Later, only segments that lie too far from the
// smoothed path are run again.
import { zeros } from "../../astro/linear-algebra.js";
import { sum } from "../../astro/statistics.js";
import type { Measurement } from "../../measure/measurement.js";
import { DRAG_PER_SRP, TYPICAL_SRP_M2_KG } from "../../orbit/model.js";
import { aspectAt, coefficientsAt } from "../../propagate/partials/loadings.js";
import { precessedFor } from "../../propagate/partials/precession.js";
import { propagatedState } from "../../propagate/partials/perigee-transition.js";
import { addProcessNoise, decayOver, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { displaced, ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { withReducedDrag, type Forces } from "../../propagate/reduced-drag.js";
import { QUIET } from "./event-priors.js";
import type { Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { branched } from "./multiple-hypotheses.js";
import {
  forcedOffsets,
  SegmentPropagator,
  type FilterNode,
  type NodeBuilder,
  type Segment,
} from "./nodes.js";
import { settingsOf, sizesOf, type FilterPrior, type Sizes } from "./noise-estimation.js";
import { DRIFT_LEVELS, priorOf, type Levels } from "./level-priors.js";
import { DRAG_LEVEL, PROCESSES, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

/** The partials are good to this share, but for the plain drift of the time with the period. */
const PARTIAL_ERROR = 0.03;
/** While the forces are unknown, their levels may be anything up to a sheet of foil's. */
const OPEN_SIZES = { srp: 1, drag: 1 };
/** Losing the orbit costs more than following it loosely. */
const FIRST_PASS_LEVELS: Levels = new Map(DRIFT_LEVELS.map((name) => [name, 2 * priorOf(name).median]));

export const coefficient = (value: number): number => Math.max(0, Math.min(100, value));

/** The coefficients at a perigee, from the state so long before it. */
export function forcesFrom(values: readonly number[], perigee: PerigeeState, sinceS = 0): Forces {
  const faded = PROCESSES.map((process, p) => values[ORBIT_SIZE + p] * decayOver(process, sinceS));
  const { srp, drag } = coefficientsAt(PROCESSES, faded, aspectAt(perigee));
  return { srpM2Kg: coefficient(srp), dragM2Kg: coefficient(drag) };
}

const timeOf = (measurement: Measurement | undefined): number | null => measurement?.roughTtS ?? null;

/**
 * The forces to run a node's segment under. Where the `likely` ones would leave it revolutions away from the next set's
 * stated period, the partials could not bridge the gap, so it takes the drag that arrives there.
 */
function forcesToReach(
  { segment, forces }: FilterNode,
  likely: Forces,
  next: Measurement | undefined,
): Forces {
  const periodS = next?.observation.meanPeriodS;
  if (!segment || !periodS) return likely;
  const sPerM2Kg = segment.transition.rows[PERIOD * STATE_SIZE + DRAG_LEVEL];
  const dragM2Kg = forces.dragM2Kg + (periodS - segment.arrival.periodS) / sPerM2Kg;
  const lateS = (Math.abs((dragM2Kg - likely.dragM2Kg) * sPerM2Kg) * segment.revolutions.length) / 2;
  const isDrag = dragM2Kg > likely.dragM2Kg / 2 && dragM2Kg < 2 * likely.dragM2Kg;
  return lateS > periodS && isDrag ? { ...likely, dragM2Kg } : likely;
}

/** @throws LostOrbitError if the estimate leads to no orbit that reaches the next observation. */
export function firstReference(
  data: readonly Measurement[],
  prior: FilterPrior,
  builder: NodeBuilder,
  onProgress?: (done: number, total: number) => void,
): { nodes: FilterNode[]; sizes: Sizes; best: Hypothesis } {
  const nodes: FilterNode[] = [];
  let hypotheses: Hypothesis[] = [];
  let sizes = { srp: TYPICAL_SRP_M2_KG, drag: DRAG_PER_SRP * TYPICAL_SRP_M2_KG };
  data.forEach((measurement, k) => {
    const from = nodes[k - 1] ?? null;
    const nextTtS = timeOf(data[k + 1]);
    const after = (node: FilterNode, before = hypotheses): Hypothesis[] => {
      const settings = settingsOf(prior, node, FIRST_PASS_LEVELS, sizes);
      for (const [force, place] of [
        ["srp", SRP_LEVEL],
        ["drag", DRAG_LEVEL],
      ] as const)
        if (prior.forces[force]?.sigma === undefined)
          settings.start.covariance[place * (STATE_SIZE + 1)] = OPEN_SIZES[force] ** 2;
      return branched(before, from, node, settings);
    };
    let node = builder.nodeAt(measurement, {
      reference: from?.segment?.arrival ?? prior.perigee,
      forces: { srpM2Kg: 0, dragM2Kg: 0 },
    });
    // This only places the run, so the best hypothesis is enough.
    let found = after(node, hypotheses.slice(0, 1));
    // An element set's period can move the estimate again, far enough for the run to need a new start.
    for (let attempt = 0, isDone = false; !isDone; attempt++) {
      const { filtered } = found[0];
      const reference = displaced(node.reference, filtered.mean);
      const shrunk = sizesOf(filtered);
      const values = filtered.mean
        .with(SRP_LEVEL, prior.forces.srp?.sigma === 0 ? prior.forces.srp.value : shrunk.srp)
        .with(DRAG_LEVEL, prior.forces.drag?.sigma === 0 ? prior.forces.drag.value : shrunk.drag);
      const spanS = (nextTtS ?? reference.ttS) - reference.ttS;
      const runUnder = (forces: Forces): boolean => {
        const propagator = new SegmentPropagator(builder, reference, forces);
        node = builder.nodeAt(measurement, propagator, { run: propagator, nextTtS });
        found = after(node);
        const driftRevolutions = (Math.abs(found[0].filtered.mean[PERIOD]) * spanS) / reference.periodS ** 2;
        if (
          attempt < 2 &&
          driftRevolutions + Math.abs(found[0].filtered.mean[TIME]) / reference.periodS > 0.02
        )
          return false;
        if (nextTtS !== null) node = { ...node, segment: propagator.segmentTo(nextTtS) };
        return true;
      };
      const middle = precessedFor(reference, spanS / 2, builder.model);
      isDone = withReducedDrag(forcesFrom(values, middle, spanS / 2), runUnder);
      const reaching = forcesToReach(node, node.forces, data[k + 1]);
      if (reaching !== node.forces) isDone = withReducedDrag(reaching, runUnder);
    }
    nodes.push(node);
    onProgress?.(k + 1, data.length);
    hypotheses = found;
    sizes = sizesOf(found[0].filtered);
  });
  return { nodes, sizes, best: hypotheses[0] };
}

/** Whether the error of the partials, over so long a reach from the reference, could matter beside the noise. */
function isTooFar(
  { segment, forces, reference }: FilterNode,
  own: Gaussian,
  wanted: Forces,
  sigmas: readonly number[],
): boolean {
  const change = [
    ...own.mean.slice(0, ORBIT_SIZE),
    wanted.srpM2Kg - forces.srpM2Kg,
    wanted.dragM2Kg - forces.dragM2Kg,
  ];
  // The tides and the Earth's turning bend the response to a change of time.
  if (Math.abs(change[TIME]) > 1000 || Math.abs(change[PERIOD]) > 0.003 * reference.periodS) return true;
  if (!segment) return false;
  return sigmas.some((sigma, i) => {
    const plain = (j: number): number =>
      j === i ? 1 : i === TIME && j === PERIOD ? segment.revolutions.length : 0;
    const reach = sum(
      change.map((value, j) => Math.abs(value * (segment.transition.rows[i * STATE_SIZE + j] - plain(j)))),
    );
    return PARTIAL_ERROR * reach > sigma / 3;
  });
}

/** The nodes, linearised about the smoothed path where they lay far from it; null if none did. */
export function relinearised(
  nodes: readonly FilterNode[],
  steps: readonly Hypothesis[],
  smoothed: readonly Gaussian[],
  noise: ProcessNoise,
  builder: NodeBuilder,
): FilterNode[] | null {
  const places = nodes.map(({ reference }, k) => displaced(reference, smoothed[k].mean));
  const next = nodes.map((node, k) => {
    const nextTtS = places[k + 1]?.ttS ?? null;
    const later = smoothed[k + 1] ?? smoothed[k];
    const ends = [
      forcesFrom(smoothed[k].mean, places[k]),
      forcesFrom(later.mean, places[k + 1] ?? places[k]),
    ];
    const likely = {
      srpM2Kg: (ends[0].srpM2Kg + ends[1].srpM2Kg) / 2,
      dragM2Kg: (ends[0].dragM2Kg + ends[1].dragM2Kg) / 2,
    };
    const wanted = forcesToReach(node, likely, nodes[k + 1]?.measurement);
    const slack = later.covariance.slice();
    const { burn } = steps[k + 1]?.choice ?? QUIET;
    if (node.segment)
      addProcessNoise(slack, node.segment.transition, burn ? { driftSigmas: [], white: burn } : noise);
    const sigmas = zeros(ORBIT_SIZE).map((_, i) => Math.sqrt(Math.abs(slack[i * (STATE_SIZE + 1)])));
    const isMiscounted =
      node.segment && Math.abs(node.segment.arrival.ttS - Number(nextTtS)) > 0.6 * places[k].periodS;
    if (!isMiscounted && !isTooFar(node, smoothed[k], wanted, sigmas)) return node;
    const runUnder = (forces: Forces): FilterNode => {
      const propagator = new SegmentPropagator(builder, places[k], forces);
      return {
        ...builder.nodeAt(node.measurement, propagator, { run: propagator, nextTtS }),
        segment: nextTtS === null ? null : propagator.segmentTo(nextTtS),
      };
    };
    // Deep in the atmosphere the new start has a drag of its own, which the old run could not foretell.
    const run = withReducedDrag(wanted, runUnder);
    const reaching = forcesToReach(run, run.forces, nodes[k + 1]?.measurement);
    return reaching === run.forces ? run : withReducedDrag(reaching, runUnder);
  });
  return next.some((node, k) => node !== nodes[k]) ? next : null;
}

/** Where the linear model puts the end of a node's segment, for a state at that node. */
export function predictedPerigeeOf({ segment, forces }: FilterNode, { mean }: Gaussian): PerigeeState {
  const { transition, arrival } = segment as Segment;
  const moved = propagatedState(transition, mean);
  return displaced(
    arrival,
    forcedOffsets(transition, forces).map((offset, k) => offset + moved[k]),
  );
}
