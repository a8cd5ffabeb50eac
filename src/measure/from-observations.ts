// Checks observations, and makes a measurement of each.
import { InputError, requireCount } from "../astro/errors.js";
import type { Ellipsoid } from "../astro/geodesy.js";
import { requireSupportedDate } from "../astro/sky.js";
import { groupBy } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import { estimatedTimes } from "../ingest/numbering.js";
import { checkObservation, type Observation } from "../orbit/observation.js";
import type { Measurement } from "./measurement.js";
import { perigeeMeasurement } from "./perigee.js";
import { SIGMA_KEYS, type SigmaOptions } from "./sigmas.js";

/** `sigmas` are for the observations that state none. */
export function measurementsFrom(
  observations: readonly Observation[],
  ellipsoid: Ellipsoid,
  sigmas: SigmaOptions = {},
): Measurement[] {
  if (!Array.isArray(observations))
    throw new InputError("the observations must be a list, such as perigees(...).perigees.");
  if (observations.length === 0) throw new InputError("too few observations: there are none.");
  requireCount("the number of observations", observations.length);
  const stated = SIGMA_KEYS.filter((key) => sigmas[key] !== undefined);
  const rows = observations.map((value, index) => {
    const observation: Observation = { ...checkObservation(value, index) };
    for (const key of stated) Object.assign(observation, { [key]: observation[key] ?? sigmas[key] });
    const ttS = observation.time == null ? null : requireSupportedDate(parseUtc(observation.time));
    return { observation, ttS };
  });
  const rough = new Map(
    [...groupBy(rows, (row) => row.observation.file).values()].flatMap((file) =>
      estimatedTimes(file).map((ttS, i) => [file[i], ttS] as const),
    ),
  );
  return rows.map((row) =>
    perigeeMeasurement(row.observation, { ttS: row.ttS, roughTtS: rough.get(row) ?? null }, ellipsoid),
  );
}
