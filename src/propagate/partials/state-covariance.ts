// How far to trust an orbit's position and velocity at any instant.
import { zeros } from "../../astro/linear-algebra.js";
import { groupBy, largest, smallest } from "../../astro/statistics.js";
import type { History } from "../../orbit/history.js";
import { bareOrbit, type Orbit } from "../../orbit/orbit.js";
import { ComputedOrbit } from "../computed-orbit.js";
import { ORBIT_SIZE, orbitAtPerigee, perigeeStateOf } from "../perigee-state.js";
import { SmoothedTrajectory } from "../smoothed-trajectory.js";
import { neighbourOf, rootColumns } from "./covariance-propagation.js";
import { displacedOrbit, epochPart } from "./epoch-orbit.js";
import { covariancesAhead } from "./smoothed-covariance.js";
import { stateTransition } from "./state-transition.js";

/** Changes of the J2000 position and velocity, whose outer products add up to the covariance. */
export type StateRoot = number[][];

/** Each neighbour is this share of a sigma away, so that even a loose orbit's stay in line. */
const SHARE = 1e-3;

function rootsBy(
  centre: Orbit,
  neighbours: readonly ((share: number) => Orbit)[],
  timesTtS: readonly number[],
): (StateRoot | null)[] {
  const reference = new ComputedOrbit(centre, { trial: true });
  const outward = timesTtS.toSorted(
    (a, b) => Math.abs(a - reference.epochTtS) - Math.abs(b - reference.epochTtS),
  );
  const reached = outward.filter((ttS) => reference.stateAt(ttS));
  const matrices = stateTransition(
    reference,
    neighbours.map((moved) => ({ step: SHARE, moved })),
    reached.map((ttS) => ({ ttS })),
  );
  const roots = new Map(reached.map((ttS, k) => [ttS, matrices?.[k]]));
  return timesTtS.map((ttS) => roots.get(ttS) ?? null);
}

/** Each instant takes the covariance of the nearest perigee. */
function rootsAlong(orbit: Orbit, history: History, timesTtS: readonly number[]): (StateRoot | null)[] {
  const path = new SmoothedTrajectory(orbit, history);
  const numbers = timesTtS.map((ttS) => path.nearest(ttS) ?? path.numberBefore(ttS));
  const [first, last] = [history.perigees[0].orbit, history.perigees[history.perigees.length - 1].orbit];
  const reach = Math.max(0, largest(numbers) - last, first - smallest(numbers));
  const ahead = Array.from(covariancesAhead(path, orbit, history, reach), ({ covariance }) => covariance);
  const roots: (StateRoot | null)[] = timesTtS.map(() => null);
  for (const [number, places] of groupBy([...numbers.keys()], (k) => numbers[k])) {
    const passage = path.perigee(number);
    if (!passage) continue;
    // Before the arc the error is taken to grow as it does after it. Inside, where the file is silent, it is as at the end.
    const full = ahead[Math.max(0, number - last, first - number)] ?? ahead[ahead.length - 1];
    const stored = history.perigees.find((node) => node.orbit === number && number < last)?.covarianceRoot;
    const columns = stored
      ? zeros(ORBIT_SIZE).map((_, k) => [...stored.slice(k * ORBIT_SIZE, (k + 1) * ORBIT_SIZE), 0, 0])
      : rootColumns(
          epochPart((i, j) => full[i * Math.sqrt(full.length) + j]),
          0.5,
        );
    const [perigee, model] = [perigeeStateOf(passage, orbit.model), path.modelAfter(number)];
    const neighbours = columns.map(
      (column) => (share: number) =>
        displacedOrbit(
          perigee,
          model,
          column.map((value) => share * value),
        ),
    );
    rootsBy(
      orbitAtPerigee(perigee, model),
      neighbours,
      places.map((k) => timesTtS[k]),
    ).forEach((root, i) => (roots[places[i]] = root));
  }
  return roots;
}

/** Null where the orbit has no covariance, or ends before the instant. */
export function stateRoots(orbit: Orbit, timesTtS: readonly number[]): (StateRoot | null)[] {
  const { history, covariance } = orbit;
  if (timesTtS.length === 0) return [];
  if (history) return rootsAlong(orbit, history, timesTtS);
  if (!covariance) return timesTtS.map(() => null);
  const bare = bareOrbit(orbit);
  const neighbours = rootColumns(covariance.matrix).map(
    (column) => (share: number) => neighbourOf(bare, covariance.parameters, column, share),
  );
  return rootsBy(bare, neighbours, timesTtS);
}

/** The root of the sum of the three variances of position. */
export const positionSigmaKm = (root: StateRoot): number =>
  Math.hypot(...root.flatMap((column) => column.slice(0, 3)));
