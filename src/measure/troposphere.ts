// What a mean troposphere does to a signal. No weather is known, so each is good to about a tenth of itself.
import { RAD_PER_DEG } from "../astro/constants.js";
import type { Station } from "../orbit/tracking.js";

/** The mean refractivity at sea level and its scale height (ITU-R P.453), over that for which the formula below holds. */
const RADIO_OVER_OPTICAL = 315 / 283;
const SCALE_HEIGHT_M = 7350;
const ZENITH_DELAY_KM = 2.4e-3;

const thinning = ({ heightM }: Station): number => Math.exp(-Math.max(0, heightM) / SCALE_HEIGHT_M);

/** How much higher than it is a satellite appears (Saemundsson's formula: Meeus, Astronomical Algorithms, 16.4). */
export function refractionDeg(elevationDeg: number, station: Station): number {
  const aboveDeg = Math.max(-1, elevationDeg);
  const arcminutes = 1.02 / Math.tan((aboveDeg + 10.3 / (aboveDeg + 5.11)) * RAD_PER_DEG);
  return (RADIO_OVER_OPTICAL * thinning(station) * Math.max(0, arcminutes)) / 60;
}

/** What it adds to a one-way range, with the mapping function of Black and Eisner (1984). */
export const delayKm = (sinElevation: number, station: Station): number =>
  (ZENITH_DELAY_KM * thinning(station) * 1.001) / Math.sqrt(0.002001 + sinElevation ** 2);
