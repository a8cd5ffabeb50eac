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

/** Null for another kind of observation, and for revolutions that reach past the reference's horizon. */
export function elementSetSpacing(
  { elementSet }: Observation,
  reference: ReferenceTrajectory,
  bias: ElementSetBias | null,
): Row | null {
  const first = reference.perigee();
  if (!elementSet?.revolutions || reference.horizonTtS - first.ttS < elementSet.spanS) return null;
  const { revolutions } = elementSet;
  const spanS = reference.perigee(revolutions).ttS - first.ttS;
  const { biasShares = [] } = reference;
  const [tesseral, ...shared] = bias && reference.biasShares ? [bias.tesseral(), ...bias.shared()] : [];
  const biasesOf = (key: "spacingS" | "decayS"): number[] => shared.map((error) => error[key]);
  const biasOf = (key: "spacingS" | "decayS"): number =>
    (tesseral?.[key] ?? 0) + innerProduct(biasesOf(key), biasShares);
  const decayPerS2 = bias?.decayPerS2() ?? null;
  return {
    quantity: "spacing",
    residual: elementSet.spanS - spanS - biasOf("spacingS"),
    partials: [
      { revolutions, row: basisVector(ORBIT_SIZE, TIME) },
      { revolutions: 0, row: basisVector(ORBIT_SIZE, TIME, -1) },
    ],
    noise: noiseOfSpacing(spanS / revolutions),
    sharedPartials: sharedPartials("spacing", 0, biasesOf("spacingS")),
    decay: {
      isFitted: bias?.span().hasDrag ?? true,
      observedS: decayPerS2 === null ? null : decayPerS2 * elementSet.spanS ** 2 - biasOf("decayS"),
      partials: { revolutions, row: basisVector(ORBIT_SIZE, PERIOD, revolutions / 2) },
      sigmaFactor: ((first.radiusKm - reference.model.earthRadiusKm) / DECAY_HEIGHT.km) ** 2,
    },
  };
}
