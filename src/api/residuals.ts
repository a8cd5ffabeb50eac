import type { ArcOptions } from "../measure/arc.js";
import { trackingResiduals } from "../measure/mixed-data.js";
import { residuals as residualsOf, type ResidualReport } from "../measure/residual-report.js";
import { Call } from "./call.js";
import {
  ARC,
  MODEL,
  OBSERVATION_READING,
  type ModelOption,
  type ObservationReading,
} from "./common-options.js";
import { inputsOf, requireInitial, type ObservationsInput, type OrbitInput } from "./inputs.js";
import { schemaOf } from "./option.js";

export interface ResidualsOptions extends ArcOptions, ModelOption, ObservationReading {}

export const RESIDUALS_OPTIONS = schemaOf<ResidualsOptions>({ ...ARC, ...OBSERVATION_READING, ...MODEL });

/**
 * Observed minus computed, with no correction. Every row counts as predicted unless `options` mark an arc.
 * @throws InputError for a bad orbit or observation.
 */
export function residuals(
  observations: ObservationsInput,
  orbitFile: OrbitInput,
  options: ResidualsOptions = {},
): ResidualReport {
  const call = new Call("residuals", RESIDUALS_OPTIONS, options);
  return call.withWarnings((checked) => {
    const { perigees, tracking, initial } = inputsOf(observations, requireInitial(orbitFile), call);
    const orbit = requireInitial(initial);
    return tracking.length > 0
      ? trackingResiduals(tracking, perigees, orbit, checked)
      : residualsOf(perigees, orbit, checked);
  });
}
