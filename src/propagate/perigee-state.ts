// An orbit described by one of its perigees. An observation gives these coordinates directly, and from one
// perigee to the next all but the time barely change, so their errors stay linear for months.
import { axisOfPeriodKm, elementsFromState, periodS } from "../astro/elements.js";
import { zeros } from "../astro/linear-algebra.js";
import { FIRST_TT_S, LAST_TT_S } from "../astro/sky.js";
import { formatUtc } from "../astro/time.js";
import {
  add,
  apply,
  cross,
  dot,
  norm,
  scale,
  times,
  unit,
  type Mat3,
  type State,
  type Vec3,
} from "../astro/vector.js";
import type { Model } from "../orbit/model.js";
import { MAX_DISTANCE_KM, type Orbit } from "../orbit/orbit.js";
import { harmonicPotentialKm2S2 } from "./forces/geopotential.js";
import type { Passage } from "./propagator.js";

export type TimedStateJ2000 = Pick<Passage, "ttS" | "stateJ2000">;

export interface PerigeeState {
  readonly ttS: number;
  /** The period that the total energy stands for, with the whole geopotential in it. */
  readonly periodS: number;
  readonly radiusKm: number;
  /** J2000 unit vectors: to the perigee, along the motion there, and the orbit's pole. */
  readonly axes: Mat3;
}

/** The places in a change of a PerigeeState: seconds, seconds, km, and radians about each of its axes. */
export const TIME = 0;
export const PERIOD = 1;
export const RADIUS = 2;
export const ROLL = 3;
export const ACROSS = 4;
export const ALONG = 5;
export const ORBIT_SIZE = 6;
/** For a finite difference in each. */
export const PERIGEE_STEPS = [0.01, 0.01, 1e-3, 1e-6, 1e-6, 1e-6];

export const axisKm = ({ periodS }: PerigeeState, { muKm3S2 }: Model): number =>
  axisOfPeriodKm(periodS, muKm3S2);

export function axesOf({ positionKm, velocityKmS }: State): Mat3 {
  const up = unit(positionKm);
  const pole = unit(cross(positionKm, velocityKmS));
  return [up, cross(pole, up), pole];
}

export function perigeeStateOf({ ttS, stateJ2000 }: TimedStateJ2000, model: Model): PerigeeState {
  const { positionKm, velocityKmS } = stateJ2000;
  const radiusKm = norm(positionKm);
  const bindingKm2S2 =
    model.muKm3S2 / radiusKm -
    dot(velocityKmS, velocityKmS) / 2 -
    harmonicPotentialKm2S2(positionKm, ttS, model);
  const aKm = model.muKm3S2 / (2 * bindingKm2S2);
  return { ttS, periodS: periodS(aKm, model.muKm3S2), radiusKm, axes: axesOf(stateJ2000) };
}

export function stateAtPerigee(perigee: PerigeeState, model: Model): State {
  const positionKm = scale(perigee.axes[0], perigee.radiusKm);
  const kineticKm2S2 =
    model.muKm3S2 * (1 / perigee.radiusKm - 0.5 / axisKm(perigee, model)) -
    harmonicPotentialKm2S2(positionKm, perigee.ttS, model);
  return { positionKm, velocityKmS: scale(perigee.axes[1], Math.sqrt(2 * kineticKm2S2)) };
}

/** The orbit that starts from a state, with no checks. */
export function orbitFrom({ ttS, stateJ2000 }: TimedStateJ2000, model: Model): Orbit {
  const elements = elementsFromState(stateJ2000, model.muKm3S2);
  return { version: 1, epoch: formatUtc(ttS, 6), frame: "J2000", elements, model };
}

export const orbitAtPerigee = (perigee: PerigeeState, model: Model): Orbit =>
  orbitFrom({ ttS: perigee.ttS, stateJ2000: stateAtPerigee(perigee, model) }, model);

/** Rodrigues's formula, written out, since a dense history needs it 50,000 times. */
function turnedAbout(axis: Vec3, about: Vec3, cos: number, sin: number): Vec3 {
  const along = (1 - cos) * dot(about, axis);
  return [
    axis[0] * cos + (about[1] * axis[2] - about[2] * axis[1]) * sin + about[0] * along,
    axis[1] * cos + (about[2] * axis[0] - about[0] * axis[2]) * sin + about[1] * along,
    axis[2] * cos + (about[0] * axis[1] - about[1] * axis[0]) * sin + about[2] * along,
  ];
}

/** Axes turned by a rotation vector that is given in themselves. */
export function turned(axes: Mat3, turnRad: Vec3): Mat3 {
  const angleRad = norm(turnRad);
  if (angleRad === 0) return axes;
  const about = times(scale(turnRad, 1 / angleRad), axes);
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  return [
    turnedAbout(axes[0], about, cos, sin),
    turnedAbout(axes[1], about, cos, sin),
    turnedAbout(axes[2], about, cos, sin),
  ];
}

/** The rotation vector for which `turned(from, it)` is `to`. */
export function turnBetween(from: Mat3, to: Mat3): Vec3 {
  const twiceSine = add(add(cross(from[0], to[0]), cross(from[1], to[1])), cross(from[2], to[2]));
  const size = norm(twiceSine);
  const angleRad = Math.atan2(size, dot(from[0], to[0]) + dot(from[1], to[1]) + dot(from[2], to[2]) - 1);
  return size > 0 ? apply(from, scale(twiceSine, angleRad / size)) : [angleRad, 0, 0];
}

/** The same ellipse, with its perigee at another instant. */
export const atTime = ({ periodS, radiusKm, axes }: PerigeeState, ttS: number): PerigeeState => ({
  ttS,
  periodS,
  radiusKm,
  axes,
});

export function displaced(perigee: PerigeeState, change: ArrayLike<number>): PerigeeState {
  return {
    ttS: perigee.ttS + change[TIME],
    periodS: perigee.periodS + change[PERIOD],
    radiusKm: perigee.radiusKm + change[RADIUS],
    axes: turned(perigee.axes, [change[ROLL], change[ACROSS], change[ALONG]]),
  };
}

/** The change for which `displaced(from, it)` is `to`. */
export function changeBetween(from: PerigeeState, to: PerigeeState): number[] {
  const change = zeros(ORBIT_SIZE);
  change[TIME] = to.ttS - from.ttS;
  change[PERIOD] = to.periodS - from.periodS;
  change[RADIUS] = to.radiusKm - from.radiusKm;
  const turnRad = turnBetween(from.axes, to.axes);
  for (let k = 0; k < 3; k++) change[ROLL + k] = turnRad[k];
  return change;
}

/** Whether the propagator can start from it. */
export function isFollowable(perigee: PerigeeState, model: Model): boolean {
  const aKm = axisKm(perigee, model);
  const { ttS, periodS, radiusKm } = perigee;
  const isDated = ttS >= FIRST_TT_S && ttS <= LAST_TT_S;
  return (
    isDated &&
    periodS > 0 &&
    radiusKm > model.earthRadiusKm / 2 &&
    radiusKm < aKm &&
    2 * aKm < MAX_DISTANCE_KM
  );
}

export interface PerigeeSigmas {
  readonly timeS: number;
  readonly heightKm: number;
}
