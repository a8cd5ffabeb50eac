// Gauss's equations on a fixed ellipse, summed over nodes: every average in this folder is such a sum.
// P points to perigee, W along the angular momentum, and Q completes the frame.
import type { Force, ForcePoint } from "../forces/force.js";

/**
 * Mean elements in J2000, or their rates: a in km, the eccentricity vector, the orbit's unit normal, and the mean
 * anomaly in radians. The two vectors have no singularity at any inclination.
 */
export type MeanElements = Float64Array;
export const AXIS = 0;
export const ECCENTRICITY = 1;
export const NORMAL = 4;
export const ANOMALY = 7;
export const ELEMENT_COUNT = 8;

/** Nodes equally spaced round a circle, none at an apse: the cosine and the sine of each in turn. */
export function circleNodes(count: number): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * ((i >> 1) + 0.5)) / count),
  );
}

/** It is also the point on itself at which forces are evaluated. Fields stand for arguments, which V8 would box. */
export class Ellipse implements ForcePoint {
  aKm = NaN;
  e = NaN;
  /** The root of 1 - e^2. */
  eta = NaN;
  semilatusKm = NaN;
  momentumKm2S = NaN;
  motionRadS = NaN;
  px = NaN;
  py = NaN;
  pz = NaN;
  qx = NaN;
  qy = NaN;
  qz = NaN;
  wx = NaN;
  wy = NaN;
  wz = NaN;

  // The node: its true anomaly, and the share of a revolution's time that it stands for.
  cos = NaN;
  sin = NaN;
  weight = NaN;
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

  /** The rates of a, of the eccentricity vector along P and Q, of the plane's turn about P and Q, and of the epoch. */
  readonly sums = new Float64Array(6);

  constructor(readonly muKm3S2: number) {}

  /** Takes the shape of some elements, and clears the sums. */
  set(mean: MeanElements): void {
    const perNormal = 1 / Math.sqrt(mean[4] * mean[4] + mean[5] * mean[5] + mean[6] * mean[6]);
    const wx = (this.wx = mean[NORMAL] * perNormal);
    const wy = (this.wy = mean[NORMAL + 1] * perNormal);
    const wz = (this.wz = mean[NORMAL + 2] * perNormal);
    const outOfPlane = mean[1] * wx + mean[2] * wy + mean[3] * wz;
    const ex = mean[ECCENTRICITY] - outOfPlane * wx;
    const ey = mean[ECCENTRICITY + 1] - outOfPlane * wy;
    const ez = mean[ECCENTRICITY + 2] - outOfPlane * wz;
    const e = (this.e = Math.sqrt(ex * ex + ey * ey + ez * ez));
    this.px = ex / e;
    this.py = ey / e;
    this.pz = ez / e;
    this.qx = wy * this.pz - wz * this.py;
    this.qy = wz * this.px - wx * this.pz;
    this.qz = wx * this.py - wy * this.px;
    const aKm = (this.aKm = mean[AXIS]);
    this.eta = Math.sqrt(1 - e * e);
    this.semilatusKm = aKm * (1 - e * e);
    this.motionRadS = Math.sqrt(this.muKm3S2 / aKm) / aKm;
    this.momentumKm2S = this.motionRadS * aKm * aKm * this.eta;
    this.clear();
  }

  clear(): void {
    const { sums } = this;
    sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = sums[5] = 0;
  }

  /** Moves to the true anomaly in `cos` and `sin`, and turns `weight` from a share of that angle to one of time. */
  placeByTrueAnomaly(): void {
    const r = (this.r = this.semilatusKm / (1 + this.e * this.cos));
    this.weight *= (r * r * this.motionRadS) / this.momentumKm2S;
    this.place();
  }

  /** The same for an eccentric anomaly, which it replaces by the true one. */
  placeByEccentricAnomaly(): void {
    const ratio = 1 - this.e * this.cos;
    const inverse = 1 / ratio;
    this.r = this.aKm * ratio;
    this.weight *= ratio;
    this.cos = (this.cos - this.e) * inverse;
    this.sin *= this.eta * inverse;
    this.place();
  }

  setVelocity(): void {
    const speedKmS = this.muKm3S2 / this.momentumKm2S;
    const alongP = -speedKmS * this.sin;
    const alongQ = speedKmS * (this.e + this.cos);
    this.vx = alongP * this.px + alongQ * this.qx;
    this.vy = alongP * this.py + alongQ * this.qy;
    this.vz = alongP * this.pz + alongQ * this.qz;
  }

  /** Adds the node's acceleration to the sums (Battin, 1999, section 10.5). */
  gather(): void {
    const { ax, ay, az, cos, sin, r, e, semilatusKm: p, sums } = this;
    const share = this.weight / this.momentumKm2S;
    const alongP = (ax * this.px + ay * this.py + az * this.pz) * share;
    const alongQ = (ax * this.qx + ay * this.qy + az * this.qz) * share;
    const normal = (ax * this.wx + ay * this.wy + az * this.wz) * share * r;
    const radial = alongP * cos + alongQ * sin;
    const forward = alongQ * cos - alongP * sin;
    sums[0] += 2 * this.aKm * this.aKm * (e * alongQ + forward);
    sums[1] += p * alongQ + r * (cos + e) * forward;
    sums[2] += r * sin * forward - p * alongP;
    sums[3] += normal * cos;
    sums[4] += normal * sin;
    sums[5] -= 2 * this.eta * r * radial;
  }

  /** Adds the average of forces that grow with distance. They are short series in the eccentric anomaly. */
  averageDistant(forces: readonly Force[], nodes: Float64Array): void {
    for (let i = 0; i < nodes.length; i += 2) {
      this.cos = nodes[i];
      this.sin = nodes[i + 1];
      this.weight = 2 / nodes.length;
      this.placeByEccentricAnomaly();
      for (let k = 0; k < forces.length; k++) forces[k].accelerate(this);
      this.gather();
    }
  }

  /** Writes the sums as changes of the elements. The anomaly's leaves out the mean motion. */
  writeSums(change: MeanElements): void {
    const { sums, e } = this;
    const lift = -e * sums[4];
    change[AXIS] = sums[0];
    change[ECCENTRICITY] = sums[1] * this.px + sums[2] * this.qx + lift * this.wx;
    change[ECCENTRICITY + 1] = sums[1] * this.py + sums[2] * this.qy + lift * this.wy;
    change[ECCENTRICITY + 2] = sums[1] * this.pz + sums[2] * this.qz + lift * this.wz;
    change[NORMAL] = sums[4] * this.px - sums[3] * this.qx;
    change[NORMAL + 1] = sums[4] * this.py - sums[3] * this.qy;
    change[NORMAL + 2] = sums[4] * this.pz - sums[3] * this.qz;
    change[ANOMALY] = sums[5] - (this.eta * sums[2]) / e;
  }

  private place(): void {
    const alongP = this.r * this.cos;
    const alongQ = this.r * this.sin;
    this.x = alongP * this.px + alongQ * this.qx;
    this.y = alongP * this.py + alongQ * this.qy;
    this.z = alongP * this.pz + alongQ * this.qz;
    this.ax = this.ay = this.az = 0;
  }
}
