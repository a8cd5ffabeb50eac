import { hasThermosphere, type Model } from "../../orbit/model.js";
import { dateOfDay, NO_WEATHER_CAUTION } from "../../orbit/space-weather.js";
import { listInWords } from "../../orbit/words.js";
import { MEMORY_DAYS } from "./flux-forecast.js";
import { mjdOf } from "./solar-cycle.js";
import { recordOf } from "./weather-record.js";

const MAX_LISTED = 3;

function someOf(items: readonly string[]): string {
  const rest = items.length - MAX_LISTED;
  return listInWords(rest > 0 ? [...items.slice(0, MAX_LISTED), `${rest} more`] : items);
}

/** Rising days, with each run of them as a span. */
function spansOf(days: readonly number[]): string[] {
  const firsts = days.filter((day, i) => days[i - 1] !== day - 1);
  const lasts = days.filter((day, i) => days[i + 1] !== day + 1);
  return firsts.map((day, i) =>
    day === lasts[i] ? dateOfDay(day) : `${dateOfDay(day)} to ${dateOfDay(lasts[i])}`,
  );
}

/** What is missing or doubtful in the weather between two instants, given in either order. */
export function weatherWarnings(
  { atmosphere, spaceWeather }: Model,
  fromTtS: number,
  toTtS: number,
): string[] {
  if (!hasThermosphere({ atmosphere })) return [];
  if (!spaceWeather) {
    return [NO_WEATHER_CAUTION];
  }
  const record = recordOf(spaceWeather);
  const [firstMjd, lastMjd] = [Math.min(fromTtS, toTtS), Math.max(fromTtS, toTtS)].map((ttS) =>
    Math.floor(mjdOf(ttS)),
  );
  const gaps: number[] = [];
  const spikes: string[] = [];
  for (
    let day = Math.max(firstMjd, record.startMjd);
    day <= Math.min(lastMjd, record.observedUntilMjd);
    day++
  ) {
    const fluxSfu = record.givenFluxSfu(day);
    if (Number.isNaN(fluxSfu + record.givenAp(day))) gaps.push(day);
    if (record.screenedFluxSfu(day) < fluxSfu) spikes.push(`${dateOfDay(day)} (${fluxSfu})`);
  }
  const warnings: string[] = [];
  if (firstMjd < record.startMjd)
    warnings.push(
      `The space weather starts on ${spaceWeather.start}, after the arc does. Before then the atmosphere follows a mean solar cycle.`,
    );
  // The atmosphere feels the flux of the day before.
  if (lastMjd > record.lastFluxMjd + 1)
    warnings.push(
      `The space weather ends on ${dateOfDay(record.lastFluxMjd)}, before the arc does. From then on the atmosphere relaxes to a mean solar cycle.`,
    );
  if (gaps.length > 0)
    warnings.push(
      `The space weather lacks the flux or Ap for ${someOf(spansOf(gaps))}. The missing values are estimated.`,
    );
  if (spikes.length > 0)
    warnings.push(
      `The solar flux was measured during a flare on ${someOf(spikes)}. The median of the week stands in for it.`,
    );
  return warnings;
}

/** For a prediction, which needs no word of a file that it only outruns: the warning that the file holds none of its span. */
export function weatherMissWarning(model: Model, fromTtS: number, toTtS: number): string | null {
  if (!(model.spaceWeather && model.dragM2Kg > 0 && hasThermosphere(model))) return null;
  const { startMjd, lastFluxMjd } = recordOf(model.spaceWeather);
  const [firstMjd, lastMjd] = [Math.min(fromTtS, toTtS), Math.max(fromTtS, toTtS)].map(mjdOf);
  return lastMjd < startMjd || firstMjd > lastFluxMjd + MEMORY_DAYS
    ? `The space weather runs from ${model.spaceWeather.start} to ${dateOfDay(lastFluxMjd)}, far from this span, so the atmosphere follows a mean solar cycle.`
    : null;
}
