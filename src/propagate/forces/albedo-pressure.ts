import type { SkySeries } from "../../astro/sky.js";
import type { Force, ForcePoint } from "./force.js";
import { strengthKm3S2 } from "./solar-pressure.js";

/** The Earth's Bond albedo. */
const ALBEDO = 0.3;

/**
 * The pressure of the sunlight that the Earth reflects, as a Lambertian sphere. The day side's pushes harder than the
 * night side's, so it does work on an eccentric orbit even where there is no eclipse. The Earth's own heat, which is
 * nearly the same all round, does none and is left out.
 */
export class AlbedoPressure implements Force {
  private readonly strengthKm3S2: number = NaN;
  private readonly earthRadiusKm: number = NaN;

  constructor(
    private readonly sun: SkySeries,
    srpM2Kg: number,
    earthRadiusKm: number,
  ) {
    this.strengthKm3S2 = ALBEDO * strengthKm3S2(srpM2Kg);
    this.earthRadiusKm = earthRadiusKm;
  }

  accelerate(point: ForcePoint): void {
    const { sun } = this;
    sun.moveTo(point);
    const perSun2 = 1 / (sun.x * sun.x + sun.y * sun.y + sun.z * sun.z);
    const perSun = Math.sqrt(perSun2);
    const perR = 1 / point.r;
    const ratio = this.earthRadiusKm * perR;
    const cos = (point.x * sun.x + point.y * sun.y + point.z * sun.z) * perR * perSun;
    // Legendre terms to degree 2 in the Sun's angle, from the lit half's own on the ground to Lambert's phase law far
    // off. The part along the ground follows, since the flux has no divergence.
    const upward =
      1 / 4 + (1 / 3 + ratio / 6) * cos + (1 / 8 + (11 / 32) * ratio * ratio) * (cos * cos - 1 / 3);
    const nightward = ratio / 12 + (11 / 48) * ratio * ratio * cos;
    const size = this.strengthKm3S2 * perSun2 * ratio * ratio;
    const radial = size * (upward + nightward * cos) * perR;
    const sunward = -size * nightward * perSun;
    point.ax += radial * point.x + sunward * sun.x;
    point.ay += radial * point.y + sunward * sun.y;
    point.az += radial * point.z + sunward * sun.z;
  }
}
