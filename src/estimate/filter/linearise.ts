// A measurement's rows, as linear equations in the filter's state at a node.
import { plus, zeros } from "../../astro/linear-algebra.js";
import type { Measurement } from "../../measure/measurement.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { withDecay } from "./decay-row.js";
import type { FilterRow, NodeReference } from "./filter-row.js";
import { DRAG_LEVEL, DYNAMIC_SIZE, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

/** @throws LostOrbitError if the reference ends before the measurement. */
export function filterRows(measurement: Measurement, reference: NodeReference): FilterRow[] {
  const rows = measurement.rows(reference);
  if (!rows) throw new LostOrbitError("the orbit ends before one of the observations.");
  const { srpM2Kg, dragM2Kg } = reference.model;
  return rows.flatMap(({ quantity, residual, partials: terms, noise, sharedPartials, decay }) => {
    const partials = terms.reduce((total, term) => plus(total, 1, reference.mapped(term)), zeros(STATE_SIZE));
    sharedPartials?.forEach((value, k) => (partials[DYNAMIC_SIZE + k] = value));
    // The state holds whole coefficients, not changes from the reference's.
    const byForces = partials[SRP_LEVEL] * srpM2Kg + partials[DRAG_LEVEL] * dragM2Kg;
    const row = {
      quantity,
      partials,
      value: residual + byForces,
      sigma: noise.sigma,
      level: noise.isStated ? null : noise.group,
      variance: noise.resolution ** 2,
      bias: noise.bias,
    };
    return decay ? withDecay(row, decay, reference) : row;
  });
}
