import { InputError } from "../astro/errors.js";
import { orbitFromTyped, type TypedOrbit } from "../orbit/typed-orbit.js";
import { describeOrbit, type OrbitDescription } from "../predict/ephemeris/description.js";
import { Call } from "./call.js";
import { MODEL, ORBIT_READING, type ModelOption, type OrbitReading } from "./common-options.js";
import type { OrbitInput } from "./inputs.js";
import { flagsOf, numberOption, schemaOf, textOption, type OptionSchema, type Shape } from "./option.js";
import { BURNS, forecastDateOption, predictionStart, withDates, type BurnOption } from "./prediction.js";

export interface OrbitOptions extends TypedOrbit, BurnOption, ModelOption, OrbitReading {
  /** The UTC date at which the orbit is described, or "now" or "end". Its epoch unless given. */
  readonly at?: string;
}

const figure = (name: string, describe: string, min: number, max: number, label?: string): OptionSchema =>
  numberOption(
    { name, describe, group: "A typed orbit:", field: label === undefined ? undefined : { label } },
    min,
    max,
  );

export const TYPED: Shape<TypedOrbit> = {
  perigeeHeightKm: figure("perigee", "Km above the equatorial radius", -6000, 1.5e6, "Perigee (km)"),
  apogeeHeightKm: figure("apogee", "Km above the equatorial radius", 0, 1.5e6, "Apogee (km)"),
  inclinationDeg: figure("inclination", "Degrees, in J2000 (0)", 0, 180, "Inclination"),
  raanDeg: figure("raan", "The right ascension of the ascending node, in degrees (0)", -360, 360, "Node"),
  argpDeg: figure("argp", "The argument of perigee, in degrees (0)", -360, 360, "Arg. of perigee"),
  meanAnomalyDeg: figure("mean-anomaly", "Degrees (0, at perigee)", -360, 360, "Mean anomaly"),
  epoch: forecastDateOption({
    name: "epoch",
    describe: "The UTC time of these elements, or now",
    group: "A typed orbit:",
    field: { label: "Epoch", placeholder: "YYYY-MM-DD" },
  }),
  name: textOption({ name: "name", describe: "The object's", group: "A typed orbit:" }),
  massKg: figure("mass", "In kg", 1e-6, 1e9, "Mass (kg)"),
  areaM2: figure("area", "The mean cross-section, in m2", 0, 1e9, "Area (m²)"),
  cd: figure("cd", "The drag coefficient (2.2)", 0, 10),
  cr: figure("cr", "The radiation pressure coefficient (1.3)", 0, 10),
  sigmaPerigeeKm: figure(
    "sigma-perigee",
    "The injection's dispersion in perigee, in km at one sigma",
    0,
    1e5,
  ),
  sigmaApogeeKm: figure("sigma-apogee", "The same in apogee", 0, 1e5),
  sigmaAnglesDeg: figure("sigma-angles", "The same in each of the three angles, in degrees", 0, 30),
};

export const ORBIT_OPTIONS = schemaOf<OrbitOptions>({
  at: forecastDateOption({ name: "at", describe: "The UTC date at which to describe it (its epoch)" }),
  ...BURNS,
  ...TYPED,
  ...ORBIT_READING,
  ...MODEL,
});

/**
 * Makes an orbit file from typed heights and angles; or, given an orbit or a file, describes it at a date.
 * @throws InputError for a figure that is missing or cannot be, or a date that the orbit does not reach.
 */
export function orbit(options: OrbitOptions, input?: OrbitInput): OrbitDescription {
  return new Call("orbit", ORBIT_OPTIONS, options).withWarnings((checked) => {
    const typed = flagsOf({ shape: TYPED }).find(({ key }) => key in checked);
    if (input && typed)
      throw new InputError(
        `--${typed.name} is for a typed orbit, and a file was given too. Give one or the other.`,
      );
    const source =
      input ?? orbitFromTyped({ ...checked, epoch: withDates({ at: checked.epoch }).at }, checked.model);
    const start = predictionStart(source, { ...checked, from: checked.at, until: checked.at });
    return describeOrbit(start.orbit, start.options.at);
  });
}
