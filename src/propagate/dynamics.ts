import { BODY_MU_KM3_S2, type Body } from "../astro/constants.js";
import { SkySeries } from "../astro/sky.js";
import type { Model } from "../orbit/model.js";
import { AlbedoPressure } from "./forces/albedo-pressure.js";
import { ConstantAcceleration } from "./forces/constant-acceleration.js";
import { Drag } from "./forces/drag.js";
import type { Force } from "./forces/force.js";
import { SolarPressure } from "./forces/solar-pressure.js";
import { TesseralGravity } from "./forces/tesseral-gravity.js";
import { ThirdBody } from "./forces/third-body.js";
import { ZonalGravity } from "./forces/zonal-gravity.js";

/** The perturbations that a model asks for. Forces that share a series evaluate it once. */
export function forcesOf(model: Model): Force[] {
  const pole = new SkySeries("pole");
  const sun = new SkySeries("sun");
  const body = (name: Body): Force =>
    new ThirdBody(name === "sun" ? sun : new SkySeries(name), BODY_MU_KM3_S2[name]);
  const forces: Force[] = [];
  if (model.gravityDegree >= 2) forces.push(new ZonalGravity(pole, model));
  if (model.gravityDegree >= 2 && model.gravityOrder >= 1) forces.push(new TesseralGravity(pole, model));
  if (model.moon) forces.push(body("moon"));
  if (model.sun) forces.push(body("sun"));
  if (model.planets) forces.push(body("venus"), body("mars"), body("jupiter"));
  if (model.srpM2Kg !== 0) forces.push(new SolarPressure(sun, model.srpM2Kg, model.srpLateralM2Kg));
  if (model.srpM2Kg !== 0 && model.albedo)
    forces.push(new AlbedoPressure(sun, model.srpM2Kg, model.earthRadiusKm));
  if (model.dragM2Kg !== 0) forces.push(new Drag(pole, sun, model));
  if (model.accelerationMS2) forces.push(new ConstantAcceleration(model.accelerationMS2));
  return forces;
}
