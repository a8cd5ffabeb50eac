// Turns a fit's options into what is to be done, and refuses what cannot be.
import { InputError, requireInRange } from "../astro/errors.js";
import { Arc, roughSelection, type ArcOptions } from "../compare/arc.js";
import { prepareData, revolutionCounter, type Datum, type SigmaOptions } from "../compare/datum.js";
import type { Belief, Problem } from "../correct/constant/least-squares.js";
import {
  Coordinates,
  ELEMENT_NAMES,
  isForce,
  PARAMETER_NAMES,
  parseName,
  valueOf,
  type ParameterName,
} from "../correct/parameters.js";
import { PAPER_ORBITS } from "../correct/trend/trend.js";
import { DEFAULT_MODEL, type Model } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { parseOrbit, withModel, type Orbit, type OrbitFile } from "../orbit/orbit.js";

/** What is known of a parameter beforehand, in its unit in the orbit file. */
export interface Prior {
  /** The initial orbit's value unless given. */
  readonly value?: number;
  readonly sigma: number;
}

export interface FitOptions extends ArcOptions, SigmaOptions {
  /** The first guess. Without one, the observations must hold direction. */
  readonly initial?: OrbitFile;
  /** "trend" if there is an initial orbit and no `solve`; otherwise "full". */
  readonly method?: "trend" | "full";
  /** The six elements unless given, and solar pressure too unless the initial orbit has none. */
  readonly solve?: readonly ParameterName[];
  readonly priors?: Partial<Record<ParameterName, Prior>>;
  /** Reject rows this many sigmas out: 4 unless given, and none if 0. */
  readonly rejectSigmas?: number;
  /** Keys to lay over the force model. */
  readonly model?: Partial<Model>;
  /** The satellite's name, for an orbit that has none. */
  readonly name?: string;
}

export interface Plan extends Problem {
  readonly method: "trend" | "full";
  readonly initial: Orbit | null;
  readonly data: readonly Datum[];
  readonly arc: Arc;
  readonly solve: ParameterName[];
}

/** A typical satellite's Cd A/m, from which to start if drag is to be found. */
const FIRST_DRAG_M2_KG = 0.01;

function beliefsOf(
  { priors = {}, model }: FitOptions,
  solve: readonly ParameterName[],
  initial: Orbit | null,
): Belief[] {
  return Object.entries(priors).map(([text, { value, sigma }]) => {
    const name = parseName(text, PARAMETER_NAMES, "--prior");
    if (!solve.includes(name))
      throw new InputError(`there is a prior on ${name}, which is not solved for. Add it to --solve.`);
    if (!initial && !isForce(name))
      throw new InputError(`a prior on ${name} needs --initial, which fixes the epoch that it is of.`);
    const centre =
      value ?? (initial ? valueOf(initial, name) : (model?.[name === "srp" ? "srpM2Kg" : "dragM2Kg"] ?? 0));
    return {
      name,
      value: requireInRange(`the prior on ${name}`, centre, -1e9, 1e9),
      sigma: requireInRange(`the sigma of the prior on ${name}`, sigma, 1e-15, 1e9),
    };
  });
}

/** The force model's overrides, with drag switched on if it is to be solved for. */
export function modelFor(options: FitOptions): FitOptions["model"] {
  const drag = options.model?.dragM2Kg ?? options.initial?.model?.dragM2Kg;
  const solvesDrag = options.solve?.some((name) => name.startsWith("drag"));
  return solvesDrag && !drag ? { ...options.model, dragM2Kg: FIRST_DRAG_M2_KG } : options.model;
}

export function planFit(observations: readonly Observation[], options: FitOptions): Plan {
  const initial = options.initial ? withModel(parseOrbit(options.initial), modelFor(options)) : null;
  const method = options.method ?? (initial && !options.solve ? "trend" : "full");
  if (method !== "trend" && method !== "full")
    throw new InputError(`the method is "trend" or "full", not "${method}".`);
  const data = prepareData(observations, initial?.model ?? { ...DEFAULT_MODEL, ...options.model }, options);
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
    const asked = options.solve?.map((name) => parseName(name, PARAMETER_NAMES, "--solve"));
    const usual: ParameterName[] = initial?.model.srpM2Kg === 0 ? ELEMENT_NAMES : [...ELEMENT_NAMES, "srp"];
    solve = PARAMETER_NAMES.filter((name) => (asked ?? usual).includes(name));
    if (solve.length === 0) throw new InputError("--solve names no parameter.");
  }
  const rejectSigmas =
    options.rejectSigmas === 0
      ? Infinity
      : requireInRange("--reject (or 0 for none)", options.rejectSigmas ?? 4, 2, 1e9);
  const arc = new Arc(options, method === "trend" ? PAPER_ORBITS : Infinity);
  return {
    method,
    initial,
    data,
    arc,
    solve,
    coordinates: new Coordinates(solve),
    beliefs: beliefsOf(options, solve, initial),
    rejectSigmas,
  };
}

/** The trend needs three times to tell a line from a scatter; least squares can report on two perigees. */
export function requireEnough(
  { data, arc, method }: Pick<Plan, "data" | "arc" | "method">,
  orbit: Orbit,
): void {
  const rows = roughSelection(data, arc, orbit).filter((datum) => method === "full" || datum.ttS !== null);
  const counts = rows.map(revolutionCounter(orbit)).sort((a, b) => a - b);
  const found = counts.filter((count, i) => i === 0 || count - counts[i - 1] > 0.1).length;
  const needed = method === "trend" ? 3 : 2;
  if (found >= needed) return;
  const more = rows.length < data.length ? " Widen it with --orbits or --fit-until." : "";
  throw new InputError(
    `too few observations: the fit needs at least ${needed} ${method === "trend" ? "perigee times" : "perigees"}, and its arc holds ${found}.${more}`,
  );
}
