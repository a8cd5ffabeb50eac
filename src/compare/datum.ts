import { InputError, requireCount, requireInRange } from "../astro/errors.js";
import { fixedFromJ2000 } from "../astro/frames.js";
import { fixedFromGeodetic, type Ellipsoid } from "../astro/geodesy.js";
import { requireSupportedDate } from "../astro/sky.js";
import { groupBy } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import { apply, cross, transpose, unit, type Vec3 } from "../astro/vector.js";
import { estimatedTimes } from "../ingest/numbering.js";
import { checkObservation, type Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import { roughPeriodS } from "../propagate/energy.js";

/** Sigmas for the rows that state none. Without them, each kind of source is weighted by its own scatter. */
export interface SigmaOptions {
  readonly sigmaTimeS?: number;
  readonly sigmaHeightKm?: number;
  readonly sigmaDirectionDeg?: number;
}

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

/** About how many revolutions after the epoch each datum lies, with no propagation. */
export function revolutionCounter(orbit: Orbit): (datum: Datum) => number {
  const [epochTtS, period] = [parseUtc(orbit.epoch), roughPeriodS(orbit)];
  return ({ roughTtS, number }) => (roughTtS === null ? Number(number) : (roughTtS - epochTtS) / period);
}
