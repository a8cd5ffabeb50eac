// The family of a sequential fit. Each member is the smoother's path, given that one quantity has another value at
// the end of the arc. The problem is linear there, so a member costs no propagation.
import { RAD_PER_DEG, TWO_PI } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { threeFigures } from "../astro/statistics.js";
import { basisVector, innerProduct, plus, symmetricTimes, wrapDeg, zeros } from "../astro/vector.js";
import { lastGoodPlace, type FilterPass } from "../estimate/filter/filter-passes.js";
import { orbitOfPass } from "../estimate/filter/filter.js";
import { updateOf } from "../estimate/filter/kalman.js";
import { DRAG_LEVEL, SRP_LEVEL, STATE_SIZE } from "../estimate/filter/noise-levels.js";
import { smooth } from "../estimate/filter/smoother.js";
import { pairUp } from "../measure/pairing.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import type { Model } from "../orbit/model.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import { isForce, QUANTITIES, valueOf, type QuantityName } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import {
  displaced,
  ORBIT_SIZE,
  orbitAtPerigee,
  PERIOD,
  ROLL,
  TIME,
  type PerigeeState,
} from "../propagate/perigee-state.js";
import { toleranceFor, type Family, type Relative } from "./member.js";

/** In sigmas, along a weak direction. */
const OFFSETS = [-3, -2, -1, 1, 2, 3];

const NO_LATER_DRIFT =
  "The members leave out later drifts and manoeuvres, so their spread is less than a forecast's error. The sigmas of `propagate` allow for those.";

/** The quantity's partials by the filter's state at a perigee. */
function partialsOf(name: QuantityName, perigee: PerigeeState, model: Model): number[] {
  const partials = zeros(STATE_SIZE);
  if (name === "j2")
    throw new InputError("a sequential fit cannot vary j2. Fit it again with --j2, or with --drift off.");
  if (isForce(name)) return partials.with(name === "srp" ? SRP_LEVEL : DRAG_LEVEL, 1);
  if (name === "m") return partials.with(TIME, -TWO_PI / perigee.periodS / RAD_PER_DEG);
  const valueAt = (k: number, step: number): number =>
    valueOf(orbitAtPerigee(displaced(perigee, basisVector(ORBIT_SIZE, k, step)), model), name);
  for (let k = PERIOD; k < ORBIT_SIZE; k++) {
    const step = k < ROLL ? 0.01 : 1e-6;
    partials[k] = wrapDeg(valueAt(k, step) - valueAt(k, -step)) / (2 * step);
  }
  return partials;
}

export function filterFamily(
  best: Orbit,
  pass: FilterPass,
  options: { readonly offsets?: readonly number[]; readonly toleranceS?: number },
  vary: QuantityName | null,
): Pick<Family, "relatives" | "directions" | "toleranceS" | "warnings"> {
  // The history ends at the last good record.
  const count = 1 + lastGoodPlace(pass);
  const [nodes, steps] = [pass.nodes.slice(0, count), pass.steps.slice(0, count)];
  const last = steps[steps.length - 1];
  const end = displaced(nodes[nodes.length - 1].reference, last.filtered.mean);
  const fitted = nodes.filter((_, k) => !steps[k].choice.isOutlier).map(({ measurement }) => measurement);
  const relativeOf = (orbit: Orbit, offset: number, direction: number | null): Relative => {
    const computed = new ComputedOrbit(orbit);
    return {
      offset,
      direction,
      computed,
      rows: compare(pairUp(fitted, computed), computed) ?? [],
      uncorrected: null,
    };
  };
  const along = (
    name: QuantityName,
  ): { sigma: number; member: (offset: number, direction: number | null) => Relative } => {
    const partials = partialsOf(name, end, best.model);
    const crossCovariance = symmetricTimes(last.filtered.covariance, partials);
    const variance = innerProduct(crossCovariance, partials);
    const member = (offset: number, direction: number | null): Relative => {
      if (!(variance > 0))
        throw new InputError(`${QUANTITIES[name].label} is held in this fit, so it cannot be varied.`);
      const update = updateOf(partials, crossCovariance, offset, variance);
      const mean = plus(last.filtered.mean, offset, update.gain);
      const told = {
        ...last,
        updates: [...last.updates, update],
        filtered: { ...last.filtered, mean },
      };
      const path = smooth(steps.with(-1, told), false).map((state, k) => ({
        ...pass.smoothed[k],
        mean: state.mean,
      }));
      const moved = {
        ...pass,
        nodes,
        steps: steps.with(-1, told),
        smoothed: path,
        noiseEstimate: { ...pass.noiseEstimate, hypotheses: [told] },
      };
      const { history, elements, model } = orbitOfPass(moved, best, end.ttS, best.model);
      return relativeOf({ ...bareOrbit(best), elements, model, history }, offset, direction);
    };
    return { sigma: Math.sqrt(variance), member };
  };
  if (vary) {
    const { sigma, member } = along(vary);
    const isFar = options.offsets?.some((offset) => Math.abs(offset) > 5 * sigma);
    const warning = `The fit knows ${QUANTITIES[vary].label} at the arc's end to ${threeFigures(sigma)}, so the farthest members fit only by unlikely drifts.`;
    return {
      relatives: (options.offsets ?? []).map((offset) => member(offset, null)),
      directions: [],
      toleranceS: null,
      warnings: [...(isFar ? [warning] : []), NO_LATER_DRIFT],
    };
  }

  const centre = relativeOf(best, 0, null);
  const toleranceS = toleranceFor(Number(timeRmsS(centre.rows)), options.toleranceS);
  const hasDrag = nodes.some(({ segment }) => segment?.transition.rows[DRAG_LEVEL]);
  const leaders = (hasDrag ? (["drag", "srp"] as const) : (["srp", "e"] as const)).filter(
    (name) => along(name).sigma > 0,
  );
  const relatives = leaders.flatMap((name, k) => {
    const { sigma, member } = along(name);
    const offsets = OFFSETS.map((count) => count * sigma).filter(
      (offset) => !isForce(name) || valueOf(best, name) + offset > 0,
    );
    const members = offsets
      .map((offset) => member(offset, k + 1))
      .filter(({ rows }) => Number(timeRmsS(rows)) <= toleranceS);
    return [...members, ...(k === 0 ? [centre] : [])].sort((a, b) => a.offset - b.offset);
  });
  return {
    relatives: relatives.length > 0 ? relatives : [centre],
    directions: leaders.map((name) => [name]),
    toleranceS,
    warnings: [NO_LATER_DRIFT],
  };
}
