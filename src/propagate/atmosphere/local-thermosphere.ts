// The thermosphere as a satellite meets it: at a J2000 position, under a model's weather.
import type { SkySeries } from "../../astro/sky.js";
import type { Model } from "../../orbit/model.js";
import type { ForcePoint } from "../forces/force.js";
import {
  CALIBRATION_BANDS,
  CALIBRATION_TERMS,
  fillBands,
  fillCalibrationTerms,
} from "./calibration-terms.js";
import { CALIBRATIONS } from "./calibration.js";
import { Indices } from "./indices.js";
import { Thermosphere } from "./thermosphere.js";

/** Set `heightKm`, call `moveTo`, and read `densityKgM3`. */
export class LocalThermosphere extends Thermosphere {
  /** Multiplies the daily flux and its mean alike. */
  fluxFactor = NaN;
  /** The calibration's, at the last height. */
  readonly bands = new Float64Array(CALIBRATION_BANDS);
  readonly calibrationTerms = new Float64Array(CALIBRATION_TERMS);
  private readonly indices: Indices;
  private readonly calibration: Float64Array | null;

  constructor(
    private readonly pole: SkySeries,
    private readonly sun: SkySeries,
    model: Model,
  ) {
    super();
    this.fluxFactor = 1;
    this.calibration = CALIBRATIONS[model.atmosphere ?? "exponential"] ?? null;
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
    const { calibrationTerms: terms, bands, calibration } = this;
    if (!calibration) return;
    fillBands(this, bands);
    fillCalibrationTerms(this.terms, indices, terms);
    let logFactor = 0;
    for (let k = 0, i = 0; i < calibration.length; k++, i += CALIBRATION_BANDS)
      logFactor +=
        terms[k] *
        (bands[0] * calibration[i] + bands[1] * calibration[i + 1] + bands[2] * calibration[i + 2]);
    this.densityKgM3 *= Math.exp(logFactor);
  }
}
