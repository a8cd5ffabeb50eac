// An orbit's ephemeris, in each of its forms.
import * as z from "zod/mini";
import { InputError, requireCount } from "../astro/errors.js";
import type { Orbit } from "../orbit/orbit.js";
import {
  elementSetsAcross,
  type ElementSetOptions as SetOptions,
  type ElementSetSeries,
} from "../predict/element-sets/element-sets.js";
import {
  elementsOfRun,
  type ElementsOptions as OsculatingOptions,
  type TimedElements,
} from "../predict/ephemeris/elements-table.js";
import {
  FORMATS,
  requireFewEnoughRows,
  spanOfRun,
  statesAcross,
  type Format,
  type StatesOptions as StepOptions,
  type TimedState,
} from "../predict/ephemeris/ephemeris.js";
import { describeRun, type Propagation } from "../predict/ephemeris/perigees.js";
import type { Ephemeris } from "../predict/ephemeris/run.js";
import { runSpan, runWarnings, type SpanOptions, type SpanRun } from "../predict/ephemeris/span.js";
import {
  formatOmm as ommText,
  formatOpm as opmText,
  oemAcross,
  type MessageOptions,
} from "../report/writers/ccsds.js";
import { formatTle as tleText } from "../report/writers/tle.js";
import { worldMapAcross } from "../report/writers/world-map.js";
import { Call } from "./call.js";
import { MODEL, ORBIT_READING, type ModelOption, type OrbitReading } from "./common-options.js";
import type { OrbitInput } from "./inputs.js";
import {
  acceptedBy,
  choiceOption,
  flagsOf,
  numberFlag,
  numberOption,
  option,
  plainText,
  schemaOf,
  textOption,
  wholeOption,
  type Shape,
} from "./option.js";
import { BURNS, forecastDateOption, predictionStart, type BurnOption } from "./prediction.js";

interface OrbitOptions extends BurnOption, ModelOption, OrbitReading {}
export interface PropagateOptions extends SpanOptions, OrbitOptions {}
export interface StatesOptions extends StepOptions, OrbitOptions {}
export interface ElementsOptions extends OsculatingOptions, OrbitOptions {}
export interface ElementSetOptions extends SetOptions, OrbitOptions {}

const ORBIT = { ...BURNS, ...ORBIT_READING, ...MODEL };
const MESSAGE: Shape<MessageOptions> = { created: plainText("created") };

const SPAN: Shape<SpanOptions> = {
  orbits: option(
    acceptedBy((value: number) => requireCount("--orbits", Math.abs(value))),
    numberFlag({ name: "orbits", describe: "How many perigees; negative to go back in time" }),
  ),
  until: forecastDateOption({
    name: "until",
    describe: "The UTC date to stop at, on either side of the epoch",
  }),
  from: forecastDateOption({ name: "from", describe: "The UTC date to start at (the epoch)" }),
  tolerance: numberOption(
    { name: "tolerance", describe: "The integrator's relative error in a step (1e-11)" },
    1e-15,
    1e-6,
  ),
  extraForces: option(z.array(z.unknown(), "extraForces must be a list.")),
};
const STEP = {
  stepS: numberOption(
    { name: "step", describe: "For states, world-map and oem: seconds between rows" },
    0.01,
    1e9,
  ),
};
const STRIDE = {
  every: wholeOption({ name: "every", describe: "For elements, tle and omm: one at every Nth perigee" }),
  everyDays: numberOption(
    { name: "every-days", describe: "For elements, tle and omm: one every N days" },
    1e-5,
    1e5,
  ),
};
const NUMBER = {
  catalogueNumber: textOption({
    name: "catalogue-number",
    describe: "For tle and omm: the object's number, if the orbit has none",
  }),
};

const PROPAGATE = schemaOf<PropagateOptions>({ ...SPAN, ...ORBIT });
const STATES = schemaOf<StatesOptions>({ ...SPAN, ...STEP, ...ORBIT });
const OEM = schemaOf<StatesOptions & MessageOptions>({ ...STATES.shape, ...MESSAGE });
const ELEMENTS = schemaOf<ElementsOptions>({ ...SPAN, ...STRIDE, ...ORBIT });
const ELEMENT_SETS = schemaOf<ElementSetOptions>({ ...ELEMENTS.shape, ...NUMBER });

function started(input: OrbitInput, given: PropagateOptions): [Orbit, SpanRun] {
  const { orbit, options } = predictionStart(input, given);
  return [orbit, runSpan(orbit, options)];
}

/**
 * Computes an orbit's perigee passages, stopping at the ground.
 * @throws InputError for a bad orbit, or a date outside 1950 to 2100.
 */
export function propagate(orbitFile: OrbitInput, options: PropagateOptions): Propagation {
  return new Call("propagate", PROPAGATE, options).withWarnings((checked) =>
    describeRun(...started(orbitFile, checked)),
  );
}

/** Nothing is computed until the first piece is asked for. */
function* across<Piece, Options extends PropagateOptions>(
  input: OrbitInput,
  options: Options,
  make: (orbit: Orbit, span: [number, number], options: Options) => Iterable<Piece>,
): Generator<Piece> {
  const [orbit, run] = started(input, options);
  yield* make(orbit, spanOfRun(run, options), options);
}

/** The trajectory as J2000 states in time order, computed as they are asked for. */
export function states(orbitFile: OrbitInput, options: StatesOptions): Generator<TimedState> {
  return across(orbitFile, new Call("states", STATES, options).told(), statesAcross);
}

/** The trajectory as a CCSDS OEM in J2000, a few lines at a time. */
export function formatOem(orbitFile: OrbitInput, options: StatesOptions & MessageOptions): Generator<string> {
  return across(orbitFile, new Call("formatOem", OEM, options).told(), oemAcross);
}

/** The trajectory as a World Map listing that `perigees` reads back, a line at a time. */
export function formatWorldMap(orbitFile: OrbitInput, options: StatesOptions): Generator<string> {
  return across(orbitFile, new Call("formatWorldMap", STATES, options).told(), worldMapAcross);
}

/** Osculating elements at the start and then at every Nth perigee or every N days, as in the paper's Table II. */
export function osculatingElements(orbitFile: OrbitInput, options: ElementsOptions): TimedElements[] {
  const checked = new Call("osculatingElements", ELEMENTS, options).told();
  return elementsOfRun(...started(orbitFile, checked), checked);
}

/**
 * Fits a series of SGP4 element sets to the trajectory: one a day, or one a revolution if that is longer.
 * @throws InputError for a bad orbit or option.
 */
export function elementSets(orbitFile: OrbitInput, options: ElementSetOptions): ElementSetSeries {
  return new Call("elementSets", ELEMENT_SETS, options).withWarnings((checked) => {
    const [orbit, run] = started(orbitFile, checked);
    const series = elementSetsAcross(orbit, spanOfRun(run, checked), checked);
    return { ...series, warnings: [...runWarnings(orbit, run), ...series.warnings] };
  });
}

/** The orbit as a CCSDS OPM: its J2000 state and covariance, with its force model. That of a sequential fit is at the arc's end. */
export function formatOpm(orbitFile: OrbitInput, options: MessageOptions & OrbitOptions = {}): string {
  const checked = new Call("formatOpm", schemaOf<typeof options>({ ...MESSAGE, ...ORBIT }), options).told();
  return opmText(predictionStart(orbitFile, checked).orbit, checked);
}

function requireSeries(series: ElementSetSeries): ElementSetSeries {
  if (Array.isArray(series?.elementSets)) return series;
  throw new InputError("element sets are written from the result of elementSets(orbit, options).");
}

/**
 * Element sets as TLEs, each under a line with the satellite's name.
 * @throws InputError for a number or a year that the format cannot hold.
 */
export function formatTle(series: ElementSetSeries): string {
  return tleText(requireSeries(series));
}

/** Element sets as CCSDS OMMs, one after another. `created` is the first set's epoch unless given. */
export function formatOmm(series: ElementSetSeries, options: MessageOptions = {}): string {
  return ommText(requireSeries(series), new Call("formatOmm", schemaOf(MESSAGE), options).told());
}

export interface EphemerisOptions extends ElementSetOptions, StatesOptions {
  readonly format?: Format;
}

export const EPHEMERIS_OPTIONS = schemaOf<EphemerisOptions>({
  format: choiceOption({ name: "format", describe: "What to print" }, FORMATS),
  ...SPAN,
  ...STRIDE,
  ...STEP,
  ...NUMBER,
  ...ORBIT,
});

const FORMATS_OF_OPTION: Partial<Record<string, readonly Format[]>> = {
  from: FORMATS.filter((format) => format !== "opm"),
  every: ["elements", "tle", "omm"],
  everyDays: ["elements", "tle", "omm"],
  stepS: ["states", "world-map", "oem"],
  catalogueNumber: ["tle", "omm"],
};

/** One run, from which the command makes any form and the figures. The perigees' sigmas cost more than the run does. */
export function ephemeris(input: OrbitInput, options: EphemerisOptions, listsPerigees: boolean): Ephemeris {
  const { format = "perigees", ...checked } = new Call("propagate", EPHEMERIS_OPTIONS, options).told();
  for (const { key, name } of flagsOf(EPHEMERIS_OPTIONS)) {
    const formats = FORMATS_OF_OPTION[key];
    if (key in checked && formats && !formats.includes(format))
      throw new InputError(
        `--${name} goes with --format ${formats.join(", ").replace(/, (?=[^,]*$)/, " or ")}.`,
      );
  }
  const { orbit, options: dated } = predictionStart(input, checked);
  // An OPM is of the epoch alone, so it needs no span.
  const span =
    format === "opm" && (dated.orbits ?? dated.until) === undefined
      ? { ...dated, until: orbit.epoch }
      : dated;
  requireFewEnoughRows(orbit, span, format);
  const run = runSpan(orbit, span);
  return {
    orbit,
    run,
    options: span,
    propagation: describeRun(orbit, run, listsPerigees),
  };
}
