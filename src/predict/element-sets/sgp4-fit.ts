// The mean elements with which SGP4 best follows a stretch of a trajectory.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { DAY_S, EARTH_MU_KM3_S2, RAD_PER_DEG } from "../../astro/constants.js";
import { axisOfPeriodKm, elementsFromState } from "../../astro/elements.js";
import { innerProduct } from "../../astro/linear-algebra.js";
import { largest, sum } from "../../astro/statistics.js";
import { cross, dot, levelled, norm, scale, subtract, wrapDeg, type State } from "../../astro/vector.js";
import { sgp4DistanceKm, sgp4Path, sgp4PerigeeS, type Sgp4Path } from "../../ingest/formats/sgp4.js";
import type { MeanElements } from "../../orbit/observation.js";

/** A point of the trajectory, in the TEME frame of its own date. */
export interface TemeState {
  readonly ttS: number;
  readonly stateTeme: State;
}

export interface Stretch {
  readonly epochTtS: number;
  /** The perigee at the epoch, and the time from one to the next. */
  readonly perigee: TemeState;
  readonly periodS: number;
  readonly states: readonly TemeState[];
  readonly perigeesTtS: readonly number[];
  /** Whether B* is to be found. Otherwise it is 0. */
  readonly hasDrag: boolean;
}

export interface Sgp4Elements extends MeanElements {
  readonly bstar: number;
}

export interface Sgp4Errors {
  readonly worstMissKm: number;
  /** As an angle at the Earth's centre. */
  readonly worstMissDeg: number;
  /** In the time of a perigee. */
  readonly perigeeMissS: number;
}

const pathOf = (elements: Sgp4Elements, epochTtS: number): Sgp4Path => sgp4Path({ ...elements, epochTtS });

/** The inclination as a vector and the longitude of perigee stay defined for an equatorial orbit. */
function packed({
  revolutionsPerDay,
  e,
  iDeg,
  raanDeg,
  argpDeg,
  meanAnomalyDeg,
  bstar,
}: Sgp4Elements): number[] {
  const raanRad = raanDeg * RAD_PER_DEG;
  return [
    revolutionsPerDay,
    e,
    iDeg * Math.cos(raanRad),
    iDeg * Math.sin(raanRad),
    raanDeg + argpDeg,
    meanAnomalyDeg,
    bstar,
  ];
}

function unpacked([
  revolutionsPerDay,
  e,
  iCosDeg,
  iSinDeg,
  longitudeDeg,
  meanAnomalyDeg,
  bstar,
]: readonly number[]): Sgp4Elements {
  const raanDeg = Math.atan2(iSinDeg, iCosDeg) / RAD_PER_DEG;
  const iDeg = Math.min(180, Math.hypot(iCosDeg, iSinDeg));
  return {
    revolutionsPerDay,
    e: Math.max(1e-6, e),
    iDeg,
    raanDeg: positiveDeg(raanDeg),
    argpDeg: positiveDeg(longitudeDeg - raanDeg),
    meanAnomalyDeg: positiveDeg(meanAnomalyDeg),
    bstar,
  };
}

const positiveDeg = (angleDeg: number): number => ((angleDeg % 360) + 360) % 360;

/** For the partial derivatives, in the order of `packed`. */
const STEPS = [1e-8, 1e-8, 1e-5, 1e-5, 1e-5, 1e-6, 1e-7];
/** The share of a by which the first guess's perigee is raised, lest SGP4's lunar terms put it under the ground. */
const FIRST_LIFT = 0.03;
const MATCHING_ROUNDS = 4;

/**
 * Elements whose own perigee is the stretch's. At the perigee of a four-day orbit a degree of mean anomaly is a quarter
 * of a turn, so least squares cannot start from further off.
 */
function firstGuess({ epochTtS, perigee, periodS }: Stretch): number[] {
  const aKm = axisOfPeriodKm(periodS, EARTH_MU_KM3_S2);
  const seen = (state: State, elapsedS: number): number[] =>
    packed({
      ...elementsFromState(levelled(state), EARTH_MU_KM3_S2),
      revolutionsPerDay: DAY_S / periodS,
      e: 1 - norm(state.positionKm) / aKm,
      meanAnomalyDeg: (-360 * elapsedS) / periodS,
      bstar: 0,
    });
  const wanted = seen(perigee.stateTeme, perigee.ttS - epochTtS);
  let guess = wanted.with(1, wanted[1] * (1 - FIRST_LIFT));
  let last = guess;
  for (let round = 0; round <= MATCHING_ROUNDS; round++) {
    const path = pathOf(unpacked(guess), epochTtS);
    const elapsedS = sgp4PerigeeS(path, 0, periodS / 8);
    const state = path(elapsedS);
    if (!state) break;
    const found = seen(state, elapsedS);
    [last, guess] = [guess, guess.map((value, k) => value + wrapDeg(wanted[k] - found[k]))];
  }
  return last;
}

/** A second's error at perigee counts as much as this error of direction at every point, and each further second for more. */
const RAD_PER_PERIGEE_S = 1.5e-4;
/** Holds B* near 0 where the stretch says little of it. */
const RAD_PER_BSTAR = 1e-3;
/** Of the states, one in this many is fitted. All are checked. */
const FITTED_STRIDE = 3;

/** Errors of place over distance, which is what a pointed instrument feels; then the perigees' times. Null if SGP4 fails. */
function errorsOf(
  values: readonly number[],
  { epochTtS, states, perigeesTtS, periodS }: Stretch,
): number[] | null {
  const elements = unpacked(values);
  if (!(elements.e < 1 && elements.revolutionsPerDay > 0)) return null;
  const path = pathOf(elements, epochTtS);
  const errors = [RAD_PER_BSTAR * elements.bstar];
  const weight = Math.sqrt(FITTED_STRIDE / states.length);
  for (let k = 0; k < states.length; k += FITTED_STRIDE) {
    const {
      ttS,
      stateTeme: { positionKm },
    } = states[k];
    const state = path(ttS - epochTtS);
    if (!state) return null;
    errors.push(...scale(subtract(state.positionKm, positionKm), weight / norm(positionKm)));
  }
  // The vertex of a parabola through three distances, which unlike a search is smooth in the elements.
  const stepS = 0.002 * periodS * (1 - elements.e) ** 1.5;
  for (const ttS of perigeesTtS) {
    const [before, at, after] = [-stepS, 0, stepS].map((byS) => sgp4DistanceKm(path, ttS - epochTtS + byS));
    const bendKm = before - 2 * at + after;
    if (!(bendKm > 0 && before * at * after > 0)) return null;
    const lateS = (stepS * (before - after)) / (2 * bendKm);
    errors.push(RAD_PER_PERIGEE_S * lateS * Math.hypot(1, lateS));
  }
  return errors;
}

const squares = (errors: readonly number[] | null): number =>
  errors ? sum(errors.map((error) => error ** 2)) : Infinity;

/** Gauss and Newton's step, or null where SGP4 fails close by. */
function stepFrom(values: readonly number[], errors: readonly number[], stretch: Stretch): number[] | null {
  const columns: number[][] = [];
  for (const [k, step] of STEPS.slice(0, stretch.hasDrag ? 7 : 6).entries()) {
    const moved = errorsOf(values.with(k, values[k] + step), stretch);
    if (!moved) return null;
    columns.push(moved.map((error, i) => error - errors[i]));
  }
  const normal = columns.map((a) => columns.map((b) => innerProduct(a, b) * (a === b ? 1 + 1e-10 : 1)));
  const factors = new CholeskyDecomposition(normal);
  if (!factors.isPositiveDefinite()) return null;
  const solution = factors
    .solve(Matrix.columnVector(columns.map((column) => -innerProduct(column, errors))))
    .to1DArray();
  return STEPS.map((step, k) => step * (solution[k] ?? 0));
}

const MOST_ITERATIONS = 20;
const SHORTENINGS = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 64];

function descend(start: number[], stretch: Stretch): number[] {
  let values = start;
  let errors = errorsOf(values, stretch);
  for (let iteration = 0; errors && iteration < MOST_ITERATIONS; iteration++) {
    const [from, before] = [values, squares(errors)];
    const step = stepFrom(from, errors, stretch);
    if (!step) break;
    for (const share of SHORTENINGS) {
      const trial = from.map((value, k) => value + share * step[k]);
      const left = errorsOf(trial, stretch);
      if (squares(left) >= before) continue;
      [values, errors] = [trial, left];
      break;
    }
    if (squares(errors) > 0.999 * before) break;
  }
  return values;
}

/** Places come first: until drag is about right, the far perigees may be too far out to be timed. */
export function fitSgp4(stretch: Stretch): Sgp4Elements {
  const guess = firstGuess(stretch);
  const placed = stretch.perigeesTtS.length > 1 ? descend(guess, { ...stretch, perigeesTtS: [] }) : guess;
  return unpacked(descend(placed, stretch));
}

/** How far SGP4 strays over the stretch. Null if it gives no position somewhere. */
export function sgp4Errors(
  elements: Sgp4Elements,
  { epochTtS, states, perigeesTtS, periodS }: Stretch,
): Sgp4Errors | null {
  const path = pathOf(elements, epochTtS);
  let [worstMissKm, worstMissRad] = [0, 0];
  for (const {
    ttS,
    stateTeme: { positionKm },
  } of states) {
    const found = path(ttS - epochTtS)?.positionKm;
    if (!found) return null;
    worstMissKm = Math.max(worstMissKm, norm(subtract(found, positionKm)));
    worstMissRad = Math.max(worstMissRad, Math.atan2(norm(cross(found, positionKm)), dot(found, positionKm)));
  }
  const lateS = perigeesTtS.map((ttS) => sgp4PerigeeS(path, ttS - epochTtS, periodS / 8) - (ttS - epochTtS));
  return {
    worstMissKm,
    worstMissDeg: worstMissRad / RAD_PER_DEG,
    perigeeMissS: largest(lateS.map(Math.abs)),
  };
}
