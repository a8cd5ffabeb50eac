// What is left in the residuals, and what would remove it: the question that section VI of the paper leaves open.
import { groupBy, orNull, rms, smallest } from "../astro/statistics.js";
import type { Equation } from "../estimate/batch/observation-equations.js";
import { solveBalanced, solveWeighted, type Solution } from "../estimate/batch/weighting.js";
import type { Residual } from "../measure/residual-report.js";
import { timeSlopeSPerOrbit } from "../measure/residuals.js";
import { roughPeriodS } from "../orbit/energy.js";
import type { Orbit } from "../orbit/orbit.js";
import { isForce, valueOf, type QuantityName } from "../orbit/parameters.js";
import { alarmsOn, remarksOn } from "./diagnosis-in-words.js";
import type { Candidate, Diagnosis } from "./findings.js";
import { findManoeuvres, type Explanations } from "./manoeuvres.js";
import { dominantWave } from "./periodogram.js";

/** The fit's equations, with columns for the solved quantities and then for the omitted ones. */
export interface Evidence {
  readonly orbit: Orbit;
  readonly residuals: readonly Residual[];
  readonly converged: boolean;
  readonly kept: readonly Equation[];
  /** Of rejected rows that come several together, as they do after a burn. */
  readonly rejectedRuns: readonly Equation[];
  readonly solved: readonly QuantityName[];
  readonly omitted: readonly QuantityName[];
}

export const withColumns = (equations: readonly Equation[], count: number, extra?: number): Equation[] =>
  equations.map((row) => ({ ...row, partials: row.partials.filter((_, k) => k < count || k === extra) }));

function overlapsOf(residuals: readonly Residual[]): Diagnosis["overlaps"] {
  const twice = [
    ...groupBy(
      residuals.filter((row) => row.role !== "rejected"),
      (row) => row.orbit,
    ).values(),
  ].filter((rows) => rows.length > 1);
  if (twice.length === 0) return null;
  const gaps = (key: "dtS" | "dhKm"): (number | null)[] =>
    twice.map(([a, b]) => (a[key] === null || b[key] === null ? null : a[key] - b[key]));
  return { count: twice.length, timeRmsS: orNull(rms, gaps("dtS")), heightRmsKm: orNull(rms, gaps("dhKm")) };
}

export function patternsIn(
  residuals: readonly Residual[],
): Pick<Diagnosis, "slopeSPerOrbit" | "wave" | "overlaps"> {
  return {
    slopeSPerOrbit: timeSlopeSPerOrbit(residuals.filter((row) => row.role === "fitted")),
    wave: dominantWave(residuals),
    overlaps: overlapsOf(residuals),
  };
}

function rankCandidates({
  orbit,
  kept,
  solved: { length: solved },
  omitted,
}: Evidence): Pick<Diagnosis, "candidates" | "suggestion"> {
  const times = [...kept.keys()].filter((i) => kept[i].quantity === "time");
  const spare = times.length - solved - 1;
  if (times.length === 0 || kept.length <= solved + 1) return { candidates: [], suggestion: null };
  const base = solveBalanced(withColumns(kept, solved), [], { robust: false });
  const timeRms = (left: readonly number[]): number => rms(times.map((i) => left[i]));
  const candidates = omitted
    .flatMap((parameter, k): Candidate[] => {
      const equations = withColumns(kept, solved, solved + k);
      const { left, change } = solveBalanced(equations, [], { robust: false, near: base });
      const value = valueOf(orbit, parameter) + change[solved];
      // J2 is known to seven figures, so a large change in it only stands in for something else.
      const isAbsurd =
        isForce(parameter) &&
        (value < 0 || (parameter === "j2" ? Math.abs(change[solved]) > 1e-5 : value > 100));
      return isAbsurd ? [] : [{ parameter, value, timeRmsS: timeRms(left) }];
    })
    .sort((a, b) => a.timeRmsS - b.timeRmsS);
  const [best] = candidates;
  const gain = best ? (timeRms(base.left) / best.timeRmsS) ** 2 : 1;
  // It must remove a quarter of the rms, and pass an F test at about three sigmas.
  const freedom = Math.max(spare, 1);
  const helps = gain > 16 / 9 && (gain - 1) * freedom > 10 * (1 + 8 / freedom) && timeRms(base.left) > 0.05;
  return { candidates, suggestion: helps ? best : null };
}

function explanationsOf({ kept, rejectedRuns, solved: { length: solved }, omitted }: Evidence): Explanations {
  const rows = [...kept, ...rejectedRuns];
  const times = [...rows.keys()].filter((i) => rows[i].quantity === "time");
  const plain = withColumns(rows, solved);
  let near: Solution | undefined;
  const refit = (equations: Equation[]): { timeRmsS: number; value: number } => {
    near ??= solveBalanced(plain, [], { robust: false });
    const { weights } = near;
    const { left, change } = solveWeighted(equations, [], (i) => weights[i]);
    return { timeRmsS: rms(times.map((i) => left[i])), value: change[solved] };
  };
  return {
    refit: (partialS) =>
      refit(
        partialS
          ? plain.map((row) => ({
              ...row,
              partials: [...row.partials, row.quantity === "time" ? partialS(row.orbit) : 0],
            }))
          : plain,
      ),
    bestRivalS: () => smallest(omitted.map((_, k) => refit(withColumns(rows, solved, solved + k)).timeRmsS)),
    spare: times.length - solved,
  };
}

/** The `alarms` are those of its notes that call for action. */
export function diagnose(evidence: Evidence): { diagnosis: Diagnosis; alarms: string[] } {
  const { orbit, residuals, converged } = evidence;
  const ranking = rankCandidates(evidence);
  const burns = findManoeuvres(residuals, roughPeriodS(orbit), explanationsOf(evidence));
  const diagnosis = {
    ...patternsIn(residuals),
    ...ranking,
    ...burns,
  };
  const alarms = alarmsOn(diagnosis, residuals, evidence.solved);
  return { diagnosis: { ...diagnosis, notes: [...alarms, ...remarksOn(diagnosis, converged)] }, alarms };
}
