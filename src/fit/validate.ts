// Two ways in which any estimator can converge on an orbit that the observations do not support.
import { RAD_PER_DEG } from "../astro/constants.js";
import { groupBy, threeFigures } from "../astro/statistics.js";
import { norm, type Mat3 } from "../astro/vector.js";
import type { Estimate } from "../estimate/estimator.js";
import { timedOf } from "../measure/measurement.js";
import { initialStateJ2000, type Orbit } from "../orbit/orbit.js";
import { axesOf, turnBetween } from "../propagate/perigee-state.js";

/** Times alone fit about as well in other planes, and one so far from the first guess may be any of them. */
const MOST_TURN_DEG = 10;

function planeFault({ used, orbit }: Estimate, initial: Orbit | null): string | null {
  const hasShape = used.some(
    ({ hasDirection, observation }) => hasDirection || (observation.radiusKm ?? observation.heightKm) != null,
  );
  if (!initial || hasShape || initial.epoch !== orbit.epoch) return null;
  const axesAtPerigee = (own: Orbit): Mat3 =>
    axesOf(initialStateJ2000({ ...own, elements: { ...own.elements, meanAnomalyDeg: 0 } }));
  const turnDeg = norm(turnBetween(axesAtPerigee(initial), axesAtPerigee(orbit))) / RAD_PER_DEG;
  return turnDeg > MOST_TURN_DEG
    ? `it turned the orbit ${threeFigures(turnDeg)} degrees from the first guess, which has the wrong plane; times alone cannot find the right one`
    : null;
}

function orderFault({ used }: Estimate): string | null {
  const files = groupBy(
    timedOf(used).filter(({ number }) => number !== null),
    ({ observation }) => observation.file,
  );
  const steps = [...files.values()].flatMap((rows) =>
    rows.slice(1).map((row, k) => Math.sign(Number(row.number) - Number(rows[k].number))),
  );
  // Numbers that only count the rows may run either way, but not both.
  const against = Math.min(...[1, -1].map((sign) => steps.filter((step) => step === sign).length));
  return against > Math.max(1, steps.length / 4)
    ? "the orbit numbers and the times are not in the same order, as if a column had been shuffled"
    : null;
}

export function validated(estimate: Estimate, initial: Orbit | null): Estimate {
  const fault = estimate.converged ? (planeFault(estimate, initial) ?? orderFault(estimate)) : null;
  return fault ? { ...estimate, converged: false, reason: fault } : estimate;
}
