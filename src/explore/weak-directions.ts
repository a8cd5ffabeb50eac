// Walks out from a best fit along the smallest singular vectors, with real propagations.
import { InputError } from "../astro/errors.js";
import { plus, zeros } from "../astro/linear-algebra.js";
import { rms, smallest } from "../astro/statistics.js";
import { linearise, residualVector } from "../estimate/batch/observation-equations.js";
import { solveBalanced } from "../estimate/batch/weighting.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import type { Orbit } from "../orbit/orbit.js";
import { isPhysical, QUANTITIES, valueOf, type Coordinates, type QuantityName } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import type { Relative } from "./member.js";

const DIRECTIONS = 2;
const MEMBERS_EACH_WAY = 3;
/** Where the data set no limit, a walk stops at this many times the error of a poor first guess. */
const MOST_REACHES = 20;
/** A member is brought back to the valley's floor in at most this many corrections. */
const CORRECTIONS = 3;
/** A walk that ends this far inside the tolerance was stopped by something else. */
const WELL_INSIDE = 0.7;

function boundOf({ elements, model }: Orbit): string {
  if (model.srpM2Kg < 0) return "solar pressure reaches zero";
  if (model.dragM2Kg < 0) return "drag reaches zero";
  return elements.e < 0.5 ? "the orbit becomes circular" : "the orbit is no longer bound to the Earth";
}

/** `bend` is how far the valley's floor has left the straight line there. */
interface Step extends Relative {
  readonly distance: number;
  readonly bend: number[];
}

export function followWeakDirections(
  best: Relative,
  coordinates: Coordinates,
  toleranceS: number,
): { relatives: Relative[]; directions: QuantityName[][]; toleranceS: number; warnings: string[] } {
  const { names } = coordinates;
  const { orbit } = best.computed;
  const bestS = timeRmsS(best.rows);
  const equations = linearise(best.computed, best.rows, coordinates);
  if (bestS === null || !equations)
    throw new InputError("exploring needs observed perigee times that the orbit reaches.");

  const { system, weights } = solveBalanced(equations, [], { robust: false });
  const weightedRms = (residuals: number[]): number => rms(residuals.map((value, i) => value * weights[i]));
  // Heights and directions may grow worse in the same proportion as the times.
  const weightedLimit =
    Math.max(1, weightedRms(residualVector(best.rows))) * (toleranceS / Math.max(bestS, 0.05));
  const excess = ({ rows }: Pick<Relative, "rows">): number =>
    Math.max(Number(timeRmsS(rows)) / toleranceS, weightedRms(residualVector(rows)) / weightedLimit);

  const relatives: Relative[] = [];
  const warnings: string[] = [];
  const directions: QuantityName[][] = [];
  for (let count = 1; count <= Math.min(DIRECTIONS, Math.max(1, names.length - 1)); count++) {
    const j = names.length - count;
    const shares = system.shares(j);
    const ranked = [...names.keys()].sort((a, b) => shares[b] - shares[a]);
    const leader = ranked.find((k) => names[k] !== "a") ?? ranked[0];
    directions.push([leader, ...ranked.filter((k) => k !== leader && shares[k] > 0.02)].map((k) => names[k]));
    const unit = system.direction(j).map((value, _, all) => value * Math.sign(all[leader]));

    /** The orbit `distance` along, corrected across the stronger directions from a prediction; or why there is none. */
    const visit = (distance: number, from: Step): Step | string => {
      const scale = from.distance === 0 ? 0 : (distance / from.distance) ** 2;
      let bend = from.bend.map((value) => value * scale);
      for (let pass = 0; ; pass++) {
        const moved = coordinates.move(orbit, plus(bend, distance, unit));
        if (!isPhysical(moved)) return boundOf(moved);
        const computed = new ComputedOrbit(moved, { like: best.computed });
        const rows = compare(best.rows, computed);
        if (!rows) return "the orbit comes down before the last observation";
        if (pass > 0 && excess({ rows }) <= 1) {
          const offset = valueOf(moved, names[leader]) - valueOf(orbit, names[leader]);
          return { computed, rows, direction: count, uncorrected: null, offset, distance, bend };
        }
        if (pass === CORRECTIONS)
          return Number(timeRmsS(rows)) > toleranceS
            ? "its valley bends too sharply to follow"
            : "the heights or directions fit as badly as the tolerance allows";
        bend = plus(bend, 1, system.solve(residualVector(rows), 0, j));
      }
    };
    const farthest = smallest(
      names.map((name, k) => (MOST_REACHES * QUANTITIES[name].reach) / Math.abs(unit[k])),
    );
    const linearLimit = (weightedLimit * Math.sqrt(equations.length)) / system.singularValues[j];

    const stops = new Map<number, string>();
    const [below, above] = [-1, 1].map((side) => {
      let edge: Step = { ...best, distance: 0, bend: zeros(names.length) };
      let outside = Math.min(farthest, 2 * linearLimit);
      let stop = "it is too far from the best fit to be the same solution";
      // Bisection, until the edge of the tolerance is known to a tenth.
      for (let pass = 0; pass < 14 && outside - Math.abs(edge.distance) > outside / 10; pass++) {
        const middle = (Math.abs(edge.distance) + outside) / 2;
        const probe = visit(side * middle, edge);
        if (typeof probe === "string") [outside, stop] = [middle, probe];
        else edge = probe;
      }
      if (Number(timeRmsS(edge.rows)) < WELL_INSIDE * toleranceS) stops.set(side, stop);
      if (edge.distance === 0) return [];
      const inner = Array.from({ length: MEMBERS_EACH_WAY - 1 }, (_, k) =>
        visit((edge.distance * (k + 1)) / MEMBERS_EACH_WAY, edge),
      );
      return [...inner.filter((member) => typeof member !== "string"), edge];
    });
    const way = (side: number): string =>
      `with ${QUANTITIES[names[leader]].label} ${side < 0 ? "falling" : "rising"}`;
    const isAlike = stops.get(-1) === stops.get(1);
    for (const [side, stop] of [...stops].slice(isAlike ? 1 : 0))
      warnings.push(
        `Weak direction ${count}, ${isAlike ? "both ways" : way(side)}, ends inside the tolerance, where ${stop}.`,
      );
    relatives.push(...below.reverse(), ...(count === 1 ? [best] : []), ...above);
  }
  return { relatives, directions, toleranceS, warnings };
}
