// The observation that an element set gives: the perigee nearest its epoch.
import { DAY_S } from "../../astro/constants.js";
import { j2000FromFrame } from "../../astro/frames.js";
import { levelled, norm, rotateState, wrapDeg } from "../../astro/vector.js";
import { MIN_ECCENTRICITY, nearCircularMessage } from "../../orbit/orbit.js";
import type { FileContents } from "../file-contents.js";
import { observationOfPerigee } from "../located-perigee.js";
import { sgp4Path, sgp4PerigeeS, type ElementSet, type Sgp4Path } from "./sgp4.js";

/** An element set is made to follow its satellite for some days past its epoch. */
const SPACING_S = 5 * DAY_S;
/** Over no more revolutions than this, drag cannot move a perigee out of the search. */
const MOST_STRIDE = 8;

function perigeeNear(path: Sgp4Path, guessS: number, periodS: number): number | null {
  const elapsedS = sgp4PerigeeS(path, guessS, periodS / 8);
  return Math.abs(elapsedS - guessS) < periodS / 8 - 1 && path(elapsedS) ? elapsedS : null;
}

function spacingFrom(
  path: Sgp4Path,
  firstS: number,
  meanPeriodS: number,
): { revolutions: number; spanS: number } {
  const revolutions = Math.max(1, Math.round(SPACING_S / meanPeriodS));
  let [elapsedS, periodS] = [firstS, meanPeriodS];
  for (let left = revolutions; left > 0; left -= MOST_STRIDE) {
    const stride = Math.min(left, MOST_STRIDE);
    const nextS = perigeeNear(path, elapsedS + stride * periodS, periodS);
    if (nextS === null) return { revolutions: 0, spanS: 0 };
    [elapsedS, periodS] = [nextS, (nextS - elapsedS) / stride];
  }
  return { revolutions, spanS: elapsedS - firstS };
}

export function addPerigee(set: ElementSet, contents: FileContents): void {
  const omit = (reason: string): void =>
    void contents.omissions.push({ ttS: set.epochTtS, line: set.line, reason });
  if (set.e < MIN_ECCENTRICITY) return omit(nearCircularMessage(set.e));
  const path = sgp4Path(set);
  const meanPeriodS = DAY_S / set.revolutionsPerDay;
  const elapsedS = perigeeNear(path, (-wrapDeg(set.meanAnomalyDeg) / 360) * meanPeriodS, meanPeriodS);
  const stateTeme = elapsedS === null ? null : path(elapsedS);
  if (elapsedS === null || !stateTeme)
    return omit("SGP4 gives this element set no perigee above ground, so it gives no observation.");
  const ttS = set.epochTtS + elapsedS;
  const stateJ2000 = levelled(rotateState(j2000FromFrame("TEME", ttS), stateTeme));
  const perigee = { ttS, line: set.line, radiusKm: norm(stateJ2000.positionKm), stateJ2000 };
  const { revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg } = set;
  const elementSet = {
    fromEpochS: elapsedS,
    ...spacingFrom(path, elapsedS, meanPeriodS),
    bstar: set.bstar,
    ...(!set.isNearEarth && {
      meanElements: { revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg },
    }),
  };
  contents.observed.push(observationOfPerigee(contents, perigee, { kind: "tle", meanPeriodS, elementSet }));
}
