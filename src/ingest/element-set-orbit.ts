// The orbit that keeps step with SGP4. An element set's mean motion will not do: it leaves out the drift of the
// perigee, and the drag.
import { DAY_S } from "../astro/constants.js";
import { findMinimum } from "../astro/roots.js";
import { norm } from "../astro/vector.js";
import { epochTtS, initialStateJ2000, withModel, type Orbit } from "../orbit/orbit.js";
import { orbitThroughPerigee, perigeesFromEpochTtS } from "../propagate/mean-period.js";
import { lowestHeightKm } from "../propagate/trajectory.js";
import { sgp4Path, type ElementSet } from "./formats/sgp4.js";

/** Long enough that the unevenness of single revolutions does not matter, and short enough for SGP4 to hold. */
const MATCHED_SPAN_S = 7 * DAY_S;
/** Where a revolution takes days, SGP4 misses the Moon's pull on each, and holds for less long. */
const HIGH_ORBIT = { periodS: 1.5 * DAY_S, matchedSpanS: 4 * DAY_S };
const TRIAL_DRAG_M2_KG = 0.02;
/** A B* that needs more than this stands for something else than drag. */
const MOST_DRAG_M2_KG = 0.5;
const IN_AIR_KM = 160;

/** The instants of SGP4's perigees from the one at `firstTtS` on, for as long as it gives any. */
function sgp4PerigeesTtS(set: ElementSet, firstTtS: number): number[] {
  const periodS = DAY_S / set.revolutionsPerDay;
  const path = sgp4Path(set);
  const distanceKm = (elapsedS: number): number => norm(path(elapsedS)?.positionKm ?? [0, 0, 0]);
  const spanS = periodS > HIGH_ORBIT.periodS ? HIGH_ORBIT.matchedSpanS : MATCHED_SPAN_S;
  const timesS = [firstTtS - set.epochTtS];
  while (timesS.length <= Math.max(1, Math.round(spanS / periodS))) {
    const guessS = timesS[timesS.length - 1] + periodS;
    const nextS = findMinimum(distanceKm, guessS - periodS / 4, guessS + periodS / 4, 1e-3);
    if (!path(nextS) || Math.abs(nextS - guessS) > periodS / 5) break;
    timesS.push(nextS);
  }
  return timesS.map((timeS) => set.epochTtS + timeS);
}

/** How much sooner the second half of the revolutions goes by than the first. NaN if there are too few. */
const hasteS = (timesS: readonly number[], half: number): number =>
  2 * timesS[half] - timesS[0] - timesS[2 * half];

/** The Cd A/m that shortens the period as fast as the set's B* does, or 0 if drag cannot be what it stands for. */
function matchingDragM2Kg(orbit: Orbit, set: ElementSet, perigeesTtS: readonly number[]): number {
  const half = Math.floor((perigeesTtS.length - 1) / 2);
  const wantedS =
    hasteS(perigeesTtS, half) - hasteS(sgp4PerigeesTtS({ ...set, bstar: 0 }, perigeesTtS[0]), half);
  if (!(wantedS > 1)) return 0;
  const [withDragS, withoutS] = [TRIAL_DRAG_M2_KG, 0].map((dragM2Kg) =>
    hasteS(perigeesFromEpochTtS({ ...orbit, model: { ...orbit.model, dragM2Kg } }, 2 * half), half),
  );
  const dragM2Kg = (TRIAL_DRAG_M2_KG * wantedS) / (withDragS - withoutS);
  return dragM2Kg > 0 && dragM2Kg < MOST_DRAG_M2_KG ? Number(dragM2Kg.toPrecision(4)) : 0;
}

/** `atPerigee` starts at the set's own perigee. Its drag is kept if `isDragGiven`, and otherwise found from B*. */
export function orbitOfElementSet(atPerigee: Orbit, set: ElementSet, isDragGiven: boolean): Orbit {
  const perigeesTtS = sgp4PerigeesTtS(set, epochTtS(atPerigee));
  const count = perigeesTtS.length - 1;
  // In the last days neither SGP4 nor a trial lasts long enough to match, but no drag is further from the truth than the usual.
  const isInAir = lowestHeightKm([{ stateJ2000: initialStateJ2000(atPerigee) }], atPerigee.model) < IN_AIR_KM;
  const unmatched = (orbit: Orbit): Orbit =>
    isInAir && !isDragGiven ? withModel(orbit, { dragM2Kg: TRIAL_DRAG_M2_KG }) : orbit;
  if (count === 0) return unmatched(orbitThroughPerigee(atPerigee, DAY_S / set.revolutionsPerDay));
  const spacingS = (perigeesTtS[count] - perigeesTtS[0]) / count;
  const orbit = orbitThroughPerigee(atPerigee, spacingS, count);
  const dragM2Kg = isDragGiven ? 0 : matchingDragM2Kg(orbit, set, perigeesTtS);
  return dragM2Kg > 0
    ? orbitThroughPerigee(withModel(atPerigee, { dragM2Kg }), spacingS, count)
    : unmatched(orbit);
}
