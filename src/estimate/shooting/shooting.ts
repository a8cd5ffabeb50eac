// Least squares on raw tracking, alone or with perigees. With one node it is the batch; with a node at each perigee it is
// the iterated smoother, whose partials are exact even where the Moon bends the path.
import { zeros } from "../../astro/linear-algebra.js";
import { largest, present, smallest } from "../../astro/statistics.js";
import type { Measurement, Timed } from "../../measure/measurement.js";
import { roughPeriodS } from "../../orbit/energy.js";
import type { Levels } from "../filter/level-priors.js";
import { describeRows, type Iteration } from "../iteration.js";
import { correct, LEAST_DAMPING, type Corrected } from "./correct.js";
import { levelAt, levelNamesOf, likeliestLevels, PROCESS_LEVELS } from "./levels.js";
import { withNodesRound, type ShootingNode } from "./path.js";
import type { ShootingProblem } from "./unknowns.js";
import { normalisedResidualsOf, weighted } from "./weighted.js";
import { haveOnePath, widened } from "./widen.js";

export interface ShootingTask extends ShootingProblem {
  /** In time order. */
  readonly data: readonly Timed[];
  /** Infinity turns outlier editing off. */
  readonly rejectSigmas: number;
  readonly isPiecewise: boolean;
  readonly mayGiveUp: boolean;
}

export interface ShootingEstimate extends Corrected {
  readonly task: ShootingTask;
  readonly used: readonly Timed[];
  readonly rejected: readonly Timed[];
  readonly iterations: Iteration[];
  /** Other paths that the data do not rule out. */
  readonly rivals: readonly Corrected[];
}

/** Until the noise is known, losing the orbit costs more than following it loosely. */
const LOOSE_LEVELS = { atPerigee: 0.01, atApogee: 0.03, bias: 1000 };
const MOST_ROUNDS = 5;
/** A rival is ruled out if its chi-squared is this much above the best's: odds of 400 to 1. */
const RIVAL_COST = 12;

function levelsFor({ equations, levels, weights }: Corrected, task: ShootingTask): Levels {
  const names = new Set([
    ...equations.measured.flatMap(({ rows, measurement }) =>
      rows.flatMap((row) => levelNamesOf(row, measurement).slice(0, row.station ? 3 : 1)),
    ),
    ...task.biases.map(({ level }) => level),
    ...(equations.gaps.length > 0 ? PROCESS_LEVELS : []),
  ]);
  return likeliestLevels(
    levels,
    [...names],
    (own) => weighted(equations, task, own, weights, LEAST_DAMPING).deviance,
  );
}

/** The path and the noise levels by turns, and then plain least squares on what is not rejected. */
function finished(start: Corrected, task: ShootingTask): (Corrected & { rejected: Set<Measurement> }) | null {
  const { data, rejectSigmas } = task;
  const edits = rejectSigmas < Infinity;
  const settings = { tolerance: 0.3, rejected: edits ? undefined : new Set<Measurement>() };
  let own = correct(start.equations.path, data, task, { ...settings, levels: start.levels });
  for (let round = 0, isSteady = false; own && round < MOST_ROUNDS && !isSteady; round++) {
    const [before, levels] = [own.levels, levelsFor(own, task)];
    isSteady = [...levels].every(([name, value]) => Math.abs(Math.log(value / levelAt(before, name))) < 0.5);
    own = correct(own.equations.path, data, task, { ...settings, levels });
  }
  if (!own) return null;
  const distances = normalisedResidualsOf(own.equations, own.levels).measured;
  const outliers = own.equations.measured.filter(
    ({ rows }, k) => distances[k] > rejectSigmas * Math.sqrt((rows.length + 4) / 5),
  );
  const rejected = new Set<Measurement>(outliers.map(({ measurement }) => measurement));
  const kept = {
    ...own,
    weights: {
      ...own.weights,
      measured: own.equations.measured.map(({ measurement }) => Number(!rejected.has(measurement))),
    },
  };
  const levels = rejected.size > 0 ? levelsFor(kept, task) : own.levels;
  const last = correct(own.equations.path, data, task, { levels, tolerance: 0.003, rejected });
  return last && { ...last, rejected };
}

function iterationOf({ equations: { path, measured } }: Corrected, action: string): Iteration {
  const [{ orbit }] = path.nodes;
  const times = measured.map(({ measurement }) => measurement.ttS);
  const orbits = Math.ceil((largest(times) - smallest(times)) / roughPeriodS(orbit));
  return { ...describeRows(orbit.elements, [], action), orbits, epoch: orbit.epoch };
}

/** `starts` are first guesses that suit the measurements near `fromTtS`. Null if none leads to an orbit. */
export function multipleShooting(
  starts: readonly ShootingNode[],
  fromTtS: number,
  task: ShootingTask,
): ShootingEstimate | null {
  const iterations: Iteration[] = [];
  const names = [
    "atPerigee",
    "atApogee",
    ...task.biases.map(({ level }) => level).filter((name) => name.startsWith("bias")),
  ];
  const levels = new Map(
    names.map((name) => [name, LOOSE_LEVELS[name.split(" ")[0] as keyof typeof LOOSE_LEVELS]]),
  );
  const paths = starts.map((node) => ({ nodes: [node], biases: zeros(task.biases.length) }));
  const onStage = (best: Corrected): unknown => iterations.push(iterationOf(best, "widen the arc"));
  const [leader, ...others] = widened(paths, fromTtS, task.data, task, { ...task, levels, onStage });
  const cut = (own: Corrected): Corrected =>
    task.isPiecewise
      ? {
          ...own,
          equations: {
            ...own.equations,
            path: withNodesRound(
              own.equations.path,
              task.data.map(({ ttS }) => ttS),
            ),
          },
        }
      : own;

  const first = leader && finished(cut(leader), task);
  if (!first) return null;
  const settings = { levels: first.levels, tolerance: 0.1, rejected: first.rejected };
  const [winner, ...rest] = [
    first,
    ...present(others.map((own) => correct(cut(own).equations.path, task.data, task, settings))),
  ]
    .filter(({ equations }) => equations.lost.length <= first.equations.lost.length)
    .sort((a, b) => a.filter.cost - b.filter.cost);
  const best = winner === first || haveOnePath(winner, first) ? first : (finished(winner, task) ?? first);

  const distinct: Corrected[] = [best];
  for (const own of rest)
    if (
      own.filter.cost < winner.filter.cost + RIVAL_COST &&
      !distinct.some((known) => haveOnePath(known, own))
    )
      distinct.push(own);
  const used = best.equations.measured
    .map(({ measurement }) => measurement)
    .filter((measurement) => !best.rejected.has(measurement));
  const kept = new Set(used);
  return {
    ...best,
    task,
    used,
    rejected: task.data.filter((measurement) => !kept.has(measurement)),
    iterations: [...iterations, iterationOf(best, "stop")],
    rivals: distinct.slice(1),
  };
}
