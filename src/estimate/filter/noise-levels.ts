// How an object's forces may wander and its observations err: the processes, and a prior on the level of each.
// The medians and spreads are those of the catalogue's eccentric objects; scripts/validation/noise-priors.ts finds them,
// and filter-constants.ts beside it the forces' memories and the anisotropy's shares.
import { DAY_S } from "../../astro/constants.js";
import { doubles } from "../../astro/linear-algebra.js";
import { sum } from "../../astro/statistics.js";
import { SHARED_ERRORS } from "../../measure/element-set-errors.js";
import { ANISOTROPY_TERMS, type Drift } from "../../orbit/history.js";
import { SRP_SPREAD_M2_KG } from "../../orbit/model.js";
import { twinCorrelations, type Process, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";

type ForceProcess = Omit<Drift, "valueM2Kg" | "sigmaM2Kg"> & { readonly level: string };

/** What the body's shape does across the sunlight and to Cd A/m, as shares of what it does to Cr A/m. */
const ANISOTROPY = { lateralShare: 0.39, dragShare: 1.1 };

/** A tumbling body keeps its axis in space for years. Where its two ends differ, solar pressure has a yearly wave as well. */
export const FORCE_PROCESSES: readonly ForceProcess[] = [
  { force: "srp", level: "srpLevel" },
  { force: "drag", level: "dragLevel" },
  { force: "srp", level: "srpShortTerm", memoryDays: 35 },
  { force: "drag", level: "dragSlow", memoryDays: 500 },
  { force: "drag", level: "dragFast", memoryDays: 26 },
  ...ANISOTROPY_TERMS.map(
    (term) =>
      ({ force: "srp", level: "anisotropy", memoryDays: 9000, anisotropy: { term, ...ANISOTROPY } }) as const,
  ),
  ...[0, 90].map(
    (phaseDeg) =>
      ({ force: "srp", level: "srpYearly", memoryDays: 2500, wave: { cyclesPerYear: 1, phaseDeg } }) as const,
  ),
  ...(["east", "north"] as const).map(
    (direction) => ({ force: "srp", direction, level: "srpLateral", memoryDays: 160 }) as const,
  ),
];
/** The state is the orbit, the forces' processes, and then the errors that observations share. */
export const PROCESSES: readonly (Process & {
  readonly force: Drift["force"] | null;
  readonly level: string;
})[] = [
  ...FORCE_PROCESSES,
  ...SHARED_ERRORS.map(({ level, memoryDays, isTwin }) => ({ force: null, level, memoryDays, isTwin })),
];
export const TWIN_CORRELATIONS = twinCorrelations(PROCESSES);
export const DYNAMIC_SIZE = ORBIT_SIZE + FORCE_PROCESSES.length;
export const SRP_LEVEL = ORBIT_SIZE;
export const DRAG_LEVEL = ORBIT_SIZE + 1;
export const LUNAR_SHARE = DYNAMIC_SIZE;
export const SHORT_SPAN_SHARE = DYNAMIC_SIZE + 1;
export const STATE_SIZE = ORBIT_SIZE + PROCESSES.length;

/** A prior on the logarithm of a level. */
interface LevelPrior {
  readonly median: number;
  readonly spread: number;
}

/** All are shares of the force's own size. White noise is a share of what solar pressure could do in a day. */
const FORCE_PRIORS: Record<string, LevelPrior> = {
  srpLevel: { median: 1, spread: 0.5 },
  // Most objects are within a fifth of the usual ratio to solar pressure, but in heavy drag that is itself ill known.
  dragLevel: { median: 0.7, spread: 0.5 },
  srpShortTerm: { median: 0.07, spread: 0.8 },
  anisotropy: { median: 0.085, spread: 1.1 },
  srpYearly: { median: 0.035, spread: 0.9 },
  srpLateral: { median: 0.033, spread: 1.1 },
  dragSlow: { median: 0.17, spread: 0.5 },
  dragFast: { median: 0.13, spread: 0.4 },
  dragDaily: { median: 0.15, spread: 0.4 },
  // These two are wider than dead objects show, for the craft that leak or vent.
  atPerigee: { median: 0.003, spread: 1.3 },
  atApogee: { median: 0.15, spread: 1.1 },
};
/** The errors of element sets, as multiples of their usual sigmas. */
const PRIORS: Record<string, LevelPrior> = {
  ...FORCE_PRIORS,
  lunarShare: { median: 0.17, spread: 0.4 },
  // Few objects have any, but those have all.
  shortSpanShare: { median: 0.05, spread: 1.5 },
  sharedTime: { median: 0.18, spread: 0.6 },
  smoothTime: { median: 0.29, spread: 0.65 },
  sharedRadius: { median: 0.33, spread: 0.75 },
  sharedAlong: { median: 0.075, spread: 0.65 },
  "tle along": { median: 0.12, spread: 0.95 },
  "tle across": { median: 0.05, spread: 0.6 },
  "tle roll": { median: 0.05, spread: 0.6 },
  "tle spacing": { median: 0.67, spread: 0.95 },
};
/** A kind of source's white noise, likewise. Tables and ephemerides differ far more than TLEs do. */
const WHITE_PRIORS = { tle: { median: 0.25, spread: 1 }, others: { median: 1, spread: 2 } };
const sourcePrior = (name: string): LevelPrior => WHITE_PRIORS[name.startsWith("tle") ? "tle" : "others"];

export const priorOf = (name: string): LevelPrior => PRIORS[name] ?? sourcePrior(name);
export const DRIFT_LEVELS = Object.keys(FORCE_PRIORS).slice(2);

/** Each level's value, by name. One that is missing is at its median. */
export type Levels = ReadonlyMap<string, number>;
export const levelOf = (levels: Levels, name: string): number => levels.get(name) ?? priorOf(name).median;

/** 4.56e-6 N/m2 for a day. */
const SRP_MS_PER_M2_KG = 4.56e-6 * DAY_S;

/** The Sun moves the density more, the higher it is. Below `lowKm` drag varies by `share` of what it does above `highKm`. */
const DRAG_VARIABILITY = { share: 0.5, lowKm: 250, highKm: 400 };

/** The factor on drag's variations, for an arc whose perigee comes so low. */
export function dragVariabilityAt(heightKm: number): number {
  const { share, lowKm, highKm } = DRAG_VARIABILITY;
  return share ** Math.max(0, Math.min(1, (highKm - heightKm) / (highKm - lowKm)));
}

/** `sizes` are those of the forces. The white noise stands for all that is not modelled, so it never vanishes with them. */
export function noiseOf(
  levels: Levels,
  sizes: Record<"srp" | "drag", number>,
  dragVariability: number,
): ProcessNoise {
  const srpMS = SRP_MS_PER_M2_KG * Math.hypot(sizes.srp, SRP_SPREAD_M2_KG / 2);
  return {
    driftSigmas: doubles(
      PROCESSES.map(
        ({ force, level, memoryDays, anisotropy }) =>
          // The shape acts through both forces, so it is left out if drag is held.
          (anisotropy && sizes.drag === 0 ? 0 : 1) *
          (force ? sizes[force] : 1) *
          (force === "drag" && memoryDays ? dragVariability : 1) *
          levelOf(levels, level),
      ),
    ),
    white: {
      atPerigeeMS: srpMS * levelOf(levels, "atPerigee"),
      atApogeeMS: srpMS * levelOf(levels, "atApogee"),
      dragM2Kg: sizes.drag * dragVariability * levelOf(levels, "dragDaily"),
    },
  };
}

/** Student's t, since now and then an object is nothing like the rest. */
export function logPriorOf(levels: Levels, names: readonly string[]): number {
  const terms = names.map((name) => {
    const { median, spread } = priorOf(name);
    return Math.log1p((Math.log(levelOf(levels, name) / median) / spread) ** 2 / PRIOR_FREEDOM);
  });
  return (-(PRIOR_FREEDOM + 1) / 2) * sum(terms);
}

const PRIOR_FREEDOM = 8;

/** The slope of that by the level's logarithm. */
export function logPriorSlopeOf(levels: Levels, name: string): number {
  const { median, spread } = priorOf(name);
  const deviate = Math.log(levelOf(levels, name) / median) / spread;
  return (-(PRIOR_FREEDOM + 1) * deviate) / (spread * (PRIOR_FREEDOM + deviate * deviate));
}
