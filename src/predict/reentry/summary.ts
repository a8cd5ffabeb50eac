// What the samples of a re-entry say together.
import { groupBy, median, present, quantile } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { hasThermosphere } from "../../orbit/model.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { ELEMENT_NAMES, QUANTITIES } from "../../orbit/parameters.js";
import { isNoWeatherCaution, NO_WEATHER_CAUTION } from "../../orbit/space-weather.js";
import { listInWords } from "../../orbit/words.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import type { Descent, Heights, Outcome } from "../forecast/descent.js";
import { TAIL, windowOf } from "../forecast/monte-carlo.js";
import { ASSUMED_IN_WORDS } from "../forecast/priors.js";

/** The nominal orbit's last descent, with what the samples say round it. */
export interface Reentry extends Descent {
  /** The 95% window. `latest` is null if it lies past the end of the search. */
  readonly earliest: string;
  readonly latest: string | null;
  /** Each revolution on which a sample came down, with their median time. */
  readonly candidates: { readonly orbit: number; readonly time: string; readonly probability: number }[];
}

const FEW_SAMPLES = 100;

export function withWindow(nominal: NonNullable<Outcome["descent"]>, outcomes: readonly Outcome[]): Reentry {
  const candidates = [...groupBy(present(outcomes.map((outcome) => outcome.descent)), ({ orbit }) => orbit)]
    .map(([orbit, members]) => ({
      orbit,
      time: formatUtc(median(members.map((member) => member.ttS))),
      probability: members.length / outcomes.length,
    }))
    .sort((a, b) => a.orbit - b.orbit);
  return { ...withoutInstant(nominal), ...windowOf(nominal.ttS, outcomes), candidates };
}

export function withoutInstant(timed: Descent & { ttS: number }): Descent {
  const descent: Descent & { ttS?: number } = { ...timed };
  delete descent.ttS;
  return descent;
}

export const NO_COVARIANCE = `The orbit has no covariance, so the samples assume ${ASSUMED_IN_WORDS}. A fit that determines all it solves for writes one, and so does \`longarc orbit\` with --sigma-perigee and the like.`;

export function reentryWarnings(
  orbit: Orbit,
  nominal: Outcome,
  outcomes: readonly Outcome[],
  altitudeKm: number,
  until: string,
): string[] {
  const share = outcomes.filter((outcome) => outcome.descent).length / outcomes.length;
  const lost = outcomes.filter((outcome) => outcome.lost);
  const held = ELEMENT_NAMES.filter(
    (name) => orbit.covariance?.parameters.includes(QUANTITIES[name].key) === false,
  );
  const { model, cautions = [] } = orbit;
  const lacksWeather = model.dragM2Kg > 0 && hasThermosphere(model) && !model.spaceWeather;
  const lowest = Number.isFinite(nominal.lowestPerigeeKm)
    ? ` Its lowest perigee is at ${Math.round(nominal.lowestPerigeeKm)} km.`
    : "";
  return present([
    nominal.descent || nominal.lost || nominal.departure
      ? null
      : `There is no re-entry through ${altitudeKm} km before ${until.slice(0, 10)}.${lowest}`,
    nominal.lost && `The search ended early: ${nominal.lost}`,
    share > 0 && outcomes.some((outcome) => !outcome.descent && !outcome.departure)
      ? `${Number((100 * share).toPrecision(3))}% of the samples come down before ${until.slice(0, 10)}. A later --until would show the rest.`
      : null,
    lost.length > 0
      ? `${lost.length} of the samples could not be followed to the end; for the first, ${lost[0].lost}`
      : null,
    orbit.covariance || orbit.history ? null : NO_COVARIANCE,
    held.length > 0 && nominal.descent
      ? `The fit held ${listInWords(held)} fixed, so the window leaves out any error in ${held.length > 1 ? "them" : "it"}.`
      : null,
    nominal.descent && outcomes.length < FEW_SAMPLES
      ? `With fewer than ${FEW_SAMPLES} samples, the window's edges are rough.`
      : null,
    weatherMissWarning(model, epochTtS(orbit), parseUtc(until)),
    dragWarning(model, nominal.lowestPerigeeKm),
    lacksWeather && nominal.descent && !cautions.some(isNoWeatherCaution) ? NO_WEATHER_CAUTION : null,
    ...cautions,
  ]);
}

/** The heights on the way down: of each, the samples' 2.5th percentile, their median and their 97.5th. */
export interface FallPoint {
  readonly time: string;
  readonly perigeeKm: number[];
  readonly apogeeKm: number[];
}

export function fallOf(
  timesTtS: readonly number[],
  nominal: Outcome,
  outcomes: readonly Outcome[],
): FallPoint[] {
  return timesTtS.flatMap((ttS, k) => {
    const sampled = present(outcomes.map((outcome) => outcome.heights[k]));
    const heights = sampled.length > 0 ? sampled : present([nominal.heights[k]]);
    // The last few survivors would seem to climb.
    if (sampled.length > 0 && sampled.length < outcomes.length / 2) return [];
    const band = (key: keyof Heights): number[] =>
      [TAIL, 0.5, 1 - TAIL].map((share) =>
        Number(
          quantile(
            heights.map((own) => own[key]),
            share,
          ).toFixed(1),
        ),
      );
    return heights.length > 0
      ? { time: formatUtc(ttS), perigeeKm: band("perigeeKm"), apogeeKm: band("apogeeKm") }
      : [];
  });
}
