import { YEAR_S } from "../../astro/constants.js";
import { present } from "../../astro/statistics.js";
import { hasThermosphere } from "../../orbit/model.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { weatherWarnings } from "../../propagate/atmosphere/weather-warnings.js";
import type { LongArc } from "../../propagate/averaged/long-arc.js";
import { missingDragWarning } from "../../propagate/forces/drag.js";
import type { DragPrior, SampleLife } from "./samples.js";

/** While perigee stays above this, no likely drag changes the answer. */
export const DRAG_FREE_KM = 2500;

/** `orbit` has the drag that was used, and `lives` are the samples that were run. */
export function lifetimeWarnings(
  orbit: Orbit,
  drag: DragPrior,
  arc: LongArc,
  lives: readonly SampleLife[],
): string[] {
  const { model } = orbit;
  const feelsDrag = model.dragM2Kg > 0 && !(arc.lowestPerigeeKm > DRAG_FREE_KM && arc.downTtS === null);
  const lost = lives.filter((life) => life.lost);
  const years = (seconds: number): number => Number((seconds / YEAR_S).toPrecision(2));
  const warnings = present([
    ...(orbit.cautions ?? []),
    arc.lost && `The orbit was not followed to the end: ${arc.lost}`,
    lost.length > 0
      ? `${lost.length} of the samples could not be followed to the end, and count as staying up; for the first, ${lost[0].lost}`
      : null,
    drag.source === "assumed"
      ? `The orbit's drag is not given, or is too poorly measured to use, so Cd A/m is assumed to be ${drag.dragM2Kg} m2/kg, within a factor of ${drag.factor} at one sigma, ` +
        `in the ${hasThermosphere(model) ? "thermosphere" : "exponential atmosphere"}. ` +
        (feelsDrag ? "Give it with --drag." : "Perigee stays too high for that to matter.")
      : null,
    feelsDrag && !hasThermosphere(model)
      ? "The atmosphere is the fixed exponential table, so the solar cycle and its uncertainty are left out. --atmosphere thermosphere has both."
      : null,
    ...(feelsDrag ? weatherWarnings(model, epochTtS(orbit), arc.endTtS) : []),
    arc.downTtS !== null && arc.downTtS - epochTtS(orbit) < YEAR_S
      ? "For a life of under a year, `reentry` gives a better date."
      : null,
    orbit.covariance
      ? null
      : "The orbit has no covariance, so its own uncertainty is left out of the odds. A fit writes one.",
    arc.nearMoonS > 0
      ? `For ${years(arc.nearMoonS)} years apogee is too near the Moon for averaging, so the numerical propagator followed it, and the elements are those at perigee.`
      : null,
    arc.resonantS > Math.max(YEAR_S, (arc.endTtS - epochTtS(orbit)) / 2)
      ? `For ${years(arc.resonantS)} years the ground track nearly repeats, in resonance with the Earth's gravity. That is modelled, but it can be chaotic: ` +
        "a small error in the period may move perigee by hundreds of km after a decade."
      : null,
    missingDragWarning(
      model,
      arc.downTtS === null ? arc.lowestPerigeeKm : Math.min(100, arc.lowestPerigeeKm),
    ),
  ]);
  return [...new Set(warnings)];
}
