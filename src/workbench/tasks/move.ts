// What a slider does.
import { Arc, exactSelection, type ArcOptions } from "../../compare/arc.js";
import { ComputedPerigees } from "../../compare/computed-perigees.js";
import { prepareData } from "../../compare/datum.js";
import { residuals } from "../../compare/residuals.js";
import {
  Coordinates,
  PARAMETER_NAMES,
  valueOf,
  withValue,
  type ParameterName,
} from "../../correct/parameters.js";
import { flatten } from "../../correct/trend/trend.js";
import type { Observation } from "../../orbit/observation.js";
import { parseOrbit, type Orbit } from "../../orbit/orbit.js";
import { energyAxisKm } from "../../propagate/energy.js";
import type { Scene } from "./scene.js";

export interface Move {
  readonly observations: readonly Observation[];
  readonly arc: ArcOptions;
  readonly orbit: Orbit;
  readonly values: Partial<Record<ParameterName, number>>;
  /** Whether a is corrected after any other quantity has moved, as in section V of the paper. */
  readonly keepsPeriod: boolean;
}

function alongValley({ observations, arc, orbit }: Move, moved: Orbit): Orbit {
  // At the old energy the period is all but right, so the trend has little left to remove.
  const near = new Coordinates(["a"]).move(moved, [energyAxisKm(orbit) - energyAxisKm(moved)]);
  if (observations.length === 0) return near;
  const data = prepareData(observations, orbit.model);
  const start = new ComputedPerigees(near, { trial: true });
  const { computed, failure } = flatten(start, data, exactSelection(data, new Arc(arc), start));
  return failure ? near : computed.orbit;
}

export function moveOrbit(move: Move): Pick<Scene, "orbit" | "report"> {
  const { observations, arc, values, keepsPeriod } = move;
  const moved = parseOrbit(
    PARAMETER_NAMES.reduce(
      (next, name) => withValue(next, name, values[name] ?? valueOf(next, name)),
      move.orbit,
    ),
  );
  const orbit = keepsPeriod && values.a === undefined ? alongValley(move, moved) : moved;
  return { orbit, report: observations.length > 0 ? residuals(observations, orbit, arc) : null };
}
