// What `reentry` starts from, when it is given observations and not an orbit.
import { statSync } from "node:fs";
import { YEAR_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigee, ObservedPerigees } from "../ingest/perigees.js";
import { openFile } from "../node/files.js";
import type { Orbit } from "../orbit/orbit.js";
import { modelOverrides, type MODEL_FLAGS, type OBJECT_FLAG, type Parsed } from "./flags.js";
import { note, warn } from "./terminal.js";

/** Fewer element sets than this tell the drag no better than the last one's B* does. */
const LEAST_SETS_TO_FIT = 4;
const FITTED_SPAN_S = 2 * YEAR_S;

/** The fit to the last element sets of a history; null if the file is no such thing, or the fit does not reach its end. */
export async function fittedHistory(
  path: string,
  flags: Parsed<typeof MODEL_FLAGS & typeof OBJECT_FLAG>,
): Promise<Orbit | null> {
  // Standard input can be read only once.
  if (path === "-" || !statSync(path, { throwIfNoEntry: false })?.isFile() || readIfOrbitFile(openFile(path)))
    return null;
  const { perigees } = await import("../ingest/perigees.js");
  let found: ObservedPerigees;
  try {
    found = perigees([openFile(path)], { object: flags.object, onWarning: warn });
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
  const sets = found.perigees.filter(({ kind }) => kind === "tle");
  const ttOf = (set: ObservedPerigee): number => parseUtc(String(set.time));
  const recent = sets.filter((set) => ttOf(set) > ttOf(sets[sets.length - 1]) - FITTED_SPAN_S);
  if (recent.length < LEAST_SETS_TO_FIT || new Set(recent.map((set) => set.orbit)).size < LEAST_SETS_TO_FIT)
    return null;
  const { fit } = await import("../fit/fit.js");
  const { converged, reason, orbit, residuals } = fit(recent, {
    name: found.name,
    catalogueNumber: found.catalogueNumber,
    model: modelOverrides(flags),
  });
  const which = `the ${recent.length} element sets from ${recent[0].time?.slice(0, 10)} to ${recent[recent.length - 1].time?.slice(0, 10)}`;
  const isCurrent = converged && residuals.at(-1)?.role === "fitted";
  if (isCurrent) note(`Fitted ${which} first. \`longarc fit\` reports on that fit.`);
  else if (converged)
    warn(`${path}: the last of ${which} does not follow from the rest, so it is used alone.`);
  else warn(`${path}: ${which} could not be fitted, since ${reason}. The last is used alone.`);
  return isCurrent ? orbit : null;
}
