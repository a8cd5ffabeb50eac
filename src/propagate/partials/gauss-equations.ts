// What a small force does in one revolution, to first order: Gauss's equations, summed round a Kepler ellipse.
import { EARTH_ROTATION_RAD_S, TWO_PI } from "../../astro/constants.js";
import { zeros } from "../../astro/linear-algebra.js";
import type { Vec3 } from "../../astro/vector.js";
import type { Model } from "../../orbit/model.js";
import { MIN_ECCENTRICITY } from "../../orbit/orbit.js";
import type { Force, ForcePoint } from "../forces/force.js";
import {
  ACROSS,
  ALONG,
  axisKm,
  ORBIT_SIZE,
  PERIOD,
  RADIUS,
  ROLL,
  TIME,
  type PerigeeState,
} from "../perigee-state.js";

/** A point of a quadrature in the eccentric anomaly, from 0 to a whole turn. */
export interface QuadratureNode {
  readonly anomalyRad: number;
  readonly cos: number;
  readonly sin: number;
  readonly weightRad: number;
}

/** Midpoints that crowd in at perigee, where they lie `narrowing` times as far apart as even ones would. */
export function nodesOf(count: number, narrowing = 1): QuadratureNode[] {
  return Array.from({ length: count }, (_, k) => {
    const halfRad = (Math.PI * (k + 0.5)) / count;
    const x = Math.cos(halfRad);
    const y = narrowing * Math.sin(halfRad);
    const size = x * x + y * y;
    return {
      anomalyRad: 2 * Math.atan2(y, x),
      cos: (x * x - y * y) / size,
      sin: (2 * x * y) / size,
      weightRad: (TWO_PI * narrowing) / (count * size),
    };
  });
}

/** The revolution that starts at a perigee. The object is also the point that the forces see. */
export class KeplerRevolution implements ForcePoint {
  ttS = NaN;
  x = NaN;
  y = NaN;
  z = NaN;
  r = NaN;
  vx = NaN;
  vy = NaN;
  vz = NaN;
  ax = NaN;
  ay = NaN;
  az = NaN;
  readonly aKm: number = NaN;
  readonly e: number = NaN;
  readonly bKm: number = NaN;

  constructor(
    readonly perigee: PerigeeState,
    private readonly model: Model,
  ) {
    this.aKm = axisKm(perigee, model);
    // A decayed orbit can be rounder than its perigee's own wobble, which would make e negative.
    this.e = Math.max(1 - perigee.radiusKm / this.aKm, MIN_ECCENTRICITY / 10);
    this.bKm = this.aKm * Math.sqrt(1 - this.e * this.e);
  }

  /** The change in the next perigee's state that the forces make. */
  changeBy(forces: readonly Force[], nodes: readonly QuadratureNode[]): number[] {
    const { aKm: a, bKm: b, e } = this;
    const { 0: up, 1: forward, 2: pole } = this.perigee.axes;
    const mu = this.model.muKm3S2;
    const n = TWO_PI / this.perigee.periodS;
    const change = zeros(ORBIT_SIZE);
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      this.accelerate(forces, node);
      const { ax, ay, az, r } = this;
      const stepS = (node.weightRad * r) / (a * n);
      // Position, velocity and impulse, in the perigee's axes.
      const x = a * (node.cos - e);
      const y = b * node.sin;
      const vx = (-n * a * a * node.sin) / r;
      const vy = (n * a * b * node.cos) / r;
      const dvx = stepS * (ax * up[0] + ay * up[1] + az * up[2]);
      const dvy = stepS * (ax * forward[0] + ay * forward[1] + az * forward[2]);
      const dvz = stepS * (ax * pole[0] + ay * pole[1] + az * pole[2]);
      const work = vx * dvx + vy * dvy;
      const push = x * dvx + y * dvy;
      const climb = x * vx + y * vy;
      const axisShare = (2 * a * work) / mu;
      // The mean anomaly's change follows from those of e sin E and e cos E.
      const eSinChange = push / (n * a * a) - (e * node.sin * axisShare) / 2;
      const meanChangeRad = (node.cos * eSinChange - (node.sin * r * axisShare) / a) / e - eSinChange;
      const leftRad = TWO_PI - node.anomalyRad + e * node.sin;
      change[TIME] += (1.5 * axisShare * leftRad - meanChangeRad) / n;
      change[PERIOD] += 1.5 * axisShare * this.perigee.periodS;
      change[RADIUS] += a * (axisShare * (1 - e) - (2 * work * x - push * vx - climb * dvx) / mu);
      change[ROLL] += (x * dvz) / (n * a * b);
      change[ACROSS] += (y * dvz) / (n * a * b);
      change[ALONG] += (2 * work * y - push * vy - climb * dvy) / (mu * e);
    }
    return change;
  }

  /** The changes of time and period by a field that turns with the Earth: its work is its torque times that rate. */
  changeByTurningField(
    forces: readonly Force[],
    nodes: readonly QuadratureNode[],
    earthPole: Vec3,
  ): [number, number] {
    const { aKm, e, perigee } = this;
    let timeS = 0;
    let periodS = 0;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      this.accelerate(forces, node);
      const { x, y, z, r, ax, ay, az } = this;
      const torque =
        earthPole[0] * (y * az - z * ay) +
        earthPole[1] * (z * ax - x * az) +
        earthPole[2] * (x * ay - y * ax);
      const work = (EARTH_ROTATION_RAD_S * torque * node.weightRad * r * perigee.periodS) / (aKm * TWO_PI);
      const stepS = (3 * aKm * work * perigee.periodS) / this.model.muKm3S2;
      periodS += stepS;
      timeS += stepS * (1 - (node.anomalyRad - e * node.sin) / TWO_PI);
    }
    return [timeS, periodS];
  }

  private accelerate(forces: readonly Force[], { anomalyRad, cos, sin }: QuadratureNode): void {
    const { aKm, bKm, e, perigee } = this;
    const up = perigee.axes[0];
    const forward = perigee.axes[1];
    this.ttS = perigee.ttS + (perigee.periodS * (anomalyRad - e * sin)) / TWO_PI;
    this.r = aKm * (1 - e * cos);
    const rateRadS = (TWO_PI * aKm) / (perigee.periodS * this.r);
    const x = aKm * (cos - e);
    const y = bKm * sin;
    const vx = -aKm * sin * rateRadS;
    const vy = bKm * cos * rateRadS;
    this.x = x * up[0] + y * forward[0];
    this.y = x * up[1] + y * forward[1];
    this.z = x * up[2] + y * forward[2];
    this.vx = vx * up[0] + vy * forward[0];
    this.vy = vx * up[1] + vy * forward[1];
    this.vz = vx * up[2] + vy * forward[2];
    this.ax = this.ay = this.az = 0;
    for (let i = 0; i < forces.length; i++) forces[i].accelerate(this);
  }
}
