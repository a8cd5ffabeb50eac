// The nodes of a map, and the orbits at them.
import { wrapDeg } from "../astro/vector.js";
import type { Orbit } from "../orbit/orbit.js";
import { PARAMETER_NAMES, valueOf, type ParameterName } from "../orbit/parameters.js";

export interface MapNode {
  readonly x: number;
  readonly y: number;
  /** Null, as the rest are, where no orbit reaches the observations. */
  readonly timeRmsS: number | null;
  readonly heightRmsKm: number | null;
  /** The corrected orbit, at the epoch of `MapAxes.origin`. */
  readonly values: Record<ParameterName, number> | null;
}

export interface MapAxes {
  readonly names: readonly [ParameterName, ParameterName];
  /** The nodes run through `x` for each of `y`. */
  readonly x: number[];
  readonly y: number[];
  /** The best solution, at the epoch and in the frame of the map. */
  readonly origin: Orbit;
  /** Where each family's best orbit lies. */
  readonly solutions: { readonly x: number; readonly y: number }[];
}

const isCyclic = (name: ParameterName): boolean => name === "raan" || name === "argp" || name === "m";
export const offsetOf = (name: ParameterName, value: number, orbit: Orbit): number =>
  (isCyclic(name) ? wrapDeg : Number)(value - valueOf(orbit, name));

export const valuesOf = (value: (name: ParameterName) => number): Record<ParameterName, number> =>
  Object.fromEntries(PARAMETER_NAMES.map((name) => [name, value(name)])) as Record<ParameterName, number>;
