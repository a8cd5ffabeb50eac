// The ways in which an orbit stops being one round the Earth.
import { InputError } from "../astro/errors.js";
import { formatUtc } from "../astro/time.js";

export class LostOrbitError extends InputError {}

/** It hit the Moon, or left the Earth for an orbit round the Sun. */
export class DepartureError extends LostOrbitError {
  constructor(
    readonly kind: "lunarImpact" | "escape",
    readonly ttS: number,
  ) {
    super(
      kind === "lunarImpact"
        ? `the orbit meets the Moon on ${formatUtc(ttS, 0)}.`
        : `the object escapes from the Earth: it is 3 million km away by ${formatUtc(ttS).slice(0, 10)}.`,
    );
  }
}
