import { AU_KM } from "../../astro/constants.js";
import type { SkySeries } from "../../astro/sky.js";
import type { Force, ForcePoint } from "./force.js";

/** At 1 au (Montenbruck and Gill, Satellite Orbits, 2000, section 3.4). */
const PRESSURE_N_M2 = 4.56e-6;

/** Solar radiation pressure on a sphere, always on. eclipse.ts takes back what the Earth's shadow blocks. */
export class SolarPressure implements Force {
  private readonly strengthKm3S2: number;

  constructor(
    readonly sun: SkySeries,
    srpM2Kg: number,
  ) {
    this.strengthKm3S2 = ((PRESSURE_N_M2 * srpM2Kg) / 1000) * AU_KM * AU_KM;
  }

  accelerate(point: ForcePoint): void {
    this.sun.moveTo(point);
    const dx = point.x - this.sun.x;
    const dy = point.y - this.sun.y;
    const dz = point.z - this.sun.z;
    const distance2 = dx * dx + dy * dy + dz * dz;
    const factor = this.strengthKm3S2 / (distance2 * Math.sqrt(distance2));
    point.ax += factor * dx;
    point.ay += factor * dy;
    point.az += factor * dz;
  }
}
