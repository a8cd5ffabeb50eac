// What J2 does beyond its first-order average, after Brouwer (Astronomical Journal 64, 1959). His short-period terms
// have a mean in cos 2w. Here they have none, which adds the terms in `offset` to his expressions.
import type { SkySeries } from "../../astro/sky.js";
import { oblatenessKm5S2 } from "../../orbit/energy.js";
import type { Model } from "../../orbit/model.js";
import type { Ellipse } from "./ellipse.js";

export class Oblateness {
  /** Set by `measureLift`: how far the satellite is above the mean ellipse. */
  liftKm = NaN;
  // The pole in the ellipse's frame.
  poleP = NaN;
  poleQ = NaN;
  poleW = NaN;
  /** J2 R^2 / 2. */
  private readonly k2Km2: number = NaN;

  constructor(
    private readonly ellipse: Ellipse,
    private readonly pole: SkySeries,
    model: Model,
  ) {
    this.k2Km2 = oblatenessKm5S2(model) / model.muKm3S2;
  }

  /** To be called whenever the ellipse has been set. */
  orient(): void {
    const { ellipse, pole } = this;
    pole.moveTo(ellipse);
    this.poleP = pole.x * ellipse.px + pole.y * ellipse.py + pole.z * ellipse.pz;
    this.poleQ = pole.x * ellipse.qx + pole.y * ellipse.qy + pole.z * ellipse.qz;
    this.poleW = pole.x * ellipse.wx + pole.y * ellipse.wy + pole.z * ellipse.wz;
  }

  /** The short-period change of distance, at the ellipse's true anomaly. */
  measureLift(): void {
    const { poleP, poleQ, poleW } = this;
    const { cos, sin, e, eta, semilatusKm } = this.ellipse;
    const sinLatitude = poleP * cos + poleQ * sin;
    const level = (1 - 3 * poleW * poleW) * (1 + (2 * eta) / (1 + e * cos) + (e * cos) / (1 + eta));
    const twiceRound = 1 - poleW * poleW - 2 * sinLatitude * sinLatitude;
    const offset = (e * cos * (poleQ * poleQ - poleP * poleP) * (1 + 2 * eta)) / ((1 + eta) * (1 + eta));
    this.liftKm = (this.k2Km2 / (2 * semilatusKm)) * (level + twiceRound + offset);
  }

  /** The derivative of the lift at perigee by e, with the distance of perigee held. */
  perigeeLiftSlopeKm(): number {
    const { poleP, poleQ, poleW } = this;
    const { e, eta, semilatusKm } = this.ellipse;
    const [byLevel, bySwing] = [1 - 3 * poleW * poleW, poleQ * poleQ - poleP * poleP];
    const offset = (1 + 2 * eta) / ((1 + eta) * (1 + eta));
    const whole = byLevel * (1 + (2 * eta) / (1 + e) + e / (1 + eta)) + bySwing * (1 + e * offset);
    const slope =
      (byLevel * (1 / (1 + eta) - 2 / (1 + e))) / eta + bySwing * (offset + (2 * e * e) / (1 + eta) ** 3);
    return (this.k2Km2 / (2 * semilatusKm)) * (slope - whole / (1 + e));
  }

  /** Adds the rates in J2 squared. The disturbing function is size (secular + swing e^2 sin^2 i cos 2w). */
  addSecondOrder(): void {
    const { poleP, poleQ, poleW, ellipse } = this;
    const { e, eta, sums, semilatusKm: p } = ellipse;
    const c2 = poleW * poleW;
    // Over the angular momentum, so that each derivative is a rate.
    const size = (ellipse.motionRadS * this.k2Km2 * this.k2Km2) / (p * p * p * p);
    const square = (15 / 32) * (1 - 3.6 * c2 + c2 * c2);
    const linear = (3 / 8) * (1 - 3 * c2) * (1 - 3 * c2);
    const secular = (square * eta + linear) * eta - (15 / 32) * (1 - 2 * c2 - 7 * c2 * c2);
    const offset = (1 + 2 * eta) / ((1 + eta) * (1 + eta));
    const swing = (3 / 16) * (1 - 15 * c2 + 4 * (1 - 5 * c2) * offset);
    const phase = poleQ * poleQ - poleP * poleP;
    const whole = secular + swing * e * e * phase;

    const swingByEta = (-1.5 * (1 - 5 * c2) * eta) / ((1 + eta) * (1 + eta) * (1 + eta));
    const byEta = 2 * square * eta + linear + (swingByEta * e * e - 2 * eta * swing) * phase;
    const secularByC2 = (15 / 32) * (eta * eta * (2 * c2 - 3.6) + 2 + 14 * c2) - (9 / 4) * (1 - 3 * c2) * eta;
    const byPoleW = 2 * poleW * (secularByC2 - (3 / 16) * (15 + 20 * offset) * e * e * phase);
    const across = 2 * swing * e * e;
    // The torque is the gradient by the pole's direction, crossed with the pole.
    sums[1] += size * 4 * swing * e * eta * eta * poleP * poleQ;
    sums[2] += size * e * (7 * whole - eta * byEta);
    sums[3] -= size * poleP * (byPoleW + across * poleW);
    sums[4] += size * poleQ * (across * poleW - byPoleW);
    sums[5] += size * 10 * eta * whole;
  }
}
