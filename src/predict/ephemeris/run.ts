import type { Orbit } from "../../orbit/orbit.js";
import type { ElementSetOptions } from "../element-sets/element-sets.js";
import type { StatesOptions } from "./ephemeris.js";
import type { Propagation } from "./perigees.js";
import type { SpanRun } from "./span.js";

/** A run, with all that is needed to write it in any format. */
export interface Ephemeris {
  readonly orbit: Orbit;
  readonly run: SpanRun;
  readonly options: ElementSetOptions & StatesOptions;
  readonly propagation: Propagation;
}
