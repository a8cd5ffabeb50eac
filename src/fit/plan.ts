// Turns a fit's options into what is to be done, and refuses what cannot be.
import { DAY_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { present, smallest } from "../astro/statistics.js";
import type { APriori, Problem } from "../estimate/batch/gauss-newton.js";
import type { Task } from "../estimate/estimator.js";
import type { FilterTask } from "../estimate/filter/filter.js";
import type { FilterPrior } from "../estimate/filter/settings.js";
import { KNOWN_KEYS, type KnownElements } from "../estimate/first-orbit/from-perigees/orientations.js";
import { PAPER_ORBITS } from "../estimate/trend/trend.js";
import { Arc, type ArcOptions } from "../measure/arc.js";
import { measurementsFrom } from "../measure/from-observations.js";
import { hasElementSets, type Measurement } from "../measure/measurement.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import {
  LATEST_ATMOSPHERE,
  DEFAULT_MODEL,
  REAL_OBJECT_MODEL,
  TYPICAL_DRAG_M2_KG,
  type Model,
} from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import {
  checkedModel,
  epochTtS,
  identityOf,
  parseOrbit,
  withModel,
  type Identity,
  type Orbit,
  type OrbitFile,
} from "../orbit/orbit.js";
import {
  Coordinates,
  ELEMENT_NAMES,
  FORCE_NAMES,
  isForce,
  PARAMETER_NAMES,
  parseName,
  QUANTITIES,
  TRACKING_NAMES,
  valueOf,
  type ForceName,
  type ParameterName,
} from "../orbit/parameters.js";
import { trimWeather } from "../propagate/atmosphere/trim-weather.js";

/** What is known of a parameter beforehand, in its unit in the orbit file. */
export interface Prior {
  /** The initial orbit's value unless given. */
  readonly value?: number;
  readonly sigma: number;
}

export interface FitOptions extends ArcOptions, SigmaOptions, KnownElements {
  /** The first guess. Where the observations do not give the plane it is searched for, with a guess or without. */
  readonly initial?: OrbitFile;
  /** "trend" if there is an initial orbit and no `solve`, and that method suits the data; otherwise "full". */
  readonly method?: "trend" | "full";
  /**
   * Whether solar pressure and drag may vary with time, and the orbit take manoeuvres. "auto" keeps constant forces where they
   * explain the data as well; it is the default, but with `solve` or the trend method, where that is "off".
   */
  readonly drift?: "auto" | "on" | "off";
  /** The six elements unless given, and solar pressure too unless the initial orbit has none. */
  readonly solve?: readonly (ParameterName | (typeof TRACKING_NAMES)[number])[];
  readonly priors?: Partial<Record<ParameterName, Prior>>;
  /** Reject rows this many sigmas out: 4 unless given, and none if 0. */
  readonly rejectSigmas?: number;
  /** Keys to lay over the force model. */
  readonly model?: Partial<Model>;
  /** The satellite's name, for an orbit that has none. */
  readonly name?: string;
  /** Its number in the catalogue, likewise. */
  readonly catalogueNumber?: string;
  /** Its international designator, such as 1965-042A, likewise. */
  readonly designator?: string;
  /** Told how many of the observations the filter has reached; or, with a `stage`, how far that has got. */
  readonly onProgress?: (done: number, total: number, stage?: string) => void;
}

export interface PlanOptions extends FitOptions {
  /** Whether the first guess was made from an element set. */
  readonly isInitialRough?: boolean;
}

export interface Plan extends Task, Problem {
  readonly method: "trend" | "full";
  readonly drift: NonNullable<FitOptions["drift"]>;
  readonly initial: Orbit | null;
  /** The first guess's epoch, if the user gave one. It outlasts a change of `initial`. */
  readonly wantedEpoch: string | undefined;
  readonly identity: Identity;
  readonly model: Model;
  /** Whether constant forces take their drag from the filter, for want of a word on it. */
  readonly assumesDrag: boolean;
  readonly solve: ParameterName[];
  /** Whether all six elements are free, so that the orbit may turn out to lie anywhere. */
  readonly mayTurn: boolean;
  readonly known: KnownElements;
  readonly isInitialRough: boolean;
  readonly filterTask: FilterTask;
}

export function aPrioriOf(
  { priors = {}, model }: FitOptions,
  solve: readonly ParameterName[],
  initial: Orbit | null,
): APriori[] {
  return Object.entries(priors).map(([text, { value, sigma }]) => {
    const name = parseName(text, PARAMETER_NAMES, "--prior");
    if (!solve.includes(name))
      throw new InputError(`there is a prior on ${name}, which is not solved for. Add it to --solve.`);
    if (!initial && !isForce(name))
      throw new InputError(`a prior on ${name} needs --initial, which fixes the epoch that it is of.`);
    const centre =
      value ?? (initial ? valueOf(initial, name) : (model?.[name === "srp" ? "srpM2Kg" : "dragM2Kg"] ?? 0));
    return { name, value: centre, sigma };
  });
}

/** The force model's overrides, with drag switched on if it is to be solved for. */
function overridesOf(options: FitOptions): FitOptions["model"] {
  const drag = options.model?.dragM2Kg ?? options.initial?.model?.dragM2Kg;
  const solvesDrag = options.solve?.some((name) => String(name).startsWith("drag"));
  return solvesDrag && !drag ? { ...options.model, dragM2Kg: TYPICAL_DRAG_M2_KG } : options.model;
}

/**
 * The model with the weather that a run from `firstTtS` needs. A new fit has the calibrated thermosphere, but an orbit that
 * came with drag keeps the atmosphere that its coefficient is for.
 */
export function fittedModel(model: Model, cameWithDrag: boolean, firstTtS: number): Model {
  const { atmosphere = cameWithDrag ? "exponential" : LATEST_ATMOSPHERE, spaceWeather } = model;
  return {
    ...model,
    atmosphere,
    ...(spaceWeather && { spaceWeather: trimWeather(spaceWeather, firstTtS - WEATHER_MARGIN_S) }),
  };
}

export const rejectSigmasOf = ({ rejectSigmas = 4 }: FitOptions): number => rejectSigmas || Infinity;

export const areElementsFree = (solve: readonly string[], aPriori: readonly APriori[]): boolean =>
  ELEMENT_NAMES.every((name) => solve.includes(name)) && aPriori.every(({ name }) => isForce(name));
function modelOf(initial: Orbit | null, overrides: FitOptions["model"], data: readonly Measurement[]): Model {
  const isReal = !initial && hasElementSets(data);
  const base = initial?.model ?? {
    ...DEFAULT_MODEL,
    atmosphere: LATEST_ATMOSPHERE,
    ...(isReal && REAL_OBJECT_MODEL),
  };
  const model = initial ? base : checkedModel(base, overrides);

  const firstTtS = smallest(
    present([initial && epochTtS(initial), ...data.map((measurement) => measurement.roughTtS)]),
  );
  return fittedModel(model, Boolean(initial?.model.dragM2Kg), firstTtS);
}

/** Room for an epoch half a revolution before the first observation. */
const WEATHER_MARGIN_S = 30 * DAY_S;

function driftOf(
  options: FitOptions,
  { method, mayTurn, data }: Pick<Plan, "method" | "mayTurn" | "data">,
): Plan["drift"] {
  const { drift = method === "trend" || options.solve ? "off" : "auto" } = options;

  const obstacle =
    method === "trend"
      ? "--method full"
      : !mayTurn
        ? "all six elements free: in --solve, and with no --prior"
        : data.some((measurement) => measurement.roughTtS === null)
          ? "times, and some of these rows have only orbit numbers"
          : null;
  if (obstacle && drift === "on") throw new InputError(`--drift on needs ${obstacle}.`);
  return obstacle ? "off" : drift;
}

/** What the filter is told of each force: it is held if it was switched off, or left out of --solve. */
function forcesKnown(
  options: FitOptions,
  { initial, model, solve, aPriori }: Pick<Plan, "initial" | "model" | "solve" | "aPriori">,
): FilterPrior["forces"] {
  const known = (name: "srp" | "drag"): FilterPrior["forces"][typeof name] => {
    const value = model[QUANTITIES[name].key];
    const isHeld =
      options.model?.[QUANTITIES[name].key] === 0 ||
      (options.solve && !solve.includes(name) && (initial || options.drift));
    return (
      aPriori.find((known) => known.name === name) ??
      (isHeld ? { value, sigma: 0 } : value > 0 ? { value } : undefined)
    );
  };
  return { srp: known("srp"), drag: known("drag") };
}

/** Downloads overlap, and a set that is given twice says nothing more. */
function withoutRepeats(observations: readonly Observation[]): readonly Observation[] {
  if (!Array.isArray(observations)) return observations;
  const keyOf = (row: Observation, k: number): string | number =>
    row?.kind === "tle" ? `${row.time} ${row.radiusKm} ${row.meanPeriodS} ${row.elementSet?.fromEpochS}` : k;
  const keys = new Map(observations.map((row, k) => [keyOf(row, k), k] as const).reverse());
  return observations.filter((row, k) => keys.get(keyOf(row, k)) === k);
}

export function planFit(observations: readonly Observation[], options: PlanOptions): Plan {
  const given = options.initial ? withModel(parseOrbit(options.initial), overridesOf(options)) : null;
  const data = measurementsFrom(
    withoutRepeats(observations),
    given?.model ?? { ...DEFAULT_MODEL, ...options.model },
    options,
  );
  const model = modelOf(given, overridesOf(options), data);
  const initial = given && { ...given, model };
  const method =
    options.method ?? (initial && !options.solve && (options.drift ?? "off") === "off" ? "trend" : "full");

  let solve: ParameterName[];
  if (method === "trend") {
    if (!initial) throw new InputError("--method trend corrects only a and e, so it needs --initial.");
    const { solve: names, priors, rejectSigmas, sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg } = options;
    if (
      [names, priors, rejectSigmas, sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg].some(
        (value) => value !== undefined,
      )
    ) {
      throw new InputError(
        "--solve, --prior, --reject and the sigmas belong to least squares. Add --method full.",
      );
    }
    solve = data.some(({ observation }) => (observation.radiusKm ?? observation.heightKm) != null)
      ? ["a", "e"]
      : ["a"];
  } else {
    const ofTracking = TRACKING_NAMES.find((name) => options.solve?.includes(name));
    if (ofTracking)
      throw new InputError(`--solve takes ${ofTracking} only with raw tracking, and these are perigees.`);
    const asked = options.solve?.map((name) => parseName(String(name), PARAMETER_NAMES, "--solve"));
    const usual: ParameterName[] = initial?.model.srpM2Kg === 0 ? ELEMENT_NAMES : [...ELEMENT_NAMES, "srp"];
    solve = PARAMETER_NAMES.filter((name) => (asked ?? usual).includes(name));
    if (solve.length === 0) throw new InputError("--solve names no parameter.");
  }
  const rejectSigmas = rejectSigmasOf(options);
  const arc = new Arc(options, method === "trend" ? PAPER_ORBITS : Infinity);
  const aPriori = aPrioriOf(options, solve, initial);
  const task = { data, arc, rejectSigmas };
  const forces = forcesKnown(options, { initial, model, solve, aPriori });
  const mayTurn = areElementsFree(solve, aPriori);
  return {
    ...task,
    method,
    mayTurn,
    known: Object.fromEntries(
      KNOWN_KEYS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])),
    ),
    isInitialRough: options.isInitialRough ?? false,
    drift: driftOf(options, { method, mayTurn, data }),
    initial,
    wantedEpoch: initial?.epoch,
    identity: { ...identityOf(options), ...(initial && identityOf(initial)) },
    model,
    assumesDrag: !initial && !options.solve && options.model?.dragM2Kg === undefined,
    solve,
    coordinates: new Coordinates(solve),
    aPriori,
    filterTask: { ...task, hasInitial: initial !== null, model, forces, onProgress: options.onProgress },
  };
}

/** The forces that the data may decide: those solved for, or with the filter any that it was not told to hold. */
export const freeForces = ({ method, drift, solve, filterTask }: Plan): ForceName[] =>
  FORCE_NAMES.filter((name) =>
    drift === "off" && method === "full" ? solve.includes(name) : filterTask.forces[name]?.sigma !== 0,
  );

export function solvingFor(plan: Plan, more: readonly ParameterName[]): Plan {
  const solve = PARAMETER_NAMES.filter((name) => plan.solve.includes(name) || more.includes(name));
  return { ...plan, solve, coordinates: new Coordinates(solve) };
}
