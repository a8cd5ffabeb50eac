// The orbit file of a failed fit says so in its name, which every program that reads it shows.
import type { Orbit } from "./orbit.js";

const MARK = " (NOT CONVERGED)";

export const isMarked = ({ name }: Orbit): boolean => name?.endsWith(MARK) ?? false;

export const marked = (orbit: Orbit): Orbit => ({ ...orbit, name: `${orbit.name ?? "Orbit"}${MARK}` });

export const unmarked = (orbit: Orbit): Orbit =>
  isMarked(orbit) ? { ...orbit, name: orbit.name?.slice(0, -MARK.length) } : orbit;
