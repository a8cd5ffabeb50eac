import { EARTH_MU_KM3_S2 } from "../astro/constants.js";
import { elementsFromState, periodS } from "../astro/elements.js";
import { median, orNull, smallest } from "../astro/statistics.js";
import type { Observation } from "../orbit/observation.js";
import { SHORTEST_PERIOD_S } from "./table/row-kind.js";

interface DatedObservation {
  readonly observation: Observation;
  readonly ttS: number | null;
}

type Timed = DatedObservation & { readonly ttS: number };

function osculatingPeriodS({ observation: { stateJ2000 } }: DatedObservation): number | null {
  const aKm = stateJ2000 && elementsFromState(stateJ2000, EARTH_MU_KM3_S2).aKm;
  return aKm && aKm > 0 ? periodS(aKm, EARTH_MU_KM3_S2) : null;
}

/** The period that perigees in time order suggest: their closest spacing, unless their states show it is many. */
export function periodOf(observed: readonly Timed[]): number | null {
  const steps = observed
    .slice(1)
    .map(({ ttS }, i) => ttS - observed[i].ttS)
    .filter((stepS) => stepS > SHORTEST_PERIOD_S);
  const fromStates = orNull(median, observed.map(osculatingPeriodS));
  const floorS = (fromStates ?? 0) / 2;
  const closestS = smallest(steps.filter((stepS) => stepS > floorS));
  if (closestS === Infinity || (fromStates && closestS > 1.5 * fromStates)) return fromStates;
  return median(steps.filter((stepS) => stepS > floorS && stepS < 1.3 * closestS));
}

/** Numbers from 1, counted from the times. They are labels: a fit finds the true count for itself. */
export function countOrbits(observed: readonly Timed[]): number[] {
  const usualS = periodOf(observed) ?? Infinity;
  let orbit = 1;
  return observed.map((dated, i) => {
    const stepS = i > 0 ? dated.ttS - observed[i - 1].ttS : 0;
    // The Moon can change the period by half, but a perigee's own state still shows the next one for what it is.
    const isNext = Math.round(stepS / (osculatingPeriodS(dated) ?? Infinity)) === 1;
    orbit += isNext ? 1 : Math.round(stepS / (dated.observation.meanPeriodS ?? usualS));
    return orbit;
  });
}

/** Each observation's time, or for one with only a number, a time in proportion between its timed neighbours. */
export function estimatedTimes(observed: readonly DatedObservation[]): (number | null)[] {
  const byOrbit = new Map<number, number>();
  for (const { ttS, observation } of observed)
    if (ttS !== null && observation.orbit != null) byOrbit.set(observation.orbit, ttS);
  const anchors = [...byOrbit].sort(([a], [b]) => a - b);
  return observed.map(({ ttS, observation: { orbit } }) => {
    if (ttS !== null || orbit == null || anchors.length < 2) return ttS;
    const after = anchors.findIndex(([number]) => number >= orbit);
    const upper = after < 0 ? anchors.length - 1 : Math.max(1, after);
    const [[fromOrbit, fromTtS], [toOrbit, toTtS]] = [anchors[upper - 1], anchors[upper]];
    return fromTtS + ((toTtS - fromTtS) * (orbit - fromOrbit)) / (toOrbit - fromOrbit);
  });
}
