import { MOON_RADIUS_KM } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { geodeticFromJ2000 } from "../astro/geodesy.js";
import { findMinimum, findRoot } from "../astro/roots.js";
import { requireSupportedDate, skyValue } from "../astro/sky.js";
import { smallest } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { norm, subtract, type State } from "../astro/vector.js";
import { afterBurn, type Burn } from "../orbit/burn.js";
import type { Model } from "../orbit/model.js";
import { epochTtS, initialStateJ2000, MAX_DISTANCE_KM, type Orbit } from "../orbit/orbit.js";
import { forcesOf } from "./dynamics.js";
import { DepartureError, LostOrbitError } from "./endings.js";
import type { Force } from "./forces/force.js";
import { SolarPressure } from "./forces/solar-pressure.js";
import { Adams } from "./integrator/adams.js";
import { Eclipse } from "./integrator/eclipse.js";
import { ElementVector } from "./integrator/element-vector.js";
import { KsElements } from "./integrator/ks-elements.js";
import { LunarPass, NEAR_MOON_KM } from "./lunar-pass.js";

export const DEFAULT_TOLERANCE = 1e-11;
/** Good to some tenths of a second over years, at four fifths of the cost: enough for partials, early stages and samples. */
export const COARSE_TOLERANCE = 1e-10;
/** A perigee this close to the epoch is orbit 0, so times written to the millisecond can split a run. */
export const SAME_INSTANT_S = 0.002;
/** Keeps a perigee and an apogee out of the same step. */
const MAX_STEP_RAD = 0.4;
/** The errors made in a drag pulse have one sign, so they add up faster than the rest. */
const DRAG_TIGHTENING = 2;
const EVENT_TOLERANCE_RAD = 1e-10;

/** The satellite at an event. */
export interface Passage {
  readonly ttS: number;
  readonly elapsedS: number;
  readonly stateJ2000: State;
}

export interface PerigeePassage extends Passage {
  readonly orbit: number;
}

/** The least height of the passages above the equatorial radius; Infinity if there are none. */
export function lowestHeightKm(
  passages: readonly Pick<Passage, "stateJ2000">[],
  { earthRadiusKm }: Model,
): number {
  return smallest(passages.map(({ stateJ2000 }) => norm(stateJ2000.positionKm))) - earthRadiusKm;
}

export interface PropagatorOptions {
  readonly direction?: 1 | -1;
  readonly tolerance?: number;
  /** The geodetic height at which the run ends: 0 unless given, and never if null. */
  readonly floorKm?: number | null;
  readonly extraForces?: readonly Force[];
  /** Another run's `steps`. Repeating them makes the difference between two runs free of integration noise. */
  readonly replay?: readonly number[];
  /** Whether to fill `steps`. */
  readonly record?: boolean;
}

/** In `steps`, in place of an order: the integration starts afresh here. */
const RESTART = -1;

/** An orbit, integrated in one direction as far as it has been asked for. */
export class Propagator {
  readonly perigees: PerigeePassage[] = [];
  /** The descent through the floor, after which nothing is computed. */
  impact: Passage | null = null;
  /** The size and order of each step, in turn. */
  readonly steps: number[] = [];
  readonly epochTtS: number = NaN;
  readonly direction: 1 | -1;

  private readonly model: Model;
  private readonly forces: readonly Force[];
  private readonly tolerance: number = NaN;
  private equations!: KsElements;
  private integrator!: Adams;
  private eclipse: Eclipse | null = null;
  /** While this is set, it carries the run and the elements do not. */
  private lunarPass: LunarPass | null = null;
  /** Those still ahead, the nearest first. */
  private readonly burns: (Burn & { readonly elapsedS: number })[];
  private nextBurnS = NaN;
  /** What must be done before another step. It waits so that the last step can still be asked for states. */
  private pending: (() => void) | null = null;
  private earlierEvaluations = 0;
  /** Below this frequency of the elements, the orbit is too nearly open for them. */
  private readonly leastOmega: number = NaN;
  private readonly briefForces: readonly Force[];
  private readonly floorKm: number = NaN;
  /** The floor is nowhere farther from the Earth's centre than this. */
  private readonly floorRadiusKm: number = NaN;
  private readonly replay: readonly number[];
  private readonly record: boolean;
  private readonly hasExtraForces: boolean;
  private readonly sample = new ElementVector();
  private readonly ignoredS: number = NaN;
  private replayed = 0;
  private nextOrbit: number;
  // At the end of the last step.
  private reachedS = -0;
  private stepStartS = -0;
  private radiusKm: number;
  private climb = NaN;
  private approaching: boolean;

  constructor(orbit: Orbit, options: PropagatorOptions = {}) {
    const { direction = 1, tolerance = DEFAULT_TOLERANCE, floorKm = 0, extraForces = [] } = options;
    this.direction = direction;
    this.model = orbit.model;
    this.epochTtS = epochTtS(orbit);
    this.floorKm = floorKm ?? -Infinity;
    this.floorRadiusKm = orbit.model.earthRadiusKm + this.floorKm;
    this.replay = options.replay ?? [];
    this.record = options.record ?? false;
    this.hasExtraForces = extraForces.length > 0;
    this.forces = [...forcesOf(orbit.model), ...extraForces];
    this.briefForces = this.forces.filter((force) => force.maxStepS);
    this.tolerance = orbit.model.dragM2Kg > 0 ? tolerance / DRAG_TIGHTENING : tolerance;
    this.leastOmega = Math.sqrt(orbit.model.muKm3S2 / (8 * MAX_DISTANCE_KM));
    // The state at a burn's own instant is the one before it.
    this.burns = (orbit.model.burns ?? [])
      .map((burn) => ({ ...burn, elapsedS: parseUtc(burn.time) - this.epochTtS }))
      .filter(({ elapsedS }) => elapsedS >= 0 === direction > 0)
      .sort((a, b) => direction * (a.elapsedS - b.elapsedS));
    this.nextBurnS = this.burns[0]?.elapsedS ?? direction * Infinity;
    const start = initialStateJ2000(orbit);
    // This comes first, since the harmonics diverge inside the Earth.
    const isLow = !(norm(start.positionKm) > this.floorRadiusKm);
    const heightKm = isLow
      ? geodeticFromJ2000(start.positionKm, this.epochTtS, orbit.model).heightKm
      : Infinity;
    if (heightKm < this.floorKm) {
      const floor = floorKm === 0 ? "the Earth's surface" : `${floorKm} km`;
      throw new LostOrbitError(`the orbit starts below ${floor}, at a height of ${heightKm.toFixed(1)} km.`);
    }
    const point = this.startElements(start);
    const { x, y, z, vx, vy, vz, r } = point;
    this.radiusKm = r;
    if (orbit.model.moon && norm(subtract(skyValue("moon", this.epochTtS), [x, y, z])) < MOON_RADIUS_KM) {
      throw new LostOrbitError("the orbit starts inside the Moon.");
    }
    const curvatureKm2S2 = vx * vx + vy * vy + vz * vz - orbit.model.muKm3S2 / r;
    const atPerigee = Math.abs(x * vx + y * vy + z * vz) < SAME_INSTANT_S * curvatureKm2S2;
    this.climb = point.climb;
    this.approaching = !atPerigee && point.climb * direction < 0;
    this.nextOrbit = direction > 0 ? 1 : 0;
    if (atPerigee && direction < 0) {
      this.locate(0);
      this.addPerigee();
    }
    // Steps just after the epoch are far shorter than this, and must not find that perigee again.
    this.ignoredS = atPerigee ? 2 * SAME_INSTANT_S : 0;
  }

  get forceEvaluations(): number {
    return this.earlierEvaluations + (this.lunarPass?.cowell ?? this.equations).forceEvaluations;
  }

  /** Integrates at least to `untilTtS`, or to the `count`th perigee or the impact if that is sooner. */
  extend(untilTtS: number, count = Infinity): void {
    const untilS = (untilTtS - this.epochTtS) * this.direction;
    while (this.reachedS * this.direction < untilS && this.perigees.length < count && !this.impact)
      this.advance();
  }

  /** The J2000 state at an instant, or null after the impact. Instants must be asked for in order. */
  stateAt(ttS: number): State | null {
    this.extend(ttS);
    if (this.impact && (ttS - this.impact.ttS) * this.direction > 0) return null;
    const elapsedS = ttS - this.epochTtS;
    if (this.lunarPass) return this.lunarPass.stateAt(elapsedS);
    this.locateExactly(this.anomalyAt(elapsedS));
    return this.equations.state(this.sample);
  }

  hasReached(ttS: number): boolean {
    return (ttS - this.epochTtS - this.reachedS) * this.direction <= 0;
  }

  /** Whether the run has gone too far for `stateAt` to give that instant. */
  hasPassed(ttS: number): boolean {
    return (ttS - this.epochTtS - this.stepStartS) * this.direction < 0;
  }

  private startElements(stateJ2000: State): KsElements {
    const { model, forces } = this;
    const point = new KsElements(this.epochTtS, stateJ2000, model, forces, this.reachedS);
    this.equations = point;
    this.integrator = new Adams(point, this.direction, this.tolerance);
    const pressure = forces.find((force) => force instanceof SolarPressure);
    this.eclipse =
      pressure && model.shadow ? new Eclipse(pressure, point, this.integrator, model.earthRadiusKm) : null;
    return point;
  }

  /** Goes on from a state at the instant reached, by whichever equations suit it. */
  private restart(stateJ2000: State): void {
    this.earlierEvaluations = this.forceEvaluations;
    this.lunarPass = new LunarPass(this.epochTtS, this.reachedS, stateJ2000, this.model, this.forces);
    if (!this.lunarPass.isOver) return;
    this.lunarPass = null;
    const point = this.startElements(stateJ2000);
    [this.radiusKm, this.climb] = [point.r, point.climb];
    this.approaching = point.climb * this.direction < 0;
    if (this.record) this.steps.push(0, RESTART);
    while (this.replayed < this.replay.length && this.replay[(this.replayed += 2) - 1] !== RESTART);
  }

  /** Ends the last step at the next burn. */
  private stopForBurn(stateJ2000: State): void {
    const [burn] = this.burns.splice(0, 1);
    this.reachedS = burn.elapsedS;
    this.nextBurnS = this.burns[0]?.elapsedS ?? this.direction * Infinity;
    this.pending = () => this.restart(afterBurn(stateJ2000, burn, this.direction));
  }

  private advance(): void {
    const { pending } = this;
    if (pending) {
      pending();
      this.pending = null;
    }
    if (this.lunarPass) this.advanceNearMoon(this.lunarPass);
    else this.advanceElements();
  }

  private advanceNearMoon(pass: LunarPass): void {
    const { direction, epochTtS } = this;
    const toBurnS = Math.abs(this.nextBurnS - this.reachedS);
    pass.advance(direction, toBurnS);
    [this.stepStartS, this.reachedS] = [this.reachedS, pass.to.elapsedS];
    const { state } = pass.to;
    const passageAt = (elapsedS: number): Passage => ({
      ttS: epochTtS + elapsedS,
      elapsedS,
      stateJ2000: pass.stateAt(elapsedS),
    });
    const depart = (kind: DepartureError["kind"]): void => {
      this.pending = () => {
        throw new DepartureError(kind, epochTtS + this.reachedS);
      };
    };
    if (!Number.isFinite(norm(state.positionKm))) this.giveUp();
    const [lunarS, descentS, perigeeS] = [
      pass.lunarImpactS(),
      pass.descentS(this.floorRadiusKm),
      pass.perigeeS(),
    ];
    if (lunarS !== null) {
      this.reachedS = lunarS;
      return depart("lunarImpact");
    }
    if (descentS !== null) return void (this.impact = passageAt(descentS));
    if (perigeeS !== null) this.addPerigee(passageAt(perigeeS));
    if (norm(state.positionKm) > 2 * MAX_DISTANCE_KM) depart("escape");
    else if (Math.abs(this.nextBurnS - this.reachedS) < 1e-6) this.stopForBurn(state);
    else if (pass.isOver) this.pending = () => this.restart(state);
  }

  private advanceElements(): void {
    const { integrator, equations: point, direction } = this;
    if (this.replayed < this.replay.length && this.replay[this.replayed + 1] !== RESTART) {
      integrator.step = this.replay[this.replayed++];
      // A list of doubles would make the order a double, and slow every loop that it bounds.
      integrator.order = this.replay[this.replayed++] | 0;
      integrator.advanceUnchecked();
    } else if (!integrator.advance()) {
      this.giveUp();
    }
    if (this.record) this.steps.push(integrator.lastStep, integrator.lastOrder);
    // The point is still where the step predicted its end: close enough to choose the next step by.
    let limitRad = MAX_STEP_RAD;
    for (let i = 0; i < this.briefForces.length; i++) {
      const limitS = this.briefForces[i].maxStepS?.(point) ?? Infinity;
      limitRad = Math.min(limitRad, (limitS * 2 * integrator.elements.omega) / point.r);
    }
    if (integrator.step * direction > limitRad) integrator.step = limitRad * direction;
    // So far out in one step is no escape, but an integration that has blown up.
    if (!(point.r < 2 * MAX_DISTANCE_KM + this.radiusKm) || Math.abs(integrator.lastStep) < 1e-13)
      this.giveUp();
    if ((point.elapsedS - this.nextBurnS) * direction >= 0) return this.endAtBurn();
    const needsCowell =
      point.stepSize.moonDistanceKm2 < NEAR_MOON_KM * NEAR_MOON_KM ||
      (this.radiusKm > NEAR_MOON_KM &&
        (integrator.elements.omega < this.leastOmega || point.r > 2 * MAX_DISTANCE_KM));

    this.stepStartS = this.reachedS;
    this.reachedS = point.elapsedS;
    const { approaching: wasApproaching, climb: climbBefore } = this;
    this.climb = point.climb;
    this.approaching = point.climb * direction < 0 && Math.abs(point.elapsedS) >= this.ignoredS;
    const lowestEndKm = Math.min(this.radiusKm, point.r);
    this.radiusKm = point.r;
    const passedPerigee = wasApproaching && !this.approaching;
    this.eclipse?.correctStep();
    if (passedPerigee) this.findEvents(this.rootInStep(this.climbAt, climbBefore, this.climb), lowestEndKm);
    else if (lowestEndKm < this.floorRadiusKm) this.findEvents(null, lowestEndKm);
    if (!needsCowell) return;
    this.locateExactly(integrator.elements.anomalyRad);
    const { elapsedS, stateJ2000 } = this.locatedPassage();
    this.reachedS = elapsedS;
    this.pending = () => this.restart(stateJ2000);
  }

  /** The last step has gone past a burn, so only what came before that counts. */
  private endAtBurn(): void {
    const { direction, perigees } = this;
    const hasTurned = this.approaching && this.equations.climb * direction >= 0;
    const lowestEndKm = Math.min(this.radiusKm, this.equations.r);
    this.stepStartS = this.reachedS;
    this.eclipse?.correctStep();
    this.findEvents(hasTurned ? this.rootInStep(this.climbAt) : null, lowestEndKm);
    const isLater = (passage?: Passage | null): boolean =>
      (Number(passage?.elapsedS) - this.nextBurnS) * direction > 0;
    if (isLater(this.impact)) this.impact = null;
    if (isLater(perigees.at(-1))) this.nextOrbit = Number(perigees.pop()?.orbit);
    this.locateExactly(this.anomalyAt(this.nextBurnS));
    this.stopForBurn(this.equations.state(this.sample));
  }

  /** Within the last step. */
  private anomalyAt(elapsedS: number): number {
    return this.rootInStep((anomalyRad) => {
      this.locateExactly(anomalyRad);
      return this.equations.elapsedS - elapsedS;
    });
  }

  private findEvents(perigeeRad: number | null, lowestEndKm: number): void {
    if (perigeeRad !== null) this.locateExactly(perigeeRad);
    const lowestKm = perigeeRad === null ? lowestEndKm : this.equations.r;
    const impactRad = lowestKm < this.floorRadiusKm ? this.findDescent() : null;
    if (perigeeRad !== null && (impactRad === null || (impactRad - perigeeRad) * this.direction > 0)) {
      if (lowestKm < this.floorRadiusKm) this.locateExactly(perigeeRad);
      this.addPerigee();
    }
    if (impactRad !== null) {
      this.locateExactly(impactRad);
      this.impact = this.locatedPassage();
    }
  }

  /** The first descent through the floor in the last step. A grazing pass may be above it at both ends. */
  private findDescent(): number | null {
    const clearanceKm = (anomalyRad: number): number => {
      this.locate(anomalyRad);
      return this.locatedHeightKm() - this.floorKm;
    };
    const end = this.integrator.elements.anomalyRad;
    const start = end - this.integrator.lastStep;
    const endClearanceKm = clearanceKm(end);
    const { vx, vy, vz, r } = this.equations;
    // Height curves upward no faster than v^2 / r, which bounds the dip between the ends.
    const durationS = (this.integrator.lastStep * r) / (2 * this.integrator.elements.omega);
    const dipKm = ((vx * vx + vy * vy + vz * vz) / r) * (durationS ** 2 / 4);
    if (endClearanceKm > dipKm && clearanceKm(start) > dipKm) return null;
    const lowest = endClearanceKm < 0 ? end : findMinimum(clearanceKm, start, end, 1e-6);
    return clearanceKm(lowest) < 0 ? findRoot(clearanceKm, start, lowest, EVENT_TOLERANCE_RAD) : null;
  }

  /** The anomaly in the last step at which a function of it is zero. */
  private rootInStep(switching: (anomalyRad: number) => number, atStart?: number, atEnd?: number): number {
    const end = this.integrator.elements.anomalyRad;
    return findRoot(switching, end - this.integrator.lastStep, end, EVENT_TOLERANCE_RAD, atStart, atEnd);
  }

  private readonly climbAt = (anomalyRad: number): number => {
    this.locate(anomalyRad);
    return this.equations.climb;
  };

  /** Good enough to find an event by. */
  private locate(anomalyRad: number): void {
    this.sample.anomalyRad = anomalyRad;
    this.integrator.interpolate(this.sample);
    this.equations.locate(this.sample);
  }

  /** Good enough to restart from, in shadow too. */
  private locateExactly(anomalyRad: number): void {
    this.sample.anomalyRad = anomalyRad;
    this.integrator.interpolate(this.sample);
    this.eclipse?.correctWithinStep(this.sample);
    this.equations.locate(this.sample);
  }

  private locatedHeightKm(): number {
    const { x, y, z, ttS } = this.equations;
    return geodeticFromJ2000([x, y, z], ttS, this.model).heightKm;
  }

  private locatedPassage(): Passage {
    const { ttS, elapsedS } = this.equations;
    return { ttS, elapsedS, stateJ2000: this.equations.state(this.sample) };
  }

  private addPerigee({ ttS, elapsedS, stateJ2000 } = this.locatedPassage()): void {
    this.perigees.push({ orbit: this.nextOrbit, ttS: requireSupportedDate(ttS), elapsedS, stateJ2000 });
    this.nextOrbit += this.direction;
  }

  private giveUp(): never {
    const date = formatUtc(this.epochTtS + this.reachedS).slice(0, 10);
    if (!Number.isFinite(this.equations.ax + this.equations.ay + this.equations.az) && this.hasExtraForces)
      throw new InputError(`an extra force gave an acceleration that is not a number, on ${date}.`);
    throw new LostOrbitError(
      `the orbit cannot be integrated past ${date}: its forces are too strong or too abrupt.`,
    );
  }
}
