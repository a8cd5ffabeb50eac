import { largest, present, smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { FilterPass } from "../estimate/filter/filter-passes.js";
import { foretoldRmsS } from "../estimate/filter/innovation-tests.js";
import type { Iteration } from "../estimate/iteration.js";
import type { Observation } from "../orbit/observation.js";
import { weatherWarnings } from "../propagate/atmosphere/weather-warnings.js";
import { batchResult } from "./batch-result.js";
import { chooseAndCorrect } from "./choose.js";
import { filterResult } from "./filter-result.js";
import { planFit, type FitOptions } from "./plan.js";
import type { Result } from "./result.js";
import { validated } from "./validate.js";

export interface Fit extends Omit<Result, "cautions"> {
  readonly method: "trend" | "full";
  /** Whether one set of initial conditions holds throughout, or `orbit` has a `history`; and why. */
  readonly forces: "constant" | "drifting";
  readonly forcesReason: string;
  /** The rms by which each fitted time was foretold from those before it; null if the filter did not run. */
  readonly foretoldRmsS: number | null;
  readonly iterations: Iteration[];
}

/** What is doubtful in the weather, if the air has any part in the fit. */
function airCautions({ orbit, residuals }: Result, pass: FilterPass | null): string[] {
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
export function fit(observations: readonly Observation[], options: FitOptions = {}): Fit {
  const plan = planFit(observations, options);
  const found = chooseAndCorrect(plan);
  const chosen = { ...found, correction: validated(found.correction, plan.initial) };
  const { correction, pass, why } = chosen;
  const { cautions: own, ...result } =
    pass && correction.orbit.history ? filterResult(plan, correction, pass) : batchResult(plan, chosen);
  const cautions = [...own, ...airCautions({ ...result, cautions: own }, pass)];
  const { version, history, ...rest } = result.orbit;
  const hasMoved = plan.initial && rest.epoch !== plan.initial.epoch;
  return {
    method: plan.method,
    forces: history ? "drifting" : "constant",
    forcesReason: why,
    foretoldRmsS: pass && foretoldRmsS(pass),
    ...result,
    orbit: {
      version,
      ...plan.identity,
      ...rest,
      ...(cautions.length > 0 && { cautions }),
      ...(history && { history }),
    },
    iterations: correction.iterations,
    warnings: present([
      ...cautions,
      ...result.warnings,
      hasMoved
        ? "The fitted orbit does not reach back to the initial epoch, so its epoch is near the data."
        : null,
    ]),
  };
}
