// Simulated tables of perigee times, and whether `fit` finds their orbits with no first guess.
import { randomLcg } from "d3-random";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { turnDeg } from "../../src/estimate/first-orbit/from-perigees/orientations.js";
import { fit, parseOrbit, propagate, type Observation, type Orbit } from "../../src/index.js";
import { movedTo } from "../../src/propagate/epoch.js";
import { gaussianFrom } from "./simulation.js";

/** Ranges of the heights of perigee and apogee in km, and of the inclination. */
export const KINDS = {
  far: { perigee: [1000, 15000], apogee: [80000, 220000], iDeg: [5, 90] },
  molniya: { perigee: [600, 2500], apogee: [37800, 39800], iDeg: [61, 66] },
  transfer: { perigee: [230, 650], apogee: [30000, 37000], iDeg: [3, 30] },
} as const;

export type Kind = keyof typeof KINDS;

/** The fit is told neither. */
export const NOISE = { timeS: 0.5, heightKm: 0.5 };
/** An orbit counts as the true one if it is turned from it by less than this. Its mirror images are tens of degrees off. */
export const FOUND_DEG = 10;

export function simulatedTable(
  kind: Kind,
  seed: number,
  count: number,
): { truth: Orbit; rows: Observation[] } {
  const gaussian = gaussianFrom(seed);
  // A Gaussian deviate scrambles the seed: neighbouring seeds of this generator start alike.
  const uniform = randomLcg(Math.abs(1e3 * gaussian()) % 1);
  const within = ([from, to]: readonly number[]) => from + (to - from) * uniform();
  for (;;) {
    const [perigeeKm, apogeeKm] = [within(KINDS[kind].perigee), within(KINDS[kind].apogee)];
    const aKm = 6378 + (perigeeKm + apogeeKm) / 2;
    const [raanDeg, argpDeg, srpM2Kg] = [within([0, 360]), within([0, 360]), within([0.005, 0.04])];
    const truth = parseOrbit({
      version: 1,
      epoch: formatUtc(Math.round(within([-9e8, 7e8]))),
      frame: "J2000",
      elements: {
        aKm,
        e: (apogeeKm - perigeeKm) / (2 * aKm),
        iDeg: within(KINDS[kind].iDeg),
        raanDeg,
        argpDeg,
        meanAnomalyDeg: 180,
      },
      model: { srpM2Kg, dragM2Kg: 1.5 * srpM2Kg, atmosphere: "thermosphere" },
    });
    const { perigees } = propagate(truth, { orbits: count });
    // One that the Moon brings down within the table is drawn again.
    if (perigees.length < count || perigees.some(({ heightKm }) => heightKm < 180)) continue;
    const rows = perigees.map(({ time, heightKm }) => ({
      time: formatUtc(parseUtc(time) + NOISE.timeS * gaussian()),
      heightKm: heightKm + NOISE.heightKm * gaussian(),
    }));
    return { truth, rows };
  }
}

export function searchOutcome(kind: Kind, seed: number, count: number, hasHeights: boolean) {
  const { truth, rows } = simulatedTable(kind, seed, count);
  const result = fit(hasHeights ? rows : rows.map(({ time }) => ({ time })));
  const errorDeg = (orbit: Orbit) =>
    Math.abs(orbit.elements.aKm / truth.elements.aKm - 1) > 0.1
      ? Infinity
      : turnDeg(orbit.elements, (movedTo(truth, orbit.epoch) ?? truth).elements);
  const isAnswer = result.converged && errorDeg(result.orbit) < FOUND_DEG;
  const isListed = isAnswer || result.alternatives.some(({ orbit }) => errorDeg(orbit) < FOUND_DEG);
  const isWrongAlone = result.converged && !isAnswer && result.alternatives.length === 0;
  return { truth, result, errorDeg: errorDeg(result.orbit), isAnswer, isListed, isWrongAlone };
}
