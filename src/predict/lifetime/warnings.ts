import { YEAR_S } from "../../astro/constants.js";
import { present } from "../../astro/statistics.js";
import { hasThermosphere } from "../../orbit/model.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { weatherWarnings } from "../../propagate/atmosphere/weather-warnings.js";
import type { LongArc } from "../../propagate/averaged/long-arc.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import type { Outcome } from "../forecast/descent.js";
import { assumedDragWarning, type DragPrior } from "../forecast/priors.js";
import { NO_COVARIANCE } from "../reentry/summary.js";

/** While perigee stays above this, no likely drag changes the answer. */
export const DRAG_FREE_KM = 2500;

/** `orbit` has the drag that was used, and `lives` are the samples that were run. */
export function lifetimeWarnings(
  orbit: Orbit,
  drag: DragPrior,
  arc: LongArc,
  lives: readonly Outcome[],
): string[] {
  const { model } = orbit;
  const feelsDrag = model.dragM2Kg > 0 && !(arc.lowestPerigeeKm > DRAG_FREE_KM && arc.downTtS === null);
  const [lost, departed] = [lives.filter((life) => life.lost), lives.filter((life) => life.departure)];
  const years = (seconds: number): number => Number((seconds / YEAR_S).toPrecision(2));
  const cautions = orbit.cautions ?? [];
  // The fit may have said the same of other days.
  const isNew = (text: string): boolean =>
    !cautions.some((known) => known.startsWith(text.replace(/\d.*/s, "")));
  const warnings = present([
    ...cautions,
    arc.lost && `The orbit was not followed to the end: ${arc.lost.message}`,
    departed.length > 0
      ? `${departed.length} of the samples hit the Moon or escape, and count as staying up. \`longarc reentry\` gives the odds of each.`
      : null,
    lost.length > 0
      ? `${lost.length} of the samples could not be followed to the end, and count as staying up; for the first, ${lost[0].lost}`
      : null,
    assumedDragWarning(drag, model)?.replace("Give it with --drag.", (advice) =>
      feelsDrag ? advice : "Perigee stays too high for that to matter.",
    ),
    feelsDrag && !hasThermosphere(model)
      ? "The atmosphere is the fixed exponential table, so the solar cycle and its uncertainty are left out. --atmosphere thermosphere has both."
      : null,
    ...(feelsDrag ? weatherWarnings(model, epochTtS(orbit), arc.endTtS).filter(isNew) : []),
    orbit.covariance || orbit.history || lives.length === 0 ? null : NO_COVARIANCE,
    arc.nearMoonS > 0
      ? `For ${years(arc.nearMoonS)} years apogee is too near the Moon for averaging, so the numerical propagator followed it, and the elements are those at perigee.`
      : null,
    arc.resonantS > Math.max(YEAR_S, (arc.endTtS - epochTtS(orbit)) / 2)
      ? `For ${years(arc.resonantS)} years the ground track nearly repeats, in resonance with the Earth's gravity. That is modelled, but it can be chaotic: ` +
        "a small error in the period may move perigee by hundreds of km after a decade."
      : null,
    dragWarning(model, arc.downTtS === null ? arc.lowestPerigeeKm : Math.min(100, arc.lowestPerigeeKm)),
  ]);
  return [...new Set(warnings)];
}
