// The forces that the segments run under. Those segments that lie too far from the smoothed path are run again.
import { tabulated } from "../../astro/linear-algebra.js";
import type { Measurement } from "../../measure/measurement.js";
import { aspectAt, coefficientsAt } from "../../propagate/partials/loadings.js";
import { propagatedState } from "../../propagate/partials/perigee-transition.js";
import { addProcessNoise, decayOver, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { displaced, ORBIT_SIZE, PERIOD, TIME, type PerigeeState } from "../../propagate/perigee-state.js";
import { withReducedDrag, type Forces } from "../../propagate/reduced-drag.js";
import { QUIET } from "./event-priors.js";
import type { Hypothesis } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import {
  forcedOffsets,
  SegmentPropagator,
  withSegment,
  type FilterNode,
  type NodeBuilder,
  type Segment,
} from "./nodes.js";
import { DRAG_LEVEL, PROCESSES, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

/** The partials are good to this share, but for the plain drift of the time with the period. */
const PARTIAL_ERROR = 0.03;

export const coefficient = (value: number): number => Math.max(0, Math.min(100, value));

/** The coefficients at a perigee, from the state so long before it. */
export function forcesFrom(values: readonly number[], perigee: PerigeeState, sinceS = 0): Forces {
  const faded = tabulated(PROCESSES.length, (p) => values[ORBIT_SIZE + p] * decayOver(PROCESSES[p], sinceS));
  const { srp, drag } = coefficientsAt(PROCESSES, faded, aspectAt(perigee));
  return { srpM2Kg: coefficient(srp), dragM2Kg: coefficient(drag) };
}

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
  return lateS > periodS && isDrag ? { srpM2Kg: likely.srpM2Kg, dragM2Kg } : likely;
}

/** Runs a segment, and again if need be: deep in the atmosphere its start has a drag of its own, which nothing could foretell. */
export function runTowards<Run extends { readonly node: FilterNode }>(
  next: Measurement | undefined,
  forces: Forces,
  runUnder: (forces: Forces) => Run,
): Run {
  const run = withReducedDrag(forces, runUnder);
  const reaching = forcesToReach(run.node, run.node.forces, next);
  return reaching === run.node.forces ? run : withReducedDrag(reaching, runUnder);
}

/** Whether the error of the partials, over so long a reach from the reference, could matter beside the covariance `slack`. */
function isTooFar(
  { segment, forces, reference }: FilterNode,
  own: Gaussian,
  wanted: Forces,
  slack: readonly number[],
): boolean {
  const change = own.mean.slice(0, DRAG_LEVEL + 1);
  change[SRP_LEVEL] = wanted.srpM2Kg - forces.srpM2Kg;
  change[DRAG_LEVEL] = wanted.dragM2Kg - forces.dragM2Kg;
  // The tides and the Earth's turning bend the response to a change of time.
  if (Math.abs(change[TIME]) > 1000 || Math.abs(change[PERIOD]) > 0.003 * reference.periodS) return true;
  if (!segment) return false;
  for (let i = 0; i < ORBIT_SIZE; i++) {
    let reach = 0;
    for (let j = 0; j < change.length; j++) {
      const plain = j === i ? 1 : i === TIME && j === PERIOD ? segment.revolutions.length : 0;
      reach += Math.abs(change[j] * (segment.transition.rows[i * STATE_SIZE + j] - plain));
    }
    if (PARTIAL_ERROR * reach > Math.sqrt(Math.abs(slack[i * (STATE_SIZE + 1)])) / 3) return true;
  }
  return false;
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
  const forces = places.map((place, k) => forcesFrom(smoothed[k].mean, place));
  const next = [...nodes];
  for (const [k, node] of nodes.entries()) {
    const [nextTtS, later] = [places[k + 1]?.ttS ?? null, Math.min(k + 1, nodes.length - 1)];
    const likely = {
      srpM2Kg: (forces[k].srpM2Kg + forces[later].srpM2Kg) / 2,
      dragM2Kg: (forces[k].dragM2Kg + forces[later].dragM2Kg) / 2,
    };
    const wanted = forcesToReach(node, likely, nodes[k + 1]?.measurement);
    const slack = smoothed[later].covariance.slice();
    const { burn } = steps[k + 1]?.choice ?? QUIET;
    if (node.segment)
      addProcessNoise(slack, node.segment.transition, burn ? { driftSigmas: [], white: burn } : noise);
    const isMiscounted =
      node.segment && Math.abs(node.segment.arrival.ttS - Number(nextTtS)) > 0.6 * places[k].periodS;
    if (!isMiscounted && !isTooFar(node, smoothed[k], wanted, slack)) continue;
    next[k] = runTowards(nodes[k + 1]?.measurement, wanted, (own) => {
      const run = new SegmentPropagator(builder, places[k], own);
      return { node: withSegment(builder.nodeAt(node.measurement, run, { run, nextTtS }), run, nextTtS) };
    }).node;
  }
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
