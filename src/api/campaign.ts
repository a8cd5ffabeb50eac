// What `reentry` and `lifetime` share: where they start, and the forecasts as they could have been made on past dates.
import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { isSource } from "../ingest/source.js";
import { forecastStart, type InitialOrbitOptions } from "../predict/forecast/initial-orbit.js";
import type { ReentryWindow } from "../predict/forecast/monte-carlo.js";
import type { CampaignEntry } from "../predict/reentry/reentry.js";
import { weatherBefore } from "../propagate/atmosphere/trim-weather.js";
import { givenOrbit, type OrbitInput, type Started } from "./inputs.js";
import { listOf, option } from "./option.js";

export interface AsOfOption {
  /** Forecast from no observation or space weather later than each of these UTC dates. It needs a file of observations. */
  readonly asOf?: readonly string[];
}

export const AS_OF = option(z.array(z.string()).check(z.minLength(1, "--as-of needs a date.")), {
  name: "as-of",
  describe: "Forecast from what was known on these dates, with commas between",
  parse: listOf,
});

type Options = InitialOrbitOptions & AsOfOption & { readonly altitudeKm?: number };

function startOfInput(input: OrbitInput, options: Options): ReturnType<typeof forecastStart> {
  if (isSource(input)) return forecastStart(input, options);
  const assumeDrag = (options.model?.dragM2Kg ?? input?.model?.dragM2Kg) === undefined;
  return { orbit: givenOrbit(input, options), assumeDrag };
}

/** The last date's forecast, with each date's window if there are several. */
export async function forecastAsOf<Result extends { reentry: ReentryWindow | null }>(
  input: OrbitInput,
  options: Options,
  predict: (start: ReturnType<typeof forecastStart>) => Promise<Result>,
): Promise<Result & Started & { campaign?: CampaignEntry[] }> {
  const from = async (own: Options): Promise<Result & Started> => {
    const start = startOfInput(input, own);
    if (options.asOf && start.lastSeenTtS === undefined)
      throw new InputError(
        "--as-of needs a history of element sets: an orbit or an ephemeris cannot forget what it was made from.",
      );
    return { ...(await predict(start)), start };
  };
  if (!options.asOf) return from(options);
  const dates = options.asOf.toSorted((a, b) => parseUtc(a) - parseUtc(b));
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
    asOf: dates[k],
    reentry: reentry && { time: reentry.time, earliest: reentry.earliest, latest: reentry.latest },
  }));
  return { ...results[results.length - 1], ...(dates.length > 1 && { campaign }) };
}
