// Osculating elements along a run.
import { DAY_S } from "../../astro/constants.js";
import { elementsFromState, type Elements } from "../../astro/elements.js";
import { InputError, requireCount } from "../../astro/errors.js";
import { frameFromJ2000 } from "../../astro/frames.js";
import { formatUtc } from "../../astro/time.js";
import { rotateState, type State } from "../../astro/vector.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import { forwardFrom } from "../../propagate/epoch.js";
import { startTrajectory } from "./perigees.js";
import type { SpanOptions, SpanRun } from "./span.js";

export interface ElementsOptions extends SpanOptions {
  /** List every Nth perigee: every one, unless this or `everyDays` is given. */
  readonly every?: number;
  readonly everyDays?: number;
}

/** Osculating elements in the orbit's own frame, which stays that of its epoch. */
export interface TimedElements extends Elements {
  /** The perigee's number; null between perigees. The epoch counts as 0. */
  readonly orbit: number | null;
  readonly time: string;
  readonly elapsedH: number;
  readonly aEarthRadii: number;
}

export function describeElements(
  orbit: Orbit,
  number: number | null,
  ttS: number,
  stateJ2000: State,
): TimedElements {
  const epoch = epochTtS(orbit);
  const elements = elementsFromState(
    rotateState(frameFromJ2000(orbit.frame, epoch), stateJ2000),
    orbit.model.muKm3S2,
  );
  return {
    orbit: number,
    time: formatUtc(ttS),
    elapsedH: (ttS - epoch) / 3600,
    ...elements,
    aEarthRadii: elements.aKm / orbit.model.earthRadiusKm,
  };
}

/** Osculating elements at the start and then at every Nth perigee or every N days, as in the paper's Table II. */
export function elementsOfRun(
  orbit: Orbit,
  { startTtS, perigees, endTtS }: SpanRun,
  options: ElementsOptions,
): TimedElements[] {
  const { every, everyDays } = options;
  if (every !== undefined && everyDays !== undefined)
    throw new InputError("give one of --every and --every-days.");
  const direction = endTtS < startTtS ? -1 : 1;
  const isFromEpoch = startTtS === epochTtS(orbit);
  const trajectory = isFromEpoch
    ? startTrajectory(orbit, direction, options)
    : forwardFrom(orbit, startTtS, { tolerance: options.tolerance, extraForces: options.extraForces });
  const first = isFromEpoch ? initialStateJ2000(orbit) : trajectory.stateAt(startTtS);
  const rows = first
    ? [describeElements(orbit, isFromEpoch && direction > 0 ? 0 : null, startTtS, first)]
    : [];
  if (everyDays === undefined) {
    const stride = every ?? 1;
    const chosen = perigees.filter((passage) => passage.orbit % stride === 0);
    return rows.concat(
      chosen.map((passage) => describeElements(orbit, passage.orbit, passage.ttS, passage.stateJ2000)),
    );
  }
  const stepS = everyDays * DAY_S;
  const count = requireCount(
    "the number of rows",
    Math.floor((Math.abs(endTtS - startTtS) + 1e-3) / stepS),
    0,
  );
  for (let k = 1; k <= count; k++) {
    const state = trajectory.stateAt(startTtS + direction * k * stepS);
    if (state) rows.push(describeElements(orbit, null, startTtS + direction * k * stepS, state));
  }
  return rows;
}
