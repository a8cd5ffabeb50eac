import { findMinimum, findRoot } from "../../astro/roots.js";
import type { SolarPressure } from "../forces/solar-pressure.js";
import type { Ellipse } from "./ellipse.js";

/** Gauss-Legendre's three nodes on [-1, 1] are 0 and this on either side. */
const OUTER_NODE = Math.sqrt(0.6);
const EDGE_TOLERANCE = 2e-3;

/**
 * The arc of an ellipse in the Earth's shadow, taken as a cylinder. A place is given by the tangent of half its
 * angle from midnight, so the night side runs from -1 to 1 and needs no trigonometry.
 */
export class ShadowArc {
  // Midnight's true anomaly, and the squared sine of the Sun's height above the orbit's plane.
  private midnightCos = NaN;
  private midnightSin = NaN;
  private tilt2 = NaN;

  constructor(
    private readonly ellipse: Ellipse,
    private readonly pressure: SolarPressure,
    private readonly earthRadiusKm: number,
  ) {}

  /** Takes back from the sums the radiation pressure that is blocked. */
  subtract(): void {
    const { ellipse, pressure, clearance } = this;
    const { sun } = pressure;
    sun.moveTo(ellipse);
    const alongP = sun.x * ellipse.px + sun.y * ellipse.py + sun.z * ellipse.pz;
    const alongQ = sun.x * ellipse.qx + sun.y * ellipse.qy + sun.z * ellipse.qz;
    const inPlaneKm = Math.sqrt(alongP * alongP + alongQ * alongQ);
    this.tilt2 = 1 - (inPlaneKm * inPlaneKm) / (sun.x * sun.x + sun.y * sun.y + sun.z * sun.z);
    this.midnightCos = -alongP / inPlaneKm;
    this.midnightSin = -alongQ / inPlaneKm;
    // No point on the night side is nearer than this.
    const nearestCos = this.midnightCos > 0 ? 1 : Math.abs(this.midnightSin);
    const widest = (this.earthRadiusKm * (1 + ellipse.e * nearestCos)) / ellipse.semilatusKm;
    if (!(this.tilt2 < widest * widest)) return;
    const inside = clearance(0) < 0 ? 0 : findMinimum(clearance, 0, this.midnightSin > 0 ? -1 : 1, 0.1);
    const depth = clearance(inside);
    if (depth >= 0) return;
    const entry = findRoot(clearance, inside, -1, EDGE_TOLERANCE, depth);
    const exit = findRoot(clearance, inside, 1, EDGE_TOLERANCE, depth);
    const half = (exit - entry) / 2;
    for (let node = -1; node <= 1; node++) {
      const t = entry + half * (1 + node * OUTER_NODE);
      const per = 1 / (1 + t * t);
      ellipse.cos = (this.midnightCos * (1 - t * t) - this.midnightSin * 2 * t) * per;
      ellipse.sin = (this.midnightSin * (1 - t * t) + this.midnightCos * 2 * t) * per;
      ellipse.weight = (-(node === 0 ? 8 / 9 : 5 / 9) * half * per) / Math.PI;
      ellipse.placeByTrueAnomaly();
      pressure.accelerate(ellipse);
      ellipse.gather();
    }
  }

  /** The distance from the shadow's axis less the Earth's radius, over the distance from the Earth. */
  private readonly clearance = (t: number): number => {
    const per = 1 / (1 + t * t);
    const cos = (1 - t * t) * per;
    const sin = 2 * t * per;
    const perKm =
      (1 + this.ellipse.e * (this.midnightCos * cos - this.midnightSin * sin)) / this.ellipse.semilatusKm;
    return Math.sqrt(sin * sin + Math.max(0, this.tilt2) * cos * cos) - this.earthRadiusKm * perKm;
  };
}
