// The options that several operations share.
import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import type { KnownElements } from "../estimate/first-orbit/from-perigees/orientations.js";
import type { TrackingReading } from "../ingest/observations.js";
import { isSource, type ReadOptions } from "../ingest/source.js";
import { readSpaceWeather } from "../ingest/space-weather.js";
import type { ArcOptions } from "../measure/arc.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import { ATMOSPHERES, type Model } from "../orbit/model.js";
import { PARAMETER_NAMES, TRACKING_NAMES } from "../orbit/parameters.js";
import {
  callback,
  choiceFlag,
  choiceOption,
  dateOption,
  listOption,
  numberFlag,
  numberOption,
  option,
  switchFlag,
  textOption,
  wholeOption,
  type Flag,
  type FlagText,
  type OptionSchema,
  type Shape,
} from "./option.js";

export interface ModelOption {
  /** Keys to lay over the orbit's force model. `spaceWeather` implies the thermosphere. */
  readonly model?: Partial<Model>;
}

export interface ThreadOptions {
  /** How many threads run the samples: one for each core, up to 8, unless given. A browser uses the caller's alone. */
  readonly threads?: number;
}

/** For an orbit that is given as a file. */
export type OrbitReading = Pick<ReadOptions, "object" | "onWarning">;

const READING = "Reading:";
const DATE = "YYYY-MM-DD";

export const ORBIT_READING: Shape<OrbitReading> = {
  object: textOption({
    name: "object",
    describe: "The catalogue number or name to take from a file of many",
    group: READING,
    field: { label: "Object", placeholder: "number or name" },
  }),
  onWarning: callback("onWarning"),
};

export const readingDates = (what: string): Shape<Pick<ReadOptions, "from" | "to">> => ({
  from: dateOption({
    name: "from",
    describe: `Read only the ${what} from this UTC date on`,
    group: READING,
    field: { label: "From", placeholder: DATE },
  }),
  to: dateOption({
    name: "to",
    describe: `Read only the ${what} up to this UTC date`,
    group: READING,
    field: { label: "To", placeholder: DATE },
  }),
});

/** For observations that are given as files. Their heights are on the orbit's own ellipsoid. */
export type ObservationReading = Omit<ReadOptions, "ellipsoid"> & TrackingReading;

export const STATIONS = option(z.array(z.custom(isSource, "stations must be a list of files.")), {
  name: "stations",
  describe: "Where the stations are: the MPC's list, sites.txt, rovers.txt or a table. May be repeated",
  group: READING,
  isRepeatable: true,
  parse: (path, open) => open(path),
});

export const PERIGEE_READING: Shape<Omit<ReadOptions, "ellipsoid">> = {
  ...readingDates("observations"),
  skipLines: listOption({
    name: "skip-lines",
    describe: "Leave out the observations of these lines, as in 35,40 or a.tle:35",
    group: READING,
  }),
  ...ORBIT_READING,
  columns: listOption({
    name: "columns",
    describe: "Names for a table with no header, as in orbit,time,height; _ skips a column",
    group: READING,
    field: { label: "Columns", placeholder: "orbit,time,height" },
  }),
  dateOrder: choiceOption(
    {
      name: "date-order",
      describe: "How to read a date such as 04/06/1965",
      group: READING,
      field: { label: "Date order" },
    },
    ["dmy", "mdy"],
  ),
};

export const OBSERVATION_READING: Shape<ObservationReading> = { ...PERIGEE_READING, stations: STATIONS };

export const INITIAL = option(z.unknown(), {
  name: "initial",
  describe: "An orbit file, OPM, TLE or ephemeris",
  parse: (path, open) => open(path),
});

export const ARC: Shape<ArcOptions> = {
  orbits: wholeOption({
    name: "orbits",
    describe: "Fit this many orbits from the first observed; predict the rest",
  }),
  fitUntil: dateOption({
    name: "fit-until",
    describe: "Fit up to this UTC date; predict the rest",
    field: { label: "Fit until", placeholder: DATE },
  }),
};

export const LEAST_SQUARES = "Least squares:";

const sigma = (name: string, describe: string): OptionSchema =>
  numberOption({ name, describe, group: LEAST_SQUARES }, 1e-9, 1e12);

export const WEIGHTING: Shape<SigmaOptions & { solve: unknown }> = {
  solve: listOption({
    name: "solve",
    describe: `What to solve for, from ${PARAMETER_NAMES.join()}; with raw tracking also ${TRACKING_NAMES.join()}`,
    group: LEAST_SQUARES,
  }),
  sigmaTimeS: sigma("sigma-time", "Sigma of a perigee time, in seconds"),
  sigmaHeightKm: sigma("sigma-height", "Sigma of a perigee height, in km"),
  sigmaDirectionDeg: sigma("sigma-direction", "Sigma of a direction, in degrees"),
};

const known = (name: string, describe: string, min: number, max: number): OptionSchema =>
  numberOption(
    { name, describe, group: "Roughly known at the first perigee (narrows the search for the plane):" },
    min,
    max,
  );

export const KNOWN: Shape<KnownElements> = {
  inclinationDeg: known("inclination", "The inclination, in degrees", 0, 180),
  raanDeg: known("raan", "The right ascension of the ascending node, in degrees", -360, 360),
  argpDeg: known("argp", "The argument of perigee, in degrees", -360, 360),
  perigeeHeightKm: known("perigee", "The perigee's height, in km", 0, 1e6),
};

export const SEED = wholeOption({ name: "seed", describe: "Of the Monte Carlo samples (1)" }, 0, 2 ** 32 - 1);

export const threadsOption = (usual: string): OptionSchema =>
  wholeOption({ name: "threads", describe: `How many to use (${usual})` }, 1, 256);

/** The flag, as a setter of one key of its option. */
export const partOf = (key: string, flag: Flag): Flag => ({
  ...flag,
  parse: (...given) => ({ [key]: flag.parse(...given) }),
});

export const ellipsoidFlags = (group: string): Flag[] => [
  partOf(
    "earthRadiusKm",
    numberFlag({ name: "earth-radius", describe: "The equatorial radius, in km", group }),
  ),
  partOf(
    "inverseFlattening",
    numberFlag({ name: "inverse-flattening", describe: "Of the Earth's ellipsoid", group }),
  ),
];

function parseGravity(text: string): Pick<Model, "gravityDegree" | "gravityOrder"> {
  const [, degree, order = degree] = /^(\d+)(?:x(\d+))?$/i.exec(text) ?? [];
  if (degree === undefined)
    throw new InputError(`--gravity is a degree and an order, as in 4x4 or 4x0; not "${text}".`);
  return { gravityDegree: Number(degree), gravityOrder: Number(order) };
}

const FORCES = "Force model (overrides the orbit file):";
const force = (name: string, describe: string): FlagText => ({ name, describe, group: FORCES });

/** The orbit file's own schema checks the keys, once they are laid over it. */
export const MODEL: Shape<ModelOption> = {
  model: option(
    z.custom((value) => typeof value === "object", "model must be an object, such as { dragM2Kg: 0.02 }."),
    { ...force("gravity", "EGM96 degree and order, up to 16x16; 4x0 is zonal only"), parse: parseGravity },
    partOf("srpM2Kg", numberFlag(force("srp", "Solar radiation pressure Cr A/m, in m2/kg"))),
    partOf("dragM2Kg", numberFlag(force("drag", "Drag Cd A/m, in m2/kg"))),
    partOf("atmosphere", choiceFlag(force("atmosphere", "The atmosphere's model"), ATMOSPHERES)),
    {
      ...force("space-weather", "CelesTrak's solar flux and Ap, as CSV or text; implies the thermosphere"),
      parse: (path, open, onWarning) => ({ spaceWeather: readSpaceWeather(open(path), { onWarning }) }),
    },
    partOf("shadow", switchFlag(force("shadow", "The Earth's shadow (--no-shadow)"))),
    partOf("albedo", switchFlag(force("albedo", "The sunlight that the Earth reflects (--no-albedo)"))),
    partOf("sun", switchFlag(force("sun", "The Sun's gravity (--no-sun)"))),
    partOf("moon", switchFlag(force("moon", "The Moon's gravity (--no-moon)"))),
    partOf("planets", switchFlag(force("planets", "Venus, Mars and Jupiter"))),
    partOf("j2", numberFlag(force("j2", "The Earth's oblateness"))),
    partOf("muKm3S2", numberFlag(force("mu", "The Earth's GM, in km3/s2"))),
    ...ellipsoidFlags(FORCES),
  ),
};
