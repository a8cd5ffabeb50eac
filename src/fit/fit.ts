import { InputError } from "../astro/errors.js";
import { present, smallest } from "../astro/statistics.js";
import { exactSelection } from "../compare/arc.js";
import { ComputedPerigees } from "../compare/computed-perigees.js";
import { timedOf, type Datum } from "../compare/datum.js";
import { compare, lowestPerigeeKm } from "../compare/differences.js";
import { pairUp } from "../compare/pairing.js";
import {
  reportResiduals,
  requireComparable,
  type Residual,
  type ResidualReport,
} from "../compare/residuals.js";
import { linearise } from "../correct/constant/equations.js";
import { correctFully } from "../correct/constant/stages.js";
import { aliasesOf, broughtToData, isFarFrom, startsFromData } from "../correct/constant/starts.js";
import { assessUncertainty, type Uncertainty } from "../correct/constant/uncertainty.js";
import type { Correction } from "../correct/correction.js";
import type { Iteration } from "../correct/iteration.js";
import { Coordinates, ELEMENT_NAMES, isForce, QUANTITY_NAMES, valueOf } from "../correct/parameters.js";
import { correctByTrend } from "../correct/trend/trend.js";
import type { Observation } from "../orbit/observation.js";
import { withoutCovariance, type Orbit } from "../orbit/orbit.js";
import { roughPeriodS } from "../propagate/energy.js";
import { apogeeBefore, movedTo } from "../propagate/epoch.js";
import { diagnose, withColumns } from "./diagnosis.js";
import type { Diagnosis } from "./findings.js";
import { modelFor, planFit, requireEnough, type FitOptions, type Plan } from "./plan.js";

export interface Fit extends ResidualReport {
  readonly method: "trend" | "full";
  /** If false, `orbit` is only the best so far. */
  readonly converged: boolean;
  /** Why the corrector stopped. */
  readonly reason: string;
  readonly iterations: Iteration[];
  /** The residuals of the first guess. */
  readonly residualsBefore: Residual[];
  readonly uncertainty: Uncertainty;
  readonly diagnosis: Diagnosis;
}

/** Above this height drag is too slight to find. */
const DRAG_CEILING_KM = 1000;

interface Attempt {
  readonly start: Orbit;
  readonly correction: Correction;
}

function* attemptsFromInitial(plan: Plan, initial: Orbit): Generator<Attempt> {
  const { method, data, arc, solve, beliefs } = plan;
  requireEnough(plan, initial);
  requireComparable(data, initial, true);
  const isFree =
    method === "full" &&
    ELEMENT_NAMES.every((name) => solve.includes(name)) &&
    beliefs.every(({ name }) => isForce(name));
  function* fromNearby(): Generator<Attempt> {
    const brought = isFree ? broughtToData(initial, data) : null;
    if (brought) yield { start: initial, correction: correctFully(brought, data, arc, plan, initial.epoch) };
  }
  const isFar = isFarFrom(initial, data);
  if (isFar) yield* fromNearby();
  for (const alias of [initial, ...(solve.includes("a") ? aliasesOf(initial, data, true) : [])]) {
    yield {
      start: initial,
      correction:
        method === "trend" ? correctByTrend(alias, data, arc) : correctFully(alias, data, arc, plan),
    };
  }
  if (!isFar) yield* fromNearby();
}

function* attemptsFromData(plan: Plan, options: FitOptions): Generator<Attempt> {
  const { data, arc } = plan;
  const firstTtS = smallest(present(data.map((datum) => datum.roughTtS)));
  const candidates = arc.select(data, () => 0);
  if (candidates.length < 2)
    throw new InputError(
      `too few observations: the fit needs at least 2 perigees, and its arc holds ${candidates.length}.`,
    );
  const withinOrbits = (datum: Datum, periodS: number): boolean =>
    (datum.roughTtS ?? Infinity) - firstTtS < arc.orbits * periodS;
  const [probe] = startsFromData(candidates, modelFor(options), options.name);
  requireEnough(plan, probe);
  const epoch = apogeeBefore(firstTtS, roughPeriodS(probe));
  for (const seed of startsFromData(
    candidates.filter((datum) => withinOrbits(datum, roughPeriodS(probe))),
    modelFor(options),
    options.name,
  )) {
    yield { start: movedTo(seed, epoch) ?? seed, correction: correctFully(seed, data, arc, plan, epoch) };
  }
}

/** The first attempt that converges with few rows rejected; failing that, the one that explains most rows. */
function bestOf(attempts: Iterable<Attempt>): Attempt {
  const merit = ({ correction: { converged, fitsPart, used } }: Attempt): number =>
    converged ? 1e6 + used.length : fitsPart ? used.length : 0;
  let best: Attempt | undefined;
  for (const attempt of attempts) {
    if (!best || merit(attempt) > merit(best)) best = attempt;
    const { converged, used, rejected } = best.correction;
    if (converged && rejected.length <= used.length / 4) break;
  }
  return best as Attempt;
}

/** The rejected rows that lie at least two together in time. */
function rejectedInRuns(data: readonly Datum[], rejected: ReadonlySet<Datum>): Datum[] {
  const timed = timedOf(data);
  const run = (from: number): boolean => [0, 1, 2].every((k) => rejected.has(timed[from + k]));
  return timed.filter((_, i) => run(i - 2) || run(i - 1) || run(i));
}

/**
 * Corrects an orbit to fit observed perigees. A fit that fails still returns, with `converged` false.
 * @throws InputError for bad input, or too few observations.
 */
export function fit(observations: readonly Observation[], options: FitOptions = {}): Fit {
  const plan = planFit(observations, options);
  const { method, initial, data, arc, solve, beliefs } = plan;
  const { start, correction } = bestOf(
    initial ? attemptsFromInitial(plan, initial) : attemptsFromData(plan, options),
  );
  const name = correction.orbit.name ?? options.name;
  const { version, ...rest } = withoutCovariance(correction.orbit);
  const orbit: Orbit = { version, ...(name !== undefined && { name }), ...rest };

  const computed = new ComputedPerigees(orbit);
  const rejected = new Set(correction.rejected);
  const inArc = new Set(correction.converged ? correction.used : exactSelection(data, arc, computed));
  const roleOf = (datum: Datum): Residual["role"] =>
    rejected.has(datum) ? "rejected" : inArc.has(datum) ? "fitted" : "predicted";
  const report = reportResiduals(data, computed, () => roleOf);
  const before = reportResiduals(data, new ComputedPerigees(start, { trial: true }), () => roleOf);

  const rows =
    compare(pairUp(data, computed, [...correction.used, ...rejectedInRuns(data, rejected)]), computed) ?? [];
  const lowestKm = lowestPerigeeKm(rows, computed);
  const omitted = QUANTITY_NAMES.filter(
    (other) => !solve.some((solved) => solved === other) && (other !== "drag" || lowestKm < DRAG_CEILING_KM),
  );
  // Where a is held, it cannot keep the energy while the others move; so it is no candidate of the same kind.
  const others = solve.includes("a") ? omitted : omitted.filter((other) => other !== "a");
  const equations =
    linearise(computed, rows, new Coordinates([...solve, ...others]), correction.equations) ?? [];
  const kept = equations.filter((row) => !rejected.has(row.datum));
  const seen =
    method === "trend" ? kept.filter((row) => row.measure === "dtS" || row.measure === "dhKm") : kept;
  const { uncertainty, covariance } = assessUncertainty(
    orbit,
    withColumns(seen, solve.length),
    solve,
    beliefs,
  );
  const rejectedRuns = equations.filter((row) => rejected.has(row.datum));
  const reachesAll = rows.length >= correction.used.length;
  const converged = correction.converged && reachesAll;
  const reason =
    correction.converged && !reachesAll
      ? `the best fit is no real orbit: ${computed.ending?.replace(/\.$/, "")}`
      : correction.reason;
  const { diagnosis, alarms } = diagnose({
    orbit,
    residuals: report.residuals,
    statedPeriodsS: data.map(({ observation }) => observation.meanPeriodS),
    converged,
    kept: seen,
    rejectedRuns,
    solved: solve,
    omitted: others,
  });
  const atBound = solve.filter((solved) => isForce(solved) && valueOf(orbit, solved) === 0);
  return {
    method,
    converged,
    reason,
    ...report,
    orbit: converged && covariance ? { ...orbit, covariance } : orbit,
    iterations: correction.iterations,
    residualsBefore: before.residuals,
    uncertainty,
    diagnosis,
    warnings: [
      ...alarms,
      ...report.warnings,
      ...uncertainty.undetermined,
      ...atBound.map((solved) => `The data ask for a negative ${solved} coefficient, so it is held at zero.`),
      ...(initial && orbit.epoch !== initial.epoch
        ? ["The fitted orbit does not reach back to the initial epoch, so its epoch is near the data."]
        : []),
    ],
  };
}
