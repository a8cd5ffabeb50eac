// What an element set's perigee is out by, for want of short-period terms in SGP4.
import { plus, zeros } from "../astro/linear-algebra.js";
import { skyValue } from "../astro/sky.js";
import { apply } from "../astro/vector.js";
import { DEFAULT_MODEL } from "../orbit/model.js";
import { oblatenessSize } from "../propagate/partials/precession.js";
import { axisKm, type PerigeeState } from "../propagate/perigee-state.js";

/**
 * SGP4 keeps J2's short-period terms only to order zero in e. These are the forms of the rest at perigee (Brouwer,
 * Astronomical Journal 64, 1959), each as a change of the six coordinates.
 */
export function shortPeriodForms(perigee: PerigeeState): number[][] {
  const e = 1 - perigee.radiusKm / axisKm(perigee, DEFAULT_MODEL);
  const sizeRad = e * oblatenessSize(perigee, DEFAULT_MODEL);
  const sizeKm = sizeRad * perigee.radiusKm * (1 + e);
  // They are sin i sin argp, sin i cos argp and cos i.
  const [x, y, z] = apply(perigee.axes, skyValue("pole", perigee.ttS));
  return [
    [0, 0, sizeKm * (3 * z * z - 1), 0, 0, 0],
    [0, 0, sizeKm * (y * y - x * x), 0, 0, 0],
    [0, 0, 0, sizeRad * y * z, 0, 0],
    [0, 0, 0, 0, sizeRad * x * z, 0],
    [0, 0, 0, 0, 0, sizeRad * x * y],
  ];
}

/** A set's own fit takes up part of each, so their sizes are found from the catalogue, by scripts/validation/set-biases.ts. */
export const SHORT_PERIOD_SIZES = [-0.69, -0.14, -3.4, -3.1, -1.8];

export const shortPeriodErrorAt = (perigee: PerigeeState): number[] =>
  shortPeriodForms(perigee).reduce((total, form, k) => plus(total, SHORT_PERIOD_SIZES[k], form), zeros(6));
