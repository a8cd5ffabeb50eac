import { largest, present, smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Chain } from "../correct/drifting/chain.js";
import { foretoldRmsS } from "../correct/drifting/judgement.js";
import type { Iteration } from "../correct/iteration.js";
import type { Observation } from "../orbit/observation.js";
import { weatherWarnings } from "../propagate/air/weather-warnings.js";
import { chooseAndCorrect } from "./choose.js";
import { constantResult } from "./constant-result.js";
import { driftingResult } from "./drifting-result.js";
import { planFit, type FitOptions } from "./plan.js";
import type { Result } from "./result.js";
import { vouchedFor } from "./vouch.js";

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
function airCautions({ orbit, residuals }: Result, chain: Chain | null): string[] {
  const times = present(residuals.map((row) => (row.role === "fitted" ? row.time : null))).map(parseUtc);
  const lowestKm = chain
    ? smallest(chain.waypoints.map(({ reference }) => reference.radiusKm))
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
  const chosen = { ...found, correction: vouchedFor(found.correction, plan.initial) };
  const { correction, chain, why } = chosen;
  const { cautions: own, ...result } =
    chain && correction.orbit.history
      ? driftingResult(plan, correction, chain)
      : constantResult(plan, chosen);
  const cautions = [...own, ...airCautions({ ...result, cautions: own }, chain)];
  const { version, history, ...rest } = result.orbit;
  const hasMoved = plan.initial && rest.epoch !== plan.initial.epoch;
  return {
    method: plan.method,
    forces: history ? "drifting" : "constant",
    forcesReason: why,
    foretoldRmsS: chain && foretoldRmsS(chain),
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
