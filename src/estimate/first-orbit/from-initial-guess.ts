// Other starts for a constant-force fit whose initial orbit is rough, or far from the observations.
import { formatUtc } from "../../astro/time.js";
import { revolutionCounter, timedOf, type Measurement } from "../../measure/measurement.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { isPhysical, withValue } from "../../orbit/parameters.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { apogeeBefore, movedTo } from "../../propagate/epoch.js";

/** Across fewer revolutions than this, no usable period miscounts them. */
const LEAST_AMBIGUOUS_GAP = 12;

/** The orbit with one or two revolutions more or fewer across the first long gap. */
export function* aliasesOf(orbit: Orbit, data: readonly Measurement[]): Generator<Orbit> {
  const distances = timedOf(data)
    .map(revolutionCounter(orbit))
    .map(Math.abs)
    .sort((a, b) => a - b);
  const gap = distances.find((distance) => distance > 1.75) ?? 0;
  if (gap < LEAST_AMBIGUOUS_GAP) return;
  for (const extra of [1, -1, 2, -2]) {
    const factor = gap / (gap + extra);
    const alias = withValue(orbit, "a", orbit.elements.aKm * factor ** (2 / 3));
    if (isPhysical(alias)) yield alias;
  }
}

export function isFarFrom(orbit: Orbit, data: readonly Measurement[]): boolean {
  return data.map(revolutionCounter(orbit)).every((count) => Math.abs(count) >= LEAST_AMBIGUOUS_GAP);
}

/** The orbit carried to the data, and put in step with the nearest observation. */
export function broughtToData(orbit: Orbit, data: readonly Measurement[]): Orbit | null {
  const revolutions = revolutionCounter(orbit);
  const [nearest] = timedOf(data).sort((a, b) => Math.abs(revolutions(a)) - Math.abs(revolutions(b)));
  if (!nearest) return null;
  const computed = new ComputedOrbit(orbit);
  const passage = computed.at(computed.nearest(nearest.ttS) ?? Infinity);
  const moved = passage && movedTo(orbit, apogeeBefore(passage.ttS, computed.periodS));
  return moved && { ...moved, epoch: formatUtc(epochTtS(moved) + nearest.ttS - passage.ttS) };
}
