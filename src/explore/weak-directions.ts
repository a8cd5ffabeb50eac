// WhiteNoise out from a best fit along the smallest singular vectors, with real propagations.
import { InputError } from "../astro/errors.js";
import { rms, smallest } from "../astro/statistics.js";
import { linearise, residualVector } from "../estimate/batch/observation-equations.js";
import { solveBalanced } from "../estimate/batch/weighting.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import { isPhysical, QUANTITIES, valueOf, type Coordinates, type QuantityName } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { toleranceFor, type Relative } from "./member.js";

const DIRECTIONS = 2;
const MEMBERS_EACH_WAY = 3;
/** Where the data set no limit, a walk stops at this many times the error of a poor first guess. */
const MOST_REACHES = 20;
/** A walk that ends this far inside the tolerance was stopped by something else. */
const WELL_INSIDE = 0.7;

export function followWeakDirections(
  best: Relative,
  coordinates: Coordinates,
  askedToleranceS: number | undefined,
): { relatives: Relative[]; directions: QuantityName[][]; toleranceS: number; warnings: string[] } {
  const { names } = coordinates;
  const { orbit } = best.computed;
  const bestS = timeRmsS(best.rows);
  const equations = linearise(best.computed, best.rows, coordinates);
  if (bestS === null || !equations)
    throw new InputError("exploring needs observed perigee times that the orbit reaches.");
  const toleranceS = toleranceFor(bestS, askedToleranceS);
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

    /** The orbit `distance` along, settled back to the valley floor across the stronger directions. */
    const visit = (distance: number): Relative | null => {
      let change = unit.map((value) => value * distance);
      for (let pass = 0; ; pass++) {
        const moved = coordinates.move(orbit, change);
        const computed = isPhysical(moved) ? new ComputedOrbit(moved, { like: best.computed }) : null;
        const rows = computed && compare(best.rows, computed);
        if (!computed || !rows) return null;
        const back = system.solve(residualVector(rows), 0, j);
        if (pass === 1)
          return {
            computed,
            rows,
            direction: count,
            uncorrected: null,
            offset: valueOf(moved, names[leader]) - valueOf(orbit, names[leader]),
          };
        change = change.map((value, k) => value + back[k]);
      }
    };
    const farthest = smallest(
      names.map((name, k) => (MOST_REACHES * QUANTITIES[name].reach) / Math.abs(unit[k])),
    );
    const linearLimit = (weightedLimit * Math.sqrt(equations.length)) / system.singularValues[j];

    const [below, above] = [-1, 1].map((side) => {
      let [inside, outside] = [0, Math.min(farthest, 2 * linearLimit)];
      // Bisection, until the edge of the tolerance is known to a tenth.
      for (let pass = 0; pass < 14 && outside - inside > outside / 10; pass++) {
        const middle = (inside + outside) / 2;
        const probe = visit(side * middle);
        if (probe && excess(probe) <= 1) inside = middle;
        else outside = middle;
      }
      const steps =
        inside > 0
          ? Array.from({ length: MEMBERS_EACH_WAY }, (_, k) =>
              visit((side * inside * (k + 1)) / MEMBERS_EACH_WAY),
            )
          : [];
      return steps.filter((member): member is Relative => member !== null && excess(member) <= 1);
    });
    if ([below, above].some((walk) => excess(walk.at(-1) ?? best) < WELL_INSIDE)) {
      warnings.push(
        `Weak direction ${count} was left before the fit reached the tolerance, at a bound such as zero solar pressure or far from the best fit. The data may allow more.`,
      );
    }
    relatives.push(...below.reverse(), ...(count === 1 ? [best] : []), ...above);
  }
  return { relatives, directions, toleranceS, warnings };
}
