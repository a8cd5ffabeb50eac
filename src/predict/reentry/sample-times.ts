// Two corrections to the times at which samples come down.
import { DAY_S } from "../../astro/constants.js";
import { formatUtc } from "../../astro/time.js";
import { gaussianOf } from "../forecast/monte-carlo.js";
import type { Outcome } from "./descent.js";

/** Averaged lives come out a few percent short where perigee is very low. More than this is no bias, but another outcome. */
const MOST_BIAS = 0.1;

/**
 * An orbit that falls from five hours to nothing in a week or two has passed many times near 100 km at 10 km/s.
 * Many real objects then last up to four times as long as a whole one would, as if only their densest parts were left.
 */
const BURNT = { sureS: 15 * DAY_S, neverS: 30 * DAY_S, logSigmas: { longer: 0.7, shorter: 0.2 } };

/** The factor that makes the averaged life of an orbit its integrated life. */
export function averagingFactor(integrated: Outcome, averaged: Outcome, fromTtS: number): number {
  if (!integrated.descent || !averaged.descent) return 1;
  const factor = (integrated.descent.ttS - fromTtS) / (averaged.descent.ttS - fromTtS);
  return Math.abs(factor - 1) < MOST_BIAS ? factor : 1;
}

/** The outcomes with their lives from `fromTtS` scaled by `factor`, and each one's last fall lengthened or shortened by chance. */
export function retimed(
  outcomes: readonly Outcome[],
  factor: number,
  fromTtS: number,
  untilTtS: number,
  seed: number,
): Outcome[] {
  const gaussian = gaussianOf(~seed);
  return outcomes.map((outcome) => {
    const { descent, lastFallS } = outcome;
    const burnt = Math.max(0, Math.min(1, (BURNT.neverS - lastFallS) / (BURNT.neverS - BURNT.sureS)));
    const deviate = gaussian();
    const growth = Math.expm1(burnt * BURNT.logSigmas[deviate > 0 ? "longer" : "shorter"] * deviate);
    const extraS = growth && growth * lastFallS;
    if (!descent || (factor === 1 && extraS === 0)) return outcome;
    const ttS = fromTtS + factor * (descent.ttS - fromTtS) + extraS;
    return { ...outcome, descent: ttS > untilTtS ? null : { ...descent, ttS, time: formatUtc(ttS) } };
  });
}
