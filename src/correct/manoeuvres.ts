// A burn changes the period, so the time residuals take a new slope and keep it.
import { groupBy, median, rms, robustSigma } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import type { Equation } from "./equations.js";
import type { Diagnosis, Manoeuvre, Residual } from "./types.js";
import { solveWeighted } from "./weighting.js";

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

/** One burn small enough for the fit to have smeared it out: the best extra column that is a ramp from some orbit. */
function smallBurn(
  points: readonly Point[],
  equations: readonly Equation[],
  toBeatS: () => number,
): Manoeuvre[] {
  const times = equations.filter((row) => row.measure === "dtS");
  if (times.length < (times[0]?.partials.length ?? 0) + 8) return [];
  const plainS = rms(solveWeighted(times, [], () => 1).left);
  if (plainS < LEAST_SMALL_BURN_RMS_S) return [];
  const stride = Math.ceil(points.length / 100);
  const trials = points
    .slice(2, -2)
    .filter((_, k) => k % stride === 0)
    .map((point) => {
      const ramped = times.map((row) => ({
        ...row,
        partials: [...row.partials, Math.max(0, row.orbit - point.orbit)],
      }));
      const { left, change } = solveWeighted(ramped, [], () => 1);
      return { point, rmsS: rms(left), periodChangeS: change[change.length - 1] };
    });
  const best = trials.reduce((a, b) => (b.rmsS < a.rmsS ? b : a), trials[0]);
  if (!best || best.rmsS > plainS / 3 || best.rmsS > toBeatS() / 3) return [];
  return [{ time: formatUtc(best.point.ttS), orbit: best.point.orbit, periodChangeS: best.periodChangeS }];
}

/**
 * `equations` are of the kept rows and of any unbroken run of rejected ones. `toBeatS` is the time rms that
 * the best omitted parameter would leave: a burn must explain the residuals much better than that.
 */
export function findManoeuvres(
  residuals: readonly Residual[],
  equations: readonly Equation[],
  periodS: number,
  toBeatS: () => number,
): Pick<Diagnosis, "manoeuvres" | "suggestedArc"> {
  const points = pointsOf(residuals);
  const large = largeBurns(points, periodS);
  const manoeuvres = large.length > 0 ? large : smallBurn(points, equations, toBeatS);
  if (manoeuvres.length === 0) return { manoeuvres, suggestedArc: null };
  const stretches = groupBy(
    points.filter((point) => manoeuvres.every(({ orbit }) => orbit !== point.orbit)),
    (point) => manoeuvres.filter(({ orbit }) => orbit < point.orbit).length,
  );
  const longest = [...stretches.values()].reduce((a, b) => (b.length >= a.length ? b : a));
  const [from, to] = [longest[0].ttS - periodS / 2, longest[longest.length - 1].ttS + periodS / 2];
  return { manoeuvres, suggestedArc: { from: formatUtc(from, 0), to: formatUtc(to, 0) } };
}
