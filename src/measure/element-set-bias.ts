// What an element set is known to be out by, for want of terms in SGP4.
import { zeros } from "../astro/linear-algebra.js";
import { norm } from "../astro/vector.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { precessedFor } from "../propagate/partials/precession.js";
import { axesOf, isFollowable, ORBIT_SIZE, TIME } from "../propagate/perigee-state.js";
import { lunarErrorAt } from "./lunar-periodics.js";
import { shortPeriodErrorAt } from "./short-periodics.js";
import { shortSpanError } from "./short-span-error.js";
import { tesseralErrorAt } from "./tesseral-periodics.js";

/**
 * The rest depends on the span that the set was fitted to, which it does not state. So the error is given for a month
 * and for a short span, in that order, and each object has its own share of each.
 */
export interface ElementSetBias {
  /** A change of the perigee's six coordinates. */
  readonly shortPeriod: readonly number[];
  /** Likewise, and in the time of its next revolutions. Only a sequential fit is close enough to its sets to need it. */
  tesseral(): { readonly perigee: readonly number[]; readonly spacingS: number };
  /** A change of the six coordinates, for each span. */
  ofPerigee(): readonly (readonly number[])[];
  /** In the time of its next revolutions, for each span. */
  ofSpacingS(): readonly number[];
}

/** Some days past its epoch, a set's own fit has taken up more of the lunar terms. scripts/validation/set-biases.ts finds what is left. */
export const LUNAR_SHARE_AHEAD = 0.72;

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
  const lunar = once(() => lunarErrorAt(perigee));
  const shortSpan = once(() => elementSet && shortSpanError(perigee, elementSet));
  return {
    shortPeriod: shortPeriodErrorAt(perigee),
    tesseral: once(() => tesseralErrorAt(perigee, elementSet?.revolutions ?? 0)),
    ofPerigee: once(() => [lunar(), shortSpan()?.perigee ?? zeros(ORBIT_SIZE)]),
    ofSpacingS: once(() => {
      const last = precessedFor(perigee, (elementSet?.revolutions ?? 0) * meanPeriodS, DEFAULT_MODEL);
      return [LUNAR_SHARE_AHEAD * lunarErrorAt(last)[TIME] - lunar()[TIME], shortSpan()?.spacingS ?? 0];
    }),
  };
}
