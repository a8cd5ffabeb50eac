import { DAY_S } from "../../astro/constants.js";
import { elementsFromState, type Elements } from "../../astro/elements.js";
import { InputError, requireCount } from "../../astro/errors.js";
import { frameFromJ2000 } from "../../astro/frames.js";
import { formatUtc, parseUtc, ttFromDay, utcDayFromTt } from "../../astro/time.js";
import { norm, rotateState, type State } from "../../astro/vector.js";
import { turnTimeS } from "../../ingest/ephemeris/conic.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import { forwardFrom } from "../../propagate/epoch.js";
import { aboutMoon } from "../../propagate/integrator/cowell.js";

import { startTrajectory } from "./perigees.js";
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

export interface ElementsOptions extends SpanOptions {
  /** List every Nth perigee: every one, unless this or `everyDays` is given. */
  readonly every?: number;
  readonly everyDays?: number;
}

/** Osculating elements in the orbit's own frame, which stays that of its epoch. */
export interface TimedElements extends Elements {
  /** The perigee's number; null between perigees. The epoch counts as 0. */
  readonly orbit: number | null;
  readonly time: string;
  readonly elapsedH: number;
  readonly aEarthRadii: number;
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
  const ends = [startTtS, parseUtc(formatUtc(endTtS + direction * marginS))];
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
    else nextTtS = DAY_S % stepS === 0 ? nextTick(ttS, stepS) : parseUtc(formatUtc(ttS + stepS));
    if (interpolation) {
      // A tick just after the start is passed over, and one just before the end is moved half-way there.
      if (stepS !== undefined && lastStepS === Infinity && nextTtS - ttS < Math.min(stepS, longestS) / 4)
        nextTtS += stepS;
      if (toTtS - nextTtS > 0.01 && toTtS - nextTtS < (nextTtS - ttS) / 4)
        nextTtS = parseUtc(formatUtc((ttS + toTtS) / 2));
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

export function describeElements(
  orbit: Orbit,
  number: number | null,
  ttS: number,
  stateJ2000: State,
): TimedElements {
  const epoch = epochTtS(orbit);
  const elements = elementsFromState(
    rotateState(frameFromJ2000(orbit.frame, epoch), stateJ2000),
    orbit.model.muKm3S2,
  );
  return {
    orbit: number,
    time: formatUtc(ttS),
    elapsedH: (ttS - epoch) / 3600,
    ...elements,
    aEarthRadii: elements.aKm / orbit.model.earthRadiusKm,
  };
}

/** Osculating elements at the start and then at every Nth perigee or every N days, as in the paper's Table II. */

export function elementsOfRun(
  orbit: Orbit,
  { startTtS, perigees, endTtS }: SpanRun,
  options: ElementsOptions,
): TimedElements[] {
  const { every, everyDays } = options;
  if (every !== undefined && everyDays !== undefined)
    throw new InputError("give one of --every and --every-days.");
  const direction = endTtS < startTtS ? -1 : 1;
  const isFromEpoch = startTtS === epochTtS(orbit);
  const trajectory = isFromEpoch
    ? startTrajectory(orbit, direction, options)
    : forwardFrom(orbit, startTtS, { tolerance: options.tolerance, extraForces: options.extraForces });
  const first = isFromEpoch ? initialStateJ2000(orbit) : trajectory.stateAt(startTtS);
  const rows = first
    ? [describeElements(orbit, isFromEpoch && direction > 0 ? 0 : null, startTtS, first)]
    : [];
  if (everyDays === undefined) {
    const stride = every ?? 1;
    const chosen = perigees.filter((passage) => passage.orbit % stride === 0);
    return rows.concat(
      chosen.map((passage) => describeElements(orbit, passage.orbit, passage.ttS, passage.stateJ2000)),
    );
  }
  const stepS = everyDays * DAY_S;
  const count = requireCount(
    "the number of rows",
    Math.floor((Math.abs(endTtS - startTtS) + 1e-3) / stepS),
    0,
  );
  for (let k = 1; k <= count; k++) {
    const state = trajectory.stateAt(startTtS + direction * k * stepS);
    if (state) rows.push(describeElements(orbit, null, startTtS + direction * k * stepS, state));
  }
  return rows;
}
