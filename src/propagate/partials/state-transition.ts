// The state transition and sensitivity matrices, from an orbit's epoch to any instant or perigee on either side of it.
// They are differences between runs that take the very same integration steps (Bock's internal numerical
// differentiation), so they hold every force. perigee-transition.ts has a far cheaper, first-order form.
import { zeros } from "../../astro/linear-algebra.js";
import { present } from "../../astro/statistics.js";
import { subtract } from "../../astro/vector.js";
import type { Orbit } from "../../orbit/orbit.js";
import { ComputedOrbit } from "../computed-orbit.js";
import { changeBetween, ORBIT_SIZE, perigeeStateOf, TIME } from "../perigee-state.js";

/** One column of the matrix: an element, a component of the state or a force's coefficient. */
export interface Parameter {
  readonly step: number;
  /** Whether the response bends too soon for a one-sided difference. */
  readonly isCentral?: boolean;
  /** The reference orbit with this parameter changed by so much. */
  moved(change: number): Orbit;
}

/** A perigee by its number, or an instant. */
export type Target = { readonly orbit: number } | { readonly ttS: number };

/** Each gives the six differences from the reference there; null if the other orbit ends too soon. */
function differenceAt(
  reference: ComputedOrbit,
  target: Target,
): ((other: ComputedOrbit) => number[] | null) | null {
  if ("ttS" in target) {
    const centre = reference.stateAt(target.ttS);
    return (
      centre &&
      ((other) => {
        const state = other.stateAt(target.ttS);
        return (
          state && [
            ...subtract(state.positionKm, centre.positionKm),
            ...subtract(state.velocityKmS, centre.velocityKmS),
          ]
        );
      })
    );
  }
  const centre = reference.at(target.orbit);
  if (!centre) return null;
  const from = perigeeStateOf(centre, reference.orbit.model);
  return (other) => {
    const passage = other.at(target.orbit);
    if (!passage) return null;
    const change = changeBetween(from, perigeeStateOf(passage, other.orbit.model));
    // Times from the epoch keep more digits.
    change[TIME] = other.epochTtS - reference.epochTtS + (passage.elapsedS - centre.elapsedS);
    return change;
  };
}

/**
 * For each target, a column for each parameter: the partials of a perigee's six coordinates, or of the J2000 position
 * and velocity at an instant. Null if the reference or a neighbour ends before one of them.
 */
export function stateTransition(
  reference: ComputedOrbit,
  parameters: readonly Parameter[],
  targets: readonly Target[],
): number[][][] | null {
  // Outward from the epoch, so that each orbit is run once; and the reference first, so that its steps are known.
  const distanceS = (target: Target): number =>
    "ttS" in target ? Math.abs(target.ttS - reference.epochTtS) : Infinity;
  const outward = [...targets.keys()].sort((i, j) => distanceS(targets[i]) - distanceS(targets[j]) || 0);
  const differences = present(outward.map((i) => differenceAt(reference, targets[i])));
  if (differences.length < targets.length) return null;

  const matrices = targets.map((): number[][] => []);
  for (const { step, isCentral, moved } of parameters) {
    const run = (change: number): ComputedOrbit =>
      new ComputedOrbit(moved(change), { like: reference, replay: true });
    const [above, below] = [run(step), isCentral ? run(-step) : null];
    for (const [k, difference] of differences.entries()) {
      const [high, low] = [difference(above), below ? difference(below) : zeros(ORBIT_SIZE)];
      if (!high || !low) return null;
      matrices[outward[k]].push(high.map((value, i) => (value - low[i]) / (below ? 2 * step : step)));
    }
  }
  return matrices;
}
