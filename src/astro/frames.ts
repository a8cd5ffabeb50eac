// The IAU 1976/1980 chain: J2000 -> MOD -> TOD -> TEME -> Earth-fixed. Polar motion is left out.
import { CENTURY_S, DAY_S, EARTH_ROTATION_RAD_S, TWO_PI } from "./constants.js";
import { meanObliquityRad, modFromJ2000, todFromMod } from "./precession.js";
import { skyValue } from "./sky.js";
import { ut1FromTt } from "./time.js";
import {
  add,
  compose,
  cross,
  IDENTITY,
  rotateState,
  rotation,
  transpose,
  type Mat3,
  type State,
} from "./vector.js";

export const FRAMES = ["J2000", "MOD", "TOD", "TEME"] as const;
/** An inertial frame. MOD, TOD and TEME are of a date. */
export type Frame = (typeof FRAMES)[number];

export function frameFromJ2000(frame: Frame, ttS: number): Mat3 {
  if (frame === "J2000") return IDENTITY;
  const mod = modFromJ2000(ttS);
  if (frame === "MOD") return mod;
  const [longitudeRad, obliquityRad] = skyValue("nutation", ttS);
  const tod = compose(todFromMod(ttS, longitudeRad, obliquityRad), mod);
  if (frame === "TOD") return tod;
  return compose(rotation("z", longitudeRad * Math.cos(meanObliquityRad(ttS))), tod);
}

export function j2000FromFrame(frame: Frame, ttS: number): Mat3 {
  return transpose(frameFromJ2000(frame, ttS));
}

/** Greenwich mean sidereal time, IAU 1982 (Aoki and others, 1982). */
function gmstRad(ttS: number): number {
  const ut1S = ut1FromTt(ttS);
  const t = ut1S / CENTURY_S;
  const seconds = 67310.54841 + (ut1S % DAY_S) + (8640184.812866 + (0.093104 - 6.2e-6 * t) * t) * t;
  return ((seconds % DAY_S) / DAY_S) * TWO_PI;
}

/** The pole moves 0.01 arcseconds in this time: a thousandth of what taking UT1 as UTC costs. */
const POLE_STEP_S = 3600;
let recent = { step: NaN, temeFromJ2000: IDENTITY };

export function fixedFromJ2000(ttS: number): Mat3 {
  const step = Math.round(ttS / POLE_STEP_S);
  if (step !== recent.step) recent = { step, temeFromJ2000: frameFromJ2000("TEME", step * POLE_STEP_S) };
  return compose(rotation("z", gmstRad(ttS)), recent.temeFromJ2000);
}

/** An Earth-fixed state in J2000, with the Earth's spin added to its velocity. */
export function j2000StateFromFixed(fixed: State, ttS: number): State {
  const velocityKmS = add(fixed.velocityKmS, cross([0, 0, EARTH_ROTATION_RAD_S], fixed.positionKm));
  return rotateState(transpose(fixedFromJ2000(ttS)), { positionKm: fixed.positionKm, velocityKmS });
}
