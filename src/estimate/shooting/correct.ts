// Levenberg-Marquardt iteration on a path, with measurements and gaps that lie far out weighed down.
import { groupBy, median, sum } from "../../astro/statistics.js";
import { isTracking } from "../../measure/from-tracking.js";
import type { Measurement, Timed } from "../../measure/measurement.js";
import type { Levels } from "../filter/level-priors.js";
import { equationsOf, withResidualsOf, type Equations } from "./equations.js";
import type { Path } from "./path.js";
import {
  NODE_SIZE,
  SHARED_START,
  SquareRootInformation,
  type Correction,
} from "./square-root-information.js";
import { LEAST_COEFFICIENT_M2_KG, movedPath, valueOfForce, type ShootingProblem } from "./unknowns.js";
import { normalisedResidualsOf, weighted, type Weights } from "./weighted.js";

export interface Corrected {
  readonly equations: Equations;
  readonly levels: Levels;
  readonly weights: Weights;
  /** At the path, and undamped. */
  readonly filter: SquareRootInformation;
  readonly isSettled: boolean;
}

export interface Correcting {
  readonly levels: Levels;
  /** It stops when a step would gain less than this in chi-squared. */
  readonly tolerance: number;
  /** If given, these count for nothing and the rest in full. */
  readonly rejected?: ReadonlySet<Measurement>;
}

/** Within so many sigmas a residual counts in full. Beyond, its cost grows as a logarithm, as under Student's t. */
const CORE_SIGMAS = 3;
/** The ties are then a hundred times the nodes' reach. They only keep a singular problem solvable. */
export const LEAST_DAMPING = 1e-4;
const MOST_DAMPING = 1e10;
const MOST_ITERATIONS = 30;

/** The core widens to hold half of each type, so that a poor start or a wrong sigma does not make outliers of all. */
function weightsOf(equations: Equations, { levels, rejected }: Correcting): Weights {
  const { measured, gaps, nights } = normalisedResidualsOf(equations, levels);
  const weightOf = (distance: number, usual: number): number =>
    Math.min(1, ((CORE_SIGMAS * Math.max(1, usual)) / distance) ** 2);
  const typeOf = (k: number): string => {
    const { measurement } = equations.measured[k];
    return isTracking(measurement) ? measurement.tracking.type : "perigee";
  };
  const usual = new Map(
    Array.from(groupBy([...measured.keys()], typeOf), ([type, places]) => [
      type,
      median(places.map((k) => measured[k])),
    ]),
  );
  return {
    measured: measured.map((distance, k) =>
      rejected
        ? Number(!rejected.has(equations.measured[k].measurement))
        : weightOf(distance, Number(usual.get(typeOf(k)))),
    ),
    // A night is a run of errors as one measurement is a single one: now and then it is far out. Student's t of 4 degrees of freedom.
    nights: nights.map((distance, k) =>
      Math.min(1, 6 / (4 + (distance / Math.max(1, Number(usual.get(typeOf(k))))) ** 2)),
    ),
    gaps: gaps.map((distance) => weightOf(distance, Math.sqrt(NODE_SIZE / 2))),
  };
}

/** The cost by which two paths through the same measurements are compared. */
export function robustCost({ equations, levels }: Pick<Corrected, "equations" | "levels">): number {
  const costs = normalisedResidualsOf(equations, levels).measured.map((distance) =>
    distance < CORE_SIGMAS ? distance ** 2 : CORE_SIGMAS ** 2 * (1 + 2 * Math.log(distance / CORE_SIGMAS)),
  );
  return sum(costs);
}

/** Where a force's coefficient would turn negative, it is held at its least. */
function boundedStep(
  filter: SquareRootInformation,
  { path }: Equations,
  { forces }: ShootingProblem,
): Correction {
  let change = filter.solve();
  forces.forEach((force, k) => {
    const room = LEAST_COEFFICIENT_M2_KG - valueOfForce(path.nodes[0].orbit.model, force);
    if (typeof force.name === "number" || change.shared[k] >= room) return;
    const row = new Float64Array(filter.width);
    [row[SHARED_START + k], row[filter.width - 1]] = [
      1 / LEAST_COEFFICIENT_M2_KG,
      room / LEAST_COEFFICIENT_M2_KG,
    ];
    const { cost } = filter;
    filter.add(path.nodes.length - 1, row);
    filter.cost = cost;
    change = filter.solve();
  });
  return change;
}

/** It works on the measurements that the path reaches. Null if the path is no orbit. */
export function correct(
  start: Path,
  data: readonly Timed[],
  problem: ShootingProblem,
  settings: Correcting,
): Corrected | null {
  const { levels, tolerance } = settings;
  const first = equationsOf(start, data, problem);
  if (!first?.differentiate()) return null;
  const reached = first.measured.map(({ measurement }) => measurement);
  let [equations, damping] = [first, LEAST_DAMPING];

  for (let count = 0; ; count++) {
    const weights = weightsOf(equations, settings);
    const filterOf = (own: Equations, tie: number): SquareRootInformation =>
      weighted(own, problem, levels, weights, tie).filter;
    const free = filterOf(equations, LEAST_DAMPING);
    boundedStep(free, equations, problem);
    const gain = free.cost - free.leastCost;

    /** A long step bends away from the valley's floor, and further solutions with the same partials bring it back. */
    const descend = (): Equations | null => {
      let [own, filter] = [equations, filterOf(equations, damping)];
      for (let bend = 0; bend < 3; bend++) {
        const next = equationsOf(
          movedPath(own.path, problem, boundedStep(filter, own, problem)),
          reached,
          problem,
        );
        if (!next || next.lost.length > 0) return null;
        own = withResidualsOf(equations, next);
        filter = filterOf(own, Math.max(100 * damping, 1e4));
        if (filter.cost < free.cost) return next.differentiate() ? { ...next, lost: first.lost } : null;
      }
      return null;
    };
    let next: Equations | null = null;
    if (gain > tolerance && count < MOST_ITERATIONS)
      while (damping < MOST_DAMPING && !(next = descend())) damping = Math.max(1, 30 * damping);
    // A gain of under a sigma that no step can collect is the noise of the partials.
    if (!next)
      return {
        equations,
        levels,
        weights,
        filter: filterOf(equations, LEAST_DAMPING),
        isSettled: gain < Math.max(1, tolerance),
      };
    [equations, damping] = [next, Math.max(LEAST_DAMPING, damping / 10)];
  }
}
