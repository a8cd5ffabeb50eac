// The residuals of a path, and their partials by its nodes and the shared unknowns.
import { basisVector, innerProduct } from "../../astro/linear-algebra.js";
import { groupBy, present } from "../../astro/statistics.js";
import type { State } from "../../astro/vector.js";
import { isTracking, referenceOf } from "../../measure/from-tracking.js";
import type { Row, Timed } from "../../measure/measurement.js";
import { referenceAt } from "../../measure/residuals.js";
import { initialStateJ2000, MIN_ECCENTRICITY } from "../../orbit/orbit.js";
import { isPhysical, valueOf } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { stateTransition, type Parameter, type Target } from "../../propagate/partials/state-transition.js";
import {
  changeBetween,
  perigeeStateOf,
  type PerigeeState,
  type TimedStateJ2000,
} from "../../propagate/perigee-state.js";
import { blended, smoothStep } from "../../propagate/smoothed-trajectory.js";
import { nodeBefore, timeOfNode, type Path, type ShootingNode } from "./path.js";
import { NODE_SIZE, SHARED_START } from "./square-root-information.js";
import { stepOfForce, withForceChanges, type ForceUnknown, type ShootingProblem } from "./unknowns.js";

/** The rows of one measurement, or of one prior, laid out for the filter at `node`. */
export interface Block {
  readonly node: number;
  readonly residuals: readonly number[];
  readonly partials: readonly Float64Array[];
}

export interface MeasuredBlock extends Block {
  readonly measurement: Timed;
  readonly rows: readonly Row[];
}

/** How far the run from a node misses the next, which process noise must account for. */
export interface Gap extends Block {
  readonly revolutions: number;
  readonly passages: readonly TimedStateJ2000[];
}

export interface Equations {
  readonly path: Path;
  readonly measured: readonly MeasuredBlock[];
  readonly gaps: readonly Gap[];
  /** The priors on the elements, in their sigmas. */
  readonly priors: Block;
  /** Those that the path does not reach. */
  readonly lost: readonly Timed[];
  /** Fills in the partials, which are most of the cost. False if a neighbouring orbit ends too soon. */
  differentiate(): boolean;
}

/** Some rows of H, and the place in the equations that they add to once they are mapped to a node. */
interface Term {
  readonly target: Target;
  readonly row: readonly number[];
  readonly into: Float64Array;
  readonly start: number;
  readonly share: number;
}

/** As in the orbit file's history, the run from one perigee fades into the run that meets the next. */
function sharesOf(nodes: Path["nodes"], measurement: Timed): { node: number; shares: number[] } {
  const node = nodeBefore(nodes, measurement.ttS);
  if (node === nodes.length - 1) return { node, shares: [1] };
  const [from, to] = [timeOfNode(nodes[node]), timeOfNode(nodes[node + 1])];
  const elapsed = Math.max(0, (measurement.ttS - from) / (to - from));
  const late = isTracking(measurement) ? smoothStep(elapsed) : Math.round(elapsed);
  return { node, shares: [1 - late, late] };
}

/** Null if a node is no orbit, or does not reach the next. */
export function equationsOf(path: Path, data: readonly Timed[], problem: ShootingProblem): Equations | null {
  const { nodes } = path;
  const { forces, biases, aPriori } = problem;
  if (
    !nodes.every(({ orbit }) =>
      isPhysical({
        ...orbit,
        elements: { ...orbit.elements, e: Math.max(orbit.elements.e, MIN_ECCENTRICITY) },
      }),
    )
  )
    return null;
  const blank = (): Float64Array => new Float64Array(SHARED_START + forces.length + biases.length);
  const runs = nodes.map(({ orbit }) => new ComputedOrbit(orbit, { trial: true }));
  const terms = nodes.map((): Term[] => []);
  const placed = data.map((measurement) => ({ measurement, ...sharesOf(nodes, measurement) }));

  // A run gives its states outward from its epoch, in one pass.
  const states = nodes.map(() => new Map<number, State | null>());
  for (const { measurement, node, shares } of placed)
    if (isTracking(measurement))
      shares.forEach((share, k) => share > 0 && states[node + k].set(measurement.ttS, null));
  states.forEach((own, j) => {
    const awayS = (ttS: number): number => Math.abs(ttS - runs[j].epochTtS);
    for (const ttS of [...own.keys()].sort((a, b) => awayS(a) - awayS(b))) own.set(ttS, runs[j].stateAt(ttS));
  });

  const [measured, lost]: [MeasuredBlock[], Timed[]] = [[], []];
  for (const { measurement, node, shares } of placed) {
    const run = runs[node + Math.round(shares[1] ?? 0)];
    const number = isTracking(measurement) ? null : run.nearest(measurement.ttS);
    const passage = number === null ? null : run.at(number);
    const [early, late] = [node, node + 1].map((j) => states[j]?.get(measurement.ttS));
    const state =
      early && late
        ? blended(early, late, shares[1])
        : early === null || late === null
          ? null
          : (early ?? late);
    const rows = passage
      ? measurement.rows(referenceAt(run, passage))
      : state && measurement.rows(referenceOf(state, run.orbit.model));
    if (!rows) {
      lost.push(measurement);
      continue;
    }
    const partials = rows.map(blank);
    const residuals = rows.map((own, i) => {
      for (const term of own.partials) {
        const target = "ttS" in term ? term : { orbit: Number(number) + term.revolutions };
        shares.forEach(
          (share, k) =>
            share > 0 &&
            terms[node + k].push({ target, row: term.row, into: partials[i], start: NODE_SIZE * k, share }),
        );
      }
      return biases.reduce((left, { group, component }, k) => {
        const partial = group === own.noise.group ? Number(own.station?.byValues[component]) : 0;
        partials[i][SHARED_START + forces.length + k] = partial;
        return left - partial * path.biases[k];
      }, own.residual);
    });
    measured.push({ measurement, node, rows, residuals, partials });
  }

  const gaps: Gap[] = [];
  for (let node = 0; node < nodes.length - 1; node++) {
    const [run, next] = [runs[node], nodes[node + 1].perigee as PerigeeState];
    const revolutions = run.nearest(next.ttS) ?? 0;
    const passages = present(Array.from({ length: revolutions }, (_, k) => run.at(k + 1)));
    if (revolutions < 1 || passages.length < revolutions) return null;
    const residuals = changeBetween(perigeeStateOf(passages[revolutions - 1], run.orbit.model), next);
    const partials = residuals.map((_, k) => {
      const into = blank().fill(-1, NODE_SIZE + k, NODE_SIZE + k + 1);
      terms[node].push({
        target: { orbit: revolutions },
        row: basisVector(NODE_SIZE, k),
        into,
        start: 0,
        share: 1,
      });
      return into;
    });
    const start = { ttS: run.epochTtS, stateJ2000: initialStateJ2000(run.orbit) };
    gaps.push({ node, revolutions, passages: [start, ...passages], residuals, partials });
  }

  const [{ orbit, steps, moved }] = nodes;
  const priors = {
    node: 0,
    residuals: aPriori.map(({ name, value, sigma }) => (value - valueOf(orbit, name)) / sigma),
    partials: aPriori.map(({ name, sigma }) => {
      const after = (k: number): number =>
        valueOf(moved(basisVector(NODE_SIZE, k, steps[k]), orbit.model).orbit, name);
      return blank().map((_, k) => (steps[k] ? (after(k) - valueOf(orbit, name)) / (steps[k] * sigma) : 0));
    }),
  };
  const differentiate = (): boolean => nodes.every((node, j) => mapTerms(node, runs[j], forces, terms[j]));
  return { path, measured, gaps, priors, lost, differentiate };
}

/** H times the state transition matrix from the node. */
function mapTerms(
  node: ShootingNode,
  run: ComputedOrbit,
  forces: readonly ForceUnknown[],
  terms: readonly Term[],
): boolean {
  const { model } = node.orbit;
  const free = [...node.steps.keys()].filter((k) => node.steps[k] > 0);
  const parameters: Parameter[] = [
    ...free.map((k) => ({
      step: node.steps[k],
      moved: (change: number) => node.moved(basisVector(NODE_SIZE, k, change), model).orbit,
    })),
    ...forces.map((force) => ({
      step: stepOfForce(force),
      moved: (change: number) => ({ ...node.orbit, model: withForceChanges(model, [force], [change]) }),
    })),
  ];
  const groups = [
    ...groupBy(terms, ({ target }) => ("ttS" in target ? target.ttS : `perigee ${target.orbit}`)).values(),
  ];
  const matrices = stateTransition(
    run,
    parameters,
    groups.map(([{ target }]) => target),
  );
  matrices?.forEach((columns, g) => {
    for (const { row, into, start, share } of groups[g])
      columns.forEach((column, c) => {
        into[c < free.length ? start + free[c] : SHARED_START + c - free.length] +=
          share * innerProduct(row, column);
      });
  });
  return matrices !== null;
}

/** The same partials, with the residuals of a path nearby that has reached the same measurements. */
export function withResidualsOf(equations: Equations, other: Equations): Equations {
  const swapped = <Own extends Block>(own: Own, { residuals }: Block): Own => ({ ...own, residuals });
  return {
    ...equations,
    path: other.path,
    measured: equations.measured.map((block, k) => swapped(block, other.measured[k])),
    gaps: equations.gaps.map((gap, k) => swapped(gap, other.gaps[k])),
    priors: swapped(equations.priors, other.priors),
  };
}
