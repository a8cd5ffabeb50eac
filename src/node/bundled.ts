// The library functions that work on the bundled Explorer 28 files.
import { readOrbit } from "../estimate/first-orbit/from-file.js";
import { perigees } from "../ingest/perigees.js";
import type { Model } from "../orbit/model.js";
import type { Observation } from "../orbit/observation.js";
import { scoreAgainstPaper, type StandardScore } from "../study/standard.js";
import { runStudy, type Study } from "../study/study.js";
import { openFixture } from "./files.js";

/** Runs the paper's study of Explorer 28: two fits, Set 1 and Set 2, the lifetime and the re-entry. */
export function demo(): Promise<Study> {
  return runStudy(openFixture);
}

/**
 * Scores a table of Explorer 28's perigees against the paper's ephemeris. With no table, longarc itself is scored,
 * with `model` laid over the force model that reproduces the paper.
 * @throws InputError if the table has none of the paper's perigees.
 */
export function standard(
  table?: readonly Observation[],
  options: { readonly model?: Partial<Model> } = {},
): StandardScore {
  const orbit = readOrbit(openFixture("orbit.json"), { model: options.model });
  return scoreAgainstPaper(perigees([openFixture("published-perigees.csv")]).perigees, orbit, table);
}
