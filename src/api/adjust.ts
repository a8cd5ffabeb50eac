// Changes some elements of an orbit, as the workbench's sliders do, and compares it with the observations again.
import { flatten } from "../estimate/trend/trend.js";
import { Arc, exactSelection, type ArcOptions } from "../measure/arc.js";
import { measurementsFrom } from "../measure/from-observations.js";
import { trackingResiduals } from "../measure/mixed-data.js";
import { residuals, type ResidualReport } from "../measure/residual-report.js";
import { energyAxisKm } from "../orbit/energy.js";
import type { Observation } from "../orbit/observation.js";
import { parseOrbit, type Orbit } from "../orbit/orbit.js";
import { Coordinates, PARAMETER_NAMES, valueOf, withValue, type ParameterName } from "../orbit/parameters.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";

export interface Move {
  readonly observations: readonly Observation[];
  readonly tracking?: readonly TrackingObservation[];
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
  const data = measurementsFrom(observations, orbit.model);
  const start = new ComputedOrbit(near, { trial: true });
  const { computed, failure } = flatten(start, data, exactSelection(data, new Arc(arc), start));
  return failure ? near : computed.orbit;
}

export function moveOrbit(move: Move): { orbit: Orbit; report: ResidualReport | null } {
  const { observations, tracking = [], arc, values, keepsPeriod } = move;
  const moved = parseOrbit(
    PARAMETER_NAMES.reduce(
      (next, name) => withValue(next, name, values[name] ?? valueOf(next, name)),
      move.orbit,
    ),
  );
  const orbit = keepsPeriod && values.a === undefined ? alongValley(move, moved) : moved;
  if (tracking.length > 0) {
    const own = { ...orbit, stations: move.orbit.stations };
    return { orbit: own, report: trackingResiduals(tracking, observations, own, arc) };
  }
  return { orbit, report: observations.length > 0 ? residuals(observations, orbit, arc) : null };
}
