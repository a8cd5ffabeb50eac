// A run over a span that need not start at the epoch.
import { InputError } from "../../astro/errors.js";
import { FIRST_TT_S, LAST_TT_S, requireSupportedDate } from "../../astro/sky.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { DepartureError, LostOrbitError } from "../../propagate/endings.js";
import { SAME_INSTANT_S, type PerigeePassage } from "../../propagate/propagator.js";
import { FittedTrajectory } from "../../propagate/trajectory.js";
import {
  departureIn,
  describeRun,
  requireFewEnoughOrbits,
  runArc,
  startTrajectory,
  type PropagateOptions,
  type Run,
} from "./perigees.js";

export interface SpanOptions extends PropagateOptions {
  /** ISO 8601 UTC: where to start, if not at the epoch. The span then goes forward, and `orbits` counts from here. */
  readonly from?: string;
}

export interface SpanRun extends Run {
  readonly startTtS: number;
}

function limitsOf(
  orbit: Orbit,
  fromTtS: number,
  { orbits, until }: SpanOptions,
): { count: number; untilTtS: number } {
  if ((orbits === undefined) === (until === undefined))
    throw new InputError("say how far to propagate with one of --orbits N and --until DATE.");
  const untilTtS = until === undefined ? LAST_TT_S : requireSupportedDate(parseUtc(until));
  if (untilTtS < fromTtS || Number(orbits) < 0)
    throw new InputError("with --from the span goes forward: give a later --until, or --orbits above 0.");
  for (const ttS of until === undefined ? [fromTtS] : [fromTtS, untilTtS])
    requireFewEnoughOrbits(orbit, ttS - epochTtS(orbit));
  return { count: orbits ?? Infinity, untilTtS };
}

function runFrom(orbit: Orbit, fromTtS: number, options: SpanOptions): Run {
  const { count, untilTtS } = limitsOf(orbit, fromTtS, options);
  const [trajectory, backward] = [startTrajectory(orbit, 1, options), startTrajectory(orbit, -1, options)];
  // A fitted path can be joined anywhere, so the years before the span cost nothing.
  const path = trajectory instanceof FittedTrajectory ? trajectory.path : null;
  const perigeeAt = (number: number): PerigeePassage | null => {
    if (path) return path.perigee(number);
    const [run, place] = number > 0 ? [trajectory, number] : [backward, 1 - number];
    run.extend(number > 0 ? LAST_TT_S : FIRST_TT_S, place);
    return run.perigees[place - 1] ?? null;
  };
  const firstTtS = fromTtS - SAME_INSTANT_S;
  let number = path ? path.numberBefore(firstTtS) : 0;
  if (!path && fromTtS <= epochTtS(orbit)) while ((perigeeAt(number)?.ttS ?? -Infinity) >= firstTtS) number--;
  const rise = path ? path.impact(-1) : backward.impact;
  if (rise && rise.ttS > fromTtS)
    throw new InputError(
      `going back in time, the orbit meets the ground on ${formatUtc(rise.ttS, 0)}. Start later.`,
    );

  const perigees: PerigeePassage[] = [];
  let lost: LostOrbitError | null = null;
  try {
    while (perigees.length < count) {
      const passage = perigeeAt(++number);
      if (!passage || passage.ttS > untilTtS + SAME_INSTANT_S) break;
      if (passage.ttS >= firstTtS) perigees.push(passage);
    }
  } catch (error) {
    if (!(error instanceof LostOrbitError)) throw error;
    lost = error;
  }
  lost ??= path?.lost(1) ?? null;
  if (lost instanceof DepartureError ? lost.ttS < fromTtS : lost && perigees.length === 0) throw lost;
  if (lost instanceof DepartureError && (lost.ttS > untilTtS || perigees.length === count)) lost = null;
  const fall = path ? path.impact(1) : trajectory.impact;
  if (fall && fall.ttS < fromTtS)
    throw new InputError(`the orbit meets the ground on ${formatUtc(fall.ttS, 0)}, before --from.`);
  const impact = fall && fall.ttS <= untilTtS && perigees.length < count ? fall : null;
  if (Number.isFinite(count) && perigees.length < count && !impact && !lost)
    throw new InputError(
      `only ${perigees.length} orbits lie within the Sun and Moon table, which covers 1950 to 2100.`,
    );
  const endTtS =
    (impact ?? departureIn(lost))?.ttS ??
    (lost || Number.isFinite(count) ? perigees[perigees.length - 1].ttS : untilTtS);
  const forceEvaluations = trajectory.forceEvaluations + backward.forceEvaluations;
  return { perigees, impact, endTtS, forceEvaluations, lost, trajectory };
}

export function runSpan(orbit: Orbit, options: SpanOptions): SpanRun {
  if (options?.from === undefined) return { ...runArc(orbit, options), startTtS: epochTtS(orbit) };
  const startTtS = requireSupportedDate(parseUtc(options.from));
  return { ...runFrom(orbit, startTtS, options), startTtS };
}

/** A run's `warnings`, without the cost of its sigmas. */
export const runWarnings = (orbit: Orbit, run: Run): string[] => describeRun(orbit, run, false).warnings;
