import type { Vec3 } from "../../astro/vector.js";
import type { Force, ForcePoint } from "./force.js";

/** An empirical acceleration, fixed in J2000: a leak, or thrust that is not modelled. */
export class ConstantAcceleration implements Force {
  constructor(private readonly accelerationMS2: Vec3) {}

  accelerate(point: ForcePoint): void {
    point.ax += this.accelerationMS2[0] / 1000;
    point.ay += this.accelerationMS2[1] / 1000;
    point.az += this.accelerationMS2[2] / 1000;
  }
}
