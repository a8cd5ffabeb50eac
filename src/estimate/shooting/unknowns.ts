// What is solved for besides the nodes: the forces' coefficients, and the stations' biases.
import type { Model } from "../../orbit/model.js";
import { QUANTITIES, type ForceName } from "../../orbit/parameters.js";
import type { APriori } from "../batch/gauss-newton.js";
import type { Path } from "./path.js";
import type { Correction } from "./square-root-information.js";

/** A force's coefficient, or one component of the constant acceleration, with its prior. */
export interface ForceUnknown {
  readonly name: ForceName | 0 | 1 | 2;
  readonly value: number;
  readonly sigma: number;
}

export interface BiasUnknown {
  readonly group: string;
  /** Which of the measurement's values. */
  readonly component: number;
  /** Its prior is this times the noise level of that name. */
  readonly sigma: number;
  readonly level: string;
}

export interface ShootingProblem {
  readonly forces: readonly ForceUnknown[];
  readonly biases: readonly BiasUnknown[];
  /** On the elements of the first node. */
  readonly aPriori: readonly APriori[];
}

const ACCELERATION_STEP_M_S2 = 1e-10;
/** A coefficient stays above this, so that its force stays on and its partials can be had. */
export const LEAST_COEFFICIENT_M2_KG = 1e-7;

export const stepOfForce = ({ name }: ForceUnknown): number =>
  typeof name === "number" ? ACCELERATION_STEP_M_S2 : name === "srp" ? QUANTITIES.srp.step : 1e-5;

export const valueOfForce = (model: Model, { name }: ForceUnknown): number =>
  typeof name === "number" ? (model.accelerationMS2?.[name] ?? 0) : model[QUANTITIES[name].key];

export function withForceChanges(
  model: Model,
  forces: readonly ForceUnknown[],
  changes: readonly number[],
  leastM2Kg = LEAST_COEFFICIENT_M2_KG,
): Model {
  return forces.reduce((own, force, k) => {
    const [{ name }, value] = [force, valueOfForce(own, force) + changes[k]];
    if (typeof name !== "number") return { ...own, [QUANTITIES[name].key]: Math.max(leastM2Kg, value) };
    const [x, y, z] = (own.accelerationMS2 ?? [0, 0, 0]).with(name, value);
    return { ...own, accelerationMS2: [x, y, z] };
  }, model);
}

export function movedPath(
  { nodes, biases }: Path,
  { forces }: ShootingProblem,
  change: Correction,
  share = 1,
): Path {
  const [shared, ...own] = [change.shared, ...change.nodes].map((values) =>
    values.map((value) => share * value),
  );
  const model = withForceChanges(nodes[0].orbit.model, forces, shared);
  return {
    nodes: nodes.map((node, j) => node.moved(own[j], model)),
    biases: biases.map((bias, k) => bias + shared[forces.length + k]),
  };
}
