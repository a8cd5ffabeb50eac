// The time that SGP4 takes over an element set's next few revolutions. It measures the energy now, which perigees a
// month apart give only on average.
import { basisVector, innerProduct } from "../astro/linear-algebra.js";
import type { Observation } from "../orbit/observation.js";
import { ORBIT_SIZE, PERIOD, TIME } from "../propagate/perigee-state.js";
import type { ElementSetBias } from "./element-set-bias.js";
import { sharedPartials } from "./element-set-errors.js";
import type { ReferenceTrajectory, Row } from "./measurement.js";
import { noiseOfSpacing } from "./sigmas.js";

/** The higher the perigee, the more of B* is not drag. At this height, the rest is as large as the spacing's sigma. */
export const DECAY_HEIGHT = { km: 620 };

/**
 * Null for another kind of observation, and for revolutions that reach past the reference's horizon. If they reach past the
 * last measurement too, it is still given for its decay, since no later times show that drag.
 */
export function elementSetSpacing(
  { elementSet }: Observation,
  reference: ReferenceTrajectory,
  bias: ElementSetBias | null,
): Row | null {
  const first = reference.perigee();
  if (!elementSet?.revolutions) return null;
  const { revolutions } = elementSet;
  const { biasShares = [], horizonTtS, lastTtS = Infinity } = reference;
  const weight = Math.min(1, (horizonTtS - first.ttS) / elementSet.spanS);
  if (weight < 1 && !(weight > 0 && first.ttS + elementSet.spanS > lastTtS)) return null;
  // The orbit may come down soon after the next measurement, so it is run no further than it need be.
  const count = weight < 1 ? 1 : revolutions;
  const spanS = ((reference.perigee(count).ttS - first.ttS) * revolutions) / count;
  const [tesseral, ...shared] = bias && reference.biasShares ? [bias.tesseral(), ...bias.shared()] : [];
  const biasesOf = (key: "spacingS" | "decayS"): number[] => shared.map((error) => error[key]);
  const biasOf = (key: "spacingS" | "decayS"): number =>
    (tesseral?.[key] ?? 0) + innerProduct(biasesOf(key), biasShares);
  const decayPerS2 = bias?.decayPerS2() ?? null;
  return {
    quantity: "spacing",
    residual: elementSet.spanS - spanS - biasOf("spacingS"),
    partials: [
      { revolutions: count, row: basisVector(ORBIT_SIZE, TIME) },
      { revolutions: 0, row: basisVector(ORBIT_SIZE, TIME, -1) },
    ],
    noise: noiseOfSpacing(spanS / revolutions),
    sharedPartials: sharedPartials("spacing", 0, biasesOf("spacingS")),
    decay: {
      revolutions,
      weight,
      isFitted: bias?.span().hasDrag ?? true,
      observedS: decayPerS2 === null ? null : decayPerS2 * elementSet.spanS ** 2 - biasOf("decayS"),
      partials: { revolutions: count, row: basisVector(ORBIT_SIZE, PERIOD, revolutions ** 2 / (2 * count)) },
      sigmaFactor: ((first.radiusKm - reference.model.earthRadiusKm) / DECAY_HEIGHT.km) ** 2,
    },
  };
}
