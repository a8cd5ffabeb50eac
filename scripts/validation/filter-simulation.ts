// Simulated histories with a known drift of the forces and a known burn, for checking a sequential fit's sigmas.
import { DAY_S } from "../../src/astro/constants.js";
import { fit } from "../../src/index.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { epochTtS, initialStateJ2000, osculatingPeriodS, parseOrbit } from "../../src/orbit/orbit.js";
import { PiecewisePropagator, type ForceSchedule } from "../../src/propagate/piecewise-propagator.js";
import { displaced, perigeeStateOf, stateAtPerigee } from "../../src/propagate/perigee-state.js";
import { gaussianFrom } from "./simulation.js";

const [FITTED_DAYS, AHEAD_DAYS, EVERY_DAYS] = [420, 120, 15];
/** The drifts are within the fit's priors, but are not its own processes, and it is not told their sizes. */
const DRIFTS = { srpM2Kg: { share: 0.15, days: 70 }, dragM2Kg: { share: 0.2, days: 60 } };
const NOISE = { timeS: 1, radiusKm: 0.5, turnRad: 1e-4 };

/** A 14-hour orbit, high for an even seed and in the atmosphere for an odd one. Every third has a burn. */
export function simulatedHistory(seed: number) {
  const gaussian = gaussianFrom(seed);
  const perigeeKm = seed % 2 === 0 ? 9000 : 6900;
  const elements = {
    aKm: 30000,
    e: 1 - perigeeKm / 30000,
    iDeg: 8,
    raanDeg: (77 * seed) % 360,
    argpDeg: (131 * seed) % 360,
    meanAnomalyDeg: 0,
  };
  const levels = { srpM2Kg: 0.04 * Math.exp(gaussian() / 2), dragM2Kg: 0.06 * Math.exp(gaussian() / 2) };
  const orbit = parseOrbit({
    version: 1,
    epoch: "2019-01-01T00:00:00Z",
    frame: "J2000",
    elements,
    model: { ...levels, atmosphere: "exponential" },
  });
  const startTtS = epochTtS(orbit);
  const burn =
    seed % 3 === 0 ? { ttS: startTtS + 200 * DAY_S, periodChangeS: 60 + 20 * seed, isDone: false } : null;
  const values = { srpM2Kg: gaussian(), dragM2Kg: gaussian() };
  const manoeuvring: ForceSchedule = (from, spanS) => {
    const model = { ...orbit.model };
    for (const key of ["srpM2Kg", "dragM2Kg"] as const) {
      const decay = Math.exp(-spanS / DAY_S / DRIFTS[key].days);
      values[key] = decay * values[key] + Math.sqrt(1 - decay * decay) * gaussian();
      model[key] = levels[key] * Math.exp(DRIFTS[key].share * values[key]);
    }
    if (!burn || burn.isDone || from.ttS < burn.ttS) return { model };
    Object.assign(burn, { ttS: from.ttS, isDone: true });
    const burnt = displaced(perigeeStateOf(from, model), [0, burn.periodChangeS, 0, 0, 0, 0]);
    return { model, from: { ttS: from.ttS, stateJ2000: stateAtPerigee(burnt, model) } };
  };
  const truth = new PiecewisePropagator(
    { ttS: startTtS, stateJ2000: initialStateJ2000(orbit) },
    manoeuvring,
    {
      tolerance: 1e-10,
    },
  );
  truth.extend(startTtS + (FITTED_DAYS + AHEAD_DAYS) * DAY_S);
  const stride = Math.round((EVERY_DAYS * DAY_S) / osculatingPeriodS(orbit));
  const seen = truth.perigees.filter((_, k) => k % stride === 0);
  const observations = seen.map((passage) => {
    const errors = [NOISE.timeS, 0, NOISE.radiusKm, NOISE.turnRad, NOISE.turnRad, NOISE.turnRad].map(
      (sigma) => sigma * gaussian(),
    );
    const noisy = displaced(perigeeStateOf(passage, orbit.model), errors);
    return {
      time: formatUtc(noisy.ttS),
      radiusKm: noisy.radiusKm,
      stateJ2000: stateAtPerigee(noisy, orbit.model),
      kind: "ephemeris" as const,
    };
  });
  return { orbit, truth, observations, burn, fitUntil: formatUtc(startTtS + FITTED_DAYS * DAY_S) };
}

/** The fit's errors in its own sigmas: of the times, periods and Cr A/m along the arc, and of the predicted times. */
export function driftingErrors(seed: number) {
  const { orbit, truth, observations, burn, fitUntil } = simulatedHistory(seed);
  const result = fit(observations, { fitUntil, drift: "on", model: { atmosphere: "exponential" } });
  const along = (result.orbit.history?.perigees ?? []).flatMap(({ time, periodS, srpM2Kg, sigmas }) => {
    const k = truth.perigees.findIndex(({ ttS }) => Math.abs(ttS - parseUtc(time)) < periodS / 2);
    const real = perigeeStateOf(truth.perigees[k], orbit.model);
    return [
      (parseUtc(time) - real.ttS) / sigmas[0],
      (periodS - real.periodS) / sigmas[1],
      (srpM2Kg - truth.models[k].srpM2Kg) / sigmas[2],
    ];
  });
  const ahead = result.residuals.flatMap(({ role, dtS, sigmaS }) =>
    role === "predicted" && dtS !== null ? dtS / Number(sigmaS) : [],
  );
  return { result, burn, along, ahead };
}
