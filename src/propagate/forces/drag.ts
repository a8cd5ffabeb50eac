import { EARTH_ROTATION_RAD_S } from "../../astro/constants.js";
import type { SkySeries } from "../../astro/sky.js";
import { threeFigures } from "../../astro/statistics.js";
import { hasThermosphere, TYPICAL_DRAG_M2_KG, type Model } from "../../orbit/model.js";
import { ATMOSPHERE_TOP_KM, densityKgM3 } from "../atmosphere/exponential.js";
import { LocalThermosphere } from "../atmosphere/local-thermosphere.js";
import { dragCoefficientRatio } from "../atmosphere/transitional-flow.js";
import type { Force, ForcePoint } from "./force.js";

/** Below this a perigee loses measurable energy to drag. */
const DRAG_MATTERS_KM = 300;

/** This density, found near 115 km, and this speed bring 25 kW/m2, at which thin aluminium radiates near its melting point. */
const HEATING = { densityKgM3: 5e-8, speedKmS: 10 };

/** More than a sheet of insulation has. */
const LIKELY_MOST_M2_KG = 10;

/** For a drag that is off where it matters, or that looks like its own inverse. */
export function dragWarning({ dragM2Kg }: Model, lowestPerigeeKm: number): string | null {
  if (dragM2Kg > LIKELY_MOST_M2_KG)
    return `A Cd A/m of ${dragM2Kg} m2/kg is that of the thinnest foil. If it is a ballistic coefficient in kg/m2, give its inverse: --drag ${threeFigures(1 / dragM2Kg)}.`;
  if (dragM2Kg > 0 || !(lowestPerigeeKm < DRAG_MATTERS_KM)) return null;
  return (
    `Perigee falls as low as ${Math.round(lowestPerigeeKm)} km, but drag is off, so times from then on are unreliable. ` +
    `Give Cd A/m with --drag; ${TYPICAL_DRAG_M2_KG} is typical.`
  );
}

/** Drag in an atmosphere that turns with the Earth. */
export class Drag implements Force {
  /** Multiplies the solar flux, so that a caller can difference by it. The exponential table ignores it. */
  fluxFactor = NaN;

  private readonly thermosphere: LocalThermosphere | null;
  // Copies, since models come in many shapes, and V8 discards its compiled code at each new one.
  private readonly muKm3S2: number = NaN;
  private readonly earthRadiusKm: number = NaN;
  private readonly flattening: number = NaN;
  private readonly dragM2Kg: number = NaN;
  private readonly heatedDragFactor: number = NaN;

  constructor(
    private readonly pole: SkySeries,
    sun: SkySeries,
    model: Model,
  ) {
    this.fluxFactor = 1;
    this.muKm3S2 = model.muKm3S2;
    this.earthRadiusKm = model.earthRadiusKm;
    this.flattening = 1 / model.inverseFlattening;
    this.dragM2Kg = model.dragM2Kg;
    this.heatedDragFactor = model.bodyDraw?.heatedDragFactor ?? 1;
    this.thermosphere = hasThermosphere(model) ? new LocalThermosphere(pole, sun, model) : null;
  }

  accelerate(point: ForcePoint): void {
    const { pole, thermosphere, earthRadiusKm, flattening } = this;
    if (point.r > earthRadiusKm + ATMOSPHERE_TOP_KM) return;
    pole.moveTo(point);
    const { x, y, z, r } = point;
    // Geodetic height to second order in the flattening, good to a metre.
    const sin2 = ((x * pole.x + y * pole.y + z * pole.z) / r) ** 2;
    const secondOrder = flattening * (1 - sin2) * (1.5 - 2 * (1 - earthRadiusKm / r));
    const heightKm = r - earthRadiusKm * (1 - flattening * sin2 * (1 + secondOrder));
    const windX = point.vx - EARTH_ROTATION_RAD_S * (pole.y * z - pole.z * y);
    const windY = point.vy - EARTH_ROTATION_RAD_S * (pole.z * x - pole.x * z);
    const windZ = point.vz - EARTH_ROTATION_RAD_S * (pole.x * y - pole.y * x);
    const speedKmS = Math.sqrt(windX * windX + windY * windY + windZ * windZ);
    let effectiveKgM3: number;
    if (thermosphere) {
      thermosphere.heightKm = heightKm;
      thermosphere.fluxFactor = this.fluxFactor;
      thermosphere.moveTo(point);
      effectiveKgM3 = thermosphere.densityKgM3 * dragCoefficientRatio(thermosphere.densityKgM3);
      // Heating goes as the root of the density and the cube of the speed (Sutton and Graves).
      const cube = (speedKmS * speedKmS * speedKmS) / HEATING.speedKmS ** 3;
      const heating = (cube * cube * thermosphere.densityKgM3) / HEATING.densityKgM3;
      const heated = (heating * heating) / (1 + heating * heating);
      effectiveKgM3 *= 1 + heated * (this.heatedDragFactor - 1);
    } else {
      effectiveKgM3 = densityKgM3(heightKm);
    }
    // Density times Cd A/m is per metre; 1000 makes it per km.
    const factor = -0.5 * 1000 * effectiveKgM3 * this.dragM2Kg * speedKmS;
    point.ax += factor * windX;
    point.ay += factor * windY;
    point.az += factor * windZ;
  }

  /** A share of the time in which the path, curving as it does at perigee, would fall through the height that is left. */
  maxStepS({ x, y, z, vx, vy, vz, r }: ForcePoint): number {
    const { muKm3S2, earthRadiusKm } = this;
    const perKm = (vx * vx + vy * vy + vz * vz) / muKm3S2;
    const climb = x * vx + y * vy + z * vz;
    const e = Math.sqrt((r * perKm - 1) ** 2 + (climb * climb * Math.abs(2 / r - perKm)) / muKm3S2);
    return 0.2 * r * Math.sqrt(Math.max(r - earthRadiusKm, 50) / (muKm3S2 * (e + 0.02)));
  }
}
