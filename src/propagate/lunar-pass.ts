// The stretch of a run that lies near the Moon, or on an open orbit.
import { MOON_RADIUS_KM } from "../astro/constants.js";
import { elementsFromState } from "../astro/elements.js";
import { findRoot } from "../astro/roots.js";
import { skyValue } from "../astro/sky.js";
import { dot, norm, subtract, type State } from "../astro/vector.js";
import type { Model } from "../orbit/model.js";
import { MAX_DISTANCE_KM } from "../orbit/orbit.js";
import type { Force } from "./forces/force.js";
import { aboutMoon, Cowell } from "./integrator/cowell.js";

/** Outside this, the Moon changes the energy too slowly to open the orbit within one step of the elements. */
export const NEAR_MOON_KM = 40_000;
/** The elements take over again only this much farther out, so that a run does not change hands at every step. */
const HYSTERESIS = 1.1;
const TIME_TOLERANCE_S = 1e-5;

export class LunarPass {
  /** At the start of the last step, and at its end. */
  private from: { elapsedS: number; state: State };
  to: { elapsedS: number; state: State };
  readonly cowell: Cowell;

  constructor(
    private readonly epochTtS: number,
    elapsedS: number,
    state: State,
    private readonly model: Model,
    forces: readonly Force[],
  ) {
    this.cowell = new Cowell(epochTtS, model, forces);
    this.from = this.to = { elapsedS, state };
  }

  /** Whether the orbit is bound again, and clear of the Moon. */
  get isOver(): boolean {
    const { elapsedS, state } = this.to;
    const { aKm } = elementsFromState(state, this.model.muKm3S2);
    return (
      aKm > 0 && aKm < MAX_DISTANCE_KM && this.moonDistanceKm(elapsedS, state) > HYSTERESIS * NEAR_MOON_KM
    );
  }

  /** Takes one step, no longer than `mostS`. */
  advance(direction: 1 | -1, mostS: number): void {
    const { elapsedS, state } = (this.from = this.to);
    const stepS = direction * Math.min(mostS, this.cowell.stepFor(elapsedS, state));
    this.to = { elapsedS: elapsedS + stepS, state: this.cowell.after(elapsedS, state, stepS) };
  }

  /** Within the last step. */
  stateAt(elapsedS: number): State {
    return this.cowell.after(this.from.elapsedS, this.from.state, elapsedS - this.from.elapsedS);
  }

  /** When, in the last step, the distance from the Earth was least; null if that was at an end. */
  perigeeS(): number | null {
    return this.riseThroughZero((_, state) => dot(state.positionKm, state.velocityKmS));
  }

  /** When, in the last step, the path went below that radius; null if it did not. */
  descentS(radiusKm: number): number | null {
    return this.firstInside((_, state) => norm(state.positionKm) - radiusKm, this.perigeeS());
  }

  /** When, in the last step, the path met the Moon's mean sphere; null if it did not. */
  lunarImpactS(): number | null {
    if (!this.model.moon) return null;
    const closestS = this.riseThroughZero((elapsedS, state) => {
      const { positionKm, velocityKmS } = aboutMoon(this.epochTtS + elapsedS, state);
      return dot(positionKm, velocityKmS);
    });
    return this.firstInside(
      (elapsedS, state) => this.moonDistanceKm(elapsedS, state) - MOON_RADIUS_KM,
      closestS,
    );
  }

  private moonDistanceKm(elapsedS: number, { positionKm }: State): number {
    return this.model.moon
      ? norm(subtract(positionKm, skyValue("moon", this.epochTtS + elapsedS)))
      : Infinity;
  }

  private riseThroughZero(gauge: Gauge): number | null {
    const [early, late] = [this.from, this.to].sort((a, b) => a.elapsedS - b.elapsedS);
    const isCrossed = gauge(early.elapsedS, early.state) < 0 && gauge(late.elapsedS, late.state) >= 0;
    return isCrossed ? this.root(gauge, this.to.elapsedS) : null;
  }

  /** A grazing path may be outside at both ends of the step, and inside at its closest. */
  private firstInside(clearanceKm: Gauge, closestS: number | null): number | null {
    const lowest = closestS === null ? this.to : { elapsedS: closestS, state: this.stateAt(closestS) };
    return clearanceKm(lowest.elapsedS, lowest.state) < 0 ? this.root(clearanceKm, lowest.elapsedS) : null;
  }

  private root(gauge: Gauge, untilS: number): number {
    return findRoot((atS) => gauge(atS, this.stateAt(atS)), this.from.elapsedS, untilS, TIME_TOLERANCE_S);
  }
}

type Gauge = (elapsedS: number, state: State) => number;
