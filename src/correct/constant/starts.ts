// First guesses, best first. A fit tries them in turn until one converges.
import { InputError } from "../../astro/errors.js";
import { formatUtc } from "../../astro/time.js";
import { ComputedPerigees } from "../../compare/computed-perigees.js";
import { revolutionCounter, timedOf, type Datum, type Timed } from "../../compare/datum.js";
import { periodOf } from "../../ingest/numbering.js";
import type { Model } from "../../orbit/model.js";
import { epochTtS, orbitFromState, type Orbit } from "../../orbit/orbit.js";
import { roughPeriodS } from "../../propagate/energy.js";
import { apogeeBefore, movedTo } from "../../propagate/epoch.js";
import { orbitThroughPerigee, withPeriodScaled } from "../../propagate/mean-period.js";
import { isPhysical, withValue } from "../parameters.js";

const MOST_SEEDS = 4;
/** Across fewer revolutions than this, no usable period miscounts them. */
const LEAST_AMBIGUOUS_GAP = 12;

/** The orbit with one or two revolutions more or fewer across the first long gap. */
export function* aliasesOf(orbit: Orbit, data: readonly Datum[], mayMovePerigee: boolean): Generator<Orbit> {
  const distances = timedOf(data)
    .map(revolutionCounter(orbit))
    .map(Math.abs)
    .sort((a, b) => a - b);
  const gap = distances.find((distance) => distance > 1.75) ?? 0;
  if (gap < LEAST_AMBIGUOUS_GAP) return;
  for (const extra of [1, -1, 2, -2]) {
    const factor = gap / (gap + extra);
    const alias = mayMovePerigee
      ? withValue(orbit, "a", orbit.elements.aKm * factor ** (2 / 3))
      : withPeriodScaled(orbit, factor);
    if (isPhysical(alias)) yield alias;
  }
}

/** The observations to start from: those with close neighbours first, and among equals the most central. */
function seedsOf(timed: readonly Timed[], periodS: number): Timed[] {
  const middleTtS = timed[timed.length >> 1].ttS;
  const spanS = timed[timed.length - 1].ttS - timed[0].ttS;
  const cost = (datum: Timed, index: number): number => {
    const gaps = timed
      .slice(Math.max(0, index - 3), index + 4)
      .map((other) => Math.abs(other.ttS - datum.ttS) / periodS)
      .filter((gap) => gap > 0.5)
      .sort((a, b) => a - b);
    return Math.log(10 + (gaps[1] ?? gaps[0] ?? 0)) + Math.abs(datum.ttS - middleTtS) / spanS;
  };
  const ranked = timed
    .map((datum, index) => ({ datum, cost: cost(datum, index) }))
    .filter(({ datum }) => datum.observation.stateJ2000)
    .sort((a, b) => a.cost - b.cost);
  const seeds: Timed[] = [];
  // Bad records come in runs, so the seeds are kept apart.
  for (const { datum } of ranked) {
    if (seeds.length < MOST_SEEDS && seeds.every((seed) => Math.abs(seed.ttS - datum.ttS) > spanS / 8))
      seeds.push(datum);
  }
  return seeds;
}

/** Orbits made from the observations themselves, each through one observed perigee. */
export function* startsFromData(
  data: readonly Datum[],
  model: Partial<Model> | undefined,
  name: string | undefined,
): Generator<Orbit> {
  const timed = timedOf(data);
  if (!timed.some((datum) => datum.observation.stateJ2000)) {
    throw new InputError(
      "these observations do not give the orbit's plane, as TLEs, ephemerides and World Maps do. " +
        "Give a first guess with --initial.",
    );
  }
  const periodS = periodOf(timed) ?? Infinity;
  const firsts: Orbit[] = [];
  const plain: Orbit[] = [];
  let refusal: InputError | null = null;
  for (const { ttS, observation } of seedsOf(timed, periodS)) {
    try {
      const through = orbitFromState(
        ttS,
        observation.stateJ2000 as NonNullable<typeof observation.stateJ2000>,
        model,
        name,
      );
      const orbit = orbitThroughPerigee(through, observation.meanPeriodS ?? periodS);
      firsts.push(orbit);
      if (observation.kind === "ephemeris") plain.push(through);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
      continue;
    }
    yield atApogee(firsts[firsts.length - 1]);
  }
  if (firsts.length === 0) throw refusal;
  // Near the Moon there is no steady period to start from, but an ephemeris's own state may be good enough.
  for (const orbit of plain.slice(0, 2)) yield atApogee(orbit);
  for (const alias of aliasesOf(firsts[0], data, false)) yield atApogee(alias);
}

const atApogee = (orbit: Orbit): Orbit =>
  movedTo(orbit, apogeeBefore(epochTtS(orbit), roughPeriodS(orbit))) ?? orbit;

export function isFarFrom(orbit: Orbit, data: readonly Datum[]): boolean {
  return data.map(revolutionCounter(orbit)).every((count) => Math.abs(count) >= LEAST_AMBIGUOUS_GAP);
}

/** The orbit carried to the data, and put in step with the nearest observation. */
export function broughtToData(orbit: Orbit, data: readonly Datum[]): Orbit | null {
  const revolutions = revolutionCounter(orbit);
  const [nearest] = timedOf(data).sort((a, b) => Math.abs(revolutions(a)) - Math.abs(revolutions(b)));
  if (!nearest) return null;
  const computed = new ComputedPerigees(orbit);
  const passage = computed.at(computed.nearest(nearest.ttS) ?? Infinity);
  const moved = passage && movedTo(orbit, apogeeBefore(passage.ttS, computed.periodS));
  return moved && { ...moved, epoch: formatUtc(epochTtS(moved) + nearest.ttS - passage.ttS) };
}
