// The public interface. Whatever is exported here keeps working in every later release.
export { InputError } from "../astro/errors.js";
export { parseOrbit } from "../orbit/orbit.js";
export { demo } from "./demo.js";
export { explore, type ExploreOptions } from "./explore.js";
export { fit } from "./fit.js";
export { launch, type LaunchOptions } from "./launch.js";
export { orbit, type OrbitOptions } from "./orbit.js";
export type { LaunchMap } from "../predict/launch/launch.js";
export type { OrbitDescription } from "../predict/ephemeris/description.js";
export { lifetime, type LifetimeOptions } from "./lifetime.js";
export { passes, type PassesOptions } from "./passes.js";
export { perigees } from "./perigees.js";
export {
  elementSets,
  formatOem,
  formatOmm,
  formatOpm,
  formatTle,
  formatWorldMap,
  osculatingElements,
  propagate,
  states,
  type ElementSetOptions,
  type ElementsOptions,
  type PropagateOptions,
  type StatesOptions,
} from "./propagate.js";
export { readOrbit } from "./read-orbit.js";
export { readSpaceWeather } from "./read-space-weather.js";
export { reentry, type ReentryOptions } from "./reentry.js";
export { residuals, type ResidualsOptions } from "./residuals.js";
export { standard } from "./standard.js";
export { survey } from "./survey.js";

export type { Elements } from "../astro/elements.js";
export type { Covariance, Orbit, OrbitFile } from "../orbit/orbit.js";
export type { Atmosphere, Model } from "../orbit/model.js";
export type { SpaceWeather, WeatherDraw } from "../orbit/space-weather.js";
export type { Observation, Perigee } from "../orbit/observation.js";
export type { ObservedPerigee, ObservedPerigees } from "../ingest/perigees.js";
export type { ReadOptions, ReadOrbitOptions, Source } from "../ingest/source.js";
export type { Force, ForcePoint } from "../propagate/forces/force.js";
export type { Propagation } from "../predict/ephemeris/perigees.js";
export type { Diagnosis } from "../fit/findings.js";
export type { Fit } from "../fit/fit.js";
export type { FitOptions } from "../fit/plan.js";
export type { Iteration } from "../estimate/iteration.js";
export type { ParameterName } from "../orbit/parameters.js";
export type { Residual, ResidualReport } from "../measure/residual-report.js";
export type { Exploration } from "../explore/explore.js";
export type { Member } from "../explore/member.js";
export type { TimedElements } from "../predict/ephemeris/elements-table.js";
export type { TimedState } from "../predict/ephemeris/ephemeris.js";
export type { Reentry } from "../predict/reentry/summary.js";
export type { ReentryPrediction } from "../predict/reentry/reentry.js";
export type { Lifetime } from "../predict/lifetime/lifetime.js";
export type { SurveyOptions } from "./survey.js";
export type { Survey, SurveyedObject } from "../predict/survey/survey-result.js";
export type { Station } from "../orbit/tracking.js";
export type { TrackPoint } from "../predict/passes/look-angles.js";
export type { Pass } from "../predict/passes/pass.js";
export type { PassPrediction } from "../predict/passes/passes.js";
export type { TrackingResidual } from "../measure/tracking-report.js";
export type { StandardScore } from "../study/standard.js";
export type { Study } from "../study/study.js";
export type { ElementSetSeries, FittedElementSet } from "../predict/element-sets/element-sets.js";
