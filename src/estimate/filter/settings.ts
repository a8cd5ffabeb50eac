// What the filter takes as known: its initial estimate and its noise, at given levels and sizes of the forces.
import { zeros } from "../../astro/linear-algebra.js";
import { DRAG_PER_SRP, SRP_SPREAD_M2_KG, TYPICAL_SRP_M2_KG } from "../../orbit/model.js";
import type { ProcessNoise } from "../../propagate/partials/process-noise.js";
import { changeBetween, ORBIT_SIZE, type PerigeeState } from "../../propagate/perigee-state.js";
import type { FilterSettings } from "./hypothesis.js";
import type { Gaussian } from "./kalman.js";
import { levelOf, type Levels } from "./level-priors.js";
import {
  DRAG_LEVEL,
  noiseOf,
  SRP_LEVEL,
  startSigmasOf,
  STATE_SIZE,
  TWIN_CORRELATIONS,
} from "./noise-levels.js";

/** What is known before the first observation. */
export interface FilterPrior {
  readonly perigee: PerigeeState;
  /** Of its six coordinates. */
  readonly sigmas: readonly number[];
  /** What the user said of each force. A sigma of 0 holds it; with none, the sigma comes from the force's size. */
  readonly forces: Partial<Record<"srp" | "drag", { readonly value: number; readonly sigma?: number }>>;
  readonly rejectSigmas: number;
  readonly dragVariability: number;
}

export type Sizes = Record<"srp" | "drag", number>;

/** It is not tied to the other force: deep in the atmosphere, the estimate of solar pressure can be fifty times too large. */
const LEAST_SIZE_M2_KG = SRP_SPREAD_M2_KG / 20;

function startOf(
  prior: FilterPrior,
  reference: PerigeeState,
  noise: ProcessNoise,
  levels: Levels,
  sizes: Sizes,
): Gaussian {
  const { srp, drag } = prior.forces;
  const mean = zeros(STATE_SIZE);
  changeBetween(reference, prior.perigee).forEach((value, k) => (mean[k] = value));
  const sigmas = [...prior.sigmas, ...startSigmasOf(noise, levels)];
  mean[SRP_LEVEL] = srp?.value ?? TYPICAL_SRP_M2_KG;
  mean[DRAG_LEVEL] = drag?.value ?? DRAG_PER_SRP * sizes.srp;
  sigmas[SRP_LEVEL] = srp?.sigma ?? Math.max(sigmas[SRP_LEVEL], SRP_SPREAD_M2_KG);
  sigmas[DRAG_LEVEL] =
    drag?.sigma ?? Math.max(sigmas[DRAG_LEVEL], mean[DRAG_LEVEL] * levelOf(levels, "dragLevel"));
  const covariance = zeros(STATE_SIZE ** 2);
  sigmas.forEach((sigma, k) => (covariance[k * STATE_SIZE + k] = sigma * sigma));
  TWIN_CORRELATIONS.forEach((correlation, p) => {
    const [own, before] = [ORBIT_SIZE + p, ORBIT_SIZE + p - 1];
    covariance[own * STATE_SIZE + before] = covariance[before * STATE_SIZE + own] =
      correlation * sigmas[own] * sigmas[before];
  });
  return { mean, covariance };
}

export function settingsOf(prior: FilterPrior, levels: Levels, sizes: Sizes): FilterSettings {
  const { srp, drag } = prior.forces;
  const noise = noiseOf(
    levels,
    { srp: srp?.sigma === 0 ? 0 : sizes.srp, drag: drag?.sigma === 0 ? 0 : sizes.drag },
    prior.dragVariability,
  );
  const startAt = (reference: PerigeeState): Gaussian => startOf(prior, reference, noise, levels, sizes);
  return { startAt, noise, levels, rejectSigmas: prior.rejectSigmas };
}

/** A force's level where the data show it, shrinking to the usual one where they do not. */
export function sizesOf({ mean, covariance }: Gaussian): Sizes {
  const shrunk = (k: number, usual: number): number => {
    const variance = covariance[k * STATE_SIZE + k];
    const prior = Math.max(usual ** 2, (mean[k] - usual) ** 2 - 3 * variance);
    const value = usual + ((mean[k] - usual) * prior) / (prior + variance);
    return Math.min(100, Math.max(value, Math.min(Math.sqrt(variance), usual), LEAST_SIZE_M2_KG));
  };
  const srp = shrunk(SRP_LEVEL, TYPICAL_SRP_M2_KG);
  return { srp, drag: shrunk(DRAG_LEVEL, DRAG_PER_SRP * srp) };
}
