// What a fit to raw tracking solves for.
import { InputError } from "../astro/errors.js";
import { zeros } from "../astro/linear-algebra.js";
import { groupBy, smallest } from "../astro/statistics.js";
import type { APriori } from "../estimate/batch/gauss-newton.js";
import { KNOWN_KEYS } from "../estimate/first-orbit/from-perigees/orientations.js";
import type { ShootingNode } from "../estimate/shooting/path.js";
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
import { DRAG_CEILING_KM } from "../propagate/partials/revolution-partials.js";
import { aPrioriOf, areElementsFree, fittedModel, rejectSigmasOf, type FitOptions } from "./plan.js";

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

/** Wide enough for any intact object, and tracking soon overrules them for a lighter one. */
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
  if (perigees.length === 0 && (options.sigmaTimeS ?? options.sigmaHeightKm) !== undefined)
    throw new InputError(
      "--sigma-time and --sigma-height are of perigees. For tracking, give --sigma-direction or columns of sigmas.",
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
  const data = trackingData(tracking, perigees, base, options);
  const model = fittedModel(
    base,
    base.dragM2Kg > 0,
    Math.min(data[0].ttS, given ? epochTtS(given) : Infinity),
  );
  const initial = given && { ...given, model };

  const elements = ELEMENT_NAMES.filter((name) => solve?.includes(name) ?? true);
  const aPriori = aPrioriOf(options, [...elements, ...freeForces], initial);
  const mayTurn = areElementsFree(elements, aPriori);
  if (!mayTurn && !initial)
    throw new InputError(
      "elements can be held only at those of a first guess. Give --initial, or all six in --solve.",
    );
  if (!mayTurn && options.drift === "on")
    throw new InputError("--drift on needs all six elements free: in --solve, and with no --prior.");

  const selection = timedOf(new Arc(options).select(data, () => 0));
  if (selection.length < 3)
    throw new InputError(
      `too few observations: the fit needs at least 3, and its arc holds ${selection.length}.`,
    );
  return {
    data,
    selection,
    initial,
    model,
    identity: { ...identityOf(options), ...(initial && identityOf(initial)) },
    drift: mayTurn ? (options.drift ?? (solve ? "off" : "auto")) : "off",
    solve,
    rejectSigmas: rejectSigmasOf(options),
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
    .filter(
      (name) =>
        name === "srp" ||
        solve ||
        aPriori.some((prior) => prior.name === name) ||
        lowestKm < DRAG_CEILING_KM / 2,
    )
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
