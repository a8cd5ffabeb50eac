// The family of orbits round each distinct solution.
import type { FilterPass } from "../estimate/filter/filter-passes.js";
import { sequentialFilter } from "../estimate/filter/filter.js";
import type { Chosen } from "../fit/choose.js";
import type { Fit } from "../fit/fit.js";
import type { Measurement } from "../measure/measurement.js";
import { pairUp } from "../measure/pairing.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import {
  Coordinates,
  isForce,
  namesOfKeys,
  valueOf,
  type ParameterName,
  type QuantityName,
} from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { filterFamily } from "./filter-family.js";
import { linearBatch } from "./linear-response.js";
import { toleranceFor, type Family, type LinearFit, type Relative } from "./member.js";
import type { ExploreOptions } from "./options.js";
import { followWeakDirections } from "./weak-directions.js";

type Options = Pick<ExploreOptions, "offsets" | "toleranceS">;

function relativeOf(orbit: Orbit, fitted: readonly Measurement[]): Relative {
  const computed = new ComputedOrbit(orbit);
  const rows = compare(pairUp(fitted, computed), computed) ?? [];
  return { offset: 0, direction: null, uncorrected: null, computed, rows };
}

/** A coefficient that the data cannot tell from zero would block one side of every direction. */
function movable(orbit: Orbit, solved: readonly ParameterName[], { covariance }: Orbit): ParameterName[] {
  const free = solved.filter(
    (name, k) => !isForce(name) || valueOf(orbit, name) > Math.sqrt(covariance?.matrix[k][k] ?? 0),
  );
  return free.length > 0 ? free : [...solved];
}

/** The fitted orbit's family, and then each alternative's. `vary` is for a sequential fit. */
export function familiesOf(chosen: Chosen, fit: Fit, options: Options, vary: QuantityName | null): Family[] {
  const {
    plan,
    start,
    estimate: { used: fitted, rejected },
  } = chosen;
  const solved = namesOfKeys(fit.uncertainty.parameters);
  const familyOf = (
    orbit: Orbit,
    pass: FilterPass | null,
    toleranceOf: (bestS: number) => number,
  ): Family => {
    const best = relativeOf(orbit.history && pass ? orbit : bareOrbit(orbit), fitted);
    const toleranceS = toleranceOf(Number(timeRmsS(best.rows)));
    const common = { best, fitted, rejected, converged: true, vary };
    if (orbit.history && pass)
      return { ...common, ...filterFamily(best, pass, options.offsets, toleranceS, vary) };
    const names = movable(orbit, solved, fit.orbit);
    return {
      ...common,
      ...followWeakDirections(best, new Coordinates(names), toleranceS),
      linear: (more) => linearBatch(best, [...new Set([...names, ...more])]),
    };
  };
  if (!fit.converged) {
    const best = relativeOf(fit.orbit, fitted);
    const warnings = [`There is no fit to explore round: ${fit.reason}.`, ...fit.diagnosis.notes];
    const linear = (): LinearFit => linearBatch(best, solved);
    return [
      {
        best,
        relatives: [best],
        linear,
        fitted,
        rejected,
        converged: false,
        vary,
        directions: [],
        toleranceS: null,
        warnings,
      },
    ];
  }
  const own = familyOf(fit.orbit, chosen.pass, (bestS) => toleranceFor(bestS, options.toleranceS));
  const others = (vary ? [] : fit.alternatives).map(({ orbit }) => {
    const again =
      orbit.history && sequentialFilter(bareOrbit(orbit), { ...plan.filterTask, hasInitial: true });
    // An alternative that is outside the tolerance is likely all the same, so it gets one of its own.
    return familyOf(
      again?.converged ? { ...again.orbit, ...plan.identity } : orbit,
      again?.converged ? again.pass : null,
      (bestS) => (bestS < Number(own.toleranceS) ? Number(own.toleranceS) : toleranceFor(bestS, undefined)),
    );
  });
  const remarks = fit.orbit.history ? (start.cautions ?? []) : fit.uncertainty.undetermined;
  return [{ ...own, warnings: [...chosen.notes, ...remarks, ...own.warnings] }, ...others];
}
