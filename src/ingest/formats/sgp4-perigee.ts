// The observation that an element set gives: the perigee nearest its epoch.
import { DAY_S } from "../../astro/constants.js";
import { j2000FromFrame } from "../../astro/frames.js";
import { findMinimum } from "../../astro/roots.js";
import { levelled, norm, rotateState, wrapDeg } from "../../astro/vector.js";
import { MIN_ECCENTRICITY, nearCircularMessage } from "../../orbit/orbit.js";
import type { Findings } from "../findings.js";
import { perigeeSighting } from "../sighting.js";
import { sgp4Path, type ElementSet } from "./sgp4.js";

export function addPerigee(set: ElementSet, findings: Findings): void {
  const omit = (reason: string): void =>
    void findings.omissions.push({ ttS: set.epochTtS, line: set.line, reason });
  if (set.e < MIN_ECCENTRICITY) return omit(nearCircularMessage(set.e));
  const path = sgp4Path(set);
  const meanPeriodS = DAY_S / set.revolutionsPerDay;
  const guessS = (-wrapDeg(set.meanAnomalyDeg) / 360) * meanPeriodS;
  // SGP4's velocity is not quite the rate of its position, so the distance itself is minimised.
  const distanceKm = (elapsedS: number): number => norm(path(elapsedS)?.positionKm ?? [0, 0, 0]);
  const elapsedS = findMinimum(distanceKm, guessS - meanPeriodS / 8, guessS + meanPeriodS / 8, 1e-3);
  const stateTeme = path(elapsedS);
  if (!stateTeme || Math.abs(elapsedS - guessS) > meanPeriodS / 8 - 1) {
    return omit("SGP4 gives this element set no perigee above ground, so it gives no observation.");
  }
  const ttS = set.epochTtS + elapsedS;
  const stateJ2000 = levelled(rotateState(j2000FromFrame("TEME", ttS), stateTeme));
  const perigee = { ttS, line: set.line, radiusKm: norm(stateJ2000.positionKm), stateJ2000 };
  findings.sightings.push(perigeeSighting(findings, perigee, { kind: "tle", meanPeriodS }));
}
