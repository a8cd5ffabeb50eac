import { AU_KM } from "../../astro/constants.js";
import { meanObliquityRad } from "../../astro/precession.js";
import type { SkySeries } from "../../astro/sky.js";
import type { Force, ForcePoint } from "./force.js";

/** At 1 au (Montenbruck and Gill, Satellite Orbits, 2000, section 3.4). */
const PRESSURE_N_M2 = 4.56e-6;

/** The ecliptic's pole has no x. */
const NORTH_Y = -Math.sin(meanObliquityRad(0));
const NORTH_Z = Math.cos(meanObliquityRad(0));

/** The acceleration that a Cr A/m gives in sunlight, times the square of the Sun's distance. */
export const strengthKm3S2 = (m2Kg: number): number => ((PRESSURE_N_M2 * m2Kg) / 1000) * AU_KM * AU_KM;

/** Solar radiation pressure, always on. eclipse.ts takes back what the Earth's shadow blocks. */
export class SolarPressure implements Force {
  private readonly awayKm3S2: number = NaN;
  private readonly eastKm3S2: number = NaN;
  private readonly northKm3S2: number = NaN;

  constructor(
    readonly sun: SkySeries,
    srpM2Kg: number,
    [eastM2Kg, northM2Kg]: readonly [number, number] = [0, 0],
  ) {
    this.awayKm3S2 = strengthKm3S2(srpM2Kg);
    this.eastKm3S2 = strengthKm3S2(eastM2Kg);
    this.northKm3S2 = strengthKm3S2(northM2Kg);
  }

  accelerate(point: ForcePoint): void {
    this.sun.moveTo(point);
    const dx = point.x - this.sun.x;
    const dy = point.y - this.sun.y;
    const dz = point.z - this.sun.z;
    const distance2 = dx * dx + dy * dy + dz * dz;
    const distance = Math.sqrt(distance2);
    const perCube = 1 / (distance2 * distance);
    const away = this.awayKm3S2 * perCube;
    // East is the way that the Sun moves: the ecliptic's pole crossed with the direction to it.
    const east = this.eastKm3S2 * perCube;
    const north = this.northKm3S2 * perCube * distance;
    point.ax += away * dx + east * (NORTH_Z * dy - NORTH_Y * dz);
    point.ay += away * dy - east * NORTH_Z * dx + north * NORTH_Y;
    point.az += away * dz + east * NORTH_Y * dx + north * NORTH_Z;
  }
}
