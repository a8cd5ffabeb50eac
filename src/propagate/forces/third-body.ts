import type { SkySeries } from "../../astro/sky.js";
import type { Force, ForcePoint } from "./force.js";

/** A point mass: its pull on the satellite less its pull on the Earth. */
export class ThirdBody implements Force {
  /** The squared distance to the point last accelerated. */
  distanceKm2 = NaN;

  constructor(
    readonly body: SkySeries,
    private readonly muKm3S2: number,
  ) {}

  accelerate(point: ForcePoint): void {
    this.body.moveTo(point);
    const { x, y, z } = this.body;
    const dx = x - point.x;
    const dy = y - point.y;
    const dz = z - point.z;
    const toSatellite2 = (this.distanceKm2 = dx * dx + dy * dy + dz * dz);
    const toEarth2 = x * x + y * y + z * z;
    const direct = this.muKm3S2 / (toSatellite2 * Math.sqrt(toSatellite2));
    const indirect = this.muKm3S2 / (toEarth2 * Math.sqrt(toEarth2));
    point.ax += direct * dx - indirect * x;
    point.ay += direct * dy - indirect * y;
    point.az += direct * dz - indirect * z;
  }
}
