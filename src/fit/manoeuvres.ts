// Burns in a constant-force fit. One changes the period, so the time residuals take a new slope and keep it.
import { groupBy, median, robustSigma } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import type { Residual } from "../measure/residual-report.js";
import type { Manoeuvre } from "../orbit/history.js";
import type { Diagnosis } from "./findings.js";

/** A dead, tumbling object's changing solar pressure can leave this much, with no burn at all. */
const LEAST_SMALL_BURN_RMS_S = 10;

interface Point {
  readonly orbit: number;
  readonly ttS: number;
  readonly dtS: number;
}

function pointsOf(residuals: readonly Residual[]): Point[] {
  const timed = residuals.filter((row) => row.dtS !== null && row.role !== "predicted");
  return [...groupBy(timed, (row) => row.orbit)]
    .map(([orbit, rows]) => ({
      orbit,
      ttS: parseUtc(String(rows[0].time)),
      dtS: median(rows.map((row) => Number(row.dtS))),
    }))
    .sort((a, b) => a.orbit - b.orbit);
}

/** Burns so large that the slope breaks far more than it wavers on either side. */
function largeBurns(points: readonly Point[], periodS: number): Manoeuvre[] {
  const slopes = points
    .slice(1)
    .map((point, k) => (point.dtS - points[k].dtS) / (point.orbit - points[k].orbit));
  const breaks = slopes.map((slope, k) => (k > 0 ? slope - slopes[k - 1] : 0));
  const burns: (Manoeuvre & { index: number })[] = [];
  for (let k = 2; k < slopes.length - 1; k++) {
    // A blunder breaks the slope too, but only twice running: the median of three slopes ignores it.
    const [before, after] = [slopes.slice(Math.max(0, k - 3), k), slopes.slice(k, k + 3)];
    const changeS = median(after) - median(before);
    const sides = [breaks.slice(Math.max(1, k - 9), k - 1), breaks.slice(k + 2, k + 10)].filter(
      (side) => side.length > 2,
    );
    const limitS = Math.max(1e-4 * periodS, ...sides.map((side) => 10 * robustSigma(side)));
    const lasts = after.every((slope) => Math.abs(slope - median(before)) > Math.abs(changeS) / 5);
    const isSharpest = Math.abs(breaks[k]) >= Math.max(Math.abs(breaks[k - 1]), Math.abs(breaks[k + 1]));
    if (
      sides.length === 0 ||
      !lasts ||
      !isSharpest ||
      Math.abs(changeS) < limitS ||
      breaks[k] / changeS < 0.4
    )
      continue;
    if (k - (burns.at(-1)?.index ?? -Infinity) < 2) continue;
    burns.push({ index: k, time: formatUtc(points[k].ttS), orbit: points[k].orbit, periodChangeS: changeS });
  }
  return burns.map(({ time, orbit, periodChangeS }) => ({ time, orbit, periodChangeS }));
}

/** What else could explain the residuals. Both functions give the time rms that would be left. */
export interface Explanations {
  /** With the solved parameters and, if given, one more whose time partial goes by orbit number. */
  readonly refit: (partialS?: (orbit: number) => number) => { timeRmsS: number; value: number };
  /** With the best of the omitted parameters. */
  readonly bestRivalS: () => number;
  /** How many more perigee times there are than solved parameters. */
  readonly spare: number;
}

/** One burn small enough for the fit to have smeared it out: the best ramp from some orbit on, if it beats all else by far. */
function smallBurn(points: readonly Point[], { refit, bestRivalS, spare }: Explanations): Manoeuvre[] {
  const plainS = spare < 8 ? 0 : refit().timeRmsS;
  if (plainS < LEAST_SMALL_BURN_RMS_S) return [];
  const stride = Math.ceil(points.length / 100);
  const trials = points
    .slice(2, -2)
    .filter((_, k) => k % stride === 0)
    .map((point) => ({ point, ...refit((orbit) => Math.max(0, orbit - point.orbit)) }));
  const best = trials.reduce((a, b) => (b.timeRmsS < a.timeRmsS ? b : a), trials[0]);
  if (!best || best.timeRmsS > plainS / 3 || best.timeRmsS > bestRivalS() / 3) return [];
  return [{ time: formatUtc(best.point.ttS), orbit: best.point.orbit, periodChangeS: best.value }];
}

export function findManoeuvres(
  residuals: readonly Residual[],
  periodS: number,
  explanations: Explanations,
): Pick<Diagnosis, "manoeuvres" | "suggestedArc"> {
  const points = pointsOf(residuals);
  const large = largeBurns(points, periodS);
  const manoeuvres = large.length > 0 ? large : smallBurn(points, explanations);
  return { manoeuvres, suggestedArc: longestArc(residuals, manoeuvres, periodS) };
}

export function longestArc(
  residuals: readonly Residual[],
  manoeuvres: readonly Manoeuvre[],
  periodS: number,
): Diagnosis["suggestedArc"] {
  const points = pointsOf(residuals);
  const stretches = groupBy(
    points.filter((point) => manoeuvres.every(({ orbit }) => orbit !== point.orbit)),
    (point) => manoeuvres.filter(({ orbit }) => orbit < point.orbit).length,
  );
  if (manoeuvres.length === 0 || stretches.size === 0) return null;
  const longest = [...stretches.values()].reduce((a, b) => (b.length >= a.length ? b : a));
  const [from, to] = [longest[0].ttS - periodS / 2, longest[longest.length - 1].ttS + periodS / 2];
  return { from: formatUtc(from, 0), to: formatUtc(to, 0) };
}
