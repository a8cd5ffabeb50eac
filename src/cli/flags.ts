// The flags that several commands share. Values arrive as text and are parsed here, since yargs turns
// "--x abc" into NaN and, without requiresArg, loses "--x -1e-3".
import type { InferredOptionTypes, Options } from "yargs";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { readSpaceWeather } from "../ingest/space-weather.js";
import { parseNumber } from "../ingest/text/numbers.js";
import { openFile } from "../node/files.js";
import { ATMOSPHERES, type Model } from "../orbit/model.js";
import type { SpaceWeather } from "../orbit/space-weather.js";
import { warn } from "./terminal.js";

type ValueFlag<T> = Options & { type: "string"; coerce: (value: string | string[]) => T };

export function valueFlag<T>(
  name: string,
  describe: string,
  parse: (text: string) => T,
  group?: string,
): ValueFlag<T> {
  const coerce = (value: string | string[]): T => {
    if (Array.isArray(value)) throw new InputError(`--${name} is given more than once.`);
    if (typeof value !== "string" || value.trim() === "") throw new InputError(`--${name} needs a value.`);
    return parse(value.trim());
  };
  return { type: "string", requiresArg: true, describe, coerce, ...(group && { group }) };
}

export const textFlag = (name: string, describe: string, group?: string): ValueFlag<string> =>
  valueFlag(name, describe, (text) => text, group);

export const numberFlag = (name: string, describe: string, group?: string): ValueFlag<number> =>
  valueFlag(name, describe, (text) => parseNumber(text, `--${name}`), group);

export const listOf = (text: string): string[] => text.split(",").map((item) => item.trim());

export const numbersOf = (text: string, name: string): number[] =>
  listOf(text).map((item) => parseNumber(item, `a value of --${name}`));

export function dateFlag(name: string, describe: string, group?: string): ValueFlag<string> {
  const check = (text: string): string => {
    try {
      parseUtc(text);
      return text;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`--${name}: ${error.message}`) : error;
    }
  };
  return valueFlag(name, describe, check, group);
}

export function choiceFlag<const T extends string>(
  name: string,
  describe: string,
  choices: readonly T[],
  group?: string,
): ValueFlag<T> {
  const choose = (text: string): T => {
    const choice = choices.find((other) => other === text.toLowerCase());
    if (!choice) throw new InputError(`--${name} is one of ${choices.join(", ")}; not "${text}".`);
    return choice;
  };
  return valueFlag(name, `${describe}: ${choices.join(", ")}`, choose, group);
}

export const OUTPUT_FLAGS = {
  json: { type: "boolean", describe: "Print one JSON document and nothing else", group: "Output:" },
  out: textFlag("out", "Write the files to this folder", "Output:"),
} as const;

const READING = "Reading:";

export const OBJECT_FLAG = {
  object: textFlag("object", "The catalogue number or name to take from a file of many", READING),
};

export const READ_FLAGS = {
  from: dateFlag("from", "Read only the perigees from this UTC date on", READING),
  to: dateFlag("to", "Read only the perigees up to this UTC date", READING),
  "skip-lines": valueFlag(
    "skip-lines",
    "Leave out the perigees of these lines, as in 35,40 or a.tle:35",
    listOf,
    READING,
  ),
  ...OBJECT_FLAG,
  columns: valueFlag(
    "columns",
    "Names for a table with no header, as in orbit,time,height; _ skips a column",
    listOf,
    READING,
  ),
  "date-order": choiceFlag("date-order", "How to read a date such as 04/06/1965", ["dmy", "mdy"], READING),
};

export const ARC_FLAGS = {
  orbits: numberFlag("orbits", "Fit this many orbits from the first observed; predict the rest"),
  "fit-until": dateFlag("fit-until", "Fit up to this UTC date; predict the rest"),
};

export const INITIAL_FLAG = { initial: textFlag("initial", "An orbit file, OPM, TLE or ephemeris") };

const WEIGHTS = "Least squares:";

export const LEAST_SQUARES_FLAGS = {
  solve: valueFlag("solve", "What to solve for, from a,e,i,raan,argp,m,srp,drag", listOf, WEIGHTS),
  "sigma-time": numberFlag("sigma-time", "Sigma of a perigee time, in seconds", WEIGHTS),
  "sigma-height": numberFlag("sigma-height", "Sigma of a perigee height, in km", WEIGHTS),
  "sigma-direction": numberFlag("sigma-direction", "Sigma of a direction, in degrees", WEIGHTS),
};

const FORCES = "Force model (overrides the orbit file):";

function parseGravity(text: string): Pick<Model, "gravityDegree" | "gravityOrder"> {
  const [, degree, order = degree] = /^(\d+)(?:x(\d+))?$/i.exec(text) ?? [];
  if (degree === undefined)
    throw new InputError(`--gravity is a degree and an order, as in 4x4 or 4x0; not "${text}".`);
  return { gravityDegree: Number(degree), gravityOrder: Number(order) };
}

export const MODEL_FLAGS = {
  gravity: valueFlag("gravity", "EGM96 degree and order, up to 8x8; 4x0 is zonal only", parseGravity, FORCES),
  srp: numberFlag("srp", "Solar pressure Cr A/m, in m2/kg", FORCES),
  drag: numberFlag("drag", "Drag Cd A/m, in m2/kg", FORCES),
  atmosphere: choiceFlag("atmosphere", "The air", ATMOSPHERES, FORCES),
  "space-weather": textFlag(
    "space-weather",
    "CelesTrak's solar flux and Ap, as CSV or text; implies the thermosphere",
    FORCES,
  ),
  shadow: { type: "boolean", describe: "The Earth's shadow (--no-shadow)", group: FORCES },
  sun: { type: "boolean", describe: "The Sun's gravity (--no-sun)", group: FORCES },
  moon: { type: "boolean", describe: "The Moon's gravity (--no-moon)", group: FORCES },
  planets: { type: "boolean", describe: "Venus, Mars and Jupiter", group: FORCES },
  j2: numberFlag("j2", "The Earth's oblateness", FORCES),
  mu: numberFlag("mu", "The Earth's GM, in km3/s2", FORCES),
  "earth-radius": numberFlag("earth-radius", "The equatorial radius, in km", FORCES),
  "inverse-flattening": numberFlag("inverse-flattening", "Of the Earth's ellipsoid", FORCES),
} as const;

export type Parsed<Flags extends Record<string, Options>> = InferredOptionTypes<Flags>;

/** A command may ask for its overrides several times, and the file may be a pipe. */
const weatherByPath = new Map<string, SpaceWeather>();

function weatherIn(path: string): SpaceWeather {
  const weather = weatherByPath.get(path) ?? readSpaceWeather(openFile(path), { onWarning: warn });
  weatherByPath.set(path, weather);
  return weather;
}

export function modelOverrides(flags: Parsed<typeof MODEL_FLAGS>): Partial<Model> {
  const { gravity, srp, drag, shadow, sun, moon, planets, j2, mu } = flags;
  const figure = { earthRadiusKm: flags["earth-radius"], inverseFlattening: flags["inverse-flattening"] };
  const weatherPath = flags["space-weather"];
  const spaceWeather = weatherPath === undefined ? undefined : weatherIn(weatherPath);
  const all = {
    ...gravity,
    ...figure,
    srpM2Kg: srp,
    dragM2Kg: drag,
    shadow,
    sun,
    moon,
    planets,
    j2,
    muKm3S2: mu,
    atmosphere: flags.atmosphere ?? (spaceWeather && ("thermosphere" as const)),
    spaceWeather,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}
