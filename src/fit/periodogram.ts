import { DAY_S, TWO_PI } from "../astro/constants.js";
import { tabulated } from "../astro/linear-algebra.js";
import { fitLine, largest, robustSigma, smallest, sum } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Residual } from "../measure/residual-report.js";
import type { Diagnosis } from "./findings.js";

const FIRST_EIGHTHS = 6;
const MOST_FREQUENCIES = 500;

/** The sums of the normal equations at one frequency. Leaves the phases at the next. */
function sumAndTurn(
  cosines: number[],
  sines: number[],
  turnCos: number[],
  turnSin: number[],
  values: number[],
): Record<"cc" | "cs" | "ss" | "cy" | "sy", number> {
  let [cc, cs, cy, sy] = [0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const cos = cosines[i];
    const sin = sines[i];
    cc += cos * cos;
    cs += cos * sin;
    cy += cos * values[i];
    sy += sin * values[i];
    cosines[i] = cos * turnCos[i] - sin * turnSin[i];
    sines[i] = sin * turnCos[i] + cos * turnSin[i];
  }
  return { cc, cs, ss: values.length - cc, cy, sy };
}

/** The strongest sinusoid in the time residuals, their line removed: a least-squares periodogram (Lomb, 1976). */
export function dominantWave(residuals: readonly Residual[]): Diagnosis["wave"] {
  const timed = residuals.filter((row) => row.dtS !== null && row.role !== "rejected");
  // Predicted rows are not edited, and one blunder among them would drown any wave.
  const limitS = 15 * robustSigma(timed.map((row) => Number(row.dtS)));
  const rows = timed.filter((row) => Math.abs(Number(row.dtS)) <= limitS);
  const perigees = new Set(rows.map((row) => row.orbit)).size;
  if (perigees < 8) return null;
  const days = rows.map((row) => parseUtc(String(row.time)) / DAY_S);
  const { slope, intercept } = fitLine(
    days,
    rows.map((row) => Number(row.dtS)),
  );
  const values = tabulated(rows.length, (i) => Number(rows[i].dtS) - intercept - slope * days[i]);
  const total = sum(values.map((value) => value * value));
  const spanDays = largest(days) - smallest(days);
  let best: Diagnosis["wave"] = null;
  // From three quarters of a cycle in the span up to one in every two observations, an eighth of a cycle apart.
  // Each row's phase advances by a fixed turn from one frequency to the next.
  const waveOf = (wave: (rad: number) => number, eighths: number): number[] =>
    tabulated(days.length, (i) => wave((eighths * TWO_PI * (days[i] - days[0])) / (8 * spanDays)));
  const [turnCos, turnSin] = [waveOf(Math.cos, 1), waveOf(Math.sin, 1)];
  const [cosines, sines] = [waveOf(Math.cos, FIRST_EIGHTHS), waveOf(Math.sin, FIRST_EIGHTHS)];
  for (
    let eighths = FIRST_EIGHTHS;
    eighths <= Math.min(4 * perigees, MOST_FREQUENCIES) && total > 0;
    eighths++
  ) {
    const periodDays = (8 * spanDays) / eighths;
    const { cc, cs, ss, cy, sy } = sumAndTurn(cosines, sines, turnCos, turnSin, values);
    const determinant = cc * ss - cs * cs;
    if (determinant < 0.05 * days.length ** 2) continue;
    const [a, b] = [(cy * ss - sy * cs) / determinant, (sy * cc - cy * cs) / determinant];
    const share = (a * cy + b * sy) / total;
    if (!best || share > best.share) best = { periodDays, amplitudeS: Math.hypot(a, b), share };
  }
  return best;
}
