import type { Model } from "../orbit/model.js";
import { LostOrbitError } from "./endings.js";

export interface Forces {
  readonly srpM2Kg: number;
  readonly dragM2Kg: number;
}

/** A spread would give V8 a new shape of model time and again, and it discards its compiled code at each. */
export const withForces = (model: Model, forces: Forces): Model => Object.assign({}, model, forces);

/** Tries less drag, and then none, where the estimate's would bring the orbit down too soon. */
export function withReducedDrag<T>(forces: Forces, run: (forces: Forces) => T): T {
  for (const share of forces.dragM2Kg > 0 ? [1, 0.5, 0.1] : []) {
    try {
      return run({ srpM2Kg: forces.srpM2Kg, dragM2Kg: share * forces.dragM2Kg });
    } catch (error) {
      if (!(error instanceof LostOrbitError)) throw error;
    }
  }
  return run({ srpM2Kg: forces.srpM2Kg, dragM2Kg: 0 });
}
