// Planned burns along the velocity, put into an orbit's model.
import { InputError } from "../../astro/errors.js";
import { findRoot } from "../../astro/roots.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { formatUtc, parseUtc, roundedToMs } from "../../astro/time.js";
import { dot, norm } from "../../astro/vector.js";
import { epochTtS, MAX_DISTANCE_KM, type Orbit } from "../../orbit/orbit.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";

export interface BurnRequest {
  /** A UTC time; or "apogee" or "perigee", for the first after the orbit's start and any burn before it. */
  readonly when: string;
  /** Along the velocity, so that a negative one lowers the orbit's other side. */
  readonly deltaVMS: number;
}

/** The first apsis of a kind after an instant, to the millisecond. */
export function nextApsisTtS(orbit: Orbit, afterTtS: number, kind: "apogee" | "perigee"): number {
  const computed = new ComputedOrbit(orbit);
  const sign = kind === "perigee" ? 1 : -1;
  const turning = (ttS: number): number => {
    const state = computed.stateAt(ttS);
    if (!state) throw new InputError(`there is no ${kind} to burn at: ${computed.ending}`);
    return sign * dot(state.positionKm, state.velocityKmS);
  };
  // An orbit that starts at the apsis is burnt there.
  const [startTtS, stepS] = [afterTtS - 0.01, computed.periodS / 8];
  for (let ttS = startTtS; ; ttS += stepS)
    if (turning(ttS) < 0 && turning(ttS + stepS) >= 0)
      return Math.max(afterTtS, roundedToMs(findRoot(turning, ttS, ttS + stepS, 1e-4)));
}

export const withBurnAt = (orbit: Orbit, ttS: number, deltaVMS: number): Orbit => {
  const burns = [
    ...(orbit.model.burns ?? []),
    {
      time: formatUtc(ttS, 6).replace(/000Z$/, "Z"),
      frame: "TNW" as const,
      deltaVMS: [deltaVMS, 0, 0] as const,
    },
  ];
  return {
    ...orbit,
    model: { ...orbit.model, burns: burns.sort((a, b) => parseUtc(a.time) - parseUtc(b.time)) },
  };
};

/** Where a prediction leaves the known path: the end of the fitted arc, or else the epoch. */
export const arcEndTtS = (orbit: Orbit): number =>
  parseUtc(orbit.history?.perigees.at(-1)?.time ?? orbit.fittedUntil ?? orbit.epoch);

/** The same apsis is not taken twice, nor is a perigee that was observed. */
const NEXT_APSIS_S = 60;

/** From when the apsis of a further burn is looked for. */
export const nextBurnFromTtS = (orbit: Orbit): number =>
  Math.max(
    epochTtS(orbit),
    arcEndTtS(orbit) + (orbit.history ? NEXT_APSIS_S : 0),
    ...(orbit.model.burns ?? []).map(({ time }) => parseUtc(time) + NEXT_APSIS_S),
  );

/** @throws InputError for a burn in the past, after the orbit's end, or that escapes. */
export function withBurns(given: Orbit, requests: readonly BurnRequest[] = []): Orbit {
  const firstTtS = given.history ? arcEndTtS(given) : epochTtS(given);
  let orbit = given;
  for (const { when, deltaVMS } of requests) {
    const ttS =
      when === "apogee" || when === "perigee"
        ? nextApsisTtS(orbit, nextBurnFromTtS(orbit), when)
        : requireSupportedDate(parseUtc(when));
    if (ttS < firstTtS)
      throw new InputError(
        `the burn at ${when} is before the ${given.history ? "end of the fitted arc" : "orbit's epoch"}, ${formatUtc(firstTtS)}.`,
      );
    const computed = new ComputedOrbit(orbit);
    const state = computed.stateAt(ttS);
    if (!state) throw new InputError(`the burn at ${when} comes too late: ${computed.ending}`);
    const speedKmS = norm(state.velocityKmS) + deltaVMS / 1000;
    const inverseAxis = 2 / norm(state.positionKm) - speedKmS ** 2 / orbit.model.muKm3S2;
    if (speedKmS <= 0)
      throw new InputError(
        `a burn of ${deltaVMS} m/s is more than the speed there, ${Math.round(1000 * norm(state.velocityKmS))} m/s. It is in m/s.`,
      );
    if (inverseAxis < 2 / MAX_DISTANCE_KM)
      throw new InputError(
        `a burn of ${deltaVMS} m/s at ${formatUtc(ttS, 0)} escapes from the Earth, and longarc follows only bound orbits.`,
      );
    orbit = withBurnAt(orbit, ttS, deltaVMS);
  }
  return orbit;
}

/** The orbit as if no burn were planned. */
export const withoutBurns = (orbit: Orbit): Orbit => ({
  ...orbit,
  model: { ...orbit.model, burns: undefined },
});
