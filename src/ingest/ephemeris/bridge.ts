// A perigee between rows too far apart to interpolate: the ellipse through the nearest distances, and their rates.
import { Matrix, solve } from "ml-matrix";
import { rms } from "../../astro/statistics.js";
import { conicAt, turnTimeS, type Conic } from "./conic.js";
import type { WindowRow } from "./interpolate.js";

export interface Bridge {
  readonly conic: Conic;
  /** How far the perigee moves when one more row is taken in: a measure of what the ellipse leaves out. */
  readonly errorS: number;
  readonly errorKm: number;
}

const conicOf = ([perigeeS, perigeeKm, e]: readonly number[]): Conic => ({ perigeeS, perigeeKm, e });

function residualsKm(rows: readonly WindowRow[], conic: Conic): number[] {
  return rows.flatMap(({ timeS, radiusKm, climbKm2S }) => {
    const [x, y, vx, vy] = conicAt(conic, timeS);
    const residual = radiusKm - Math.hypot(x, y);
    return climbKm2S === null
      ? [residual]
      : [residual, ((climbKm2S - x * vx - y * vy) / radiusKm) * turnTimeS(radiusKm)];
  });
}

/** Gauss-Newton, with each step halved until it helps. */
function refined(rows: readonly WindowRow[], start: Conic): Conic {
  let values = [start.perigeeS, start.perigeeKm, start.e];
  const nudges = [1e-2, 1e-2, 1e-8];
  const rmsKm = (trial: number[]): number =>
    trial[1] > 1000 && trial[2] > 0 && trial[2] < 0.999 ? rms(residualsKm(rows, conicOf(trial))) : Infinity;
  for (let pass = 0; pass < 60; pass++) {
    const residuals = residualsKm(rows, conicOf(values));
    const slopes = nudges.map((nudge, k) =>
      residualsKm(rows, conicOf(values.with(k, values[k] + nudge))).map(
        (residual, i) => residuals[i] - residual,
      ),
    );
    const step = solve(new Matrix(slopes).transpose(), Matrix.columnVector(residuals), true).getColumn(0);
    const trials = Array.from({ length: 12 }, (_, halvings) =>
      values.map((value, k) => value + (step[k] * nudges[k]) / 2 ** halvings),
    );
    const better = trials.find((trial) => rmsKm(trial) < 0.9999 * rms(residuals));
    if (!better) break;
    values = better;
  }
  return conicOf(values);
}

/** `rows` are round the lowest, at time 0. Null if no ellipse with its perigee among them explains them. */
export function bridge(rows: readonly WindowRow[]): Bridge | null {
  const needed = rows[0].climbKm2S === null ? 3 : 2;
  if (rows.length <= needed) return null;
  const nearest = rows.toSorted((a, b) => a.radiusKm - b.radiusKm).slice(0, needed + 1);
  const [lowest, next] = nearest;
  const fits = [0.1, 0.4].flatMap((timePart) =>
    [0.3, 0.9].map((distancePart) =>
      refined(nearest, {
        perigeeS: timePart * next.timeS,
        perigeeKm: Math.max(3000, distancePart * lowest.radiusKm),
        e: 0.85,
      }),
    ),
  );
  const rmsKm = (conic: Conic): number => rms(residualsKm(nearest, conic));
  const wide = fits.reduce((a, b) => (rmsKm(b) < rmsKm(a) ? b : a));
  const conic = refined(nearest.slice(0, needed), wide);
  const stepS = Math.abs(next.timeS);
  const isSampled = stepS < turnTimeS(conic.perigeeKm / (1 - conic.e)) && Math.abs(conic.perigeeS) < stepS;
  if (!isSampled || !(rmsKm(wide) < 1e-3 * lowest.radiusKm)) return null;
  return {
    conic,
    errorS: Math.abs(conic.perigeeS - wide.perigeeS),
    errorKm: Math.abs(conic.perigeeKm - wide.perigeeKm),
  };
}
