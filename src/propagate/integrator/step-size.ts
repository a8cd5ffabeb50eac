// The local errors of a multistep method largely cancel along an orbit if its steps vary smoothly. So steps
// follow a size that is known from the geometry, and error control only trims them.
import type { Model } from "../../orbit/model.js";
import type { Force, ForcePoint } from "../forces/force.js";
import { ThirdBody } from "../forces/third-body.js";

/** A drag pulse is some scale heights deep, however low it is. */
const ATMOSPHERE_DEPTH_KM = 100;
/** The square of some three times the Moon's speed: passing it takes shorter steps than its time alone suggests. */
const FLYBY_KM2_S2 = 10;

export class StepSize {
  /** Proportional to the step that suits the point last measured. */
  value = NaN;
  private readonly muKm3S2: number = NaN;
  /** The radius from which heights count: the ground where there is drag, and the centre otherwise. */
  private readonly baseKm: number = NaN;
  private readonly moon: ThirdBody | undefined;

  constructor(model: Model, forces: readonly Force[]) {
    this.muKm3S2 = model.muKm3S2;
    this.baseKm = model.dragM2Kg > 0 ? model.earthRadiusKm : 0;
    this.moon = forces.filter((force) => force instanceof ThirdBody).find(({ body }) => body.name === "moon");
  }

  /** Squared, at the point last measured. */
  get moonDistanceKm2(): number {
    return this.moon ? this.moon.distanceKm2 : Infinity;
  }

  /**
   * The forces must have been evaluated at the point. Those of the Earth are singular at a complex anomaly whose
   * distance goes as the root of the height, and the Moon's at one that goes as the Moon's distance over r.
   */
  measure({ r }: ForcePoint): void {
    const earth = this.muKm3S2 / (Math.max(r - this.baseKm, 0) + ATMOSPHERE_DEPTH_KM);
    const moon = this.moon ? (FLYBY_KM2_S2 * r * r) / this.moon.distanceKm2 : 0;
    this.value = 1 / Math.sqrt(earth + moon);
  }
}
