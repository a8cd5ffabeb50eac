// Other orbits that fit as well: "the initial conditions which provide satisfactory residuals ... are not unique".
import { InputError } from "../astro/errors.js";
import { largest, present } from "../astro/statistics.js";
import { flatten } from "../estimate/trend/trend.js";
import { chooseAndCorrect } from "../fit/choose.js";
import { fit } from "../fit/fit.js";
import { planFit, requireEnough, type Plan } from "../fit/plan.js";
import { Arc, exactSelection, stagesOf, type ArcOptions } from "../measure/arc.js";
import { measurementsFrom } from "../measure/from-observations.js";
import type { Measurement } from "../measure/measurement.js";
import { pairUp } from "../measure/pairing.js";
import { reportResiduals, requireComparable, type Residual } from "../measure/residual-report.js";
import { compare, heightRmsKm, timeRmsS } from "../measure/residuals.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import type { Observation } from "../orbit/observation.js";
import { bareOrbit, parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import {
  Coordinates,
  isForce,
  namesOfKeys,
  parseName,
  QUANTITIES,
  QUANTITY_NAMES,
  valueOf,
  withValue,
  type ParameterName,
  type QuantityName,
} from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { filterFamily } from "./filter-family.js";
import type { Family, Member, Relative } from "./member.js";
import { spreadOf, spreadWarning, type Spread } from "./spread.js";
import { valleyOf, type Valley } from "./valley.js";
import { followWeakDirections } from "./weak-directions.js";

export interface ExploreOptions extends ArcOptions, SigmaOptions {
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

export interface Exploration {
  readonly members: Member[];
  /** False if a could not be corrected for some member, or there was no best fit to start from. */
  readonly converged: boolean;
  readonly vary: QuantityName | null;
  /** Without `vary`: the quantities that make up each weak direction, the leader first. */
  readonly directions: QuantityName[][];
  readonly toleranceS: number | null;
  readonly spread: Spread | null;
  readonly valley: Valley | null;
  readonly warnings: string[];
}

/** The quantity to vary, or null for the weak directions. */
function variedIn(options: ExploreOptions): QuantityName | null {
  if (options.vary === undefined) {
    if (options.offsets) throw new InputError("--offsets needs --vary, to say what they are offsets of.");
    return null;
  }
  const vary = parseName(String(options.vary), QUANTITY_NAMES, "--vary");
  if (vary === "a")
    throw new InputError("--vary cannot be a, which is corrected for each member. Vary another quantity.");
  const { offsets = [] } = options;
  if (offsets.length === 0 || offsets.length > 1000 || !offsets.every(Number.isFinite)) {
    throw new InputError(
      `--vary needs --offsets: 1 to 1000 changes of ${QUANTITIES[vary].key}, such as -0.01,0,0.01.`,
    );
  }
  if (options.toleranceS !== undefined || options.solve)
    throw new InputError("--tolerance and --solve apply only without --vary.");
  return vary;
}

/** Section V: "first the remaining elements are modified, and then the iterations are performed" on a alone. */
function varyOne(
  data: readonly Measurement[],
  initial: Orbit,
  options: ExploreOptions,
  vary: QuantityName,
): Family {
  const { offsets = [] } = options;
  const arc = new Arc(options);
  requireEnough({ data, arc, method: "trend" }, initial);
  requireComparable(data, initial, true);
  const fitted = exactSelection(data, arc, new ComputedOrbit(initial, { trial: true }));
  const warnings: string[] = [];
  const relatives = offsets.map((offset): Relative => {
    const moved = new ComputedOrbit(movedBy(initial, vary, offset), { trial: true });
    const before = compare(pairUp(data, moved, fitted), moved) ?? [];
    const driftS = largest(before.map((row) => Math.abs(row.dtS ?? 0)));
    const stages: Measurement[][] = driftS < moved.periodS / 10 ? [] : stagesOf(fitted, initial).slice(0, -1);
    const start = stages.reduce<ComputedOrbit>(
      (computed, stage) => flatten(computed, data, stage).computed,
      moved,
    );
    const { computed, rows, failure } = flatten(start, data, fitted);
    const fault =
      failure ?? (rows.length < fitted.length ? "it does not reach all of the observations" : null);
    if (fault) warnings.push(`At the offset ${offset}, a could not be corrected: ${fault}.`);
    const lastDtS = before.findLast((row) => row.dtS !== null)?.dtS ?? null;
    return {
      offset,
      direction: null,
      computed,
      rows,
      uncorrected: { timeRmsS: timeRmsS(before), heightRmsKm: heightRmsKm(before), lastDtS },
    };
  });
  return {
    centre: initial,
    relatives,
    fitted,
    rejected: [],
    converged: warnings.length === 0,
    vary,
    directions: [],
    toleranceS: null,
    warnings,
  };
}

function movedBy(orbit: Orbit, name: QuantityName, offset: number): Orbit {
  try {
    return parseOrbit(withValue(orbit, name, valueOf(orbit, name) + offset));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`with the offset ${offset}, ${error.message}`) : error;
  }
}

function varyWeakest(
  observations: readonly Observation[],
  data: readonly Measurement[],
  initial: Orbit,
  options: ExploreOptions,
): Family {
  const best = fit(observations, { ...options, initial, method: "full", drift: "off" });
  const centre = bareOrbit(best.orbit);
  const [fitted, rejected] = ["fitted", "rejected"].map((role) =>
    data.filter((_, i) => best.residuals[i].role === role),
  );
  const computed = new ComputedOrbit(centre);
  const middle: Relative = {
    offset: 0,
    direction: null,
    uncorrected: null,
    computed,
    rows: compare(pairUp(data, computed, fitted), computed) ?? [],
  };
  const common = { centre, fitted, rejected, converged: best.converged, vary: null };
  if (!best.converged) {
    const warnings = [`There is no fit to explore round: ${best.reason}.`, ...best.diagnosis.notes];
    return { ...common, relatives: [middle], directions: [], toleranceS: null, warnings };
  }
  const solved = namesOfKeys(best.uncertainty.parameters);
  // A coefficient held at zero would block one side of every direction.
  const free = solved.filter((name) => !isForce(name) || valueOf(centre, name) > 0);
  const coordinates = new Coordinates(free.length > 0 ? free : solved);
  const family = followWeakDirections(middle, coordinates, options.toleranceS);
  return { ...common, ...family, warnings: [...best.uncertainty.undetermined, ...family.warnings] };
}

function varyFiltered(plan: Plan, options: ExploreOptions, vary: QuantityName | null): Family {
  const { start, estimate, pass } = chooseAndCorrect(plan);
  const { orbit, converged, reason, used: fitted, rejected } = estimate;
  const centre = { ...orbit, ...plan.identity };
  const cautions = start.cautions ?? [];
  const common = { centre, fitted, rejected, converged, vary };
  if (pass && converged) {
    const family = filterFamily(centre, pass, options, vary);
    return { ...common, ...family, warnings: [...family.warnings, ...cautions] };
  }
  const computed = new ComputedOrbit(centre);
  const only = {
    offset: 0,
    direction: null,
    uncorrected: null,
    computed,
    rows: compare(pairUp(fitted, computed), computed) ?? [],
  };
  return {
    ...common,
    relatives: [only],
    directions: [],
    toleranceS: null,
    warnings: [`There is no fit to explore round: ${reason}.`],
  };
}

/**
 * Finds other orbits that fit the observations as well as the initial one.
 * @throws InputError for bad input.
 */
export function explore(
  observations: readonly Observation[],
  orbitFile: OrbitFile,
  options: ExploreOptions = {},
): Exploration {
  const given = parseOrbit(orbitFile);
  const varied = variedIn(options);
  const plan =
    given.history && planFit(observations, { ...options, initial: given, method: "full", drift: "on" });
  const data = plan?.data ?? measurementsFrom(observations, given.model, options);
  const family = plan
    ? varyFiltered(plan, options, varied)
    : varied
      ? varyOne(data, bareOrbit(given), options, varied)
      : varyWeakest(observations, data, bareOrbit(given), options);
  const { centre, relatives, converged, vary, directions, toleranceS, warnings } = family;
  const [fitted, rejected] = [new Set(family.fitted), new Set(family.rejected)];
  const roleOf = (measurement: Measurement): Residual["role"] =>
    fitted.has(measurement) ? "fitted" : rejected.has(measurement) ? "rejected" : "predicted";
  const runs = relatives.map(
    ({ computed }) => new ComputedOrbit(computed.orbit, { like: relatives[0].computed, trial: false }),
  );
  const members = relatives.map(
    ({ offset, direction, uncorrected, rows, computed: { orbit } }, i): Member => ({
      orbit,
      offset,
      direction,
      deltaAKm: orbit.elements.aKm - centre.elements.aKm,
      timeRmsS: timeRmsS(rows),
      heightRmsKm: heightRmsKm(rows),
      uncorrected,
      residuals: reportResiduals(data, runs[i], () => roleOf).residuals,
    }),
  );
  const spread = spreadOf(runs, relatives[0].rows, options.at);
  const leader = vary ?? directions[0]?.[0];
  const valley =
    leader && converged && !centre.history
      ? valleyOf(
          relatives.filter(({ direction }) => (direction ?? 1) === 1),
          leader,
          centre,
        )
      : null;

  return {
    members,
    converged,
    vary,
    directions,
    toleranceS,
    spread,
    valley,
    warnings: present([...warnings, spreadWarning(spread, runs[0])]),
  };
}
