// Other orbits that fit as well: "the initial conditions which provide satisfactory residuals ... are not unique".
import { InputError } from "../astro/errors.js";
import { present } from "../astro/statistics.js";
import type { Alternative } from "../fit/alternatives.js";
import { chooseAndCorrect } from "../fit/choose.js";
import { describeFit } from "../fit/fit.js";
import { measurementsFrom } from "../measure/from-observations.js";
import type { Measurement } from "../measure/measurement.js";
import { reportResiduals, type Residual } from "../measure/residual-report.js";
import { heightRmsKm, timeRmsS } from "../measure/residuals.js";
import type { Observation } from "../orbit/observation.js";
import { bareOrbit, parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import { parseName, QUANTITIES, QUANTITY_NAMES, type QuantityName } from "../orbit/parameters.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { familiesOf } from "./families.js";
import type { MapAxes, MapNode } from "./map-grid.js";
import { mapOf, mappedIn } from "./map.js";
import type { Family, Member } from "./member.js";
import type { ExploreOptions } from "./options.js";
import { spreadOf, spreadWarning, type Spread } from "./spread.js";
import { valleyOf, type Valley } from "./valley.js";
import { varyOne } from "./vary-one.js";

export interface Exploration {
  readonly members: Member[];
  /** False if a could not be corrected for some member, or there was no best fit to start from. */
  readonly converged: boolean;
  readonly vary: QuantityName | null;
  /** Without `vary`: the quantities that make up each weak direction, the leader first. */
  readonly directions: QuantityName[][];
  /** One for each distinct solution, the best first. `difference` says how another differs, and what would decide. */
  readonly families: {
    readonly directions: QuantityName[][];
    readonly toleranceS: number | null;
    readonly difference: string | null;
  }[];
  readonly map?: MapNode[];
  readonly mapAxes?: MapAxes;
  /** With raw tracking: the station and the instant of the members' ranges. */
  readonly rangedFrom?: { readonly station: string; readonly time: string };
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

function familiesFor(
  observations: readonly Observation[],
  given: Orbit | null,
  options: ExploreOptions,
): { data: readonly Measurement[]; families: Family[]; alternatives: Alternative[] } {
  const vary = variedIn(options);
  if (given && !given.history && vary) {
    const data = measurementsFrom(observations, given.model, options);
    return { data, families: [varyOne(data, bareOrbit(given), options, vary)], alternatives: [] };
  }
  const drift = given ? (given.history ? "on" : "off") : undefined;
  const initial = given ? (given.history ? given : bareOrbit(given)) : undefined;
  const chosen = chooseAndCorrect(observations, { ...options, initial, method: "full", drift });
  const fit = describeFit(chosen);
  const { data } = chosen.plan;
  if (vary && fit.converged && !fit.orbit.history)
    return {
      data,
      families: [varyOne(data, bareOrbit(fit.orbit), { ...options, orbits: chosen.plan.arc.orbits }, vary)],
      alternatives: [],
    };
  return {
    data,
    families: familiesOf(chosen, fit, options, vary),
    alternatives: vary ? [] : fit.alternatives,
  };
}

/**
 * Finds the orbits that fit the observations as well as the best one. With no `orbitFile`, that is fitted first.
 * @throws InputError for bad input.
 */
export function explore(
  observations: readonly Observation[],
  orbitFile: OrbitFile | undefined,
  options: ExploreOptions = {},
): Exploration {
  const mapped = mappedIn(options);
  if (mapped && options.vary)
    throw new InputError("--map corrects all the other elements, so it does not go with --vary.");
  const { data, families, alternatives } = familiesFor(
    observations,
    orbitFile ? parseOrbit(orbitFile) : null,
    options,
  );
  const [own] = families;
  const { relatives, converged, vary, directions, toleranceS } = own;
  const [fitted, rejected] = [new Set(own.fitted), new Set(own.rejected)];
  const roleOf = (measurement: Measurement): Residual["role"] =>
    fitted.has(measurement) ? "fitted" : rejected.has(measurement) ? "rejected" : "predicted";
  const all = families.flatMap(({ best, relatives: list }, family) =>
    list.map((relative) => ({
      ...relative,
      family,
      deltaAKm: relative.deltaAKm ?? relative.computed.orbit.elements.aKm - best.computed.orbit.elements.aKm,
      run: new ComputedOrbit(relative.computed.orbit, { like: list[0].computed, trial: false }),
    })),
  );
  const members = all.map(({ offset, direction, family, deltaAKm, uncorrected, rows, run }): Member => ({
    orbit: run.orbit,
    family,
    offset,
    direction,
    deltaAKm,
    timeRmsS: timeRmsS(rows),
    heightRmsKm: heightRmsKm(rows),
    uncorrected,
    residuals: reportResiduals(data, run, () => roleOf).residuals,
  }));
  const spread = spreadOf(
    all.map(({ run }) => run),
    relatives[0].rows,
    options.at,
  );
  const leader = vary ?? directions[0]?.[0];
  const line = all.filter(({ family, direction }) => family === 0 && (direction ?? 1) === 1);
  const { warnings: mapWarnings = [], ...map } = mapped && converged ? mapOf(mapped, options, families) : {};
  return {
    members,
    converged,
    vary,
    directions,
    families: families.map((family, k) => ({
      directions: family.directions,
      toleranceS: family.toleranceS,
      difference: alternatives[k - 1]?.difference ?? null,
    })),
    toleranceS,
    spread,
    valley: leader && converged ? valleyOf(line, leader, own) : null,
    ...map,
    warnings: present([
      ...own.warnings,
      ...families
        .slice(1)
        .flatMap(({ warnings }, k) =>
          warnings.filter((line) => !own.warnings.includes(line)).map((line) => `Family ${k + 1}: ${line}`),
        ),
      ...mapWarnings,
      spreadWarning(spread, all[0].run),
    ]),
  };
}
