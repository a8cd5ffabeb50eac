// What a fit to raw tracking solves for, and where it starts.
import { DAY_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { groupBy, smallest } from "../astro/statistics.js";
import { zeros } from "../astro/vector.js";
import type { APriori } from "../estimate/batch/gauss-newton.js";
import { orbitsByRanging, seedsIn } from "../estimate/first-orbit/from-angles/ranging.js";
import { startFromData } from "../estimate/first-orbit/from-observed-state.js";
import { KNOWN_KEYS } from "../estimate/first-orbit/from-perigees/orientations.js";
import { elementNode, stateNode, type ShootingNode } from "../estimate/shooting/path.js";
import type { ShootingTask } from "../estimate/shooting/shooting.js";
import { NODE_SIZE } from "../estimate/shooting/square-root-information.js";
import {
  valueOfForce,
  withForceChanges,
  type BiasUnknown,
  type ForceUnknown,
} from "../estimate/shooting/unknowns.js";
import { Arc } from "../measure/arc.js";
import { groupOf, isTracking } from "../measure/from-tracking.js";
import { timedOf, type Timed } from "../measure/measurement.js";
import { trackingData } from "../measure/mixed-data.js";
import {
  DEFAULT_MODEL,
  REAL_OBJECT_MODEL,
  TYPICAL_DRAG_M2_KG,
  TYPICAL_SRP_M2_KG,
  type Model,
} from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import {
  bareOrbit,
  checkedModel,
  epochTtS,
  identityOf,
  parseOrbit,
  withModel,
  type Identity,
  type Orbit,
} from "../orbit/orbit.js";
import {
  ELEMENT_NAMES,
  FORCE_NAMES,
  isForce,
  PARAMETER_NAMES,
  parseName,
  QUANTITIES,
  TRACKING_NAMES,
  type ForceName,
} from "../orbit/parameters.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { trimWeather } from "../propagate/atmosphere/trim-weather.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { latest } from "../propagate/epoch.js";
import { DRAG_CEILING_KM } from "../propagate/partials/revolution-partials.js";
import { aPrioriOf, type FitOptions } from "./plan.js";
import { givesPlane } from "./plane.js";

export interface TrackingPlan {
  /** All of them, and those in the arc, in time order. */
  readonly data: readonly Timed[];
  readonly selection: readonly Timed[];
  readonly initial: Orbit | null;
  readonly model: Model;
  readonly identity: Identity;
  readonly drift: NonNullable<FitOptions["drift"]>;
  /** Null unless the user named them. */
  readonly solve: readonly string[] | null;
  readonly rejectSigmas: number;
  readonly aPriori: readonly APriori[];
  /** The forces that may be solved for, if they turn out to act. */
  readonly freeForces: readonly ForceName[];
}

/** Wide enough for a sheet of insulation, since tracking soon overrules them. */
const FORCE_SIGMAS = { srp: 0.03, drag: 0.03, acceleration: 1e-4 };

export function planTracking(
  tracking: readonly TrackingObservation[],
  perigees: readonly Observation[],
  options: FitOptions,
): TrackingPlan {
  if (options.method === "trend")
    throw new InputError("--method trend needs perigees, and this is raw tracking. Leave out --method.");
  if (options.orbits !== undefined)
    throw new InputError("--orbits counts perigees. With raw tracking, give --fit-until.");
  const narrowing = KNOWN_KEYS.find((key) => options[key] !== undefined);
  if (narrowing)
    throw new InputError(
      "--inclination, --raan, --argp and --perigee narrow a search from perigees. With raw tracking, give --initial or nothing.",
    );
  const solve =
    options.solve?.map(
      (name) =>
        TRACKING_NAMES.find((other) => other === name) ?? parseName(String(name), PARAMETER_NAMES, "--solve"),
    ) ?? null;
  const given = options.initial ? withModel(parseOrbit(options.initial), options.model) : null;
  const base = given?.model ?? checkedModel({ ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL }, options.model);
  const freeForces = FORCE_NAMES.filter((name) =>
    solve ? solve.includes(name) : options.model?.[QUANTITIES[name].key] !== 0,
  );
  const model = {
    ...base,
    atmosphere: base.atmosphere ?? (base.dragM2Kg > 0 ? "exponential" : "calibrated"),
  };
  const initial = given && { ...given, model };

  const elements = ELEMENT_NAMES.filter((name) => solve?.includes(name) ?? true);
  const aPriori = aPrioriOf(options, [...elements, ...freeForces], initial);
  const mayTurn = elements.length === ELEMENT_NAMES.length && aPriori.every(({ name }) => isForce(name));
  if (!mayTurn && !initial)
    throw new InputError(
      "elements can be held only at those of a first guess. Give --initial, or all six in --solve.",
    );
  if (!mayTurn && options.drift === "on")
    throw new InputError("--drift on needs all six elements free: in --solve, and with no --prior.");

  const data = trackingData(tracking, perigees, model, options);
  const selection = timedOf(new Arc(options).select(data, () => 0));
  if (selection.length < 3)
    throw new InputError(
      `too few observations: the fit needs at least 3, and its arc holds ${selection.length}.`,
    );
  return {
    data,
    selection,
    initial,
    model: model.spaceWeather
      ? {
          ...model,
          spaceWeather: trimWeather(
            model.spaceWeather,
            Math.min(data[0].ttS, initial ? epochTtS(initial) : Infinity) - 30 * DAY_S,
          ),
        }
      : model,
    identity: { ...identityOf(options), ...(initial && identityOf(initial)) },
    drift: mayTurn ? (options.drift ?? (solve ? "off" : "auto")) : "off",
    solve,
    rejectSigmas: options.rejectSigmas === 0 ? Infinity : (options.rejectSigmas ?? 4),
    aPriori,
    freeForces,
  };
}

/** Unless the user says, antennas have biases of a size that the data decide, and telescopes have none. */
function biasesOf({ selection, solve }: TrackingPlan): BiasUnknown[] {
  if (solve && !solve.includes("biases")) return [];
  const stations = selection.filter(isTracking).filter(({ tracking }) => solve || tracking.type !== "radec");
  return [...groupBy(stations, ({ tracking }) => groupOf(tracking))].flatMap(
    ([group, [{ sigmas, tracking }]]) =>
      sigmas.map((sigma, component) => ({
        group,
        component,
        sigma,
        level: solve ? "freeBias" : `bias ${tracking.type}`,
      })),
  );
}

/** The task for some first guesses, and those guesses under its model. Drag is solved for if any comes low enough. */
export function taskFor(
  plan: TrackingPlan,
  guesses: readonly ShootingNode[],
  variant: { isPiecewise: boolean; isThrusting: boolean; mayGiveUp?: boolean },
): { task: ShootingTask; starts: ShootingNode[] } {
  const { model, aPriori, solve } = plan;
  const lowestKm =
    smallest(guesses.map(({ orbit: { elements } }) => elements.aKm * (1 - elements.e))) - model.earthRadiusKm;
  const usual = { srp: TYPICAL_SRP_M2_KG, drag: TYPICAL_DRAG_M2_KG };
  const forces: ForceUnknown[] = plan.freeForces
    .filter((name) => name === "srp" || solve || lowestKm < DRAG_CEILING_KM / 2)
    .map((name) => ({
      value: model[QUANTITIES[name].key] || usual[name],
      sigma: FORCE_SIGMAS[name],
      ...aPriori.find((prior) => prior.name === name),
      name,
    }));
  if (variant.isThrusting)
    forces.push(
      ...([0, 1, 2] as const).map((name) => ({ name, value: 0, sigma: FORCE_SIGMAS.acceleration })),
    );
  const start = withForceChanges(
    model,
    forces,
    forces.map((force) => (typeof force.name === "number" ? 0 : force.value - valueOfForce(model, force))),
  );
  return {
    task: {
      data: plan.selection,
      rejectSigmas: plan.rejectSigmas,
      isPiecewise: variant.isPiecewise,
      mayGiveUp: variant.mayGiveUp ?? false,
      forces,
      biases: biasesOf(plan),
      aPriori: aPriori.filter(({ name }) => !isForce(name)),
    },
    starts: guesses.map((node) => node.moved(zeros(NODE_SIZE), start)),
  };
}

export interface Guesses {
  readonly nodes: ShootingNode[];
  readonly ttS: number;
}

const MOST_SEEDS = 3;

/** A first guess, moved to the measurement that is nearest its epoch. */
function guessFrom(orbit: Orbit, { selection, solve, aPriori }: TrackingPlan): Guesses {
  const near = orbit.history ? latest(orbit) : bareOrbit(orbit);
  const awayS = (ttS: number): number => Math.abs(ttS - epochTtS(near));
  const ttS = Math.round(selection.map((own) => own.ttS).reduce((a, b) => (awayS(b) < awayS(a) ? b : a)));
  const free = ELEMENT_NAMES.filter((name) => solve?.includes(name) ?? true);
  if (free.length < ELEMENT_NAMES.length || aPriori.some(({ name }) => !isForce(name)))
    return { nodes: [elementNode(bareOrbit(orbit), free)], ttS };
  const state = new ComputedOrbit(near, { trial: true }).stateAt(ttS);
  return { nodes: state ? [stateNode(ttS, state, orbit.model)] : [], ttS };
}

/** Each is made only if those before it fail: the user's guess, the perigees' own orbit, and ranging from a few tracks. */
export function* guessesFor(plan: TrackingPlan): Generator<Guesses> {
  const { initial, selection, model } = plan;
  const own = initial && guessFrom(initial, plan);
  if (own) yield own;
  if (own?.nodes[0] && plan.solve && !ELEMENT_NAMES.every((name) => plan.solve?.includes(name))) return;
  if (plan.aPriori.some(({ name }) => !isForce(name))) return;
  const perigees = selection.filter((measurement) => !isTracking(measurement));
  const hasPlane = givesPlane(perigees);
  if (hasPlane) yield guessFrom(startFromData(perigees, model), plan);
  const seeds = seedsIn(selection);
  if (!initial && !hasPlane && seeds.length === 0)
    throw new InputError(
      "a first orbit needs angles at two times at least, and these observations have none. Give a first guess with --initial.",
    );
  for (const seed of seeds.slice(0, MOST_SEEDS)) yield { nodes: orbitsByRanging(seed, model), ttS: seed.ttS };
}
