// The public interface. Whatever is exported here keeps working in every later release.

export { InputError } from "./astro/errors.js";
export { parseOrbit } from "./orbit/orbit.js";
export { openFile } from "./cli/files.js";
export { perigees } from "./ingest/perigees.js";
export { readOrbit } from "./ingest/read-orbit.js";
export { propagate } from "./propagate/propagate.js";
export { residuals } from "./correct/residuals.js";
export { fit } from "./correct/fit.js";
export { explore } from "./correct/explore.js";
export { reentry } from "./cli/threads.js";
export { passes } from "./predict/passes.js";
export { osculatingElements, states } from "./predict/ephemeris.js";
export { formatOem, formatOpm } from "./report/writers/ccsds.js";
export { formatWorldMap } from "./report/writers/world-map.js";
export { demo, standard } from "./cli/bundled.js";

export type { Elements } from "./astro/elements.js";
export type { Covariance, Model, Observation, Orbit, OrbitFile, Perigee } from "./orbit/types.js";
export type { ObservedPerigee, ObservedPerigees } from "./ingest/perigees.js";
export type { ReadOptions, ReadOrbitOptions, Source } from "./ingest/source.js";
export type { Force, ForcePoint } from "./propagate/force.js";
export type { PropagateOptions, Propagation } from "./propagate/propagate.js";
export type {
  Diagnosis,
  Fit,
  FitOptions,
  Iteration,
  ParameterName,
  Residual,
  ResidualReport,
} from "./correct/types.js";
export type { Exploration, ExploreOptions, Member } from "./correct/explore.js";
export type { ElementsOptions, StatesOptions, TimedElements, TimedState } from "./predict/ephemeris.js";
export type { Reentry, ReentryOptions, ReentryPrediction } from "./predict/reentry.js";
export type { Station, TrackPoint } from "./predict/look-angles.js";
export type { Pass, PassesOptions, PassPrediction } from "./predict/passes.js";
export type { StandardScore } from "./predict/standard.js";
export type { Study } from "./predict/study.js";
