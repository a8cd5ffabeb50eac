import type { Ellipsoid } from "../astro/geodesy.js";
import type { State } from "../astro/vector.js";
import type { Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { ReadOptions } from "./source.js";
import { place } from "./text/lines.js";

/** An observation, with what is needed to sort and number it. */
export interface Sighting {
  readonly observation: Observation & { readonly file: string; readonly line: number };
  readonly ttS: number | null;
}

/** A perigee that was passed over. */
export interface Omission {
  readonly ttS: number;
  readonly line: number;
  readonly reason: string;
}

interface DatedState {
  readonly ttS: number;
  readonly stateJ2000: State;
}

/** What the readers found in one file. */
export class Findings {
  readonly sightings: Sighting[] = [];
  /** The complete orbit, if the file is an orbit file or an OPM. */
  orbit: Orbit | null = null;
  /** Of an ephemeris's states, the nearest to `nearTtS`, or the first. */
  state: DatedState | null = null;
  objectName: string | undefined;
  catalogueNumber: string | undefined;
  /** Why perigees were passed over: the cause to give if none is left. */
  readonly omissions: Omission[] = [];

  constructor(
    readonly file: string,
    readonly options: ReadOptions & { readonly ellipsoid: Ellipsoid },
    readonly nearTtS = -Infinity,
  ) {}

  warn(line: number, message: string): void {
    this.options.onWarning?.(`${place(this.file, line)}: ${message}`);
  }
}
