import { InputError } from "../astro/errors.js";
import { readOrbit } from "../estimate/first-orbit/from-file.js";
import { perigees } from "../ingest/perigees.js";
import { scoreAgainstPaper, type StandardScore } from "../study/standard.js";
import { Call } from "./call.js";
import { MODEL, PERIGEE_READING, type ModelOption, type ObservationReading } from "./common-options.js";
import { areSources, inputsOf, type ObservationsInput } from "./inputs.js";
import { schemaOf } from "./option.js";
import { explorerFile } from "./platform.js";

export interface StandardOptions extends ModelOption, Omit<ObservationReading, "stations"> {}

export const STANDARD_OPTIONS = schemaOf<StandardOptions>({ ...PERIGEE_READING, ...MODEL });

/**
 * Scores a table of Explorer 28's perigees against the paper's ephemeris. With no table, longarc itself is scored,
 * with `model` laid over the force model that reproduces the paper.
 * @throws InputError if the table has none of the paper's perigees.
 */
export function standard(table?: ObservationsInput, options: StandardOptions = {}): StandardScore {
  const call = new Call("standard", STANDARD_OPTIONS, options);
  const { model } = call.options;
  if (table && areSources(table) && model)
    throw new InputError("force-model flags apply only when longarc itself is scored, with no file.");
  const rows = table && inputsOf(table, undefined, call).perigees;
  call.told();
  const published = perigees([explorerFile("published-perigees.csv")]).perigees;
  return scoreAgainstPaper(published, readOrbit(explorerFile("orbit.json"), { model }), rows);
}
