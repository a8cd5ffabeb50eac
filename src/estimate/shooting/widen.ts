// Widens the arc night by night, as the paper does orbit by orbit, keeping every orbit that the nights so far allow.
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../../astro/constants.js";
import { innerProduct } from "../../astro/linear-algebra.js";
import { groupBy, present, quantile, smallest } from "../../astro/statistics.js";
import { groupOf, isTracking } from "../../measure/from-tracking.js";
import type { Timed } from "../../measure/measurement.js";
import { FIRST_REACH_S, outwardFrom, sessionsOf } from "../../measure/sessions.js";
import type { Levels } from "../filter/level-priors.js";
import { correct, robustCost, type Corrected } from "./correct.js";
import { equationsOf } from "./equations.js";
import { areSame, withNodesRound, type Path } from "./path.js";
import { movedPath, type ShootingProblem } from "./unknowns.js";
import { normalisedResidualsOf } from "./weighted.js";

/** Five of a station's measurements say most of what a session can, and leave a majority if one is wrong. */
const KEPT_SHARES = [0, 0.25, 0.5, 0.75, 1];

function thinned(session: readonly Timed[]): Timed[] {
  const groups = groupBy(session, (measurement) =>
    isTracking(measurement) ? groupOf(measurement.tracking) : "",
  );
  return [...groups.values()].flatMap((own) => [
    ...new Set(KEPT_SHARES.map((share) => own[Math.round(share * (own.length - 1))])),
  ]);
}
/** Each stage after the first reaches this much farther. */
const GROWTH = 1.6;

/** What each stage adds. */
function stagesRound(ttS: number, data: readonly Timed[]): Timed[][] {
  const outward = outwardFrom(ttS, sessionsOf(data));
  const stages: Timed[][] = [];
  for (let k = 0; k < outward.length;) {
    const first = outward.find(({ awayS }) => awayS > outward[0].awayS + FIRST_REACH_S);
    const reachS =
      k === 0 ? (first?.awayS ?? Infinity) : Math.max(outward[k].awayS, GROWTH * outward[k - 1].awayS);
    const own = outward.slice(k).filter(({ awayS }) => awayS <= reachS);
    stages.push(own.flatMap(({ session }) => thinned(session)));
    k += own.length;
  }
  return stages;
}

/** A prediction this uncertain is not linear. It is then tried at steps of this, out to three sigmas. */
const LINEAR_RAD = 0.05;
const MOST_STEPS_EACH_SIDE = 60;
const MOST_STARTS = 3;

/** Starts along the line of variations (Milani, Icarus 137, 1999), where it comes nearest to a direction that is still to be fitted. */
function startsFor(
  { equations: { path }, filter }: Corrected,
  added: readonly Timed[],
  problem: ShootingProblem,
): Path[] {
  const seen = added.filter((measurement) => isTracking(measurement) && measurement.direction).slice(0, 3);
  const ahead = seen.length > 0 && path.nodes.length === 1 ? equationsOf(path, seen, problem) : null;
  if (!ahead?.measured.length || !ahead.differentiate()) return [path];
  const [{ partials, measurement }] = ahead.measured;
  const [y] = partials
    .map((row) => filter.whitened(0, row))
    .sort((a, b) => innerProduct(b, b) - innerProduct(a, a));
  const sigma = Math.sqrt(innerProduct(y, y));
  const sigmaRad =
    sigma * (isTracking(measurement) && measurement.tracking.type === "azel" ? RAD_PER_DEG : RAD_PER_ARCSEC);
  if (sigmaRad < LINEAR_RAD) return [path];

  const line = filter.solve(y.map((value) => value / sigma));
  const count = Math.min(MOST_STEPS_EACH_SIDE, Math.ceil((3 * sigmaRad) / LINEAR_RAD));
  const trials = Array.from({ length: 2 * count + 1 }, (_, k) => {
    const own = movedPath(path, problem, line, (3 * (k - count)) / count);
    const equations = equationsOf(own, seen, problem);
    const isWhole = equations && equations.lost.length === 0;
    return {
      path: own,
      off: isWhole ? Math.hypot(...equations.measured.flatMap(({ residuals }) => residuals)) : Infinity,
    };
  });
  const dips = trials.filter(
    ({ off }, k) => off < (trials[k - 1]?.off ?? Infinity) && off <= (trials[k + 1]?.off ?? Infinity),
  );
  return [
    path,
    ...dips
      .sort((a, b) => a.off - b.off)
      .slice(0, MOST_STARTS)
      .map((dip) => dip.path),
  ];
}

/** An orbit whose cost is this much above the best is given up, and only so many are kept. */
const BEAM = { cost: 60, count: 6 };

export const haveOnePath = (first: Corrected, second: Corrected): boolean =>
  areSame(first.equations.path.nodes[0], second.equations.path.nodes[0]);

function likeliest(all: readonly Corrected[]): Corrected[] {
  const fewestLost = smallest(all.map(({ equations }) => equations.lost.length));
  const ranked = all
    .filter(({ equations }) => equations.lost.length === fewestLost)
    .map((own) => ({ own, cost: robustCost(own) }))
    .sort((a, b) => a.cost - b.cost);
  const close = ranked.filter(({ cost }) => cost < ranked[0].cost + BEAM.cost).map(({ own }) => own);
  return close
    .filter((own, k) => !close.slice(0, k).some((better) => haveOnePath(better, own)))
    .slice(0, BEAM.count);
}

/** Of how far out the first stage's measurements were left. */
const HOPELESS_FACTOR = 30;

export interface Widening {
  readonly levels: Levels;
  /** Whether the path is cut at its perigees, once it has been fitted to the first stage. */
  readonly isPiecewise: boolean;
  /** Whether to stop once a quarter of the measurements fit no orbit, because other forces are still to be tried. */
  readonly mayGiveUp: boolean;
  readonly onStage: (best: Corrected) => void;
}

/** The orbits that are left after the last stage, the best first. */
export function widened(
  starts: readonly Path[],
  fromTtS: number,
  data: readonly Timed[],
  problem: ShootingProblem,
  { levels, isPiecewise, mayGiveUp, onStage }: Widening,
): Corrected[] {
  let [beam, taken]: [Corrected[], Timed[]] = [[], []];
  let firstOff: number | undefined;
  for (const added of stagesRound(fromTtS, data)) {
    const stage = [...taken, ...added];
    let paths = beam.length > 0 ? beam.flatMap((own) => startsFor(own, added, problem)) : starts;
    if (isPiecewise && beam.length > 0)
      paths = paths.map((path) =>
        withNodesRound(
          path,
          stage.map(({ ttS }) => ttS),
        ),
      );
    const next = likeliest(
      present(paths.map((path) => correct(path, stage, problem, { levels, tolerance: 1 }))),
    );
    if (next.length === 0) continue;
    [beam, taken] = [next, next[0].equations.measured.map(({ measurement }) => measurement)];
    onStage(beam[0]);
    const offs = (own: Corrected): number =>
      quantile(normalisedResidualsOf(own.equations, levels).measured, 0.75);
    firstOff ??= Math.max(1, offs(beam[0]));
    if (mayGiveUp && offs(beam[0]) > HOPELESS_FACTOR * firstOff) return [];
  }
  return beam;
}
