import { DAY_S, TWO_PI } from "../astro/constants.js";
import { fitLine, largest, smallest, sum } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Diagnosis, Residual } from "./types.js";

const MOST_FREQUENCIES = 500;

/** The strongest sinusoid in the time residuals, their line removed: a least-squares periodogram (Lomb, 1976). */
export function dominantWave(residuals: readonly Residual[]): Diagnosis["wave"] {
  const rows = residuals.filter((row) => row.dtS !== null && row.role !== "rejected");
  const perigees = new Set(rows.map((row) => row.orbit)).size;
  if (perigees < 8) return null;
  const days = rows.map((row) => parseUtc(String(row.time)) / DAY_S);
  const { slope, intercept } = fitLine(
    days,
    rows.map((row) => Number(row.dtS)),
  );
  const values = rows.map((row, i) => Number(row.dtS) - intercept - slope * days[i]);
  const total = sum(values.map((value) => value * value));
  const spanDays = largest(days) - smallest(days);
  let best: Diagnosis["wave"] = null;
  // From three quarters of a cycle in the span up to one in every two observations, an eighth of a cycle apart.
  for (let eighths = 6; eighths <= Math.min(4 * perigees, MOST_FREQUENCIES) && total > 0; eighths++) {
    const periodDays = (8 * spanDays) / eighths;
    let [cc, cs, ss, cy, sy] = [0, 0, 0, 0, 0];
    for (let i = 0; i < days.length; i++) {
      const cos = Math.cos((TWO_PI * days[i]) / periodDays);
      const sin = Math.sin((TWO_PI * days[i]) / periodDays);
      cc += cos * cos;
      cs += cos * sin;
      ss += sin * sin;
      cy += cos * values[i];
      sy += sin * values[i];
    }
    const determinant = cc * ss - cs * cs;
    if (determinant < 0.05 * days.length ** 2) continue;
    const [a, b] = [(cy * ss - sy * cs) / determinant, (sy * cc - cy * cs) / determinant];
    const share = (a * cy + b * sy) / total;
    if (!best || share > best.share) best = { periodDays, amplitudeS: Math.hypot(a, b), share };
  }
  return best;
}
