import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { formatUtc, parseUtc, roundedToMs, ttFromDay, utcDayFromTt } from "../../astro/time.js";
import { norm, type State } from "../../astro/vector.js";
import { turnTimeS } from "../../ingest/ephemeris/conic.js";
import { roughPeriodS } from "../../orbit/energy.js";
import type { Orbit } from "../../orbit/orbit.js";
import { forwardFrom } from "../../propagate/epoch.js";
import { aboutMoon } from "../../propagate/integrator/cowell.js";
import type { SpanOptions, SpanRun } from "./span.js";

export const FORMATS = ["perigees", "elements", "states", "world-map", "oem", "opm", "tle", "omm"] as const;

export type Format = (typeof FORMATS)[number];

export interface StatesOptions extends SpanOptions {
  /** Seconds between states. Without it, the step follows the motion: about a hundred states an orbit. */
  readonly stepS?: number;
}

/** A geocentric J2000 state at a UTC time. */
export interface TimedState extends State {
  readonly time: string;
}

const MOST_STATES = 5e7;
/** In turn times: fine enough for any interpolation. */
const ADAPTIVE_STEP = 0.08;

/** The first instant after `ttS` at which the UTC clock shows a multiple of the step. */
export function nextTick(ttS: number, stepS: number): number {
  const { dayMjd, secondsOfDay } = utcDayFromTt(ttS);
  const tickS = (Math.floor((secondsOfDay + 1e-4) / stepS) + 1) * stepS;
  return tickS < DAY_S - 1e-4 ? ttFromDay("UTC", dayMjd, tickS) : ttFromDay("UTC", dayMjd + 1, 0);
}

/** A run's span, earliest first, with enough past a last perigee to time it again. */
export function spanOfRun(
  { startTtS, endTtS, perigees, impact: ground, lost }: SpanRun,
  options: SpanOptions,
): [number, number] {
  const [direction, impact] = [Math.sign(endTtS - startTtS) || 1, ground ?? lost];
  const last = options.orbits !== undefined && !impact ? perigees.at(-1) : undefined;
  const marginS = last ? 2 * turnTimeS(norm(last.stateJ2000.positionKm)) : impact ? -0.01 : 0;
  const ends = [startTtS, roundedToMs(endTtS + direction * marginS)];
  return direction > 0 ? [ends[0], ends[1]] : [ends[1], ends[0]];
}

const WORLD_MAP_STEP_S = 60;
const ROWS_PER_ORBIT = 130;

/** Refuses, before any work, a listing that would take hours to write. */
export function requireFewEnoughRows(
  orbit: Orbit,
  { orbits, until, from, stepS }: StatesOptions,
  format: Format,
): void {
  if (format !== "states" && format !== "oem" && format !== "world-map") return;
  const periodS = roughPeriodS(orbit);
  const spanS = Math.abs(
    until === undefined ? (orbits ?? 0) * periodS : parseUtc(until) - parseUtc(from ?? orbit.epoch),
  );
  requireFewEnoughStates(
    spanS,
    stepS ?? (format === "world-map" ? WORLD_MAP_STEP_S : periodS / ROWS_PER_ORBIT),
  );
}

function requireFewEnoughStates(spanS: number, stepS: number): void {
  if (spanS / stepS > MOST_STATES)
    throw new InputError(
      "that is over 50 million states. Use a longer --step, or fewer --orbits or an earlier --until.",
    );
}

/** The time in which the path bends by a radian: round the Earth, or round the Moon in a close pass. */
export function bendTimeS(ttS: number, state: State): number {
  const radiusKm = norm(state.positionKm);
  const lunar = radiusKm > 2e5 ? aboutMoon(ttS, state) : null;
  return Math.min(turnTimeS(radiusKm), lunar ? norm(lunar.positionKm) / norm(lunar.velocityKmS) : Infinity);
}

/** States across a span, both ends included. For `interpolation`, there are at least so many rows, and the last two do not almost touch. */
export function* sampleStates(
  orbit: Orbit,
  [fromTtS, toTtS]: readonly [number, number],
  { stepS, tolerance, extraForces }: StatesOptions,
  interpolation?: { readonly leastRows: number },
): Generator<{ ttS: number; stateJ2000: State }> {
  if (stepS !== undefined) requireFewEnoughStates(toTtS - fromTtS, stepS);
  const trajectory = forwardFrom(orbit, fromTtS, { tolerance, extraForces });
  const longestS = interpolation ? (toTtS - fromTtS) / (interpolation.leastRows - 1) : Infinity;
  for (let [ttS, lastStepS] = [fromTtS, Infinity]; ;) {
    const stateJ2000 = trajectory.stateAt(ttS);
    if (!stateJ2000) return;
    yield { ttS, stateJ2000 };
    if (ttS >= toTtS) return;

    const wantedS = stepS ?? ADAPTIVE_STEP * bendTimeS(ttS, stateJ2000);
    let nextTtS: number;
    if (wantedS + 1 > longestS && wantedS > longestS / 2 && (stepS === undefined || stepS > longestS))
      nextTtS = ttS + Math.floor(1e3 * longestS) / 1e3 || toTtS;
    else if (stepS === undefined) nextTtS = nextTick(ttS + wantedS, 1);
    else nextTtS = DAY_S % stepS === 0 ? nextTick(ttS, stepS) : roundedToMs(ttS + stepS);
    if (interpolation) {
      // A tick just after the start is passed over, and one just before the end is moved half-way there.
      if (stepS !== undefined && lastStepS === Infinity && nextTtS - ttS < Math.min(stepS, longestS) / 4)
        nextTtS += stepS;
      if (toTtS - nextTtS > 0.01 && toTtS - nextTtS < (nextTtS - ttS) / 4)
        nextTtS = roundedToMs((ttS + toTtS) / 2);
    }
    [ttS, lastStepS] = [
      nextTtS > toTtS - (interpolation ? 0.01 : 0.005) || nextTtS <= ttS ? toTtS : nextTtS,
      nextTtS - ttS,
    ];
  }
}

/** The trajectory as J2000 states in time order, computed as they are asked for. */

export function* statesAcross(
  orbit: Orbit,
  span: readonly [number, number],
  options: StatesOptions,
): Generator<TimedState> {
  for (const { ttS, stateJ2000 } of sampleStates(orbit, span, options))
    yield { time: formatUtc(ttS), ...stateJ2000 };
}
