// The trajectory that is corrected: one orbit, or a node at each perigee beside an observation. The nodes are tied to one
// another only by process noise (multiple shooting, or reduced-dynamic orbit determination).
import { groupBy, present } from "../../astro/statistics.js";
import { add, dot, norm, scale, subtract, unit, type State } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import { Coordinates, ELEMENT_NAMES, QUANTITIES, type ParameterName } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import {
  displaced,
  isFollowable,
  orbitAtPerigee,
  orbitFrom,
  PERIGEE_STEPS,
  perigeeStateOf,
  type PerigeeState,
} from "../../propagate/perigee-state.js";

export interface ShootingNode {
  readonly orbit: Orbit;
  readonly perigee?: PerigeeState;
  /** For each of its six coordinates: the step of a finite difference, or 0 if it is held; and a large change. */
  readonly steps: readonly number[];
  readonly reaches: readonly number[];
  moved(change: readonly number[], model: Model): ShootingNode;
}

export interface Path {
  readonly nodes: readonly ShootingNode[];
  /** In the order of the problem's. */
  readonly biases: readonly number[];
}

const STEP_SHARE = 3e-8;
const REACH_SHARE = 0.1;

/** The distance for each component of a position, and the circular speed for each of a velocity. */
export function scalesOf({ positionKm }: State, { muKm3S2 }: Model): number[] {
  return [norm(positionKm), Math.sqrt(muKm3S2 / norm(positionKm))].flatMap((size) => [size, size, size]);
}

/** The energy is kept linear in the change, and with it the period, which later revolutions magnify. */
export function movedState(
  { positionKm, velocityKmS }: State,
  [x, y, z, vx, vy, vz]: readonly number[],
  { muKm3S2 }: Model,
): State {
  const [radiusKm, position] = [norm(positionKm), add(positionKm, [x, y, z])];
  const linearKm2S2 = dot(velocityKmS, [vx, vy, vz]) + (muKm3S2 * dot(positionKm, [x, y, z])) / radiusKm ** 3;
  const speed2 =
    dot(velocityKmS, velocityKmS) + 2 * (linearKm2S2 + muKm3S2 / norm(position) - muKm3S2 / radiusKm);
  return {
    positionKm: position,
    velocityKmS: scale(unit(add(velocityKmS, [vx, vy, vz])), Math.sqrt(speed2)),
  };
}

export function stateNode(ttS: number, stateJ2000: State, model: Model): ShootingNode {
  const scales = scalesOf(stateJ2000, model);
  return {
    orbit: orbitFrom({ ttS, stateJ2000 }, model),
    steps: scales.map((size) => STEP_SHARE * size),
    reaches: scales.map((size) => REACH_SHARE * size),
    moved: (change, own) => stateNode(ttS, movedState(stateJ2000, change, own), own),
  };
}

/** Two nodes whose states differ by less than this share are one. */
const SAME_SHARE = 0.003;

export function areSame(first: ShootingNode, second: ShootingNode): boolean {
  const [a, b] = [first, second].map(({ orbit }) => initialStateJ2000(orbit));
  return (["positionKm", "velocityKmS"] as const).every(
    (key) => norm(subtract(a[key], b[key])) < SAME_SHARE * norm(a[key]),
  );
}

/** For a fit that holds some of the elements, or has priors on them. */
export function elementNode(orbit: Orbit, free: readonly ParameterName[]): ShootingNode {
  const coordinates = new Coordinates(ELEMENT_NAMES.filter((name) => free.includes(name)));
  return {
    orbit,
    steps: ELEMENT_NAMES.map((name) => (free.includes(name) ? QUANTITIES[name].step / 10 : 0)),
    reaches: ELEMENT_NAMES.map((name) => QUANTITIES[name].reach),
    moved(change, model) {
      const own = coordinates.names.map((name) => change[ELEMENT_NAMES.findIndex((other) => other === name)]);
      return elementNode(coordinates.move({ ...orbit, model }, own), free);
    },
  };
}

function perigeeNode(perigee: PerigeeState, model: Model): ShootingNode {
  const { periodS, radiusKm } = perigee;
  return {
    orbit: orbitAtPerigee(perigee, model),
    perigee,
    steps: PERIGEE_STEPS,
    reaches: [periodS, periodS, radiusKm, 1, 1, 1].map((size) => (REACH_SHARE / 10) * size),
    moved: (change, own) => perigeeNode(displaced(perigee, change), own),
  };
}

export const timeOfNode = ({ perigee, orbit }: ShootingNode): number => perigee?.ttS ?? epochTtS(orbit);

/** The node at or before an instant, or else the first. */
export const nodeBefore = (nodes: readonly ShootingNode[], ttS: number): number =>
  Math.max(
    0,
    nodes.findLastIndex((node) => timeOfNode(node) <= ttS),
  );

/** The path with a node at the perigees on both sides of each instant, as far as it reaches them. */
export function withNodesRound(path: Path, timesTtS: readonly number[]): Path {
  const added: PerigeeState[] = [];
  const own = present(path.nodes.map(({ perigee }) => perigee));
  const { model } = path.nodes[0].orbit;
  for (const [j, times] of groupBy(timesTtS, (ttS) => nodeBefore(path.nodes, ttS))) {
    const computed = new ComputedOrbit(path.nodes[j].orbit, { trial: true });
    const numbers = times.flatMap((ttS) => {
      // The Moon can stretch a revolution so far that neither of its perigees counts as near.
      let number = computed.nearest(ttS) ?? computed.nearest(ttS - computed.periodS / 2);
      if (number === null) return [];
      if (Number(computed.at(number)?.ttS) > ttS) number--;
      return [number, number + 1];
    });
    for (const passage of present([...new Set(numbers)].map((number) => computed.at(number)))) {
      const perigee = perigeeStateOf(passage, model);
      const isKnown = [...own, ...added].some(
        ({ ttS, periodS }) => Math.abs(ttS - perigee.ttS) < periodS / 4,
      );
      if (!isKnown && isFollowable(perigee, model)) added.push(perigee);
    }
  }
  const perigees = [...own, ...added].sort((a, b) => a.ttS - b.ttS);
  return perigees.length > 0
    ? { ...path, nodes: perigees.map((perigee) => perigeeNode(perigee, model)) }
    : path;
}
