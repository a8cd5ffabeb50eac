import { periodS } from "../astro/elements.js";
import { InputError, requireCount, requireInRange } from "../astro/errors.js";
import { fixedFromJ2000 } from "../astro/frames.js";
import { fixedFromGeodetic, type Ellipsoid } from "../astro/geodesy.js";
import { requireSupportedDate } from "../astro/sky.js";
import { groupBy, smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import { apply, cross, transpose, unit, type Vec3 } from "../astro/vector.js";
import { estimatedTimes } from "../ingest/numbering.js";
import { checkObservation } from "../orbit/observation.js";
import type { Observation, Orbit } from "../orbit/types.js";
import { energyAxisKm } from "./parameters.js";
import type { ArcOptions, SigmaOptions } from "./types.js";

/** An observation, ready to compare. */
export interface Datum {
  readonly observation: Observation;
  readonly ttS: number | null;
  /** `ttS`, or an estimate from the neighbouring rows. */
  readonly roughTtS: number | null;
  /** The source's own orbit number. */
  readonly number: number | null;
  /** J2000 unit vectors to perigee and along the orbit's pole. */
  readonly direction: Vec3 | null;
  readonly pole: Vec3 | null;
}

export type Timed = Datum & { readonly ttS: number };
export const isTimed = (datum: Datum): datum is Timed => datum.ttS !== null;

/** The data that have times, in time order. */
export const timedOf = (data: readonly Datum[]): Timed[] =>
  data.filter(isTimed).sort((a, b) => a.ttS - b.ttS);

function directionOf(observation: Observation, ttS: number | null, ellipsoid: Ellipsoid): Vec3 | null {
  const { stateJ2000, latitudeDeg, longitudeDeg, radiusKm } = observation;
  if (stateJ2000) return unit(stateJ2000.positionKm);
  const heightKm = observation.heightKm ?? (radiusKm == null ? null : radiusKm - ellipsoid.earthRadiusKm);
  if (ttS === null || latitudeDeg == null || longitudeDeg == null || heightKm === null) return null;
  return unit(
    apply(
      transpose(fixedFromJ2000(ttS)),
      fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm }, ellipsoid),
    ),
  );
}

export function prepareData(
  observations: readonly Observation[],
  ellipsoid: Ellipsoid,
  sigmas: SigmaOptions = {},
): Datum[] {
  if (!Array.isArray(observations))
    throw new InputError("the observations must be a list, such as perigees(...).perigees.");
  if (observations.length === 0) throw new InputError("too few observations: there are none.");
  requireCount("the number of observations", observations.length);
  const stated = (["sigmaTimeS", "sigmaHeightKm", "sigmaDirectionDeg"] as const).flatMap((key) => {
    const sigma = sigmas[key];
    return sigma === undefined ? [] : [[key, requireInRange(key, sigma, 1e-9, 1e12)] as const];
  });
  const rows = observations.map((value, index) => {
    const observation: Observation = { ...checkObservation(value, index) };
    for (const [key, sigma] of stated) Object.assign(observation, { [key]: observation[key] ?? sigma });
    return {
      observation,
      ttS: observation.time == null ? null : requireSupportedDate(parseUtc(observation.time)),
    };
  });
  const rough = new Map(
    [...groupBy(rows, (row) => row.observation.file).values()].flatMap((file) =>
      estimatedTimes(file).map((ttS, i) => [file[i], ttS] as const),
    ),
  );
  return rows.map((row) => {
    const { observation, ttS } = row;
    const { stateJ2000, orbit, orbitIsCounted } = observation;
    return {
      observation,
      ttS,
      roughTtS: rough.get(row) ?? null,
      number: orbitIsCounted ? null : (orbit ?? null),
      direction: directionOf(observation, ttS, ellipsoid),
      pole: stateJ2000 ? unit(cross(stateJ2000.positionKm, stateJ2000.velocityKmS)) : null,
    };
  });
}

/** The period without the oblateness spike. The Moon moves the true one by up to a few percent. */
export const roughPeriodS = (orbit: Orbit): number =>
  periodS(Math.abs(energyAxisKm(orbit)), orbit.model.muKm3S2);

/** About how many revolutions after the epoch each datum lies, with no propagation. */
export function revolutionCounter(orbit: Orbit): (datum: Datum) => number {
  const [epochTtS, period] = [parseUtc(orbit.epoch), roughPeriodS(orbit)];
  return ({ roughTtS, number }) => (roughTtS === null ? Number(number) : (roughTtS - epochTtS) / period);
}

/** The part of the data that is to be fitted. */
export class Arc {
  private readonly untilTtS: number;
  readonly orbits: number;

  constructor({ orbits, fitUntil }: ArcOptions, defaultOrbits = Infinity) {
    if (orbits !== undefined && fitUntil !== undefined)
      throw new InputError("give one of --orbits and --fit-until.");
    this.untilTtS = fitUntil === undefined ? Infinity : parseUtc(fitUntil) + 5e-4;
    this.orbits =
      orbits === undefined
        ? fitUntil === undefined
          ? defaultOrbits
          : Infinity
        : requireCount("orbits", orbits);
  }

  /** `countOf` gives each datum's orbit number; `slack` allows for one that is only estimated. */
  select(data: readonly Datum[], countOf: (datum: Datum) => number, slack = 0): Datum[] {
    if (this.untilTtS < Infinity && data.some((datum) => datum.roughTtS === null)) {
      throw new InputError("--fit-until needs times, and these rows have only orbit numbers. Use --orbits.");
    }
    const first = smallest(data.map(countOf));
    const last = first + (this.orbits - 1) * (1 + slack / 10) + slack;
    return data.filter((datum) => countOf(datum) <= last && (datum.roughTtS ?? -Infinity) <= this.untilTtS);
  }
}

/** Arcs that widen from the epoch, so that no observation is paired with the wrong revolution. The last is all. */
export function stagesOf(data: readonly Datum[], orbit: Orbit): Datum[][] {
  const revolutions = revolutionCounter(orbit);
  const distance = (datum: Datum): number => Math.abs(revolutions(datum));
  const outward = data.toSorted((a, b) => distance(a) - distance(b));
  const stages: Datum[][] = [];
  let perigees = 1;
  // The paper's 5, 10 and 25 orbits, and on in the same way.
  for (let reach = 5; ; reach *= reach === 5 ? 2 : 2.5) {
    const stage = outward.filter((datum) => distance(datum) < distance(outward[0]) + reach - 0.5);
    if (stage.length > 0.9 * data.length) return [...stages, outward];
    const timed = new Set(
      stage
        .filter((datum) => datum.ttS !== null)
        .map((datum) => Math.round(revolutions(datum) - revolutions(outward[0]))),
    );
    if (timed.size > perigees) stages.push(stage);
    perigees = Math.max(perigees, timed.size);
  }
}
