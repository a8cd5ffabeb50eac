// How an object's forces may wander and its observations err: the processes, and their noise at given levels.
// scripts/validation/filter-constants.ts finds the forces' memories and the anisotropy's shares.
import { DAY_S } from "../../astro/constants.js";
import { zeros } from "../../astro/linear-algebra.js";
import { SHARED_ERRORS } from "../../measure/element-set-errors.js";
import { ANISOTROPY_TERMS, type Drift } from "../../orbit/history.js";
import { SRP_SPREAD_M2_KG } from "../../orbit/model.js";
import { twinCorrelations, type Process, type ProcessNoise } from "../../propagate/partials/process-noise.js";
import { ORBIT_SIZE } from "../../propagate/perigee-state.js";
import { levelOf, type Levels } from "./level-priors.js";

interface Levelled {
  readonly level: string;
  /** The level of its process noise, if `level` is only that of its size at the start. */
  readonly driftLevel?: string;
}
type ForceProcess = Omit<Drift, "valueM2Kg" | "sigmaM2Kg"> & Levelled;

/** What the body's shape does across the sunlight and to Cd A/m, as shares of what it does to Cr A/m. */
const ANISOTROPY = { lateralShare: 0.39, dragShare: 1.1 };

/** Most tumbling bodies keep their axes in space for years, but some precess in months. Where a body's two ends differ, solar pressure has a yearly wave as well. */
export const FORCE_PROCESSES: readonly ForceProcess[] = [
  { force: "srp", level: "srpLevel" },
  { force: "drag", level: "dragLevel" },
  { force: "srp", level: "srpShortTerm", memoryDays: 35 },
  { force: "drag", level: "dragSlow", memoryDays: 500 },
  { force: "drag", level: "dragFast", memoryDays: 26 },
  ...ANISOTROPY_TERMS.map(
    (term) =>
      ({
        force: "srp",
        level: "anisotropy",
        driftLevel: "axisDrift",
        memoryDays: 9000,
        anisotropy: { term, ...ANISOTROPY },
      }) as const,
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
export const PROCESSES: readonly (Process & Levelled & { readonly force: Drift["force"] | null })[] = [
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
  const driftSigmas = zeros(PROCESSES.length);
  for (let p = 0; p < PROCESSES.length; p++) {
    const { force, level, driftLevel = level, memoryDays, anisotropy } = PROCESSES[p];
    // The shape acts through both forces, so it is left out if drag is held.
    if (anisotropy && sizes.drag === 0) continue;
    const variability = force === "drag" && memoryDays ? dragVariability : 1;
    driftSigmas[p] = (force ? sizes[force] : 1) * variability * levelOf(levels, driftLevel);
  }
  return {
    driftSigmas,
    white: {
      atPerigeeMS: srpMS * levelOf(levels, "atPerigee"),
      atApogeeMS: srpMS * levelOf(levels, "atApogee"),
      dragM2Kg: sizes.drag * dragVariability * levelOf(levels, "dragDaily"),
    },
  };
}

/** Each process's sigma before the first observation. */
export const startSigmasOf = ({ driftSigmas }: ProcessNoise, levels: Levels): number[] =>
  PROCESSES.map(({ level, driftLevel = level }, p) =>
    driftSigmas[p] > 0 ? driftSigmas[p] * (levelOf(levels, level) / levelOf(levels, driftLevel)) : 0,
  );
