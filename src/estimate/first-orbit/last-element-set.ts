// Which element set ends a history. A near-circular one gives no perigee, so no fit can judge it.
import { DAY_S, EARTH_MU_KM3_S2 } from "../../astro/constants.js";
import { axisOfPeriodKm } from "../../astro/elements.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import { MIN_ECCENTRICITY } from "../../orbit/orbit.js";

/** A low orbit, as the debris guidelines have it, is under 2,000 km high. */
const LOW_AXIS_KM = 8378;
/** More than the Sun and Moon raise a low perigee between two of its last sets. */
const MARGIN_KM = 200;

export const meanAxisKm = ({ revolutionsPerDay }: ElementSet): number =>
  axisOfPeriodKm(DAY_S / revolutionsPerDay, EARTH_MU_KM3_S2);

export const isNearCircular = ({ e }: ElementSet): boolean => e < MIN_ECCENTRICITY;

/** Only drag brings an apogee down to a low round orbit, and drag does not raise the perigee. */
function cannotFollow(round: ElementSet, eccentric: ElementSet): boolean {
  const [roundKm, aKm] = [meanAxisKm(round), meanAxisKm(eccentric)];
  const perigeeKm = aKm * (1 - eccentric.e);
  return roundKm < Math.min(LOW_AXIS_KM, aKm) && roundKm * (1 - round.e) > perigeeKm + MARGIN_KM;
}

/** The last of some sets in order of time; or the last eccentric one, if the last must be of another object. */
export function lastCredibleSet(sets: readonly ElementSet[]): ElementSet {
  const [last, eccentric] = [sets[sets.length - 1], sets.findLast((set) => !isNearCircular(set))];
  return eccentric && isNearCircular(last) && cannotFollow(last, eccentric) ? eccentric : last;
}
