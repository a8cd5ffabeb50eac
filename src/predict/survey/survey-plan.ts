// Checks a survey's options, reads its catalogue, and fixes the dates that every object is held to.
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { smallest } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { ReadOptions, Source } from "../../ingest/source.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL, TYPICAL_DRAG_M2_KG, type Model } from "../../orbit/model.js";
import { checkedModel } from "../../orbit/orbit.js";
import { trimWeather } from "../../propagate/atmosphere/trim-weather.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { takeCensus, type CensusEntry } from "./census.js";
import { firstSetOf, lastSetOf } from "./packed-sets.js";

export interface CatalogueSurveyOptions extends Pick<ReadOptions, "dateOrder" | "onWarning"> {
  /** Read only the element sets with epochs from this UTC time on. */
  readonly from?: string;
  /** And up to this one. A date alone means its start. */
  readonly to?: string;
  /** How far to look past the catalogue's last epoch: 2 unless given. */
  readonly years?: number;
  /** An object is surveyed if any of its sets is this eccentric: 0.1 unless given. */
  readonly minEccentricity?: number;
  /** Keys to lay over every object's force model, such as `spaceWeather`. */
  readonly model?: Partial<Model>;
}

export interface SurveyPlan {
  readonly entries: readonly CensusEntry[];
  readonly minEccentricity: number;
  /** With the weather cut to the catalogue's years. */
  readonly model: Partial<Model>;
  readonly lastTtS: number;
  readonly untilTtS: number;
  /** Forecasts run on to this round date, so that they still serve when the catalogue has grown by some days. */
  readonly searchTtS: number;
  /** An object whose last set is older is stale. */
  readonly staleBeforeTtS: number;
}

export const STALE_DAYS = 60;
const SEARCH_STEP_S = YEAR_S / 4;
/** More than a fit or a rough orbit asks for before its first set. */
const WEATHER_MARGIN_S = 180 * DAY_S;

export function planSurvey(sources: readonly Source[], options: CatalogueSurveyOptions): SurveyPlan {
  if (
    !Array.isArray(sources) ||
    sources.length === 0 ||
    sources.some((source) => source?.content === undefined)
  )
    throw new InputError(
      "a survey needs a list of catalogue files, each openFile(path) or { name, content }.",
    );
  const { from, to, model = {}, onWarning, years = 2, minEccentricity = 0.1 } = options;
  const fromTtS = from === undefined ? -Infinity : parseUtc(from);
  const toTtS = to === undefined ? Infinity : parseUtc(to);
  if (fromTtS > toTtS) throw new InputError(`--from ${from} is after --to ${to}.`);
  // A bad model is one error, and not one for every object.
  checkedModel({ ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL }, model);

  const entries = takeCensus(sources, { ...options, fromTtS, toTtS, minEccentricity });
  const read = entries.filter(({ fault }) => fault === null);
  const endsTtS = read.map(({ id, sets }) => lastSetOf(id, sets).epochTtS).sort((a, b) => a - b);
  const lastTtS = endsTtS[endsTtS.length - 1];
  // One set with a wrong date must not make every other object stale.
  const usualEndTtS = endsTtS[Math.ceil(0.9 * (endsTtS.length - 1))];
  if (lastTtS > usualEndTtS + STALE_DAYS * DAY_S) {
    onWarning?.(
      `the catalogue's last epoch is ${formatUtc(lastTtS, 0)}, but nine objects in ten end by ${formatUtc(usualEndTtS, 0)}. ` +
        "If the later sets are misdated, leave them out with --to.",
    );
  }
  const untilTtS = Math.min(lastTtS + years * YEAR_S, LAST_TT_S - 1);
  if (untilTtS < lastTtS + years * YEAR_S)
    onWarning?.(`the forecasts end on ${formatUtc(untilTtS, 0)}, with the table of the Sun and Moon.`);
  const firstTtS = smallest(read.map(({ id, sets }) => firstSetOf(id, sets).epochTtS));
  const { spaceWeather } = model;
  const miss = weatherMissWarning(
    { ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL, dragM2Kg: TYPICAL_DRAG_M2_KG, ...model },
    firstTtS,
    untilTtS,
  );
  if (miss) onWarning?.(miss);
  return {
    entries,
    minEccentricity,
    model: spaceWeather
      ? { ...model, spaceWeather: trimWeather(spaceWeather, firstTtS - WEATHER_MARGIN_S) }
      : model,
    lastTtS,
    untilTtS,
    searchTtS: Math.min(Math.ceil(untilTtS / SEARCH_STEP_S) * SEARCH_STEP_S, LAST_TT_S - 1),
    staleBeforeTtS: usualEndTtS - STALE_DAYS * DAY_S,
  };
}
