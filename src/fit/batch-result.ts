// A batch estimate, with its residuals, its covariance and its diagnosis.
import { groupBy, rms, threeFigures } from "../astro/statistics.js";
import { assessUncertainty } from "../estimate/batch/covariance.js";
import { linearise } from "../estimate/batch/observation-equations.js";
import { exactSelection } from "../measure/arc.js";
import { timedOf, type Measurement } from "../measure/measurement.js";
import { pairUp } from "../measure/pairing.js";
import { reportResiduals, type Residual } from "../measure/residual-report.js";
import { compare, lowestPerigeeKm, type Comparison } from "../measure/residuals.js";
import { timeFactor } from "../measure/sigmas.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import { Coordinates, isForce, QUANTITY_NAMES, valueOf } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { COARSE_TOLERANCE } from "../propagate/propagator.js";
import type { Chosen } from "./choose.js";
import { diagnose, withColumns } from "./diagnosis.js";
import type { Plan } from "./plan.js";
import type { Result } from "./result.js";

/** Above this height drag is too slight to find. */
const DRAG_DETECTABLE_KM = 1000;

/** The rejected rows that lie at least three together in time. */
function rejectedInRuns(data: readonly Measurement[], rejected: ReadonlySet<Measurement>): Measurement[] {
  const timed = timedOf(data);
  const run = (from: number): boolean => [0, 1, 2].every((k) => rejected.has(timed[from + k]));
  return timed.filter((_, i) => run(i - 2) || run(i - 1) || run(i));
}

export function batchResult(plan: Plan, { start, estimate }: Chosen): Result {
  const { method, data, arc, solve, aPriori } = plan;
  const orbit = bareOrbit(estimate.orbit);
  const computed = new ComputedOrbit(orbit);
  const rejected = new Set(estimate.rejected);
  const inArc = new Set(estimate.converged ? estimate.used : exactSelection(data, arc, computed));
  const roleOf = (measurement: Measurement): Residual["role"] =>
    rejected.has(measurement) ? "rejected" : inArc.has(measurement) ? "fitted" : "predicted";
  const before = reportResiduals(
    data,
    new ComputedOrbit(bareOrbit(start), { trial: true, tolerance: COARSE_TOLERANCE }),
    () => roleOf,
  );

  const rows =
    compare(pairUp(data, computed, [...estimate.used, ...rejectedInRuns(data, rejected)]), computed) ?? [];
  const lowestKm = lowestPerigeeKm(rows, computed);
  const omitted = QUANTITY_NAMES.filter(
    (other) =>
      !solve.some((solved) => solved === other) && (other !== "drag" || lowestKm < DRAG_DETECTABLE_KM),
  );
  // Where a is held, it cannot keep the energy while the others move; so it is no candidate of the same kind.
  const others = solve.includes("a") ? omitted : omitted.filter((other) => other !== "a");
  const equations =
    linearise(computed, rows, new Coordinates([...solve, ...others]), estimate.equations) ?? [];
  const kept = equations.filter((row) => !rejected.has(row.measurement));
  const seen =
    method === "trend" ? kept.filter((row) => row.quantity === "time" || row.quantity === "radius") : kept;
  const { uncertainty, covariance } = assessUncertainty(
    orbit,
    withColumns(seen, solve.length),
    solve,
    aPriori,
  );
  const rejectedRuns = equations.filter((row) => rejected.has(row.measurement));
  const reachesAll = rows.length >= estimate.used.length;
  const converged = estimate.converged && reachesAll;
  const reason =
    estimate.converged && !reachesAll
      ? `the best fit is no real orbit: ${computed.ending?.replace(/\.$/, "")}`
      : estimate.reason;
  const timeNoiseS = timeNoiseBySource(
    rows.filter((row) => !rejected.has(row.measurement)),
    computed.periodS,
  );
  const fitted = converged && covariance ? { ...orbit, covariance, timeNoiseS } : orbit;
  const report = reportResiduals(data, computed, () => roleOf, fitted);
  const { diagnosis, alarms } = diagnose({
    orbit,
    residuals: report.residuals,
    converged,
    kept: seen,
    rejectedRuns,
    solved: solve,
    omitted: others,
  });
  const atBound = solve.filter((solved) => isForce(solved) && valueOf(orbit, solved) === 0);
  return {
    converged,
    reason,
    ...report,
    residualsBefore: before.residuals,
    uncertainty,
    diagnosis,
    warnings: report.warnings,
    cautions: [
      ...alarms,
      ...uncertainty.undetermined,
      ...atBound.map((solved) => `The data ask for a negative ${solved} coefficient, so it is held at zero.`),
    ],
  };
}

/** Each kind of source's scatter, where there are enough rows to show it. */
function timeNoiseBySource(rows: readonly Comparison[], periodS: number): Orbit["timeNoiseS"] {
  const timed = rows.filter(({ dtS }) => dtS !== null);
  const groups = [...groupBy(timed, ({ measurement }) => measurement.observation.kind ?? "table")].filter(
    ([, group]) => group.length > 8,
  );
  return Object.fromEntries(
    groups.map(([kind, group]) => [
      kind,
      threeFigures(
        rms(group.map(({ dtS, measurement }) => Number(dtS) / timeFactor(measurement.observation, periodS))),
      ),
    ]),
  );
}
