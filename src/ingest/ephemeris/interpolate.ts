// Interpolation after Encke: a conic carries the motion, and a polynomial only what the conic misses. That is
// a thousandth of the whole, so a low degree serves, and rounding in the rows averages out.
import { EARTH_MU_KM3_S2, RAD_PER_DEG } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import {
  add,
  cross,
  levelled,
  norm,
  scale,
  subtract,
  unit,
  type State,
  type Vec3,
} from "../../astro/vector.js";
import { conicAt, turnTimeS, type Conic } from "./conic.js";
import { PolynomialFit } from "./polynomial.js";

/** A row of a window, timed from the window's lowest row. */
export interface WindowRow {
  readonly timeS: number;
  readonly radiusKm: number;
  /** Position times velocity: half the rate of the squared distance. */
  readonly climbKm2S: number | null;
}

export interface Minimum {
  /** The conic that osculates the distance. */
  readonly conic: Conic;
  /** As `conic.e`, but not held within the ellipses. */
  readonly e: number;
  /** Each row's distance less the fitted one. */
  readonly residualsKm: number[];
}

const withinEllipses = (e: number): number => Math.min(0.999, Math.max(0.001, e));

function polynomialFor(timesS: number[], withRates: boolean): PolynomialFit {
  const count = timesS.length * (withRates ? 2 : 1);
  return new PolynomialFit(
    timesS,
    withRates,
    count > (withRates ? 14 : 10) ? 4 : Math.min(count - 1, withRates ? 7 : 5),
  );
}

export function conicThrough(stateJ2000: State, timeS: number): Conic {
  const { aKm, e, meanAnomalyDeg } = elementsFromState(stateJ2000, EARTH_MU_KM3_S2);
  const perigeeKm = aKm * (1 - e);
  if (!(e < 0.999)) return { perigeeS: timeS, perigeeKm: norm(stateJ2000.positionKm), e: 0.999 };
  return { perigeeS: timeS - meanAnomalyDeg * RAD_PER_DEG * turnTimeS(aKm), perigeeKm, e };
}

/** The minimum of distance in a window, or up to `reachS` outside it; null if the rows show none. */
export function fitMinimum(rows: readonly WindowRow[], guess: Conic, reachS = 0): Minimum | null {
  const withRates = rows[0].climbKm2S !== null;
  const polynomial = polynomialFor(
    rows.map((row) => row.timeS),
    withRates,
  );
  let conic = guess;
  for (let pass = 0; pass < 30; pass++) {
    const gaps: number[] = [];
    const gapRates: number[] = [];
    for (const { timeS, radiusKm, climbKm2S } of rows) {
      const [x, y, vx, vy] = conicAt(conic, timeS);
      gaps.push(radiusKm * radiusKm - x * x - y * y);
      if (climbKm2S !== null) gapRates.push(2 * (climbKm2S - x * vx - y * vy));
    }
    const remainder = polynomial.through(gaps, gapRates);
    const [value, slope, bend] = remainder(conic.perigeeS);
    // At perigee the squared distance has the second derivative 2 mu e / r.
    const curvature = (2 * EARTH_MU_KM3_S2 * conic.e) / conic.perigeeKm + bend;
    const shiftS = -slope / curvature;
    const perigeeKm = Math.sqrt(conic.perigeeKm ** 2 + value + (slope * shiftS) / 2);
    const e = (curvature * perigeeKm) / (2 * EARTH_MU_KM3_S2);
    const settled =
      Math.abs(shiftS) < 2e-5 * turnTimeS(perigeeKm) && Math.abs(withinEllipses(e) - conic.e) < 3e-3;
    conic = { perigeeS: conic.perigeeS + shiftS, perigeeKm, e: withinEllipses(e) };
    const inside =
      conic.perigeeS > rows[0].timeS - reachS && conic.perigeeS < rows[rows.length - 1].timeS + reachS;
    if (!(curvature > 0 && perigeeKm > 0 && inside)) return null;
    if (settled) {
      return {
        conic,
        e,
        residualsKm: rows.map((row, i) => (gaps[i] - remainder(row.timeS)[0]) / (2 * row.radiusKm)),
      };
    }
  }
  return null;
}

export interface PathRow {
  readonly timeS: number;
  readonly positionKm: Vec3;
  readonly velocityKmS: Vec3 | null;
}

/** The state at the conic's perigee, from J2000 rows round it. Null if they show no direction of travel. */
export function fitPerigeeState(rows: readonly PathRow[], conic: Conic): State | null {
  const planar = rows.map((row) => conicAt(conic, row.timeS));
  const normal = unit(
    rows
      .slice(1)
      .map((row, i) => cross(rows[i].positionKm, row.positionKm))
      .reduce(add),
  );
  // Each row, turned back through its true anomaly, points at perigee.
  const pointers = rows.map(({ positionKm }, i) =>
    subtract(scale(positionKm, planar[i][0]), scale(cross(normal, positionKm), planar[i][1])),
  );
  const forward = unit(cross(normal, pointers.map(unit).reduce(add)));
  const outward = cross(forward, normal);
  if (!Number.isFinite(norm(outward))) return null;

  const polynomial = polynomialFor(
    rows.map((row) => row.timeS),
    rows[0].velocityKmS !== null,
  );
  const [, , , speedKmS] = conicAt(conic, conic.perigeeS);
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const along = (first: number, second: number): number => first * outward[axis] + second * forward[axis];
    const remainder = polynomial.through(
      rows.map((row, i) => row.positionKm[axis] - along(planar[i][0], planar[i][1])),
      rows.flatMap((row, i) =>
        row.velocityKmS ? [row.velocityKmS[axis] - along(planar[i][2], planar[i][3])] : [],
      ),
    );
    const [value, rate] = remainder(conic.perigeeS);
    return [along(conic.perigeeKm, 0) + value, along(0, speedKmS) + rate];
  });
  return levelled({
    positionKm: scale(unit([x[0], y[0], z[0]]), conic.perigeeKm),
    velocityKmS: [x[1], y[1], z[1]],
  });
}
