// The harmonics that turn with the Earth average to nothing, unless an angle m theta - k M stands nearly still, where
// theta is the Earth's turn and M the mean anomaly. Then order m drives a slow swing of a, as on 12-hour and 24-hour
// orbits. Each such term is found as a Fourier coefficient of the force itself.
import { DAY_S, EARTH_ROTATION_RAD_S, TWO_PI } from "../../astro/constants.js";
import type { Force } from "../force.js";
import { circleNodes, type Ellipse } from "./ellipse.js";

/** A term is integrated whole if its angle is slower than the first, and is short-period if faster than the second. */
const SLOW_RAD_S = TWO_PI / (40 * DAY_S);
const FAST_RAD_S = TWO_PI / (20 * DAY_S);
/** The coefficients are kept until the ellipse has changed by this much, apart from a turn about the pole. */
const STALE_RAD = 0.04;
const STALE_SHARE = 0.01;
const SUMS = 6;

interface Term {
  readonly revolutions: number;
  /** For each of the ellipse's sums, the factors of the angle's cosine and sine. */
  readonly factors: Float64Array;
}

export class Resonance {
  /** By order. */
  private terms: (Term | undefined)[] = [];
  /** The ellipse that they are for: P and W, its semilatus rectum and its e. */
  private readonly held = new Float64Array(8);
  /** The Earth's turn is counted from this instant. */
  private heldTtS = NaN;
  /** How far the ellipse has turned about the pole since. */
  private turnRad = NaN;
  private readonly nodes: Float64Array;

  constructor(
    private readonly ellipse: Ellipse,
    private readonly gravity: Force,
    private readonly maxOrder: number,
    degree: number,
  ) {
    this.nodes = circleNodes(2 * degree + 8);
  }

  /** Adds the rates of the slow terms. With `isShortPeriod`, it adds instead the displacement by the others. */
  add(anomalyRad: number, isShortPeriod: boolean): void {
    const { ellipse } = this;
    let isAligned = false;
    for (let order = 1; order <= this.maxOrder; order++) {
      const revolutions = Math.round((order * EARTH_ROTATION_RAD_S) / ellipse.motionRadS);
      const rateRadS = order * EARTH_ROTATION_RAD_S - revolutions * ellipse.motionRadS;
      const slowness = Math.max(
        0,
        Math.min(1, (FAST_RAD_S - Math.abs(rateRadS)) / (FAST_RAD_S - SLOW_RAD_S)),
      );
      if (slowness === (isShortPeriod ? 1 : 0)) continue;
      if (!isAligned) this.align();
      isAligned = true;
      const known = this.terms[order];
      const { factors } = known?.revolutions === revolutions ? known : this.analyse(order, revolutions);
      const angleRad = order * this.earthAngleRad() - revolutions * anomalyRad;
      const cos = Math.cos(angleRad);
      const sin = Math.sin(angleRad);
      const first = isShortPeriod ? (sin * (1 - slowness)) / rateRadS : cos * slowness;
      const second = isShortPeriod ? (-cos * (1 - slowness)) / rateRadS : sin * slowness;
      for (let i = 0; i < SUMS; i++) ellipse.sums[i] += factors[2 * i] * first + factors[2 * i + 1] * second;
    }
  }

  private earthAngleRad(): number {
    return EARTH_ROTATION_RAD_S * (this.ellipse.ttS - this.heldTtS) - this.turnRad;
  }

  /** Finds the turn about the pole that best lays the held ellipse on this one, and lets it go if the fit is poor. */
  private align(): void {
    const { held } = this;
    const { px, py, pz, wx, wy, wz, semilatusKm, e, ttS } = this.ellipse;
    const cos = held[0] * px + held[1] * py + held[3] * wx + held[4] * wy;
    const sin = held[0] * py - held[1] * px + held[3] * wy - held[4] * wx;
    const misfit = 2 - Math.sqrt(cos * cos + sin * sin) - held[2] * pz - held[5] * wz;
    const reshaping = Math.abs(held[6] / semilatusKm - 1) + Math.abs(held[7] - e);
    if (misfit < (STALE_RAD * STALE_RAD) / 2 && reshaping < STALE_SHARE) {
      this.turnRad = Math.atan2(sin, cos);
      return;
    }
    held.set([px, py, pz, wx, wy, wz, semilatusKm, e]);
    this.terms = [];
    this.heldTtS = ttS;
    this.turnRad = 0;
  }

  /** A sum over the revolution and over the Earth's turn. Enough turns are taken that no other order is aliased. */
  private analyse(order: number, revolutions: number): Term {
    const { ellipse, nodes } = this;
    const { ttS, sums, e, eta } = ellipse;
    const kept = sums.slice();
    const factors = new Float64Array(2 * SUMS);
    const turns = this.maxOrder + order + 1;
    const nowRad = this.earthAngleRad();
    for (let i = 0; i < nodes.length; i += 2) {
      const sinEccentric = (eta * nodes[i + 1]) / (1 + e * nodes[i]);
      const anomalyRad = Math.atan2(eta * nodes[i + 1], e + nodes[i]) - e * sinEccentric;
      // The Earth's angle at which this node's term is at its crest.
      const crestRad = (revolutions * anomalyRad) / order;
      const waitRad = (crestRad - nowRad) % TWO_PI;
      for (let turn = 0; turn < turns; turn++) {
        const phaseRad = (TWO_PI * turn) / turns;
        ellipse.clear();
        ellipse.ttS = ttS + (waitRad + phaseRad) / EARTH_ROTATION_RAD_S;
        ellipse.cos = nodes[i];
        ellipse.sin = nodes[i + 1];
        ellipse.weight = 4 / (nodes.length * turns);
        ellipse.placeByTrueAnomaly();
        this.gravity.accelerate(ellipse);
        ellipse.gather();
        const cos = Math.cos(order * phaseRad);
        const sin = Math.sin(order * phaseRad);
        for (let k = 0; k < SUMS; k++) {
          factors[2 * k] += sums[k] * cos;
          factors[2 * k + 1] += sums[k] * sin;
        }
      }
    }
    sums.set(kept);
    ellipse.ttS = ttS;
    return (this.terms[order] = { revolutions, factors });
  }
}
