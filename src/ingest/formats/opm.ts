// Orbit Parameter Messages (CCSDS 502.0-B-3, section 3).
import { InputError } from "../../astro/errors.js";
import { cross, rotateState, transpose, unit, type State } from "../../astro/vector.js";
import { COVARIANCE_KEYS, elementCovariance, opmModelKey, STATE_KEYS } from "../../orbit/cartesian.js";
import { DEFAULT_MODEL, type Model } from "../../orbit/model.js";
import { orbitFromState, parseOrbit } from "../../orbit/orbit.js";
import type { Findings } from "../findings.js";
import type { Axes } from "../track/axes.js";
import type { Keywords } from "./keywords.js";

function modelOf(keywords: Keywords): Partial<Model> {
  const model: Record<string, number | boolean> = {};
  const perKg = (area: string, coefficient: string): number | undefined =>
    [area, coefficient, "MASS"].every((key) => keywords.optional(key))
      ? (keywords.number(area, "m**2") * keywords.number(coefficient)) / keywords.number("MASS", "kg")
      : undefined;
  const stated = {
    srpM2Kg: perKg("SOLAR_RAD_AREA", "SOLAR_RAD_COEFF"),
    dragM2Kg: perKg("DRAG_AREA", "DRAG_COEFF"),
    muKm3S2: keywords.optional("GM") ? keywords.number("GM", "km**3/s**2") : undefined,
  };
  for (const [key, value] of Object.entries(stated)) if (value !== undefined) model[key] = value;
  for (const key of Object.keys(DEFAULT_MODEL)) {
    const text = keywords.optional(opmModelKey(key));
    if (text !== undefined)
      model[key] = /^(true|false)$/.test(text) ? text === "true" : keywords.number(opmModelKey(key));
  }
  return model;
}

function covarianceAxes(keywords: Keywords, { positionKm, velocityKmS }: State): Axes {
  const name = keywords.optional("COV_REF_FRAME");
  if (name === undefined) return keywords.axes();

  if (!/^(RTN|RSW|TNW)$/i.test(name)) return keywords.axes("COV_REF_FRAME");
  const [first, normal] = [
    unit(/^TNW$/i.test(name) ? velocityKmS : positionKm),
    unit(cross(positionKm, velocityKmS)),
  ];
  return (state) => rotateState(transpose([first, cross(normal, first), normal]), state);
}

export function readOpm(keywords: Keywords, findings: Findings): void {
  if (findings.orbit) throw new InputError("this file holds more than one OPM. Give one.");
  keywords.requireEarth();
  const axes = keywords.axes();
  const ttS = keywords.times().read(keywords.text("EPOCH"));
  const [x, y, z, vx, vy, vz] = STATE_KEYS.map((key, i) => keywords.number(key, i < 3 ? "km" : "km/s"));
  const stateJ2000 = axes({ positionKm: [x, y, z], velocityKmS: [vx, vy, vz] }, ttS);
  const orbit = orbitFromState(ttS, stateJ2000, modelOf(keywords), keywords.optional("OBJECT_NAME"));
  findings.orbit = orbit;
  if (keywords.optional("MAN_EPOCH_IGNITION")) findings.warn(0, "the OPM's manoeuvres are not modelled.");
  if (!keywords.optional("CX_X")) return;
  const toJ2000 = covarianceAxes(keywords, stateJ2000);
  const matrix = COVARIANCE_KEYS.map((row) => row.map((key) => keywords.number(key)));
  const covariance = elementCovariance(orbit, matrix, (change) => toJ2000(change, ttS));
  if (covariance) findings.orbit = parseOrbit({ ...orbit, covariance });
  else
    findings.warn(
      0,
      "the OPM's covariance is left out: it is not positive semi-definite, or the orbit has no node.",
    );
}
