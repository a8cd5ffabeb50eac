// The orbits that a lifetime is sampled from, and what becomes of each.
import { bareOrbit, epochTtS, type Orbit } from "../../orbit/orbit.js";
import { withValue } from "../../orbit/parameters.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { drawOrbits, withOwnWeather } from "../forecast/monte-carlo.js";

/** The median of fits to real objects with low perigees, which scripts/validation/lifetime.ts repeats. */
const TYPICAL_DRAG_M2_KG = 0.015;
/** At one sigma. A fitted drag holds for the attitude and the atmosphere of its own arc, so over decades it too is uncertain. */
const DRAG_FACTORS = { assumed: 3, given: 2, fitted: 1.25 } as const;

export interface DragPrior {
  readonly source: keyof typeof DRAG_FACTORS;
  readonly dragM2Kg: number;
  readonly factor: number;
}

/** A drag that a fit solved for counts only if it stands two sigmas clear of zero. */
export function dragPriorOf({ model, covariance }: Orbit, mayAssume: boolean, factor?: number): DragPrior {
  const k = covariance?.parameters.indexOf("dragM2Kg") ?? -1;
  const sigmaM2Kg = covariance && k >= 0 ? Math.sqrt(covariance.matrix[k][k]) : null;
  const isKnown = model.dragM2Kg > 2 * (sigmaM2Kg ?? 0);
  const source = !isKnown && mayAssume ? "assumed" : isKnown && sigmaM2Kg !== null ? "fitted" : "given";
  return {
    source,
    dragM2Kg: source === "assumed" ? TYPICAL_DRAG_M2_KG : model.dragM2Kg,
    factor: factor ?? DRAG_FACTORS[source],
  };
}

/** The orbit under that drag. An assumed one goes with the thermosphere, unless the orbit names its atmosphere. */
export function withDragPrior(orbit: Orbit, { source, dragM2Kg }: DragPrior): Orbit {
  if (source !== "assumed") return orbit;
  return {
    ...orbit,
    model: { ...orbit.model, dragM2Kg, atmosphere: orbit.model.atmosphere ?? "thermosphere" },
  };
}

/** Each has its own elements, drag and Sun. Sample k is the same whatever the count. */
export function drawLifetimeSamples(orbit: Orbit, drag: DragPrior, count: number, seed: number): Orbit[] {
  const unitDrag = { ...bareOrbit(orbit), model: { ...orbit.model, dragM2Kg: 1 } };
  const factors = drawOrbits(unitDrag, count, (seed ^ 0x5bd1e995) >>> 0, drag.factor);
  const samples = drawOrbits(orbit, count, seed, 1).map((drawn, k) => {
    const baseM2Kg = drag.source === "fitted" ? drawn.model.dragM2Kg : drag.dragM2Kg;
    return withValue(drawn, "drag", baseM2Kg * factors[k].model.dragM2Kg);
  });
  return withOwnWeather(samples, seed, epochTtS(orbit));
}

/** Plain data, so that it can be sent to another thread. */
export interface LifetimeJob {
  readonly orbits: readonly Orbit[];
  readonly untilTtS: number;
  /** When perigee is wanted. */
  readonly timesTtS: readonly number[];
}

export interface SampleLife {
  readonly downTtS: number | null;
  /** One for each of the job's times that it lasted to. */
  readonly perigeeRadiiKm: readonly number[];
  /** Why it was not followed to the end. */
  readonly lost: string | null;
}

export function lifeOf(arc: LongArc, timesTtS: readonly number[]): SampleLife {
  const reached = timesTtS.filter((ttS) => ttS < arc.endTtS || (ttS === arc.endTtS && !arc.lost));
  return {
    downTtS: arc.downTtS,
    perigeeRadiiKm: reached.map((ttS) => arc.shapeAt(ttS).perigeeRadiusKm),
    lost: arc.lost,
  };
}

export function followLives({ orbits, untilTtS, timesTtS }: LifetimeJob): SampleLife[] {
  return orbits.map((orbit) => lifeOf(new LongArc(orbit, untilTtS, floorKmOf(orbit)), timesTtS));
}
