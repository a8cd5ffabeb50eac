// What every prediction does to its orbit and its dates before it starts.
import { InputError, requireInRange } from "../astro/errors.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import type { Start } from "../estimate/first-orbit/from-file.js";
import { isSource } from "../ingest/source.js";
import { quote } from "../ingest/text/messages.js";
import { parseNumber } from "../ingest/text/numbers.js";
import { roughPeriodS } from "../orbit/energy.js";
import { epochTtS, type Orbit } from "../orbit/orbit.js";
import { arcEndTtS, withBurns, type BurnRequest } from "../predict/forecast/burns.js";
import { startNear, withDragIfLow, type InitialOrbitOptions } from "../predict/forecast/initial-orbit.js";
import { givenOrbit, type OrbitInput } from "./inputs.js";
import { acceptedBy, listOf, option, type FlagText, type OptionSchema, type Shape } from "./option.js";
import { platform } from "./platform.js";

export interface BurnOption {
  /** Planned impulses, each at a date or at the next apogee or perigee. */
  readonly burns?: readonly BurnRequest[];
}

function parseBurn(text: string): BurnRequest {
  const [when, size, extra] = listOf(text);
  if (size === undefined || extra !== undefined)
    throw new InputError(
      `--burn is WHEN,DV_M_S, as in apogee,-25 or 2027-03-01T12:00,4.5; not ${quote(text)}.`,
    );
  return {
    when: when.replace(/^(apogee|perigee)$/i, (word) => word.toLowerCase()),
    deltaVMS: parseNumber(size, "a burn's delta-v"),
  };
}

function checkBurns(burns: readonly BurnRequest[]): void {
  if (!Array.isArray(burns)) throw new InputError("burns must be a list of { when, deltaVMS }.");
  for (const burn of burns as BurnRequest[]) {
    requireInRange("a burn's delta-v in m/s", burn?.deltaVMS, -2e4, 2e4);
    if (!/^(apogee|perigee|now|end)$/.test(burn.when)) parseUtc(burn.when);
  }
}

export const BURNS: Shape<BurnOption> = {
  burns: option(acceptedBy(checkBurns, "--burn: "), {
    name: "burn",
    describe:
      "WHEN,DV_M_S: an impulse along the velocity, at a date or the next apogee or perigee. May be repeated",
    isRepeatable: true,
    parse: parseBurn,
  }),
};

/** A prediction's date may also be "now", or the "end" of the fitted arc. */
export const forecastDateOption = (text: FlagText): OptionSchema =>
  option(
    acceptedBy((date: string) => date === "now" || date === "end" || parseUtc(date), `--${text.name}: `),
    { ...text, parse: String },
  );

interface Dated extends BurnOption {
  readonly from?: string;
  readonly to?: string;
  readonly until?: string;
  readonly at?: string;
}

/** The options with "now" as a date, and "end" too once the orbit is known. Until then "end" is left out. */
export function withDates<Options extends Dated>(options: Options, orbit?: Orbit): Options {
  const now = `${new Date(platform().nowMs()).toISOString().slice(0, 19)}Z`;
  const dateOf = (text?: string): string | undefined =>
    text === "now" ? now : text === "end" ? orbit && formatUtc(arcEndTtS(orbit)) : text;
  const dates = (["from", "to", "until", "at"] as const)
    .filter((key) => key in options)
    .map((key) => [key, dateOf(options[key])]);
  const burns = options.burns?.map((burn) => ({ ...burn, when: dateOf(burn.when) ?? burn.when }));
  return { ...options, ...Object.fromEntries(dates), ...(burns && { burns }) };
}

/**
 * The orbit that `propagate` and `passes` follow, and their options with plain dates. Of a file's many states it is the
 * nearest to `from`. An orbit file that is silent about drag is given the typical one, if it comes low enough to need it.
 */
export function predictionStart<Options extends InitialOrbitOptions & Dated>(
  input: OrbitInput,
  given: Options,
): Start & { options: Options } {
  const early = withDates(given);
  const until = early.until ?? early.to;
  const nearTtS =
    early.from === undefined ? (given.from === "end" ? Infinity : undefined) : parseUtc(early.from);
  const start: Start = isSource(input)
    ? startNear(input, { ...early, until }, nearTtS)
    : { orbit: givenOrbit(input, given), isDragOmitted: input?.model?.dragM2Kg === undefined };
  const options = withDates(given, start.orbit);
  const burnt = withBurns(start.orbit, options.burns);
  const endTtS =
    until === undefined ? epochTtS(burnt) + (options.orbits ?? 0) * roughPeriodS(burnt) : parseUtc(until);
  const mayAssume = start.isDragOmitted && given.model?.dragM2Kg === undefined;
  return { ...start, options, orbit: mayAssume ? withDragIfLow(burnt, endTtS) : burnt };
}
