// The library's functions as its users call them: each checks its options' keys, and lays `model` over the orbit's.
import * as comparing from "../measure/residual-report.js";
import * as exploring from "../explore/explore.js";
import * as fitting from "../fit/fit.js";
import * as observing from "../ingest/perigees.js";
import * as orbits from "../estimate/first-orbit/from-file.js";
import * as weather from "../ingest/space-weather.js";
import * as sets from "../predict/element-sets/element-sets.js";
import * as ephemeris from "../predict/ephemeris/ephemeris.js";
import type * as lives from "../predict/lifetime/lifetime.js";
import * as passing from "../predict/passes/passes.js";
import type * as descents from "../predict/reentry/reentry.js";
import * as ccsds from "../report/writers/ccsds.js";
import * as tle from "../report/writers/tle.js";
import * as worldMap from "../report/writers/world-map.js";
import * as bundled from "./bundled.js";
import * as surveying from "./survey.js";
import * as threaded from "./threads.js";
import { InputError } from "../astro/errors.js";
import type { FitOptions } from "../fit/plan.js";
import type { ReadOptions, ReadOrbitOptions, Source } from "../ingest/source.js";
import type { ArcOptions } from "../measure/arc.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import type { Model } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { parseOrbit, withModel, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import type { SpaceWeather } from "../orbit/space-weather.js";
import { describeRun, type Propagation } from "../predict/ephemeris/perigees.js";
import { runSpan, type SpanOptions } from "../predict/ephemeris/span.js";
import type { Station } from "../predict/passes/look-angles.js";
import type { Survey } from "../predict/survey/survey-result.js";
import type { StandardScore } from "../study/standard.js";
import type { ThreadOptions } from "./pool.js";
import { UnknownOptions, type Keys } from "./unknown-options.js";

interface ModelOption {
  /** Keys to lay over the orbit's force model. `spaceWeather` implies the thermosphere. */
  readonly model?: Partial<Model>;
}

export interface PropagateOptions extends SpanOptions, ModelOption {}
export interface StatesOptions extends ephemeris.StatesOptions, ModelOption {}
export interface ElementsOptions extends ephemeris.ElementsOptions, ModelOption {}
export interface ElementSetOptions extends sets.ElementSetOptions, ModelOption {}
export interface ResidualsOptions extends ArcOptions, ModelOption {}
export interface ExploreOptions extends exploring.ExploreOptions, ModelOption {}
export interface PassesOptions extends passing.PassesOptions, ModelOption {}
export interface ReentryOptions extends descents.ReentryOptions, ThreadOptions, ModelOption {}
export interface LifetimeOptions extends lives.LifetimeOptions, ThreadOptions, ModelOption {}

const MODEL: Keys<ModelOption> = { model: true };
const MESSAGE: Keys<ccsds.MessageOptions> = { created: true };
const ARC: Keys<ArcOptions> = { orbits: true, fitUntil: true };
const SIGMAS: Keys<SigmaOptions> = { sigmaTimeS: true, sigmaHeightKm: true, sigmaDirectionDeg: true };
const READING = { object: true, columns: true, dateOrder: true, onWarning: true } as const;
const SAMPLING = {
  until: true,
  samples: true,
  seed: true,
  dragFactor: true,
  onProgress: true,
  threads: true,
} as const;
const READ: Keys<ReadOptions> = { ...READING, from: true, to: true, skipLines: true, ellipsoid: true };
const READ_ORBIT: Keys<ReadOrbitOptions> = { ...READING, ...MODEL, near: true };
const PROPAGATE: Keys<PropagateOptions> = {
  orbits: true,
  until: true,
  from: true,
  tolerance: true,
  extraForces: true,
  ...MODEL,
};
const STATES: Keys<StatesOptions> = { ...PROPAGATE, stepS: true };
const ELEMENTS: Keys<ElementsOptions> = { ...PROPAGATE, every: true, everyDays: true };
const ELEMENT_SETS: Keys<ElementSetOptions> = { ...ELEMENTS, catalogueNumber: true };
const RESIDUALS: Keys<ResidualsOptions> = { ...ARC, ...MODEL };
const FIT: Keys<FitOptions> = {
  ...ARC,
  ...SIGMAS,
  ...MODEL,
  initial: true,
  method: true,
  drift: true,
  solve: true,
  priors: true,
  rejectSigmas: true,
  name: true,
  catalogueNumber: true,
  onProgress: true,
};
const EXPLORE: Keys<ExploreOptions> = {
  ...ARC,
  ...SIGMAS,
  ...MODEL,
  vary: true,
  offsets: true,
  toleranceS: true,
  solve: true,
  at: true,
};
const PASSES: Keys<PassesOptions> = { ...MODEL, from: true, to: true, minElevationDeg: true, stepS: true };
const REENTRY: Keys<ReentryOptions> = { ...SAMPLING, ...MODEL, altitudeKm: true };
const LIFETIME: Keys<LifetimeOptions> = { ...SAMPLING, ...MODEL, years: true, assumeDrag: true };
const SURVEY: Keys<surveying.SurveyOptions> = {
  ...MODEL,
  from: true,
  to: true,
  dateOrder: true,
  years: true,
  minEccentricity: true,
  threads: true,
  folder: true,
  onProgress: true,
  onWarning: true,
};

function modelled(orbitFile: OrbitFile, options: ModelOption | undefined): OrbitFile {
  const model = options?.model;
  if (model == null) return orbitFile;
  if (typeof model !== "object") throw new InputError("model must be an object, such as { dragM2Kg: 0.02 }.");
  const atmosphere = model.atmosphere ?? (model.spaceWeather && "thermosphere");
  return withModel(parseOrbit(orbitFile), { ...model, atmosphere });
}

/**
 * Reads the perigee passages in files of any supported format.
 * @throws InputError naming the file, the line and the cause.
 */
export function perigees(sources: readonly Source[], options: ReadOptions = {}): observing.ObservedPerigees {
  new UnknownOptions("perigees", options, READ).tell(options.onWarning);
  return observing.perigees(sources, options);
}

/**
 * Reads an orbit from an orbit file, an OPM, a TLE or OMM, or a state of any ephemeris or listing.
 * @throws InputError naming the file, the line and the cause.
 */
export function readOrbit(source: Source, options: ReadOrbitOptions = {}): Orbit {
  new UnknownOptions("readOrbit", options, READ_ORBIT).tell(options.onWarning);
  return orbits.readOrbit(source, options);
}

/**
 * Reads CelesTrak's solar flux and Ap, as CSV or text, for a model's `spaceWeather`.
 * @throws InputError naming the file, the line and the cause.
 */
export function readSpaceWeather(source: Source, options: Pick<ReadOptions, "onWarning"> = {}): SpaceWeather {
  const keys: Keys<NonNullable<Parameters<typeof weather.readSpaceWeather>[1]>> = { onWarning: true };
  new UnknownOptions("readSpaceWeather", options, keys).tell(options.onWarning);
  return weather.readSpaceWeather(source, options);
}

/**
 * Computes an orbit's perigee passages, stopping at the ground.
 * @throws InputError for a bad orbit, or a date outside 1950 to 2100.
 */
export function propagate(orbitFile: OrbitFile, options: PropagateOptions): Propagation {
  return new UnknownOptions("propagate", options, PROPAGATE).addTo(() => {
    const orbit = parseOrbit(modelled(orbitFile, options));
    return describeRun(orbit, runSpan(orbit, options));
  });
}

/** The trajectory as J2000 states in time order, computed as they are asked for. */
export function states(orbitFile: OrbitFile, options: StatesOptions): Generator<ephemeris.TimedState> {
  new UnknownOptions("states", options, STATES).tell();
  return ephemeris.states(modelled(orbitFile, options), options);
}

/** Osculating elements at the start and then at every Nth perigee or every N days, as in the paper's Table II. */
export function osculatingElements(
  orbitFile: OrbitFile,
  options: ElementsOptions,
): ephemeris.TimedElements[] {
  new UnknownOptions("osculatingElements", options, ELEMENTS).tell();
  return ephemeris.osculatingElements(modelled(orbitFile, options), options);
}

/**
 * Fits a series of SGP4 element sets to the trajectory: one a day, or one a revolution if that is longer.
 * @throws InputError for a bad orbit or option.
 */
export function elementSets(orbitFile: OrbitFile, options: ElementSetOptions): sets.ElementSetSeries {
  return new UnknownOptions("elementSets", options, ELEMENT_SETS).addTo(() =>
    sets.elementSets(modelled(orbitFile, options), options),
  );
}

/**
 * Observed minus computed, with no correction. Every row counts as predicted unless `options` mark an arc.
 * @throws InputError for a bad orbit or observation.
 */
export function residuals(
  observations: readonly Observation[],
  orbitFile: OrbitFile,
  options: ResidualsOptions = {},
): comparing.ResidualReport {
  return new UnknownOptions("residuals", options, RESIDUALS).addTo(() =>
    comparing.residuals(observations, modelled(orbitFile, options), options),
  );
}

/**
 * Corrects an orbit to fit observed perigees. A fit that fails still returns, with `converged` false.
 * @throws InputError for bad input, or too few observations.
 */
export function fit(observations: readonly Observation[], options: FitOptions = {}): fitting.Fit {
  return new UnknownOptions("fit", options, FIT).addTo(() => fitting.fit(observations, options));
}

/**
 * Finds other orbits that fit the observations as well as the initial one.
 * @throws InputError for bad input.
 */
export function explore(
  observations: readonly Observation[],
  orbitFile: OrbitFile,
  options: ExploreOptions = {},
): exploring.Exploration {
  return new UnknownOptions("explore", options, EXPLORE).addTo(() =>
    exploring.explore(observations, modelled(orbitFile, options), options),
  );
}

/**
 * When and where a station has the satellite above its horizon.
 * @throws InputError for a bad orbit, station or span.
 */
export function passes(
  orbitFile: OrbitFile,
  station: Station,
  options: PassesOptions = {},
): passing.PassPrediction {
  return new UnknownOptions("passes", options, PASSES).addTo(() =>
    passing.passes(modelled(orbitFile, options), station, options),
  );
}

/**
 * Predicts re-entry through an altitude, with a window from samples of the orbit's uncertainty.
 * @throws InputError for a bad orbit or option.
 */
export function reentry(orbit: OrbitFile, options: ReentryOptions = {}): Promise<descents.ReentryPrediction> {
  return new UnknownOptions("reentry", options, REENTRY).addToPromised(() =>
    threaded.reentry(parseOrbit(modelled(orbit, options)), options),
  );
}

/**
 * Follows an orbit's perigee for decades by averaging, with the odds of re-entry by each year.
 * @throws InputError for a bad orbit or option.
 */
export function lifetime(orbit: OrbitFile, options: LifetimeOptions = {}): Promise<lives.Lifetime> {
  return new UnknownOptions("lifetime", options, LIFETIME).addToPromised(() => {
    // A drag that the caller states is meant, even if it is none.
    const { assumeDrag = options.model?.dragM2Kg === undefined } = options;
    return threaded.lifetime(parseOrbit(modelled(orbit, options)), { ...options, assumeDrag });
  });
}

/**
 * Fits every eccentric object in a catalogue of TLEs or OMMs, and forecasts which come down.
 * An object that fails is listed with its reason.
 * @throws InputError for a bad option, a file that is no catalogue, or a folder that cannot be written.
 */
export function survey(sources: readonly Source[], options: surveying.SurveyOptions = {}): Promise<Survey> {
  new UnknownOptions("survey", options, SURVEY).tell(options.onWarning);
  return surveying.survey(sources, options);
}

/** The orbit as a CCSDS OPM: its J2000 state and covariance, with its force model. That of a drifting fit is at the arc's end. */
export function formatOpm(orbitFile: OrbitFile, options: ccsds.MessageOptions & ModelOption = {}): string {
  new UnknownOptions("formatOpm", options, { ...MESSAGE, ...MODEL }).tell();
  return ccsds.formatOpm(modelled(orbitFile, options), options);
}

/** The trajectory as a CCSDS OEM in J2000, a few lines at a time. */
export function formatOem(
  orbitFile: OrbitFile,
  options: StatesOptions & ccsds.MessageOptions,
): Generator<string> {
  new UnknownOptions("formatOem", options, { ...STATES, ...MESSAGE }).tell();
  return ccsds.formatOem(modelled(orbitFile, options), options);
}

/** The trajectory as a World Map listing that `perigees` reads back, a line at a time. */
export function formatWorldMap(orbitFile: OrbitFile, options: StatesOptions): Generator<string> {
  new UnknownOptions("formatWorldMap", options, STATES).tell();
  return worldMap.formatWorldMap(modelled(orbitFile, options), options);
}

function requireSeries(series: sets.ElementSetSeries): sets.ElementSetSeries {
  if (Array.isArray(series?.elementSets)) return series;
  throw new InputError("element sets are written from the result of elementSets(orbit, options).");
}

/**
 * Element sets as TLEs, each under a line with the satellite's name.
 * @throws InputError for a number or a year that the format cannot hold.
 */
export function formatTle(series: sets.ElementSetSeries): string {
  return tle.formatTle(requireSeries(series));
}

/** Element sets as CCSDS OMMs, one after another. `created` is the first set's epoch unless given. */
export function formatOmm(series: sets.ElementSetSeries, options: ccsds.MessageOptions = {}): string {
  new UnknownOptions("formatOmm", options, MESSAGE).tell();
  return ccsds.formatOmm(requireSeries(series), options);
}

/**
 * Scores a table of Explorer 28's perigees against the paper's ephemeris. With no table, longarc itself is scored,
 * with `model` laid over the force model that reproduces the paper.
 * @throws InputError if the table has none of the paper's perigees.
 */
export function standard(table?: readonly Observation[], options: ModelOption = {}): StandardScore {
  const keys: Keys<NonNullable<Parameters<typeof bundled.standard>[1]>> = MODEL;
  new UnknownOptions("standard", options, keys).tell();
  return bundled.standard(table, options);
}
