// What `explore` can be asked.
import type { KnownElements } from "../estimate/first-orbit/from-perigees/orientations.js";
import type { FitOptions } from "../fit/plan.js";
import type { ArcOptions } from "../measure/arc.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import type { ParameterName, QuantityName } from "../orbit/parameters.js";
import type { MapOptions } from "./map.js";

export interface ExploreOptions
  extends
    ArcOptions,
    SigmaOptions,
    MapOptions,
    KnownElements,
    Pick<FitOptions, "model" | "name" | "catalogueNumber" | "onProgress"> {
  /** The quantity to move. Without one, the directions that the data leave weakest are followed. */
  readonly vary?: Exclude<QuantityName, "a">;
  /** How far to move it, in its unit in the orbit file. */
  readonly offsets?: readonly number[];
  /** Without `vary`: the largest time rms that a member may have. Twice the best unless given. */
  readonly toleranceS?: number;
  /** Without `vary`: the parameters that may move, as in `fit`. */
  readonly solve?: readonly ParameterName[];
  /** Where to compare the members' predictions: an orbit number or a UTC time. Twice the arc unless given. */
  readonly at?: number | string;
}
