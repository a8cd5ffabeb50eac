// What `reentry` starts from: an orbit as it is, the fit to a history of element sets, or the last of them.
import { YEAR_S } from "../astro/constants.js";
import { InputError } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import { hasDiverged } from "../fit/divergence.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigee, ObservedPerigees } from "../ingest/perigees.js";
import type { Source } from "../ingest/source.js";
import { openRereadable } from "../node/files.js";
import type { Orbit } from "../orbit/orbit.js";
import { dragPriorOf, withDragPrior } from "../predict/lifetime/samples.js";
import { orbitAbove } from "../predict/reentry/reentry.js";
import { modelOverrides, type MODEL_FLAGS, type OBJECT_FLAG, type Parsed } from "./flags.js";
import { loadLatestStart } from "./inputs.js";
import { note, warn } from "./terminal.js";

/** Fewer element sets than this tell the drag no better than the last one's B* does. */
const LEAST_SETS_TO_FIT = 4;
const FITTED_SPAN_S = 2 * YEAR_S;

type Flags = Parsed<typeof MODEL_FLAGS & typeof OBJECT_FLAG> & {
  readonly until?: string;
  readonly altitude?: number;
};

/** The file's observations; null if it has none, or the object has become too round to time since. */
async function historyIn(source: Source, flags: Flags): Promise<ObservedPerigees | null> {
  if (readIfOrbitFile(source)) return null;
  const [{ perigeesIn, readFiles }, { endsRound }] = await Promise.all([
    import("../ingest/perigees.js"),
    import("../estimate/first-orbit/from-end-of-file.js"),
  ]);
  const warnings: string[] = [];
  try {
    const files = readFiles([source], { object: flags.object, onWarning: (text) => warnings.push(text) });
    if (endsRound(files)) return null;
    warnings.forEach((text) => warn(text));
    return perigeesIn(files);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The fit to the last element sets of a history, with no orbit if it failed; null if the file is no such thing. */
async function fittedHistory(
  source: Source,
  flags: Flags,
): Promise<{ orbit: Orbit | null; isCurrent: boolean } | null> {
  const found = await historyIn(source, flags);
  if (!found) return null;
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
  const isCurrent = converged && !hasDiverged(recent, residuals);
  if (isCurrent) note(`Fitted ${which} first. \`longarc fit\` reports on that fit.`);
  else if (converged)
    warn(`${source.name}: the last of ${which} does not follow from the rest, so it is used alone.`);
  else warn(`${source.name}: ${which} could not be fitted, since ${reason}. The last is used alone.`);
  return { orbit: converged ? orbit : null, isCurrent };
}

/** An element set whose B* tells no drag still has some, and with none it would never come down. */
function withSomeDrag(orbit: Orbit): Orbit {
  const drag = dragPriorOf(orbit, true);
  if (drag.source !== "assumed") return orbit;
  const caution = `The element set's B* tells no drag, so Cd A/m is assumed to be ${drag.dragM2Kg} m2/kg. Give it with --drag.`;
  return { ...withDragPrior(orbit, drag), cautions: [...(orbit.cautions ?? []), caution] };
}

export async function reentryStart(path: string, flags: Flags): Promise<Orbit> {
  const source = openRereadable(path);
  const fitted = await fittedHistory(source, flags);
  if (fitted?.orbit && fitted.isCurrent) return fitted.orbit;
  try {
    const { orbit, setEpochTtS } = await loadLatestStart(source, flags, fitted === null);
    const start = setEpochTtS !== undefined && flags.drag === undefined ? withSomeDrag(orbit) : orbit;
    // The fit stands in for a last set that cannot be followed.
    return fitted?.orbit ? orbitAbove(start, flags.altitude).orbit : start;
  } catch (error) {
    if (!fitted?.orbit || !(error instanceof InputError)) throw error;
    warn(`${error.message} So the fit to the earlier sets is used after all.`);
    return fitted.orbit;
  }
}
