// A dense history's noise levels are as well found from some of its records, since neighbours share their errors.
import { zeros } from "../../astro/linear-algebra.js";
import { propagatedState, transitionOver } from "../../propagate/partials/perigee-transition.js";
import { displaced } from "../../propagate/perigee-state.js";
import type { Choice } from "./event-priors.js";
import { addOffsets } from "./hypothesis.js";
import type { FilterNode } from "./nodes.js";
import { PROCESSES, STATE_SIZE } from "./noise-levels.js";

/** So many records are spread over the arc. The last ones are all kept as well, to show how neighbours differ. */
const KEPT = { spread: 60, last: 25 };

/** Nodes, and what one hypothesis holds of each. */
export interface Explained {
  readonly nodes: readonly FilterNode[];
  readonly choices: readonly Choice[];
}

/** The first node, with one segment that does all that the segments up to the last node do. */
function joined(nodes: readonly FilterNode[]): FilterNode {
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const segments = nodes.flatMap(({ segment }, k) => (segment && k < nodes.length - 1 ? [segment] : []));
  if (segments.length < 2) return first;
  const unforced = segments.reduce(
    (state, segment, k) =>
      addOffsets(propagatedState(segment.transition, state), nodes[k], segment, nodes[k + 1]),
    zeros(STATE_SIZE),
  );
  const revolutions = segments.flatMap((segment) => segment.revolutions);
  return {
    measurement: first.measurement,
    reference: first.reference,
    forces: { srpM2Kg: 0, dragM2Kg: 0 },
    rows: first.rows,
    segment: {
      revolutions,
      transition: transitionOver(revolutions, PROCESSES),
      arrival: displaced(last.reference, unforced),
      lastChange: segments[segments.length - 1].lastChange,
    },
  };
}

const knownJoins = new WeakMap<FilterNode, { nodes: readonly FilterNode[]; node: FilterNode }>();

/** Each round of the search thins the nodes again, and mostly alike. */
function joinedOnce(nodes: readonly FilterNode[]): FilterNode {
  let known = knownJoins.get(nodes[0]);
  if (known?.nodes.length !== nodes.length || known.nodes.some((node, k) => node !== nodes[k]))
    knownJoins.set(nodes[0], (known = { nodes, node: joined(nodes) }));
  return known.node;
}

/** The same linear model, with fewer measurements. Both ends of a segment in which something happened are kept. */
export function thinned(all: Explained): Explained {
  const { nodes, choices } = all;
  const stride = Math.round((nodes.length - KEPT.last) / KEPT.spread);
  if (stride < 2) return all;
  const isEventful = (k: number): boolean =>
    choices[k].isSurge || choices[k].burn !== null || choices[k].recounted !== undefined;
  const kept = [...nodes.keys()].filter(
    (k) => k % stride === 0 || k >= nodes.length - KEPT.last || isEventful(k) || isEventful(k + 1),
  );
  return {
    nodes: kept.map((k, n) => joinedOnce(nodes.slice(k, (kept[n + 1] ?? k) + 1))),
    choices: kept.map((k) => choices[k]),
  };
}
