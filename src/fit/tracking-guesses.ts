// Where a fit to raw tracking starts.
import { InputError } from "../astro/errors.js";
import { orbitsByRanging, seedsIn } from "../estimate/first-orbit/from-angles/ranging.js";
import { startFromData } from "../estimate/first-orbit/from-observed-state.js";
import { elementNode, stateNode, type ShootingNode } from "../estimate/shooting/path.js";
import { isTracking } from "../measure/from-tracking.js";
import { bareOrbit, epochTtS, type Orbit } from "../orbit/orbit.js";
import { ELEMENT_NAMES, isForce } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { orbitAtArcEnd } from "../propagate/epoch.js";
import { areElementsFree } from "./plan.js";
import { givesPlane } from "./plane.js";
import type { TrackingPlan } from "./tracking-plan.js";

export interface Guesses {
  readonly nodes: ShootingNode[];
  readonly ttS: number;
}

const MOST_SEEDS = 3;

/** A first guess, moved to the measurement that is nearest its epoch. */
function guessFrom(orbit: Orbit, { selection, solve, aPriori }: TrackingPlan): Guesses {
  const near = orbit.history ? orbitAtArcEnd(orbit) : bareOrbit(orbit);
  const awayS = (ttS: number): number => Math.abs(ttS - epochTtS(near));
  const ttS = Math.round(selection.map((own) => own.ttS).reduce((a, b) => (awayS(b) < awayS(a) ? b : a)));
  const free = ELEMENT_NAMES.filter((name) => solve?.includes(name) ?? true);
  if (!areElementsFree(free, aPriori)) return { nodes: [elementNode(bareOrbit(orbit), free)], ttS };
  const state = new ComputedOrbit(near, { trial: true }).stateAt(ttS);
  return { nodes: state ? [stateNode(ttS, state, orbit.model)] : [], ttS };
}

/** Each is made only if those before it fail: the user's guess, the perigees' own orbit, and ranging from a few tracks. */
export function* guessesFor(plan: TrackingPlan): Generator<Guesses> {
  const { initial, selection, model } = plan;
  const own = initial && guessFrom(initial, plan);
  if (own) yield own;
  if (own?.nodes[0] && plan.solve && !ELEMENT_NAMES.every((name) => plan.solve?.includes(name))) return;
  if (plan.aPriori.some(({ name }) => !isForce(name))) return;
  const perigees = selection.filter((measurement) => !isTracking(measurement));
  const hasPlane = givesPlane(perigees);
  if (hasPlane) yield guessFrom(startFromData(perigees, model), plan);
  const seeds = seedsIn(selection);
  if (!initial && !hasPlane && seeds.length === 0)
    throw new InputError(
      "a first orbit needs angles at two times at least, and these observations have none. Give a first guess with --initial.",
    );
  for (const seed of seeds.slice(0, MOST_SEEDS)) yield { nodes: orbitsByRanging(seed, model), ttS: seed.ttS };
}
