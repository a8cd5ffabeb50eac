// What `reentry` and `lifetime` share: where they start, and the forecasts as they could have been made on past dates.
import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import { LAST_TT_S } from "../astro/sky.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { isSource } from "../ingest/source.js";
import { withBurns } from "../predict/forecast/burns.js";
import { forecastStart } from "../predict/forecast/forecast-start.js";
import type { InitialOrbitOptions } from "../predict/forecast/initial-orbit.js";
import type { ReentryWindow } from "../predict/forecast/monte-carlo.js";
import type { CampaignEntry } from "../predict/reentry/reentry.js";
import { weatherBefore } from "../propagate/atmosphere/trim-weather.js";
import { givenOrbit, type OrbitInput, type Started } from "./inputs.js";
import { listOf, numberOption, option } from "./option.js";
import { withDates, type BurnOption } from "./prediction.js";

export interface AsOfOption {
  /** Forecast from no observation or space weather later than each of these UTC dates. It needs a file of observations. */
  readonly asOf?: readonly string[];
}

export const AS_OF = option(z.array(z.string()).check(z.minLength(1, "--as-of needs a date.")), {
  name: "as-of",
  describe: "Forecast from what was known on these dates, with commas between",
  parse: listOf,
});

export const DRAG_FACTOR = numberOption(
  {
    name: "drag-factor",
    describe: "The factor by which drag is uncertain, at one sigma (2 if given, 3 if assumed)",
  },
  1,
  100,
);

type Options = InitialOrbitOptions & AsOfOption & BurnOption & { readonly altitudeKm?: number };

function startOfInput(input: OrbitInput, options: Options): ReturnType<typeof forecastStart> {
  if (isSource(input)) return forecastStart(input, options);
  const assumeDrag = (options.model?.dragM2Kg ?? input?.model?.dragM2Kg) === undefined;
  return { orbit: givenOrbit(input, options), assumeDrag };
}

/** The last date's forecast, with each date's window if there are several. */
export async function forecastAsOf<Result extends { reentry: ReentryWindow | null }>(
  input: OrbitInput,
  options: Options,
  predict: (start: ReturnType<typeof forecastStart> & { until?: string }) => Promise<Result>,
): Promise<Result & Started & { campaign?: CampaignEntry[] }> {
  let lastSeenTtS = NaN;
  const from = async (own: Options): Promise<Result & Started> => {
    const found = startOfInput(input, withDates(own));
    const { until, burns } = withDates(own, found.orbit);
    lastSeenTtS = found.lastSeenTtS ?? NaN;
    const start = { ...found, until, orbit: withBurns(found.orbit, burns) };
    if (options.asOf && start.lastSeenTtS === undefined)
      throw new InputError(
        "--as-of needs a history of element sets: an orbit or an ephemeris cannot forget what it was made from.",
      );
    return { ...(await predict(start)), start };
  };
  if (!options.asOf) return from(options);
  // "end" leaves nothing out, and is then named for the last observation.
  const never = formatUtc(LAST_TT_S);
  const dates = options.asOf
    .map((at) => withDates({ at }).at ?? never)
    .sort((a, b) => parseUtc(a) - parseUtc(b));
  const results: (Result & Started)[] = [];
  for (const to of dates) {
    const { spaceWeather } = options.model ?? {};
    const model = {
      ...options.model,
      ...(spaceWeather && { spaceWeather: weatherBefore(spaceWeather, parseUtc(to)) }),
    };
    results.push(await from({ ...options, latestEpochTtS: parseUtc(to), model }));
  }
  const campaign = results.map(({ reentry }, k) => ({
    asOf: dates[k] === never ? formatUtc(lastSeenTtS) : dates[k],
    reentry: reentry && { time: reentry.time, earliest: reentry.earliest, latest: reentry.latest },
  }));
  return { ...results[results.length - 1], ...(dates.length > 1 && { campaign }) };
}
