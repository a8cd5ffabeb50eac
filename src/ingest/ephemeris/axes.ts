import { j2000FromFrame, j2000StateFromFixed, type Frame } from "../../astro/frames.js";
import { meanObliquityRad } from "../../astro/precession.js";
import { skyValue } from "../../astro/sky.js";
import { compose, cross, rotateState, rotation, transpose, unit, type State } from "../../astro/vector.js";

/** The axes that a file's states are given in, as the conversion from them to J2000. */
export type Axes = (state: State, ttS: number) => State;

export const FIXED_AXES: Axes = j2000StateFromFixed;

/** A frame of each state's own date, or of one date for all. */
export function inertialAxes(frame: Frame, frameTtS?: number): Axes {
  return (state, ttS) => rotateState(j2000FromFrame(frame, frameTtS ?? ttS), state);
}

export const ECLIPTIC_J2000_AXES: Axes = (state) => rotateState(rotation("x", -meanObliquityRad(0)), state);

/** Geocentric solar ecliptic, for positions only: x to the Sun, z to the pole of the ecliptic of date. */
export const GSE_AXES: Axes = (state, ttS) => {
  const [, , pole] = transpose(compose(j2000FromFrame("MOD", ttS), rotation("x", -meanObliquityRad(ttS))));
  const sunward = unit(skyValue("sun", ttS));
  const dusk = unit(cross(pole, sunward));
  return rotateState(transpose([sunward, dusk, cross(sunward, dusk)]), state);
};

/** The axes of a CCSDS frame. ICRF and GCRF are taken as J2000: they differ from it by 0.02 arcseconds. */
export function axesNamed(name: string, frameTtS?: number): Axes | null {
  if (/^(EME2000|J2000|GCRF|ICRF\d?)$/i.test(name)) return inertialAxes("J2000");
  const frame = (["MOD", "TOD", "TEME"] as const).find((other) => other === name.toUpperCase());
  if (frame) return inertialAxes(frame, frameTtS);
  return /^(ITRF[-\d]*|GRC|TDR|GTOD|EFG)$/i.test(name) ? FIXED_AXES : null;
}
