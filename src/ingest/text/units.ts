// The names of units, each with its size in km, km/s, degrees or seconds.
import { RAD_PER_DEG } from "../../astro/constants.js";

export type Units = readonly (readonly [RegExp, number | "radii"])[];
export const LENGTHS: Units = [
  [/^(km|kms|kilomet(er|re)s?|км|公里|千米)$/, 1],
  [/^(m|met(er|re)s?|м|米)$/, 1e-3],
  [/^(re|er|earth radii|earth radius|earthradii|radii)$/, "radii"],
  [/^(nm|nmi|mi nautical|nautical miles?|naut mi)$/, 1.852],
  [/^(mi|miles?|statute miles?)$/, 1.609344],
  [/^(ft|feet)$/, 3.048e-4],
];
export const SPEEDS: Units = [
  [/^(km (per )?(s|sec|second)( 1)?|kms|kmps)$/, 1],
  [/^(m (per )?(s|sec|second)( 1)?|ms|mps)$/, 1e-3],
  [/^ft (s|sec)$/, 3.048e-4],
];
export const ANGLES: Units = [
  [/^(deg|degs|degrees?|град|度)$/, 1],
  [/^(rad|radians?)$/, 1 / RAD_PER_DEG],
];
export const DURATIONS: Units = [
  [/^(s|secs?|seconds?|с|秒)$/, 1],
  [/^ms$/, 1e-3],
  [/^(min|minutes?)$/, 60],
];

export function lengthFactor(unit: string): number | "radii" | undefined {
  return LENGTHS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
}

export const speedFactor = (unit: string): number | "radii" | undefined =>
  SPEEDS.find(([pattern]) => pattern.test(unit))?.[1];
