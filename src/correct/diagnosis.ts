// What is left in the residuals, and what would remove it: the question that section VI of the paper leaves open.
import { groupBy, orNull, present, rms, robustSigma, smallest } from "../astro/statistics.js";
import { place } from "../ingest/text/lines.js";
import type { Orbit } from "../orbit/types.js";
import { timeSlopeSPerOrbit } from "./compare.js";
import { roughPeriodS } from "./data.js";
import type { Equation } from "./equations.js";
import { findManoeuvres, type Explanations } from "./manoeuvres.js";
import { isForce, QUANTITIES, valueOf } from "./parameters.js";
import type { Candidate, Diagnosis, QuantityName, Residual } from "./types.js";
import { dominantWave } from "./wave.js";
import { solveBalanced, solveWeighted, type Solution } from "./weighting.js";

/** The fit's equations, with columns for the solved quantities and then for the omitted ones. */
export interface Evidence {
  readonly orbit: Orbit;
  readonly residuals: readonly Residual[];
  readonly kept: readonly Equation[];
  /** Of rejected rows that come several together, as they do after a burn. */
  readonly rejectedRuns: readonly Equation[];
  readonly solved: readonly QuantityName[];
  readonly omitted: readonly QuantityName[];
}

export const withColumns = (equations: readonly Equation[], count: number, extra?: number): Equation[] =>
  equations.map((row) => ({ ...row, partials: row.partials.filter((_, k) => k < count || k === extra) }));

const figure = (value: number): number => Number(value.toPrecision(Math.abs(value) >= 100 ? 3 : 2));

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

function rankCandidates({
  orbit,
  kept,
  solved: { length: solved },
  omitted,
}: Evidence): Pick<Diagnosis, "candidates" | "suggestion"> {
  const times = [...kept.keys()].filter((i) => kept[i].measure === "dtS");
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
  const helps = gain > 16 / 9 && (gain - 1) * Math.max(spare, 1) > 10 && timeRms(base.left) > 0.05;
  return { candidates, suggestion: helps ? best : null };
}

function notesOn(diagnosis: Omit<Diagnosis, "notes">, { residuals, solved }: Evidence): string[] {
  const { slopeSPerOrbit, wave, overlaps, suggestion, manoeuvres, suggestedArc } = diagnosis;
  const fitted = residuals.filter((row) => row.role === "fitted" && row.dtS !== null);
  const timesS = fitted.map((row) => Number(row.dtS));
  const numbered = (orbit: number): string => {
    const own = residuals.find((row) => row.orbit === orbit)?.sourceOrbit;
    return own === undefined ? `orbit ${orbit}` : `the source's revolution ${own}`;
  };
  const notes = manoeuvres.map(
    ({ time, orbit, periodChangeS }) =>
      `A manoeuvre, or something like one, changed the period by ${figure(periodChangeS)} s at about ${time.slice(0, 10)} (${numbered(orbit)}).`,
  );
  if (suggestedArc)
    notes.push(`Fit an arc without a manoeuvre: --from ${suggestedArc.from} --to ${suggestedArc.to}.`);
  if (suggestion && manoeuvres.length === 0) {
    const { parameter, value, timeRmsS } = suggestion;
    const { label, unit } = QUANTITIES[parameter];
    const remedy =
      parameter === "j2" ? "Set it with --j2." : `Use --solve ${[...solved, parameter].join(",")}.`;
    const amount =
      `${Number(value.toPrecision(isForce(parameter) && parameter !== "j2" ? 3 : 7))} ${unit}`.trim();
    notes.push(
      `Solving for ${label} too (about ${amount}) would take the time rms from ${figure(rms(timesS))} s to ${figure(timeRmsS)} s. ${remedy}`,
    );
  } else if (diagnosis.candidates.length > 0 && manoeuvres.length === 0) {
    notes.push("No parameter that was left out would remove much of what is left.");
  }
  const limitS = Math.max(1, 10 * robustSigma(timesS));
  const wild =
    fitted.length > 5 && !suggestion && manoeuvres.length === 0
      ? fitted.filter((row) => Math.abs(Number(row.dtS)) > limitS)
      : [];
  if (wild.length > 0) {
    const names = wild
      .slice(0, 5)
      .map((row) => (row.file ? place(row.file, row.line ?? 0) : `orbit ${row.orbit}`));
    notes.push(
      `These fitted rows lie far from the rest, and pull the orbit: ${names.join("; ")}. --method full can reject them.`,
    );
  }
  if (slopeSPerOrbit !== null)
    notes.push(`The slope left in the fitted times is ${figure(slopeSPerOrbit)} s an orbit.`);
  if (wave) {
    const description = `${figure(wave.amplitudeS)} s with a period of ${figure(wave.periodDays)} days`;
    notes.push(
      `The strongest wave in the times, ${description}, holds ${Math.round(100 * wave.share)}% of their variance.`,
    );
  }
  if (overlaps) {
    const sizes = present([
      overlaps.timeRmsS === null ? null : `${figure(overlaps.timeRmsS)} s`,
      overlaps.heightRmsKm === null ? null : `${figure(overlaps.heightRmsKm)} km`,
    ]);
    if (sizes.length > 0)
      notes.push(
        `Perigees seen twice, in overlapping books or records (${overlaps.count}), differ by ${sizes.join(" and ")} rms.`,
      );
  }
  return notes;
}

function explanationsOf({ kept, rejectedRuns, solved: { length: solved }, omitted }: Evidence): Explanations {
  const rows = [...kept, ...rejectedRuns];
  const times = [...rows.keys()].filter((i) => rows[i].measure === "dtS");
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
              partials: [...row.partials, row.measure === "dtS" ? partialS(row.orbit) : 0],
            }))
          : plain,
      ),
    bestRivalS: () => smallest(omitted.map((_, k) => refit(withColumns(rows, solved, solved + k)).timeRmsS)),
    spare: times.length - solved,
  };
}

export function diagnose(evidence: Evidence): Diagnosis {
  const { orbit, residuals } = evidence;
  const ranking = rankCandidates(evidence);
  const burns = findManoeuvres(residuals, roughPeriodS(orbit), explanationsOf(evidence));
  const diagnosis = {
    slopeSPerOrbit: timeSlopeSPerOrbit(residuals.filter((row) => row.role === "fitted")),
    wave: dominantWave(residuals),
    overlaps: overlapsOf(residuals),
    ...ranking,
    ...burns,
  };
  return { ...diagnosis, notes: notesOn(diagnosis, evidence) };
}
