// The thermosphere as a satellite meets it: at a J2000 position, under a model's weather.
import type { SkySeries } from "../../astro/sky.js";
import type { Model } from "../../orbit/model.js";
import type { ForcePoint } from "../forces/force.js";
import { CALIBRATED_TERMS, CALIBRATION, calibrationWeight } from "./calibration.js";
import { Indices } from "./indices.js";
import { Thermosphere } from "./thermosphere.js";

/** Set `heightKm`, call `moveTo`, and read `densityKgM3`. */
export class LocalThermosphere extends Thermosphere {
  /** Multiplies the daily flux and its mean alike. */
  fluxFactor = NaN;
  private readonly indices: Indices;
  private readonly isCalibrated: boolean;

  constructor(
    private readonly pole: SkySeries,
    private readonly sun: SkySeries,
    model: Model,
  ) {
    super();
    this.fluxFactor = 1;
    this.isCalibrated = model.atmosphere === "calibrated";
    this.indices = new Indices(model);
  }

  moveTo(point: Pick<ForcePoint, "ttS" | "x" | "y" | "z" | "r">): void {
    const { indices, pole, sun } = this;
    pole.moveTo(point);
    sun.moveTo(point);
    indices.moveTo(point);
    this.fluxSfu = indices.fluxSfu * this.fluxFactor;
    this.meanFluxSfu = indices.meanFluxSfu * this.fluxFactor;
    this.heating = indices.heating;
    this.face(point, pole, sun);
    this.evaluate();
    if (!this.isCalibrated) return;
    const weight = calibrationWeight(this.heightKm);
    const count = CALIBRATED_TERMS.length;
    let logFactor = 0;
    for (let k = 0; k < count; k++)
      logFactor += (CALIBRATION[k] + weight * CALIBRATION[count + k]) * this.terms[CALIBRATED_TERMS[k]];
    this.densityKgM3 *= Math.exp(weight * logFactor);
  }
}
