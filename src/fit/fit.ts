import { largest, present, smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { FilterPass } from "../estimate/filter/filter-passes.js";
import { innovationRmsS } from "../estimate/filter/innovation-tests.js";
import type { Iteration } from "../estimate/iteration.js";
import type { Observation } from "../orbit/observation.js";
import { weatherWarnings } from "../propagate/atmosphere/weather-warnings.js";
import { alternativesTo, ambiguityCaution, type Alternative } from "./alternatives.js";
import { batchResult } from "./batch-result.js";
import { chooseAndCorrect, type Chosen } from "./choose.js";
import { filterResult } from "./filter-result.js";
import type { PlanOptions } from "./plan.js";
import type { Result } from "./result.js";

export interface Fit extends Omit<Result, "cautions"> {
  readonly method: "trend" | "full";
  /** Whether one set of initial conditions holds throughout, or `orbit` has a `history`; and why. */
  readonly forces: "constant" | "drifting";
  readonly forcesReason: string;
  /** The rms of the filter's innovations in time: each time less its prediction from those before it. Null if the filter did not run. */
  readonly innovationRmsS: number | null;
  /** @deprecated The older name of `innovationRmsS`. */
  readonly foretoldRmsS: number | null;
  readonly iterations: Iteration[];
  /** Distinct orbits that the data do not rule out, the likeliest first. */
  readonly alternatives: Alternative[];
}

/** What is doubtful in the weather, if the atmosphere has any part in the fit. */
function weatherCautions({ orbit, residuals }: Result, pass: FilterPass | null): string[] {
  const times = present(residuals.map((row) => (row.role === "fitted" ? row.time : null))).map(parseUtc);
  const lowestKm = pass
    ? smallest(pass.nodes.map(({ reference }) => reference.radiusKm))
    : orbit.elements.aKm * (1 - orbit.elements.e);
  const matters = orbit.model.dragM2Kg > 0 && lowestKm - orbit.model.earthRadiusKm < WEATHER_MATTERS_KM;
  return matters && times.length > 0 ? weatherWarnings(orbit.model, smallest(times), largest(times)) : [];
}

const WEATHER_MATTERS_KM = 800;

/**
 * Corrects an orbit to fit observed perigees. A fit that fails still returns, with `converged` false.
 * @throws InputError for bad input, or too few observations.
 */
export function fit(observations: readonly Observation[], options: PlanOptions = {}): Fit {
  return describeFit(chooseAndCorrect(observations, options));
}

export function describeFit(chosen: Chosen): Fit {
  const { plan, estimate, pass, why } = chosen;
  const { cautions: own, ...result } =
    pass && estimate.orbit.history ? filterResult(plan, estimate, pass) : batchResult(plan, chosen);
  const alternatives = result.converged ? alternativesTo(result.orbit, chosen) : [];
  const cautions = [
    ...present([ambiguityCaution(alternatives)]),
    ...own,
    ...weatherCautions({ ...result, cautions: own }, pass),
  ];
  const { version, history, ...rest } = result.orbit;
  const fittedUntil = present(result.residuals.map(({ role, time }) => (role === "fitted" ? time : null)))
    .sort()
    .at(-1);
  const innovationS = pass && innovationRmsS(pass);
  const hasMoved = plan.wantedEpoch !== undefined && rest.epoch !== plan.wantedEpoch;
  return {
    method: plan.method,
    forces: history ? "drifting" : "constant",
    forcesReason: why,
    innovationRmsS: innovationS,
    foretoldRmsS: innovationS,
    ...result,
    orbit: {
      version,
      ...plan.identity,
      ...rest,
      ...(fittedUntil && !history && { fittedUntil }),
      ...(cautions.length > 0 && { cautions }),
      ...(history && { history }),
    },
    iterations: estimate.iterations,
    alternatives,
    warnings: present([
      ...chosen.notes,
      ...cautions,
      ...result.warnings,
      hasMoved
        ? "The fitted orbit does not reach back to the initial epoch, so its epoch is near the data."
        : null,
    ]),
  };
}
