// The family of a sequential fit. Each member is the smoother's path, given that one quantity has another value at
// the end of the arc. The problem is linear there, so a member costs no propagation.
import { RAD_PER_DEG, TWO_PI } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { basisVector, innerProduct, plus, symmetricTimes, zeros } from "../astro/linear-algebra.js";
import { threeFigures } from "../astro/statistics.js";
import { wrapDeg } from "../astro/vector.js";
import { lastGoodPlace, type FilterPass } from "../estimate/filter/filter-passes.js";
import { orbitOfPass } from "../estimate/filter/filter.js";
import { updateOf } from "../estimate/filter/kalman.js";
import { DRAG_LEVEL, SRP_LEVEL, STATE_SIZE } from "../estimate/filter/noise-levels.js";
import { smooth } from "../estimate/filter/smoother.js";
import { compare, timeRmsS } from "../measure/residuals.js";
import type { Model } from "../orbit/model.js";
import { bareOrbit, identityOf } from "../orbit/orbit.js";
import { isForce, PARAMETER_NAMES, QUANTITIES, valueOf, type QuantityName } from "../orbit/parameters.js";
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
import { heldError } from "./linear-response.js";
import type { Family, LinearFit, Relative, Shift } from "./member.js";

/** In sigmas, along a weak direction. */
const OFFSETS = [-3, -2, -1, 1, 2, 3];

const THREE_SIGMAS =
  "Wandering forces can follow almost any orbit, so each direction ends at three sigmas, or at a force of zero, if the tolerance does not end it sooner.";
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
  centre: Relative,
  pass: FilterPass,
  offsets: readonly number[] = [],
  toleranceS: number,
  vary: QuantityName | null,
): Pick<Family, "relatives" | "directions" | "toleranceS" | "warnings" | "linear"> {
  const best = centre.computed.orbit;
  // The history ends at the last good record.
  const count = 1 + lastGoodPlace(pass);
  const [nodes, steps] = [pass.nodes.slice(0, count), pass.steps.slice(0, count)];
  const last = steps[steps.length - 1];
  const end = displaced(nodes[nodes.length - 1].reference, last.filtered.mean);
  const partialsBy = new Map(PARAMETER_NAMES.map((name) => [name, partialsOf(name, end, best.model)]));
  const along = (
    name: QuantityName,
  ): {
    sigma: number;
    changesBy: (offset: number) => Shift["values"];
    member: (offset: number, direction: number | null) => Relative;
  } => {
    const partials = partialsOf(name, end, best.model);
    const crossCovariance = symmetricTimes(last.filtered.covariance, partials);
    const variance = innerProduct(crossCovariance, partials);
    const changesBy = (offset: number): Shift["values"] => {
      if (!(variance > 0)) throw heldError(name);
      return Object.fromEntries(
        Array.from(partialsBy, ([other, own]) => [
          other,
          (offset * innerProduct(own, crossCovariance)) / variance,
        ]),
      );
    };
    const member = (offset: number, direction: number | null): Relative => {
      const deltaAKm = changesBy(offset).a;
      const update = updateOf(partials, crossCovariance, offset, variance);
      const mean = plus(last.filtered.mean, offset, update.gain);
      const told = {
        ...last,
        updates: [...last.updates, update],
        filtered: { mean, covariance: last.filtered.covariance },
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
      const computed = new ComputedOrbit({ ...bareOrbit(best), elements, model, history });
      const rows = compare(centre.rows, computed) ?? [];
      return { offset, direction, computed, rows, uncorrected: null, deltaAKm };
    };
    return { sigma: Math.sqrt(variance), changesBy, member };
  };
  const linear = (): LinearFit => ({
    origin: { ...orbitAtPerigee(end, best.model), ...identityOf(best) },
    rows: centre.rows,
    shift(name) {
      const { sigma, changesBy } = along(name);
      return { values: changesBy(sigma) };
    },
  });
  if (vary) {
    const { sigma, member } = along(vary);
    const isFar = offsets.some((offset) => Math.abs(offset) > 5 * sigma);
    const warning = `The fit knows ${QUANTITIES[vary].label} at the arc's end to ${threeFigures(sigma)}, so the farthest members fit only by unlikely drifts.`;
    return {
      relatives: offsets.map((offset) => member(offset, null)),
      linear,
      directions: [],
      toleranceS: null,
      warnings: [...(isFar ? [warning] : []), NO_LATER_DRIFT],
    };
  }

  const hasDrag = nodes.some(({ segment }) => segment?.transition.rows[DRAG_LEVEL]);
  const leaders = (hasDrag ? (["drag", "srp"] as const) : (["srp", "e"] as const)).filter(
    (name) => along(name).sigma > 0,
  );
  const relatives = leaders.flatMap((name, k) => {
    const { sigma, member } = along(name);
    const members = OFFSETS.map((count) => count * sigma)
      .filter((offset) => !isForce(name) || valueOf(best, name) + offset > 0)
      .map((offset) => member(offset, k + 1))
      .filter(({ rows }) => Number(timeRmsS(rows)) <= toleranceS);
    return [...members, ...(k === 0 ? [centre] : [])].sort((a, b) => a.offset - b.offset);
  });
  return {
    relatives: relatives.length > 0 ? relatives : [centre],
    directions: leaders.map((name) => [name]),
    toleranceS,
    linear,
    warnings: [THREE_SIGMAS, NO_LATER_DRIFT],
  };
}
