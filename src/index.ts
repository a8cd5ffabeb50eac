// The public interface. Whatever is exported here keeps working in every later release.

import "./node/sky-table.js";
export { InputError } from "./astro/errors.js";
export { parseOrbit } from "./orbit/orbit.js";
export { openFile } from "./node/files.js";
export { demo } from "./node/bundled.js";
export {
  elementSets,
  explore,
  fit,
  formatOem,
  formatOmm,
  formatOpm,
  formatTle,
  formatWorldMap,
  lifetime,
  osculatingElements,
  passes,
  perigees,
  propagate,
  readOrbit,
  readSpaceWeather,
  reentry,
  residuals,
  standard,
  states,
  survey,
} from "./node/library.js";

export type { Elements } from "./astro/elements.js";
export type { Covariance, Orbit, OrbitFile } from "./orbit/orbit.js";
export type { Atmosphere, Model } from "./orbit/model.js";
export type { SpaceWeather, WeatherDraw } from "./orbit/space-weather.js";
export type { Observation, Perigee } from "./orbit/observation.js";
export type { ObservedPerigee, ObservedPerigees } from "./ingest/perigees.js";
export type { ReadOptions, ReadOrbitOptions, Source } from "./ingest/source.js";
export type { Force, ForcePoint } from "./propagate/forces/force.js";
export type { Propagation } from "./predict/ephemeris/perigees.js";
export type { Diagnosis } from "./fit/findings.js";
export type { Fit } from "./fit/fit.js";
export type { FitOptions } from "./fit/plan.js";
export type { Iteration } from "./estimate/iteration.js";
export type { ParameterName } from "./orbit/parameters.js";
export type { Residual, ResidualReport } from "./measure/residual-report.js";
export type { Exploration } from "./explore/explore.js";
export type { Member } from "./explore/member.js";
export type { TimedElements, TimedState } from "./predict/ephemeris/ephemeris.js";
export type { Reentry } from "./predict/reentry/summary.js";
export type { ReentryPrediction } from "./predict/reentry/reentry.js";
export type { Lifetime } from "./predict/lifetime/lifetime.js";
export type { SurveyOptions } from "./node/survey.js";
export type { Survey, SurveyedObject } from "./predict/survey/survey-result.js";
export type { Station, TrackPoint } from "./predict/passes/look-angles.js";
export type { Pass, PassPrediction } from "./predict/passes/passes.js";
export type { StandardScore } from "./study/standard.js";
export type { Study } from "./study/study.js";
export type { ElementSetSeries, FittedElementSet } from "./predict/element-sets/element-sets.js";
export type {
  ElementSetOptions,
  ElementsOptions,
  ExploreOptions,
  LifetimeOptions,
  PassesOptions,
  PropagateOptions,
  ReentryOptions,
  ResidualsOptions,
  StatesOptions,
} from "./node/library.js";
