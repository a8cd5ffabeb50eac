// An orbit's covariance in Cartesian form, as a CCSDS OPM carries it.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import type { Elements } from "../astro/elements.js";
import type { State } from "../astro/vector.js";
import { initialStateJ2000, type Covariance, type Orbit } from "./orbit.js";

export const STATE_KEYS = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
/** The OPM keyword of each cell of the covariance; the standard names the lower triangle. */
export const COVARIANCE_KEYS = STATE_KEYS.map((_, i) =>
  STATE_KEYS.map((_, j) => `C${STATE_KEYS[Math.max(i, j)]}_${STATE_KEYS[Math.min(i, j)]}`),
);

/** The OPM keyword that carries a key of the model: srpM2Kg is USER_DEFINED_LONGARC_SRPM2KG. */
export const opmModelKey = (key: string): string => `USER_DEFINED_LONGARC_${key.toUpperCase()}`;

const STEPS: Elements = { aKm: 1, e: 1e-6, iDeg: 1e-3, raanDeg: 1e-3, argpDeg: 1e-3, meanAnomalyDeg: 1e-5 };
const ELEMENT_KEYS = Object.keys(STEPS) as (keyof Elements)[];

const flatten = (state: State): number[] => [...state.positionKm, ...state.velocityKmS];

/** The J2000 state's derivatives by the elements. */
function stateJacobian(orbit: Orbit): Matrix {
  const columns = ELEMENT_KEYS.map((key) => {
    const [below, above] = [-1, 1].map((side) =>
      flatten(
        initialStateJ2000({
          ...orbit,
          elements: { ...orbit.elements, [key]: orbit.elements[key] + side * STEPS[key] },
        }),
      ),
    );
    return above.map((value, i) => (value - below[i]) / (2 * STEPS[key]));
  });
  return new Matrix(columns).transpose();
}

/** An L with L L' equal to the covariance, which may be singular. Null if it is not a covariance, to within `slack`. */
export function covarianceRoot(covariance: Matrix, slack = 1e-6): Matrix | null {
  const sigmas = covariance.diag().map((variance) => Math.sqrt(variance) || 1);
  if (covariance.diag().some((variance) => !(variance >= 0))) return null;
  const correlation = covariance.clone().divRowVector(sigmas).divColumnVector(sigmas);
  if (!correlation.to1DArray().every((value) => Math.abs(value) < 1.001 + slack)) return null;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlation, {
    assumeSymmetric: true,
  });
  if (realEigenvalues.some((value) => value < -slack)) return null;
  const sizes = realEigenvalues.map((value) => Math.sqrt(Math.max(0, value)));
  return eigenvectorMatrix.mulRowVector(sizes).mulColumnVector(sigmas);
}

/** The 6 by 6 covariance of the J2000 state. Elements that were not solved for count as exact. */
export function stateCovariance(orbit: Orbit, { parameters, matrix }: Covariance): number[][] {
  const places = ELEMENT_KEYS.map((key) => parameters.indexOf(key));
  const elements = new Matrix(places.map((i) => places.map((j) => matrix[i]?.[j] ?? 0)));
  const jacobian = stateJacobian(orbit);
  return jacobian.mmul(elements).mmul(jacobian.transpose()).to2DArray();
}

export const hasNode = ({ elements }: Orbit): boolean => Math.sin((elements.iDeg * Math.PI) / 180) >= 1e-9;

/** The reverse, from a state covariance in axes that `toJ2000` converts. Null if that is no covariance, or the orbit has no node. */
export function elementCovariance(
  orbit: Orbit,
  matrix: number[][],
  toJ2000: (change: State) => State,
): Covariance | null {
  const root = covarianceRoot(new Matrix(matrix));
  if (!root || !hasNode(orbit)) return null;
  const changes = root
    .transpose()
    .to2DArray()
    .map(([x, y, z, vx, vy, vz]) => flatten(toJ2000({ positionKm: [x, y, z], velocityKmS: [vx, vy, vz] })));
  const elementRoot = solve(stateJacobian(orbit), new Matrix(changes).transpose());
  return { parameters: ELEMENT_KEYS, matrix: elementRoot.mmul(elementRoot.transpose()).to2DArray() };
}
