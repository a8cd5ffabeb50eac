// The paper's way to a family: one quantity is moved, and a is corrected.
import { InputError } from "../astro/errors.js";
import { largest } from "../astro/statistics.js";
import { flatten } from "../estimate/trend/trend.js";
import { requireEnough } from "../fit/enough-data.js";
import { Arc, exactSelection, stagesOf } from "../measure/arc.js";
import type { Measurement } from "../measure/measurement.js";
import { pairUp } from "../measure/pairing.js";
import { requireComparable } from "../measure/residual-report.js";
import { compare, heightRmsKm, timeRmsS } from "../measure/residuals.js";
import { parseOrbit, type Orbit } from "../orbit/orbit.js";
import { valueOf, withValue, type QuantityName } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { linearBatch } from "./linear-response.js";
import type { Family, Relative } from "./member.js";
import type { ExploreOptions } from "./options.js";

/** Section V: "first the remaining elements are modified, and then the iterations are performed" on a alone. */
export function varyOne(
  data: readonly Measurement[],
  initial: Orbit,
  options: ExploreOptions,
  vary: QuantityName,
): Family {
  const { offsets = [] } = options;
  const arc = new Arc(options);
  requireEnough({ data, arc, method: "trend" }, initial);
  requireComparable(data, initial, true);
  const fitted = exactSelection(data, arc, new ComputedOrbit(initial, { trial: true }));
  const warnings: string[] = [];
  const relatives = offsets.map((offset): Relative => {
    const moved = new ComputedOrbit(movedBy(initial, vary, offset), { trial: true });
    const before = compare(pairUp(data, moved, fitted), moved) ?? [];
    const driftS = largest(before.map((row) => Math.abs(row.dtS ?? 0)));
    const stages: Measurement[][] = driftS < moved.periodS / 10 ? [] : stagesOf(fitted, initial).slice(0, -1);
    const start = stages.reduce<ComputedOrbit>(
      (computed, stage) => flatten(computed, data, stage).computed,
      moved,
    );
    const { computed, rows, failure } = flatten(start, data, fitted);
    const fault =
      failure ?? (rows.length < fitted.length ? "it does not reach all of the observations" : null);
    if (fault) warnings.push(`At the offset ${offset}, a could not be corrected: ${fault}.`);
    const lastDtS = before.findLast((row) => row.dtS !== null)?.dtS ?? null;
    return {
      offset,
      direction: null,
      computed,
      rows,
      uncorrected: { timeRmsS: timeRmsS(before), heightRmsKm: heightRmsKm(before), lastDtS },
    };
  });
  return {
    best: { ...relatives[0], computed: new ComputedOrbit(initial) },
    linear: (names) => linearBatch(relatives[0], names),
    relatives,
    fitted,
    rejected: [],
    converged: warnings.length === 0,
    vary,
    directions: [],
    toleranceS: null,
    warnings,
  };
}

function movedBy(orbit: Orbit, name: QuantityName, offset: number): Orbit {
  try {
    return parseOrbit(withValue(orbit, name, valueOf(orbit, name) + offset));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`with the offset ${offset}, ${error.message}`) : error;
  }
}
