// Some element sets of far orbits are fitted to only the hours after their epoch. SGP4 carries such a set to its perigee
// without the short-period terms of the Sun and Moon, and is minutes out. The real forces, fitted to SGP4 over the same
// hours, give back the orbit that the set was made from, since the two fits have nearly the same partials.
import { Matrix, solve } from "ml-matrix";
import { DAY_S } from "../astro/constants.js";
import { unlessRefused } from "../astro/errors.js";
import { j2000FromFrame } from "../astro/frames.js";
import { basisVector, plus, zeros } from "../astro/linear-algebra.js";
import { present } from "../astro/statistics.js";
import { norm, rotateState, scale, type State } from "../astro/vector.js";
import { sgp4Path } from "../ingest/formats/sgp4.js";
import { DEFAULT_MODEL, type Model } from "../orbit/model.js";
import type { ElementSetDetails } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { LostOrbitError } from "../propagate/endings.js";
import { changeBetween, orbitFrom, perigeeStateOf, type PerigeeState } from "../propagate/perigee-state.js";
import { Propagator } from "../propagate/propagator.js";
import type { SetError } from "./fit-span.js";

/** With this span, the sets of MMS 1 agree best on each perigee: to 1 s, where as issued they differ by 30 s. */
const SHORT_SPAN_S = 0.5 * DAY_S;
const POINTS = 8;
/** Of position and velocity, in km and km/s. */
const STEPS = [1, 1, 1, 1e-4, 1e-4, 1e-4];
const MODEL: Model = { ...DEFAULT_MODEL, gravityDegree: 2, gravityOrder: 0 };
const TOLERANCE = 1e-8;

/** One step of Gauss-Newton from the first state, on the positions as angles at the Earth's centre. */
function orbitThrough(statesJ2000: readonly State[], timesTtS: readonly number[]): Orbit {
  const orbitOf = ([x, y, z, vx, vy, vz]: readonly number[]): Orbit =>
    orbitFrom({ ttS: timesTtS[0], stateJ2000: { positionKm: [x, y, z], velocityKmS: [vx, vy, vz] } }, MODEL);
  const weighted = (states: readonly (State | null)[]): number[] =>
    states.flatMap((state, k) => {
      if (!state) throw new LostOrbitError("the orbit ends within the element set's span.");
      return scale(state.positionKm, 1 / norm(statesJ2000[k].positionKm));
    });
  const computed = (start: readonly number[]): number[] => {
    const run = new Propagator(orbitOf(start), { tolerance: TOLERANCE, floorKm: null });
    return weighted(timesTtS.map((ttS) => run.stateAt(Math.max(ttS, run.epochTtS))));
  };
  const start = [...statesJ2000[0].positionKm, ...statesJ2000[0].velocityKmS];
  const own = computed(start);
  const partials = STEPS.map((step, k) => plus(computed(plus(start, 1, basisVector(6, k, step))), -1, own));
  const residuals = Matrix.columnVector(plus(weighted(statesJ2000), -1, own));
  const counts = solve(new Matrix(partials).transpose(), residuals).to1DArray();
  return orbitOf(start.map((value, k) => value + counts[k] * STEPS[k]));
}

/**
 * Were the set fitted to a short span; null if it cannot be found. It matters only on a far orbit, since a span of over a
 * third of the period nearly always has the perigee within it, or close by.
 */
export function shortSpanError(
  perigee: PerigeeState,
  { meanElements, fromEpochS, bstar, revolutions, spanS }: ElementSetDetails,
): SetError | null {
  if (!meanElements) return null;
  const epochTtS = perigee.ttS - fromEpochS;
  const path = sgp4Path({ ...meanElements, bstar, epochTtS });
  const toJ2000 = j2000FromFrame("TEME", epochTtS);
  const elapsedS = zeros(POINTS).map((_, k) => ((k + 0.5) * SHORT_SPAN_S) / POINTS);
  const statesJ2000 = present(elapsedS.map(path)).map((stateTeme) => rotateState(toJ2000, stateTeme));
  if (statesJ2000.length < POINTS) return null;
  return unlessRefused(() => {
    const orbit = orbitThrough(
      statesJ2000,
      elapsedS.map((own) => epochTtS + own),
    );
    const run = new ComputedOrbit(orbit, { trial: true, tolerance: TOLERANCE });
    const number = run.nearest(perigee.ttS) ?? Infinity;
    const [first, last] = [run.at(number), run.at(number + revolutions)];
    if (!first || !last) return null;
    const error = changeBetween(perigeeStateOf(first, MODEL), perigee);
    return error.every(Number.isFinite)
      ? { perigee: error, spacingS: spanS - (last.ttS - first.ttS), decayS: 0 }
      : null;
  });
}
