// Simulated observations of a known orbit, for checking that a fit's errors are honest.
import { readFileSync } from "node:fs";
import { randomLcg, randomNormal } from "d3-random";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { fit, parseOrbit, propagate, type Fit, type Orbit } from "../../src/index.js";

export const TRUTH = parseOrbit(
  JSON.parse(readFileSync(new URL("../../fixtures/explorer28/orbit.json", import.meta.url), "utf8")),
);
export const SOLVE = ["a", "e", "i", "raan", "argp", "m", "srp"] as const;

export const gaussianFrom = (seed: number) =>
  randomNormal.source(randomLcg(((seed + 1) * 0.6180339887) % 1))();

/** Perigees with Gaussian noise of 2 s, 1.5 km and 0.01 degrees. The fit is not told those sigmas. */
export function noisyPerigees(orbit: Orbit, orbits: number, seed: number) {
  const gaussian = gaussianFrom(seed);
  return propagate(orbit, { orbits }).perigees.map((perigee) => {
    const lateS = 2 * gaussian();
    return {
      orbit: perigee.orbit,
      time: formatUtc(parseUtc(perigee.time) + lateS),
      radiusKm: perigee.radiusKm + 1.5 * gaussian(),
      latitudeDeg: perigee.latitudeDeg + 0.01 * gaussian(),
      // The longitude is of the Earth as it stands at the written time.
      longitudeDeg: perigee.longitudeDeg + 0.01 * gaussian() - (lateS * 360) / 86164,
    };
  });
}

/** Each solved parameter's error, in its own sigmas. */
export function errorsInSigmas({ orbit, uncertainty }: Fit, truth: Orbit): number[] {
  const [found, known] = [orbit, truth].map(({ elements, model }) => ({ ...elements, ...model }));
  return uncertainty.parameters.map((key, k) => (found[key] - known[key]) / Number(uncertainty.sigmas?.[k]));
}

/** For each parameter, the share of the simulations whose 95% interval holds the truth. */
export function coverage(simulations: number, orbits: number): number[] {
  const initial = {
    ...TRUTH,
    elements: { ...TRUTH.elements, aKm: TRUTH.elements.aKm + 20, argpDeg: TRUTH.elements.argpDeg + 0.05 },
  };
  const errors = Array.from({ length: simulations }, (_, seed) =>
    errorsInSigmas(fit(noisyPerigees(TRUTH, orbits, seed), { initial, solve: SOLVE }), TRUTH),
  );
  return SOLVE.map((_, k) => errors.filter((row) => Math.abs(row[k]) < 1.96).length / simulations);
}
