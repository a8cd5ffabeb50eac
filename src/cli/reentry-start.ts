// What `reentry` starts from: an orbit as it is, the fit to a history of element sets, or the last of them.
import { statSync } from "node:fs";
import { YEAR_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { hasLeftFit } from "../fit/left-behind.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigee, ObservedPerigees } from "../ingest/perigees.js";
import { openFile } from "../node/files.js";
import type { Orbit } from "../orbit/orbit.js";
import { dragBeliefOf, withBelief } from "../predict/lifetime-samples.js";
import { orbitAbove } from "../predict/reentry.js";
import { modelOverrides, type MODEL_FLAGS, type OBJECT_FLAG, type Parsed } from "./flags.js";
import { loadLatestStart } from "./inputs.js";
import { note, warn } from "./terminal.js";

/** Fewer element sets than this tell the drag no better than the last one's B* does. */
const LEAST_SETS_TO_FIT = 4;
const FITTED_SPAN_S = 2 * YEAR_S;

type Flags = Parsed<typeof MODEL_FLAGS & typeof OBJECT_FLAG> & { readonly until?: string };

/** The fit to the last element sets of a history; null if the file is no such thing, or they cannot be fitted. */
async function fittedHistory(
  path: string,
  flags: Flags,
): Promise<{ orbit: Orbit; isCurrent: boolean } | null> {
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
  const isCurrent = converged && !hasLeftFit(recent, residuals);
  if (isCurrent) note(`Fitted ${which} first. \`longarc fit\` reports on that fit.`);
  else if (converged)
    warn(`${path}: the last of ${which} does not follow from the rest, so it is used alone.`);
  else warn(`${path}: ${which} could not be fitted, since ${reason}. The last is used alone.`);
  return converged ? { orbit, isCurrent } : null;
}

/** An element set whose B* tells no drag still has some, and with none it would never come down. */
function withSomeDrag(orbit: Orbit): Orbit {
  const drag = dragBeliefOf(orbit, true);
  if (drag.source !== "assumed") return orbit;
  const caution = `The element set's B* tells no drag, so Cd A/m is assumed to be ${drag.dragM2Kg} m2/kg. Give it with --drag.`;
  return { ...withBelief(orbit, drag), cautions: [...(orbit.cautions ?? []), caution] };
}

export async function reentryStart(path: string, flags: Flags): Promise<Orbit> {
  const fitted = await fittedHistory(path, flags);
  if (fitted?.isCurrent) return fitted.orbit;
  try {
    const { orbit, setEpochTtS } = await loadLatestStart(path, flags, fitted === null);
    const start = setEpochTtS !== undefined && flags.drag === undefined ? withSomeDrag(orbit) : orbit;
    // The fit stands in for a last set that cannot be followed.
    return fitted ? orbitAbove(start).orbit : start;
  } catch (error) {
    if (!fitted || !(error instanceof InputError)) throw error;
    warn(`${error.message} So the fit to the earlier sets is used after all.`);
    return fitted.orbit;
  }
}
