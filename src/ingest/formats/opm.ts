// Orbit Parameter Messages (CCSDS 502.0-B-3, section 3).
import { EARTH_MU_KM3_S2 } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import {
  add,
  cross,
  dot,
  norm,
  rotateState,
  scale,
  transpose,
  unit,
  type Mat3,
  type State,
  type Vec3,
} from "../../astro/vector.js";
import type { Burn } from "../../orbit/burn.js";
import {
  COVARIANCE_KEYS,
  elementCovariance,
  hasNode,
  opmModelKey,
  STATE_KEYS,
} from "../../orbit/cartesian.js";
import { DEFAULT_MODEL, type Atmosphere, type Model } from "../../orbit/model.js";
import { orbitFromState, parseOrbit } from "../../orbit/orbit.js";
import { axesNamed, type Axes } from "../ephemeris/axes.js";
import type { FileContents } from "../file-contents.js";
import { quote } from "../text/messages.js";
import type { Keywords } from "./keywords.js";

function modelOf(keywords: Keywords, contents: FileContents): Partial<Model> {
  const model: Record<string, number | boolean | string> = {};
  const perKg = (area: string, coefficient: string): number | undefined => {
    const [given, missing] = keywords.optional(area) ? [area, coefficient] : [coefficient, area];
    if (!keywords.optional(given)) return undefined;
    if (!keywords.optional(missing)) {
      contents.warn(0, `${given} is not used, since the OPM gives no ${missing}.`);
      return undefined;
    }
    const areaM2 = keywords.number(area, "m**2") * keywords.number(coefficient);
    // Writers put 0 for a mass that they do not know.
    const massKg = keywords.optional("MASS") ? keywords.number("MASS", "kg") : 0;
    if (massKg !== 0) return areaM2 / massKg;
    if (areaM2 !== 0) contents.warn(0, `${area} is not used, since the OPM gives no MASS.`);
    return undefined;
  };
  const stated = {
    srpM2Kg: perKg("SOLAR_RAD_AREA", "SOLAR_RAD_COEFF"),
    dragM2Kg: perKg("DRAG_AREA", "DRAG_COEFF"),
    muKm3S2: keywords.optional("GM") ? keywords.number("GM", "km**3/s**2") : undefined,
  };
  for (const [key, value] of Object.entries(stated)) if (value !== undefined) model[key] = value;
  for (const key of [...Object.keys(DEFAULT_MODEL), "albedo", "zonalDegree"]) {
    const text = keywords.optional(opmModelKey(key));
    if (text !== undefined)
      model[key] = /^(true|false)$/.test(text) ? text === "true" : keywords.number(opmModelKey(key));
  }
  const atmosphere = keywords.optional(opmModelKey("atmosphere"));
  return atmosphere === undefined ? model : { ...model, atmosphere: atmosphere as Atmosphere };
}

/** The frames that ride with the satellite. A bare name is taken to be frozen at the epoch, as _INERTIAL is. */
function localAxes(name: string, { positionKm, velocityKmS }: State): Axes | null {
  const [, kind, motion] =
    /^(RTN|RSW|RIC|QSW|LVLH|TNW|NTW|VNC|VNB)(?:_(INERTIAL|ROTATING))?$/.exec(name) ?? [];
  if (!kind) return null;
  const momentum = cross(positionKm, velocityKmS);
  const followsVelocity = /^[TNV]/.test(kind);
  const [lead, normal] = [unit(followsVelocity ? velocityKmS : positionKm), unit(momentum)];
  const third = cross(normal, lead);
  const against = (axis: Vec3): Vec3 => scale(axis, -1);
  const others: Record<string, Mat3> = {
    LVLH: [third, against(normal), against(lead)],
    NTW: [against(third), lead, normal],
    VNC: [lead, normal, against(third)],
    VNB: [lead, normal, against(third)],
  };
  const toJ2000 = transpose(others[kind] ?? [lead, third, normal]);
  const radiusKm = norm(positionKm);
  const ratePerMomentum = followsVelocity
    ? EARTH_MU_KM3_S2 / (radiusKm ** 3 * dot(velocityKmS, velocityKmS))
    : radiusKm ** -2;
  const spinRadS = scale(momentum, motion === "ROTATING" ? ratePerMomentum : 0);
  return (change) => {
    const turned = rotateState(toJ2000, change);
    return { ...turned, velocityKmS: add(turned.velocityKmS, cross(spinRadS, turned.positionKm)) };
  };
}

/** Null if the frame is not known, which costs the covariance and not the orbit. */
function covarianceAxes(keywords: Keywords, state: State): Axes | null {
  const name = keywords.optional("COV_REF_FRAME");
  if (name === undefined) return keywords.axes();
  return localAxes(name.toUpperCase(), state) ?? axesNamed(name, keywords.time("REF_FRAME_EPOCH"));
}

const covarianceUnit = (key: string): string =>
  ["km**2", "km**2/s", "km**2/s**2"][key.split("DOT").length - 1];

/** A finite burn is taken as an impulse at its middle. One before the epoch is already in the state. */
function burnsOf(keywords: Keywords, epochTtS: number, contents: FileContents): Burn[] {
  const times = keywords.times();
  const burns = keywords.manoeuvres.flatMap((own): Burn[] => {
    const durationS = own.optional("MAN_DURATION") ? own.number("MAN_DURATION", "s") : 0;
    const ignitionTtS = times.read(own.text("MAN_EPOCH_IGNITION"));
    const [ttS, name] = [ignitionTtS + durationS / 2, own.text("MAN_REF_FRAME").toUpperCase()];
    const [x, y, z] = [1, 2, 3].map((k) => 1000 * own.number(`MAN_DV_${k}`, "km/s"));
    if (ignitionTtS < epochTtS) {
      contents.warn(
        0,
        `the manoeuvre of ${formatUtc(ignitionTtS, 0)} is before the epoch, and is taken to be in the state already.`,
      );
      return [];
    }
    if (durationS > 600)
      contents.warn(
        0,
        `the manoeuvre of ${formatUtc(ignitionTtS, 0)} lasts ${Math.round(durationS)} s, and is taken as one impulse at its middle.`,
      );
    // Where the position and the velocity are at right angles, the local frames differ only in the order of their axes.
    const axes = localAxes(name.replace(/_ROTATING$/, ""), { positionKm: [1, 0, 0], velocityKmS: [0, 1, 0] });
    const turn = axes ?? axesNamed(name);
    if (!turn)
      throw new InputError(`a manoeuvre's frame ${quote(name)} is not supported. Use RTN, TNW or EME2000.`);
    const [a, b, c] = turn({ positionKm: [x, y, z], velocityKmS: [0, 0, 0] }, ttS).positionKm;
    const frame = !axes ? "J2000" : /^[TNV]/.test(name) ? "TNW" : "RTN";
    return [{ time: formatUtc(ttS), frame, deltaVMS: frame === "TNW" ? [b, -a + 0, c] : [a, b, c] }];
  });
  return burns.sort((a, b) => parseUtc(a.time) - parseUtc(b.time));
}

export function readOpm(keywords: Keywords, contents: FileContents): void {
  if (contents.orbit) throw new InputError("this file holds more than one OPM. Give one.");
  keywords.requireEarth();
  const axes = keywords.axes();
  const ttS = keywords.times().read(keywords.text("EPOCH"));
  const [x, y, z, vx, vy, vz] = STATE_KEYS.map((key, i) => keywords.number(key, i < 3 ? "km" : "km/s"));
  const stateJ2000 = axes({ positionKm: [x, y, z], velocityKmS: [vx, vy, vz] }, ttS);
  const [model, burns] = [modelOf(keywords, contents), burnsOf(keywords, ttS, contents)];
  const orbit = orbitFromState(
    ttS,
    stateJ2000,
    { ...model, ...(burns.length > 0 && { burns }) },
    keywords.optional("OBJECT_NAME"),
  );
  contents.orbit = orbit;
  contents.designator = keywords.optional("OBJECT_ID");
  contents.statesNoDrag = model.dragM2Kg === 0 && keywords.optional("DRAG_COEFF") !== undefined;
  if (!keywords.optional("CX_X")) return;
  const toJ2000 = covarianceAxes(keywords, stateJ2000);
  if (!toJ2000) {
    const name = quote(keywords.text("COV_REF_FRAME"));
    return contents.warn(0, `the OPM's covariance is left out: its frame ${name} is not supported.`);
  }
  const matrix = COVARIANCE_KEYS.map((row) => row.map((key) => keywords.number(key, covarianceUnit(key))));
  const covariance = elementCovariance(orbit, matrix, (change) => toJ2000(change, ttS));
  if (!covariance)
    return contents.warn(
      0,
      `the OPM's covariance is left out: ${hasNode(orbit) ? "it is not positive semi-definite" : "an equatorial orbit has no node, so its elements can have none"}.`,
    );
  contents.orbit = parseOrbit({ ...orbit, covariance });
  if (orbit.model.srpM2Kg + orbit.model.dragM2Kg > 0)
    contents.warn(
      0,
      "an OPM's covariance leaves out solar pressure and drag, so sigmas far from its epoch are too small.",
    );
}
