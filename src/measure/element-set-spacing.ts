// The time that SGP4 takes over an element set's next few revolutions. It measures the energy now, which perigees a
// month apart give only on average.
import { basisVector, innerProduct } from "../astro/linear-algebra.js";
import { sgp4DecayS } from "../ingest/formats/sgp4.js";
import type { Observation } from "../orbit/observation.js";
import { ORBIT_SIZE, TIME } from "../propagate/perigee-state.js";
import type { ElementSetBias } from "./element-set-bias.js";
import { sharedPartials } from "./element-set-errors.js";
import { usualLunarShare } from "./lunar-periodics.js";
import type { ReferenceTrajectory, Row } from "./measurement.js";
import { noiseOfSpacing } from "./sigmas.js";

/** Null for another kind of observation, and for revolutions that reach past the reference's horizon. */
export function elementSetSpacing(
  observation: Observation,
  reference: ReferenceTrajectory,
  bias: ElementSetBias | null,
): Row | null {
  const { elementSet } = observation;
  const first = reference.perigee();
  if (!elementSet?.revolutions || reference.horizonTtS - first.ttS < elementSet.spanS) return null;
  const { revolutions, meanElements, bstar } = elementSet;
  const spanS = reference.perigee(revolutions).ttS - first.ttS;
  const { biasShares = [] } = reference;
  const biasesS = bias && reference.biasShares ? bias.ofSpacingS() : [];
  const tesseralS = bias && reference.biasShares ? bias.tesseral().spacingS : 0;
  return {
    quantity: "spacing",
    residual: elementSet.spanS - spanS - tesseralS - innerProduct(biasesS, biasShares),
    partials: [
      { revolutions, row: basisVector(ORBIT_SIZE, TIME) },
      { revolutions: 0, row: basisVector(ORBIT_SIZE, TIME, -1) },
    ],
    noise: noiseOfSpacing(spanS / revolutions),
    sharedPartials: sharedPartials("spacing", 0, biasesS),
    decay: {
      observedS: () =>
        meanElements && bstar !== 0 ? sgp4DecayS(first.ttS, meanElements, bstar, elementSet.spanS) : null,
      // The longer a set's span, the more of the Moon's terms its B* takes up.
      sigmaFactor: 1 / (1 - usualLunarShare(first)),
    },
  };
}
