// How a fit responds when two quantities are set and the rest are corrected, where that response is linear.
import { InputError } from "../astro/errors.js";
import { basisVector, innerProduct, plus } from "../astro/linear-algebra.js";
import { rms } from "../astro/statistics.js";
import { linearise } from "../estimate/batch/observation-equations.js";
import { solveBalanced } from "../estimate/batch/weighting.js";
import type { Comparison } from "../measure/residuals.js";
import { Coordinates, QUANTITIES, QUANTITY_NAMES, type QuantityName } from "../orbit/parameters.js";
import type { LinearFit, Relative, Shift } from "./member.js";

export const residualsOf = (rows: readonly Comparison[], key: "dtS" | "dhKm"): number[] =>
  rows.flatMap((row) => row[key] ?? []);

export const heldError = (name: QuantityName): InputError =>
  new InputError(`${QUANTITIES[name].label} is held in this fit, so it cannot be varied.`);

export function linearBatch({ computed, rows }: Relative, names: readonly QuantityName[]): LinearFit {
  const coordinates = new Coordinates(names);
  const equations = linearise(computed, rows, coordinates);
  if (!equations) throw new InputError("exploring needs observed perigee times that the orbit reaches.");
  const { system } = solveBalanced(equations, [], { robust: false });
  const jacobian = coordinates.jacobian(computed.orbit);
  const cross = system.covariance(equations.map(() => 1)).mmul(jacobian.transpose());
  return {
    origin: computed.orbit,
    rows,
    shift(name) {
      const k = names.indexOf(name);
      const column = k < 0 ? basisVector(names.length, 0, 0) : cross.getColumn(k);
      const variance = k < 0 ? 0 : innerProduct(jacobian.getRow(k), column);
      if (!(variance > 0)) throw heldError(name);
      const change = column.map((value) => value / Math.sqrt(variance));
      const effect = (quantity: string): number[] =>
        equations.flatMap((row) => (row.quantity === quantity ? -innerProduct(row.partials, change) : []));
      return {
        values: Object.fromEntries(
          names.map((other, j) => [other, innerProduct(jacobian.getRow(j), change)]),
        ),
        timesS: effect("time"),
        heightsKm: effect("radius"),
      };
    },
  };
}

export interface LinearResponse {
  readonly sigmas: readonly [number, number];
  /** The changes in the quantities, and how well the orbit then fits, at these offsets of the two. */
  at(
    xOffset: number,
    yOffset: number,
  ): Pick<Shift, "values"> & { timeRmsS: number | null; heightRmsKm: number | null };
}

export function responseTo(fit: LinearFit, x: QuantityName, y: QuantityName): LinearResponse {
  const [first, second] = [fit.shift(x), fit.shift(y)];
  const [[xx, xy], [yx, yy]] = [x, y].map((name) =>
    [first, second].map(({ values }) => Number(values[name])),
  );
  const determinant = xx * yy - xy * yx;
  if (!(determinant > 0))
    throw new InputError(`the observations tie ${x} to ${y} exactly, so the two cannot be set apart.`);
  const [timesS, heightsKm] = [residualsOf(fit.rows, "dtS"), residualsOf(fit.rows, "dhKm")];
  return {
    sigmas: [xx, yy],
    at(xOffset, yOffset) {
      const a = (yy * xOffset - xy * yOffset) / determinant;
      const b = (xx * yOffset - yx * xOffset) / determinant;
      const chiSquare = a * a + (2 * a * b * xy) / xx + b * b;
      // A smoother pays in process noise, not in residuals. The rms given for it is that of the same loss of likelihood.
      const rmsOf = (own: number[], byFirst?: number[], bySecond?: number[]): number | null =>
        own.length === 0
          ? null
          : byFirst && bySecond
            ? rms(plus(plus(own, a, byFirst), b, bySecond))
            : rms(own) * Math.sqrt(1 + chiSquare / (timesS.length + heightsKm.length));
      return {
        values: Object.fromEntries(
          QUANTITY_NAMES.map((name) => [
            name,
            a * (first.values[name] ?? 0) + b * (second.values[name] ?? 0),
          ]),
        ),
        timeRmsS: rmsOf(timesS, first.timesS, second.timesS),
        heightRmsKm: rmsOf(heightsKm, first.heightsKm, second.heightsKm),
      };
    },
  };
}
