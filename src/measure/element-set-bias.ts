// What an element set is known to be out by, for want of terms in SGP4.
import { zeros } from "../astro/linear-algebra.js";
import { norm } from "../astro/vector.js";
import { sgp4DecayPerS2 } from "../ingest/formats/sgp4.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { axesOf, isFollowable, ORBIT_SIZE } from "../propagate/perigee-state.js";
import { FAR_PERIOD_S, fitSpanOf, type FitSpan, type SetError } from "./fit-span.js";
import { lunarErrorAt } from "./lunar-periodics.js";
import { sgp4TermsOf } from "./sgp4-terms.js";
import { shortPeriodErrorAt } from "./short-periodics.js";
import { shortSpanError } from "./short-span-error.js";
import { tesseralErrorAt } from "./tesseral-periodics.js";

export interface ElementSetBias {
  /** A change of the perigee's six coordinates. */
  readonly shortPeriod: readonly number[];
  /** What its B* does, as `sgp4DecayPerS2` gives it. Null if its elements are not known. */
  decayPerS2(): number | null;
  span(): FitSpan;
  /** Only a sequential fit is close enough to its sets to need the rest. */
  tesseral(): SetError;
  /** The Moon's monthly terms, and then a far orbit's short-period ones. Each object has its own share of each. */
  shared(): readonly SetError[];
}

export const USUAL_BIAS_SHARES = [1, 0];

const NO_ERROR: SetError = { perigee: zeros(ORBIT_SIZE), spacingS: 0, decayS: 0 };

function once<Value>(work: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: work() }).value;
}

/** Null for another kind of observation. It needs only the set's own orbit, so it is worked out once. */
export function elementSetBias(
  { kind, stateJ2000, meanPeriodS, elementSet }: Observation,
  ttS: number | null,
): ElementSetBias | null {
  if (kind !== "tle" || ttS === null || !stateJ2000 || !meanPeriodS) return null;
  const perigee = {
    ttS,
    periodS: meanPeriodS,
    radiusKm: norm(stateJ2000.positionKm),
    axes: axesOf(stateJ2000),
  };
  if (!isFollowable(perigee, DEFAULT_MODEL)) return null;
  const { revolutions = 0, bstar = 0, meanElements } = elementSet ?? {};
  const decayPerS2 = once(() => (meanElements ? bstar && sgp4DecayPerS2(ttS, meanElements, bstar) : null));
  const span = once(() => fitSpanOf(meanPeriodS, bstar, decayPerS2() ?? 0));
  const terms = once(() => sgp4TermsOf(perigee));
  return {
    shortPeriod: shortPeriodErrorAt(perigee),
    decayPerS2,
    span,
    tesseral: once(() => tesseralErrorAt(perigee, revolutions, span(), terms())),
    shared: once(() =>
      meanPeriodS < FAR_PERIOD_S
        ? [lunarErrorAt(perigee, revolutions, span(), terms()), NO_ERROR]
        : [NO_ERROR, (elementSet && shortSpanError(perigee, elementSet)) ?? NO_ERROR],
    ),
  };
}
