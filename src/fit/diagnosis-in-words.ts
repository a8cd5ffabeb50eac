// A diagnosis in words.
import { median, present, rms, robustSigma } from "../astro/statistics.js";
import { place } from "../ingest/text/messages.js";
import type { Residual } from "../measure/residual-report.js";
import type { Manoeuvre } from "../orbit/history.js";
import { isForce, QUANTITIES, type QuantityName } from "../orbit/parameters.js";
import type { Diagnosis } from "./findings.js";

type Findings = Omit<Diagnosis, "notes">;

const figure = (value: number): number => Number(value.toPrecision(Math.abs(value) >= 100 ? 3 : 2));

/** Rows far off the line through the rest. A blunder tilts the fit's own line, so the line is taken from medians. */
function wildRows(timed: readonly Residual[]): Residual[] {
  const rows = timed.toSorted((a, b) => a.orbit - b.orbit);
  const half = rows.length >> 1;
  const slopes = rows.slice(half).flatMap((row, i) => {
    const orbits = row.orbit - rows[i].orbit;
    return orbits > 0 ? (Number(row.dtS) - Number(rows[i].dtS)) / orbits : [];
  });
  if (rows.length <= 5 || slopes.length === 0) return [];
  const slopeS = median(slopes);
  const levelS = rows.map((row) => Number(row.dtS) - slopeS * row.orbit);
  const middleS = median(levelS);
  const offS = levelS.map((value) => value - middleS);
  const limitS = Math.max(1, 10 * (1 + 8 / rows.length) * robustSigma(offS));
  return rows.filter((_, i) => Math.abs(offS[i]) > limitS);
}

export function manoeuvreInWords(
  { time, orbit, periodChangeS, deltaVMS }: Manoeuvre,
  residuals: readonly Residual[],
): string {
  const own = residuals.find((row) => row.orbit === orbit)?.sourceOrbit;
  const where = own === undefined ? `orbit ${orbit}` : `the source's revolution ${own}`;
  const cost = deltaVMS === undefined ? "" : ` That takes at least ${figure(deltaVMS)} m/s.`;
  return `A manoeuvre, or something like one, changed the period by ${figure(periodChangeS)} s at about ${time.slice(0, 10)} (${where}).${cost}`;
}

/** What the user should act on: manoeuvres, or else a missing parameter, or else blunders. */
export function alarmsOn(
  { manoeuvres, suggestedArc, suggestion }: Findings,
  residuals: readonly Residual[],
  solved: readonly QuantityName[],
): string[] {
  if (suggestedArc) {
    return [
      ...manoeuvres.map((manoeuvre) => manoeuvreInWords(manoeuvre, residuals)),
      `Fit through it with --method full --drift on, or fit an arc without a manoeuvre: --from ${suggestedArc.from} --to ${suggestedArc.to}.`,
    ];
  }
  const fitted = residuals.filter((row) => row.role === "fitted" && row.dtS !== null);
  if (suggestion) {
    const { parameter, value, timeRmsS } = suggestion;
    const { label, unit } = QUANTITIES[parameter];
    const remedy =
      parameter === "j2" ? "Set it with --j2." : `Use --solve ${[...solved, parameter].join(",")}.`;
    const amount =
      `${Number(value.toPrecision(isForce(parameter) && parameter !== "j2" ? 3 : 7))} ${unit}`.trim();
    const nowS = rms(fitted.map((row) => Number(row.dtS)));
    return [
      `Solving for ${label} too (about ${amount}) would take the time rms from ${figure(nowS)} s to ${figure(timeRmsS)} s. ${remedy}`,
    ];
  }
  const names = wildRows(fitted)
    .slice(0, 5)
    .map((row) => (row.file ? place(row.file, row.line ?? 0) : `orbit ${row.orbit}`));
  return names.length > 0
    ? [
        `These fitted rows lie far from the rest, and pull the orbit: ${names.join("; ")}. --method full can reject them.`,
      ]
    : [];
}

/** The rest of the diagnosis. */
export function remarksOn(
  { slopeSPerOrbit, wave, overlaps, candidates, suggestion, manoeuvres }: Findings,
  converged: boolean,
): string[] {
  const gaps = present([
    overlaps?.timeRmsS == null ? null : `${figure(overlaps.timeRmsS)} s`,
    overlaps?.heightRmsKm == null ? null : `${figure(overlaps.heightRmsKm)} km`,
  ]);
  return present([
    converged && candidates.length > 0 && !suggestion && manoeuvres.length === 0
      ? "No parameter that was left out would remove much of what is left."
      : null,
    slopeSPerOrbit === null
      ? null
      : `The slope left in the fitted times is ${figure(slopeSPerOrbit)} s an orbit.`,
    wave &&
      `The strongest wave in the times, ${figure(wave.amplitudeS)} s with a period of ${figure(wave.periodDays)} days, holds ${Math.round(100 * wave.share)}% of their variance.`,
    gaps.length > 0
      ? `Perigees seen twice, in overlapping books or records (${overlaps?.count}), differ by ${gaps.join(" and ")} rms.`
      : null,
  ]);
}
