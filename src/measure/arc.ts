// Which observations are fitted, and in what stages.
import { InputError } from "../astro/errors.js";
import { smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Orbit } from "../orbit/orbit.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";
import { revolutionCounter, type Measurement } from "./measurement.js";
import { pairUp } from "./pairing.js";

/** Which observations are fitted. The rest are reported as predictions. */
export interface ArcOptions {
  /** Fit this many orbits, counted from the first observed perigee. */
  readonly orbits?: number;
  /** Fit the observations up to this UTC time. */
  readonly fitUntil?: string;
}

/** The part of the data that is to be fitted. */
export class Arc {
  private readonly untilTtS: number;
  readonly orbits: number;

  constructor({ orbits, fitUntil }: ArcOptions, defaultOrbits = Infinity) {
    if (orbits !== undefined && fitUntil !== undefined)
      throw new InputError("give one of --orbits and --fit-until.");
    this.untilTtS = fitUntil === undefined ? Infinity : parseUtc(fitUntil) + 5e-4;
    this.orbits = orbits ?? (fitUntil === undefined ? defaultOrbits : Infinity);
  }

  /** `countOf` gives each measurement's orbit number; `slack` allows for one that is only estimated. */
  select(
    data: readonly Measurement[],
    countOf: (measurement: Measurement) => number,
    slack = 0,
  ): Measurement[] {
    if (this.untilTtS < Infinity && data.some((measurement) => measurement.roughTtS === null)) {
      throw new InputError("--fit-until needs times, and these rows have only orbit numbers. Use --orbits.");
    }
    const first = smallest(data.map(countOf));
    const last = first + (this.orbits - 1) * (1 + slack / 10) + slack;
    return data.filter(
      (measurement) => countOf(measurement) <= last && (measurement.roughTtS ?? -Infinity) <= this.untilTtS,
    );
  }
}

/** Arcs that widen from the epoch, so that no observation is paired with the wrong revolution. The last is all. */
export function stagesOf(data: readonly Measurement[], orbit: Orbit): Measurement[][] {
  const revolutions = revolutionCounter(orbit);
  const distance = (measurement: Measurement): number => Math.abs(revolutions(measurement));
  const outward = data.toSorted((a, b) => distance(a) - distance(b));
  const stages: Measurement[][] = [];
  let perigees = 1;
  // The paper's 5, 10 and 25 orbits, and on in the same way.
  for (let reach = 5; ; reach *= reach === 5 ? 2 : 2.5) {
    const stage = outward.filter((measurement) => distance(measurement) < distance(outward[0]) + reach - 0.5);
    if (stage.length > 0.9 * data.length) return [...stages, outward];
    const timed = new Set(
      stage
        .filter((measurement) => measurement.ttS !== null)
        .map((measurement) => Math.round(revolutions(measurement) - revolutions(outward[0]))),
    );
    if (timed.size > perigees) stages.push(stage);
    perigees = Math.max(perigees, timed.size);
  }
}

/** The arc's rows, as near as can be told with no propagation. */
export const roughSelection = (data: readonly Measurement[], arc: Arc, orbit: Orbit): Measurement[] =>
  arc.select(data, revolutionCounter(orbit), 0.5);

/** The arc's rows, by the orbit numbers that a nearly correct orbit gives them. */
export function exactSelection(
  data: readonly Measurement[],
  arc: Arc,
  computed: ComputedOrbit,
): Measurement[] {
  const revolutions = revolutionCounter(computed.orbit);
  const candidates = arc.select(data, revolutions, 2);
  if (arc.orbits === Infinity) return candidates;
  const orbits = new Map(
    pairUp(data, computed, candidates).map(({ measurement, orbit }) => [measurement, orbit]),
  );
  return arc.select(
    candidates,
    (measurement) => orbits.get(measurement) ?? Math.round(revolutions(measurement)),
  );
}
