// The search for the plane, where the observations do not give it, and what becomes of a first guess.
import { InputError } from "../astro/errors.js";
import type { APriori } from "../estimate/batch/gauss-newton.js";
import { turnDeg } from "../estimate/first-orbit/from-perigees/orientations.js";
import {
  FORCE_SIGMA_M2_KG,
  HEIGHT,
  perigeeHeightKm,
  retrogradeCost,
} from "../estimate/first-orbit/from-perigees/priors.js";
import { revolutionCounts } from "../estimate/first-orbit/from-perigees/revolutions.js";
import {
  DISTINCT_DEG,
  FIRST_FORCE_M2_KG,
  isSame,
  RULED_OUT,
  searchPerigees,
  tooFewToSearch,
} from "../estimate/first-orbit/from-perigees/search.js";
import { observedRadiusKm } from "../estimate/first-orbit/from-perigees/seeds.js";
import type { TrialOrbit } from "../estimate/first-orbit/from-perigees/trial-arc.js";
import { Arc } from "../measure/arc.js";
import { timedOf, type Measurement } from "../measure/measurement.js";
import { inFrame, type Orbit } from "../orbit/orbit.js";
import { valueOf, withValue, type ForceName } from "../orbit/parameters.js";
import { movedTo } from "../propagate/epoch.js";
import { freeForces, solvingFor, type Plan } from "./plan.js";

export interface Plane {
  /** In the first guess's frame, and at its epoch if it reaches that. */
  readonly best: Orbit;
  /** The other solutions, beside `best` or beside the guess if that is kept. */
  readonly rivals: Orbit[];
  readonly isGuessKept: boolean;
  /** From the guess to `best`. */
  readonly turnDeg: number;
}

/** A first guess counts as evidence of 20 to 1 for the solutions within so many degrees of it. */
const GUESS = { logOdds: 3, nearDeg: 20 };

export const givesPlane = (data: readonly Measurement[]): boolean =>
  timedOf(data).some(({ observation }) => observation.stateJ2000);

/** The arc's rows, by the likeliest count of revolutions. */
export function selectionByCount(data: readonly Measurement[], arc: Arc): Measurement[] {
  const timed = timedOf(data);
  const [count] = arc.orbits < Infinity ? revolutionCounts(timed.slice(0, 30), null) : [];
  return arc.select(data, ({ roughTtS }) => (count ? Number(roughTtS) / count.periodS : 0), 0.5);
}

export function refuseWithoutPlane({ data, arc, model, known, mayTurn }: Plan): never {
  const reason = mayTurn
    ? (tooFewToSearch(selectionByCount(data, arc), model, known) ??
      "no orbit round the Earth passes through them")
    : "the search for it needs all six elements in --solve";
  throw new InputError(
    `these observations do not give the orbit's plane, as TLEs, ephemerides and World Maps do, and ${reason}. ` +
      "Give a first guess with --initial, or what you know with --inclination, --raan, --argp and --perigee.",
  );
}

/** Null if the data give the plane, or are too few to find it. */
export function searchPlane(plan: Plan, data: readonly Measurement[]): Plane | null {
  const { initial, model, known, filterTask } = plan;
  if (givesPlane(data) || tooFewToSearch(data, model, known)) return null;
  const free = freeForces(plan);
  const { solutions, guess } = searchPerigees({
    data,
    model,
    known,
    forces: free,
    guess: initial,
    onProgress: (percent) => filterTask.onProgress?.(percent, 100, "search for the plane"),
  });
  if (solutions.length === 0) return null;
  const fromGuessDeg = ({ orbit }: TrialOrbit): number =>
    guess ? turnDeg(guess.orbit.elements, orbit.elements) : Infinity;
  const isNear = (candidate: TrialOrbit): boolean =>
    guess !== null && isSame(guess, candidate, GUESS.nearDeg);
  // What the user says outweighs what is usual.
  const favoured = (trial: TrialOrbit): number => trial.cost - retrogradeCost(trial.orbit);
  const costOf = (candidate: TrialOrbit): number =>
    isNear(candidate) ? favoured(candidate) - GUESS.logOdds : candidate.cost;
  const [best, ...others] = solutions.toSorted((a, b) => costOf(a) - costOf(b));
  const isLikely = guess !== null && favoured(guess) < favoured(best) + RULED_OUT;
  // The paper's loop never turns an orbit, so for it a guess need only be of the right solution, or not ruled out.
  const isGuessKept =
    plan.method === "trend" ? isLikely || fromGuessDeg(best) < DISTINCT_DEG : isLikely && isNear(best);
  const rivals = isGuessKept && !isNear(best) ? [best, ...others] : others;
  const orbitOf = (candidate: TrialOrbit): Orbit => {
    const orbit = withoutTraces(candidate, free);
    return initial ? inFrame(movedTo(orbit, initial.epoch) ?? orbit, initial.frame) : orbit;
  };
  return { best: orbitOf(best), rivals: rivals.map(orbitOf), isGuessKept, turnDeg: fromGuessDeg(best) };
}

/** A force that the search drove towards nothing is none, and so is a drag that fails Akaike's criterion. */
function withoutTraces(trial: TrialOrbit, free: readonly ForceName[]): Orbit {
  const hasDrag = free.includes("drag") && trial.orbit.model.dragM2Kg > 0;
  const bare = hasDrag ? trial.arc.holding("drag").score(withValue(trial.orbit, "drag", 0)) : null;
  const better = bare?.arc.refined(bare, 1);
  const kept = better && better.cost < trial.cost + 1 ? better : trial;
  return free.reduce(
    (next, name) => (valueOf(next, name) > FIRST_FORCE_M2_KG ? next : withValue(next, name, 0)),
    kept.arc.detrended(kept),
  );
}

/** The plan, from an orbit that the search found. The forces that it needed are solved for, and its priors hold still. */
export function startedFrom(plan: Plan, initial: Orbit): Plan {
  const forces = freeForces(plan).filter((name) => valueOf(initial, name) > 0);
  const aPriori: APriori[] = forces
    .filter((name) => !plan.aPriori.some((given) => given.name === name))
    .map((name) => ({ name, value: 0, sigma: FORCE_SIGMA_M2_KG }));
  if (plan.data.every((row) => observedRadiusKm(row, plan.model) === null)) {
    // The prior on the height is log-normal, so this tie lets it fall only to near the lowest at two sigmas.
    const sigmaKm = (Math.max(1, perigeeHeightKm(initial) - HEIGHT.leastKm) * HEIGHT.logSigma) / 2;
    aPriori.push({ name: "e", value: initial.elements.e, sigma: sigmaKm / initial.elements.aKm });
  }
  return {
    ...solvingFor(plan, forces),
    aPriori: [...plan.aPriori, ...aPriori],
    initial,
    filterTask: { ...plan.filterTask, hasInitial: true },
  };
}
