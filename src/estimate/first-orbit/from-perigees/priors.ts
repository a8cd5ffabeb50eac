// The a priori constraints on an orbit, as residuals in sigmas.
import { wrapDeg } from "../../../astro/vector.js";
import type { Orbit } from "../../../orbit/orbit.js";
import type { KnownElements } from "./orientations.js";

/** What the user knows is taken as rough. */
const KNOWN_SIGMA = { deg: 3, radiusShare: 0.02 };
/** Some five times a typical Cr A/m or Cd A/m, so that a wrong orbit cannot pass by an absurd one. */
export const FORCE_SIGMA_M2_KG = 0.1;
/**
 * The height of perigee above the lowest that lasts is log-normal, with its median a share of the semimajor axis: some
 * 600 km for a transfer orbit and 3,000 km for Explorer 28's.
 */
export const HEIGHT = { leastKm: 120, medianShare: 0.02, logSigma: 1.3 };

export const perigeeHeightKm = ({ elements: { aKm, e }, model }: Orbit): number =>
  aKm * (1 - e) - model.earthRadiusKm;

export function priorResiduals(orbit: Orbit, known: KnownElements, hasHeights: boolean): number[] {
  const { elements, model } = orbit;
  const angle = (knownDeg: number | undefined, ownDeg: number): number =>
    wrapDeg((knownDeg ?? ownDeg) - ownDeg) / KNOWN_SIGMA.deg;
  const heightKm = perigeeHeightKm(orbit);
  const height =
    known.perigeeHeightKm === undefined
      ? Math.log((HEIGHT.medianShare * elements.aKm) / Math.max(1, heightKm - HEIGHT.leastKm)) /
        HEIGHT.logSigma
      : (known.perigeeHeightKm - heightKm) /
        (KNOWN_SIGMA.radiusShare * (known.perigeeHeightKm + model.earthRadiusKm));
  return [
    angle(known.inclinationDeg, elements.iDeg),
    angle(known.raanDeg, elements.raanDeg),
    angle(known.argpDeg, elements.argpDeg),
    hasHeights ? 0 : height,
    -model.srpM2Kg / FORCE_SIGMA_M2_KG,
    -model.dragM2Kg / FORCE_SIGMA_M2_KG,
  ];
}

/** Launches go east, and about one eccentric orbit in a hundred is retrograde. The odds fall smoothly past the pole. */
export const retrogradeCost = ({ elements }: Orbit): number =>
  Math.log(100) / (1 + Math.exp((105 - elements.iDeg) / 5));
