// Where a forecast from a file starts: a fit to its history of element sets, or else its latest state.
import { YEAR_S } from "../../astro/constants.js";
import { InputError, unlessRefused } from "../../astro/errors.js";
import { largest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { endsRound } from "../../estimate/first-orbit/from-end-of-file.js";
import type { Start } from "../../estimate/first-orbit/from-file.js";
import { hasDiverged } from "../../fit/divergence.js";
import { fit, type Fit } from "../../fit/fit.js";
import { readIfOrbitFile } from "../../ingest/orbit-file.js";
import { perigeesIn, readFiles, type ObservedPerigee, type ObservedPerigees } from "../../ingest/perigees.js";
import type { Source } from "../../ingest/source.js";
import type { Observation } from "../../orbit/observation.js";
import { epochTtS, identityOf, osculatingPeriodS } from "../../orbit/orbit.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { orbitAtArcEnd } from "../../propagate/epoch.js";
import { orbitAbove } from "./forecast.js";
import { latestStart, type InitialOrbitOptions } from "./initial-orbit.js";

/** Fewer element sets than this tell the drag no better than the last one's B* does. */
const LEAST_SETS_TO_FIT = 4;
const FITTED_SPAN_S = 2 * YEAR_S;

/** Why a forecast must start from the last of these element sets, and not from their fit; null if it need not. */
export function obstacleToFit(
  { converged, reason, residuals, orbit }: Fit,
  sets: readonly Observation[],
  isRoundNow = false,
): string | null {
  if (!converged) return `the fit did not converge: ${reason}`;
  if (isRoundNow) return "the orbit has become near-circular since the fit's end";
  if (hasDiverged(sets, residuals)) return "the fit rejects the last element sets";
  const [start, lastSeenTtS] = [orbit.history && orbitAtArcEnd(orbit), largest(sets.map(epochOf))];
  const isBehind = start && epochTtS(start) < lastSeenTtS - osculatingPeriodS(start);
  return isBehind && new LongArc(start, lastSeenTtS, floorKmOf(start)).impact
    ? "the fit comes down before the last element set"
    : null;
}

/** The file's observations; null if it has none, or the object has become too round to time since. */
function historyIn(
  source: Source,
  { object, latestEpochTtS, onWarning }: InitialOrbitOptions,
): ObservedPerigees | null {
  if (readIfOrbitFile(source)) return null;
  const warnings: string[] = [];
  return unlessRefused(() => {
    const files = readFiles([source], { object, latestEpochTtS, onWarning: (text) => warnings.push(text) });
    if (endsRound(files)) return null;
    warnings.forEach((text) => onWarning?.(text));
    return perigeesIn(files);
  });
}

const epochOf = ({ time, elementSet }: Observation): number =>
  parseUtc(String(time)) - (elementSet?.fromEpochS ?? 0);

/** The fit to the last element sets of a history; null if the file is no such thing. */
function fittedHistory(
  source: Source,
  options: InitialOrbitOptions,
): { result: Fit; obstacle: string | null; which: string; lastSeenTtS: number } | null {
  const found = historyIn(source, options);
  if (!found) return null;
  const sets = found.perigees.filter(({ kind }) => kind === "tle");
  const ttOf = (set: ObservedPerigee): number => parseUtc(String(set.time));
  const recent = sets.filter((set) => ttOf(set) > ttOf(sets[sets.length - 1]) - FITTED_SPAN_S);
  if (new Set(recent.map((set) => set.orbit)).size < LEAST_SETS_TO_FIT) return null;
  const result = fit(recent, { ...identityOf(found), model: options.model });
  const which = `the ${recent.length} element sets from ${recent[0].time?.slice(0, 10)} to ${recent[recent.length - 1].time?.slice(0, 10)}`;
  const lastSeenTtS = largest(recent.map(epochOf));
  return { result, obstacle: obstacleToFit(result, recent), which, lastSeenTtS };
}

/** What a forecast must know of its orbit's source. */
export interface ForecastStart {
  /** Whether an orbit with no drag is given the typical one. */
  readonly assumeDrag?: boolean;
  readonly lastSeenTtS?: number;
}

/** The one rule for where a forecast of an object's end starts. */
export function forecastStart(
  source: Source,
  options: InitialOrbitOptions & { readonly altitudeKm?: number },
): ForecastStart & Pick<Start, "orbit" | "isZeroMeant"> & { note?: string } {
  const history = fittedHistory(source, options);
  const fitted = history?.result.converged ? history.result.orbit : null;
  if (history) {
    const { which, obstacle, result, lastSeenTtS } = history;
    if (!obstacle)
      return {
        orbit: result.orbit,
        lastSeenTtS,
        note: `Fitted ${which} first. \`longarc fit\` reports on that fit.`,
      };
    options.onWarning?.(
      fitted
        ? `${source.name}: the last of ${which} does not follow from the rest, so it is used alone.`
        : `${source.name}: ${which} could not be fitted, since ${result.reason}. The last is used alone.`,
    );
  }
  try {
    const {
      orbit,
      setEpochTtS: lastSeenTtS,
      isDragOmitted,
      isZeroMeant,
    } = latestStart(source, options, history === null);
    // A drag that the file or the caller states is meant, even if it is none.
    const assumeDrag = options.model?.dragM2Kg === undefined && isDragOmitted !== false && !isZeroMeant;
    // The fit stands in for a last set that cannot be followed.
    if (fitted) orbitAbove(orbit, options.altitudeKm);
    return { orbit, assumeDrag, lastSeenTtS, isZeroMeant };
  } catch (error) {
    if (!fitted || !(error instanceof InputError)) throw error;
    options.onWarning?.(`${error.message} So the fit to the earlier sets is used after all.`);
    return { orbit: fitted, lastSeenTtS: epochTtS(orbitAtArcEnd(fitted)) };
  }
}
