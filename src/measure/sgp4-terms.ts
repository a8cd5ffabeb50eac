// SGP4's periodic terms, for an element set with its epoch at a perigee.
import { DAY_S } from "../astro/constants.js";
import { elementsFromState } from "../astro/elements.js";
import { frameFromJ2000 } from "../astro/frames.js";
import { rotateState } from "../astro/vector.js";
import { sgp4PeriodicTerms, type PeriodicTerms } from "../ingest/formats/sgp4.js";
import { DEFAULT_MODEL as MODEL } from "../orbit/model.js";
import type { MeanElements } from "../orbit/observation.js";
import { axisKm, stateAtPerigee, type PerigeeState } from "../propagate/perigee-state.js";

/** They are good enough to size those terms, and no more. */
function roughMeanElements(perigee: PerigeeState): MeanElements {
  const stateTeme = rotateState(frameFromJ2000("TEME", perigee.ttS), stateAtPerigee(perigee, MODEL));
  const { iDeg, raanDeg, argpDeg } = elementsFromState(stateTeme, MODEL.muKm3S2);
  const e = 1 - perigee.radiusKm / axisKm(perigee, MODEL);
  return { revolutionsPerDay: DAY_S / perigee.periodS, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg: 0 };
}

export type Sgp4Terms = PeriodicTerms & { readonly elements: MeanElements };

export function sgp4TermsOf(perigee: PerigeeState): Sgp4Terms {
  const elements = roughMeanElements(perigee);
  return { elements, ...sgp4PeriodicTerms(perigee.ttS, elements) };
}
