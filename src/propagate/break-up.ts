// Re-entry is the descent from which there is no climbing back. A perigee can graze 100 km for weeks.
import { hasThermosphere } from "../orbit/model.js";
import type { Orbit } from "../orbit/orbit.js";

/** A satellite in a circular orbit usually breaks up here, as fast as this. */
const BREAK_UP = { heightKm: 78, speedKmS: 7.5 };
const SCALE_HEIGHT_KM = 6;

/**
 * The height below which nothing returns. Heating goes as the root of the density and the cube of the speed (Sutton
 * and Graves), so a faster pass breaks a satellite higher up. The exponential table goes with a body that stays
 * whole; and with no drag there is no such height but the usual 100 km.
 */
export function floorKmOf({ model }: Pick<Orbit, "model">, speedKmS = BREAK_UP.speedKmS): number {
  if (!(model.dragM2Kg > 0)) return 100;
  if (!hasThermosphere(model)) return 50;
  return (
    BREAK_UP.heightKm +
    (model.bodyDraw?.breakUpKm ?? 0) +
    6 * SCALE_HEIGHT_KM * Math.log(Math.max(1, speedKmS / BREAK_UP.speedKmS))
  );
}

/** For a trial orbit of a fit: with no drag it may pass through the Earth and go on, but with drag it ends on the ground. */
export const trialFloorKm = ({ dragM2Kg }: Pick<Orbit["model"], "dragM2Kg">): number | null =>
  dragM2Kg > 0 ? 0 : null;
