// The fit to raw tracking: which forces it needs, and what is reported of it.
import { InputError } from "../astro/errors.js";
import { groupBy, largest, present, threeFigures } from "../astro/statistics.js";
import { formatUtc } from "../astro/time.js";
import { norm } from "../astro/vector.js";
import { uncertaintyOf } from "../estimate/batch/covariance.js";
import { errorsUnder } from "../estimate/shooting/levels.js";
import { orbitOfPath } from "../estimate/shooting/orbit-of-path.js";
import { multipleShooting, type ShootingEstimate } from "../estimate/shooting/shooting.js";
import { isTracking } from "../measure/from-tracking.js";
import type { Measurement } from "../measure/measurement.js";
import { reportWithTracking } from "../measure/mixed-data.js";
import type { Residual } from "../measure/residual-report.js";
import { roughPeriodS } from "../orbit/energy.js";
import type { Observation } from "../orbit/observation.js";
import type { Orbit } from "../orbit/orbit.js";
import type { StationErrors, TrackingObservation } from "../orbit/tracking.js";
import type { Alternative } from "./alternatives.js";
import type { Fit } from "./fit.js";
import type { FitOptions } from "./plan.js";
import { guessesFor, type Guesses } from "./tracking-guesses.js";
import { planTracking, taskFor, type TrackingPlan } from "./tracking-plan.js";
import { excessOf, shortcomingOf, type Shortcoming } from "./tracking-verdict.js";

export interface TrackingSolution {
  readonly estimate: ShootingEstimate;
  readonly orbit: Orbit;
  readonly shortcoming: Shortcoming | null;
  readonly why: string;
}

/** Constant forces are enough if they leave no more than this share of outliers, and residuals of this many times the scatter. */
const EASE = { rejectedShare: 0.05, excess: 2.5 };

const isAcceptable = ({ estimate, shortcoming }: TrackingSolution): boolean =>
  (!shortcoming || shortcoming.isAmbiguity) &&
  estimate.rejected.length <= Math.max(2, EASE.rejectedShare * estimate.used.length) &&
  excessOf(estimate) < EASE.excess;

/** A solution takes the place of a simpler one only if it is clearly better. */
function isBetter(own: TrackingSolution, simpler: TrackingSolution): boolean {
  const fits = ({ shortcoming }: TrackingSolution): boolean => !shortcoming || shortcoming.isAmbiguity;
  if (fits(own) !== fits(simpler)) return fits(own);
  const gained = simpler.estimate.rejected.length - own.estimate.rejected.length;
  const slack = Math.max(2, EASE.rejectedShare * own.estimate.used.length) / 2;
  return (
    gained > slack ||
    (gained >= -slack &&
      excessOf(own.estimate) < Math.max(1, excessOf(simpler.estimate) / 2) &&
      excessOf(simpler.estimate) > EASE.excess)
  );
}

export function solveTracking(plan: TrackingPlan): TrackingSolution {
  const { drift, solve, selection } = plan;
  let best: TrackingSolution | null = null;
  const attempt = ({ nodes, ttS }: Guesses, variant: Parameters<typeof taskFor>[2], why: string): boolean => {
    const { task, starts } = taskFor(plan, nodes, variant);
    const estimate = multipleShooting(starts, ttS, task);
    if (!estimate) return false;
    const orbit = orbitOfPath(estimate, task, plan.initial);
    const own = { estimate, orbit, shortcoming: shortcomingOf(estimate, orbit), why };
    if (!best || isBetter(own, best)) best = own;
    return isAcceptable(best);
  };

  const isThrusting = solve?.includes("acceleration") ?? false;
  for (const guesses of guessesFor(plan)) {
    if (guesses.nodes.length === 0) continue;
    const why = drift === "auto" ? "they explain the observations" : "that was asked for";
    const revolutions =
      (selection[selection.length - 1].ttS - selection[0].ttS) / roughPeriodS(guesses.nodes[0].orbit);
    if (
      attempt(
        guesses,
        { isPiecewise: drift === "on", isThrusting, mayGiveUp: drift === "auto" && revolutions > 3 },
        why,
      )
    )
      break;
    if (drift !== "auto") continue;
    // A leak shows within a revolution or two. Over many, thrust comes and goes.
    if (
      revolutions < 3 &&
      attempt(
        guesses,
        { isPiecewise: false, isThrusting: true },
        "they explain the observations, once a constant acceleration is among them",
      )
    )
      break;
    if (
      revolutions > 1 &&
      attempt(guesses, { isPiecewise: true, isThrusting }, "constant forces do not explain the observations")
    )
      break;
    if (best && !(best as TrackingSolution).shortcoming) break;
  }
  if (best) return best;
  throw new InputError(
    "no bound orbit round the Earth passes through these observations. Check their stations and times, and that they are of one object.",
  );
}

function stationErrorsOf({ equations, levels, task }: ShootingEstimate): StationErrors[] {
  const groups = groupBy(equations.measured, ({ rows }) => rows[0].noise.group);
  return [...groups].flatMap(([group, [{ measurement, rows }]]) => {
    if (!isTracking(measurement)) return [];
    const { station, type } = measurement.tracking;
    const { noiseFactor, sharedFactor, clockSigmaS } = errorsUnder(levels, rows[0], measurement);
    const biases = equations.path.biases.filter((_, k) => task.biases[k].group === group);
    return {
      station,
      type,
      noiseFactor: threeFigures(noiseFactor),
      sharedFactor: threeFigures(sharedFactor),
      clockSigmaS: threeFigures(clockSigmaS),
      ...(biases.length > 0 && { biases }),
    };
  });
}

function cautionsOf({ orbit, shortcoming }: TrackingSolution): string[] {
  const { accelerationMS2 } = orbit.model;
  return present([
    shortcoming?.isAmbiguity
      ? "Another night's observations would choose. `longarc explore` gives the orbits that fit these."
      : null,
    accelerationMS2 &&
      `The orbit has a constant acceleration of ${threeFigures(norm(accelerationMS2))} m/s2. A prediction takes it to go on, and its sigmas leave out that it may not.`,
    orbit.history &&
      "The object's motion has changes that gravity and constant forces do not explain. A forecast's sigmas allow for as much again.",
  ]);
}

function describeTrackingFit(plan: TrackingPlan, solution: TrackingSolution): Fit {
  const { estimate, shortcoming, why } = solution;
  const { version, history, covariance, ...rest } = solution.orbit;
  const cautions = cautionsOf(solution);
  const orbit: Orbit = {
    version,
    ...plan.identity,
    ...rest,
    ...(!shortcoming && covariance && { covariance }),
    fittedUntil: formatUtc(largest(estimate.used.map(({ ttS }) => ttS))),
    stations: stationErrorsOf(estimate),
    ...(cautions.length > 0 && { cautions }),
    ...(history && { history }),
  };
  const [used, rejected] = [new Set<Measurement>(estimate.used), new Set<Measurement>(estimate.rejected)];
  const roleOf = (measurement: Measurement): Residual["role"] =>
    used.has(measurement) ? "fitted" : rejected.has(measurement) ? "rejected" : "predicted";
  const report = reportWithTracking(plan.data, orbit, roleOf);
  const alternatives = estimate.rivals.map((rival): Alternative => {
    const other = orbitOfPath(rival, estimate.task, orbit);
    const [own, theirs] = [orbit, other].map((one) => threeFigures(roughPeriodS(one) / 3600));
    return {
      orbit: { ...other, ...plan.identity },
      timeRmsS: null,
      heightRmsKm: null,
      difference: `Its period is ${theirs} hours, not ${own}.`,
    };
  });
  return {
    method: "full",
    forces: history ? "drifting" : "constant",
    forcesReason: why,
    innovationRmsS: null,
    foretoldRmsS: null,
    converged: !shortcoming,
    reason: shortcoming?.reason ?? "no further correction would gain a sigma",
    ...report,
    residualsBefore: [],
    uncertainty: covariance
      ? uncertaintyOf(covariance)
      : { parameters: [], rank: 0, sigmas: null, correlations: null, undetermined: [] },
    diagnosis: {
      slopeSPerOrbit: null,
      wave: null,
      overlaps: null,
      candidates: [],
      suggestion: null,
      manoeuvres: [],
      suggestedArc: null,
      notes: [],
    },
    iterations: estimate.iterations,
    alternatives,
  };
}

/** A fit that fails still returns, with `converged` false. */
export function fitTracking(
  tracking: readonly TrackingObservation[],
  perigees: readonly Observation[],
  options: FitOptions,
): Fit {
  const plan = planTracking(tracking, perigees, options);
  return describeTrackingFit(plan, solveTracking(plan));
}
