import type { Ellipsoid } from "../astro/geodesy.js";
import type { State } from "../astro/vector.js";
import type { Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { Station, TrackingObservation } from "../orbit/tracking.js";
import type { ElementSet } from "./formats/sgp4.js";
import type { ReadOptions } from "./source.js";
import { place } from "./text/messages.js";

/** An observation, with what is needed to sort and number it. */
export interface DatedObservation {
  readonly observation: Observation & { readonly file: string; readonly line: number };
  readonly ttS: number | null;
}

/** A perigee that was passed over. */
export interface Omission {
  /** Null for a record too damaged to show its time. */
  readonly ttS: number | null;
  readonly line: number;
  readonly reason: string;
}

interface DatedState {
  readonly ttS: number;
  readonly stateJ2000: State;
}

export interface EpochLimit {
  /** Element sets with a later epoch are read as if they had not been issued. */
  readonly latestEpochTtS?: number;
}

export interface ContentOptions extends ReadOptions, EpochLimit {
  /** Given if raw tracking is wanted. */
  readonly stationList?: KnownStations;
}

export interface KnownStations {
  readonly names: readonly string[];
  find(name: string): Station | undefined;
}

/** An observation whose station may still have to be looked up. */
export type TrackingRecord = Omit<TrackingObservation, "site"> & { readonly site?: Station };

const MOST_OMISSIONS_TOLD = 10;

/** What the readers found in one file. */
export class FileContents {
  readonly observed: DatedObservation[] = [];
  readonly tracking: TrackingRecord[] = [];
  /** The complete orbit, if the file is an orbit file or an OPM. */
  orbit: Orbit | null = null;
  /** Of an ephemeris's states, the nearest to `nearTtS`: the first for -Infinity, the last for Infinity. */
  state: DatedState | null = null;
  /** How many stretches of states it was chosen from. */
  segmentCount = 0;
  hasStatesWithoutFrame = false;
  /** The element set behind each observation that came from one. */
  readonly elementSets = new Map<DatedObservation, ElementSet>();
  /** The latest element set, whether or not it gave an observation. */
  lastSet: ElementSet | null = null;
  objectName: string | undefined;
  catalogueNumber: string | undefined;
  designator: string | undefined;
  /** Whether an OPM gives a drag coefficient or area of zero. */
  statesNoDrag = false;
  /** Why perigees were passed over: the cause to give if none is left. */
  readonly omissions: Omission[] = [];

  constructor(
    readonly file: string,
    readonly options: ContentOptions & { readonly ellipsoid: Ellipsoid },
    readonly nearTtS = -Infinity,
  ) {}

  /** Warns of the first few omissions at wanted times, and counts the rest. */
  tellOmissions(isWanted: (ttS: number) => boolean = () => true): void {
    const omissions = this.omissions.filter(({ ttS }) => ttS === null || isWanted(ttS));
    for (const { line, reason } of omissions.slice(0, MOST_OMISSIONS_TOLD)) this.warn(line, reason);
    if (omissions.length > MOST_OMISSIONS_TOLD)
      this.warn(0, `${omissions.length - MOST_OMISSIONS_TOLD} more perigees were passed over.`);
  }

  warn(line: number, message: string): void {
    this.options.onWarning?.(`${place(this.file, line)}: ${message}`);
  }
}
