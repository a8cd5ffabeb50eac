// A measurement's rows, as linear equations in the filter's state at a node.
import { plus, zeros } from "../../astro/linear-algebra.js";
import type { Measurement, Row } from "../../measure/measurement.js";
import { LostOrbitError } from "../../propagate/endings.js";
import { withDecay } from "./decay-row.js";
import type { FilterRow, NodeReference } from "./filter-row.js";
import { DRAG_LEVEL, DYNAMIC_SIZE, SRP_LEVEL, STATE_SIZE } from "./noise-levels.js";

function filterRow(
  { quantity, residual, partials: terms, noise, sharedPartials }: Row,
  reference: NodeReference,
): FilterRow {
  let partials = zeros(STATE_SIZE);
  for (const term of terms) partials = plus(partials, 1, reference.mapped(term));
  if (sharedPartials)
    for (let k = 0; k < sharedPartials.length; k++) partials[DYNAMIC_SIZE + k] = sharedPartials[k];
  // The state holds whole coefficients, not changes from the reference's.
  const { srpM2Kg, dragM2Kg } = reference.model;
  const byForces = partials[SRP_LEVEL] * srpM2Kg + partials[DRAG_LEVEL] * dragM2Kg;
  return {
    quantity,
    partials,
    value: residual + byForces,
    sigma: noise.sigma,
    level: noise.isStated ? null : noise.group,
    variance: noise.resolution ** 2,
    bias: noise.bias,
  };
}

/** @throws LostOrbitError if the reference ends before the measurement. */
export function filterRows(measurement: Measurement, reference: NodeReference): FilterRow[] {
  const rows = measurement.rows(reference);
  if (!rows) throw new LostOrbitError("the orbit ends before one of the observations.");
  const list: FilterRow[] = [];
  for (const row of rows) {
    const own = filterRow(row, reference);
    list.push(...(row.decay ? withDecay(own, row.decay, reference) : [own]));
  }
  return list;
}
