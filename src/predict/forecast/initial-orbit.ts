// Where a forecast starts, given a file: an orbit as it is, the fit to a history of element sets, or the last of them.
import { YEAR_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { largest, present } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { endsRound, readLastStart } from "../../estimate/first-orbit/from-end-of-file.js";
import {
  readStart,
  staleSetWarning,
  type Start,
  type StartOptions,
} from "../../estimate/first-orbit/from-file.js";
import { hasDiverged } from "../../fit/divergence.js";
import { fit, type Fit } from "../../fit/fit.js";
import type { EpochLimit } from "../../ingest/file-contents.js";
import { parsedIfOrbitFile, readIfOrbitFile } from "../../ingest/orbit-file.js";
import { perigeesIn, readFiles, type ObservedPerigee, type ObservedPerigees } from "../../ingest/perigees.js";
import type { Source } from "../../ingest/source.js";
import type { Observation } from "../../orbit/observation.js";
import {
  epochTtS,
  identityOf,
  MIN_ECCENTRICITY,
  osculatingPeriodS,
  withModel,
  type Orbit,
} from "../../orbit/orbit.js";
import { isMarked } from "../../orbit/unconverged.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { latest } from "../../propagate/epoch.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import { orbitAbove } from "./forecast.js";
import { assumedDragWarning, dragPriorOf, withDragPrior } from "./priors.js";
import { SAMPLE_TOLERANCE } from "./sampling-epoch.js";

export interface InitialOrbitOptions extends StartOptions, EpochLimit {
  /** How far the orbit will be followed, by which an element set is judged stale. */
  readonly until?: string;
  readonly orbits?: number;
}

/** Fewer element sets than this tell the drag no better than the last one's B* does. */
const LEAST_SETS_TO_FIT = 4;
const FITTED_SPAN_S = 2 * YEAR_S;

/** Of a file's many states, the nearest to an instant: Infinity for the last. */
export function startNear(source: Source, options: InitialOrbitOptions, nearTtS?: number): Start {
  const { model, object, columns, dateOrder, onWarning, latestEpochTtS, until, orbits = 0 } = options;
  const reading = { model, object, columns, dateOrder, onWarning, latestEpochTtS };
  const file = parsedIfOrbitFile(source);
  const start: Start = file
    ? { orbit: withModel(file.orbit, model), isDragOmitted: file.file.model?.dragM2Kg === undefined }
    : nearTtS === Infinity
      ? readLastStart(source, reading)
      : readStart(source, reading, nearTtS);
  const { orbit } = start;
  if (isMarked(orbit))
    onWarning?.(`${source.name} is from a fit that did not converge, so what follows from it is unreliable.`);
  const endTtS = until === undefined ? epochTtS(orbit) + orbits * osculatingPeriodS(orbit) : parseUtc(until);
  // Reading has warned already if the start itself is far off.
  const isTold = Number.isFinite(nearTtS) && staleSetWarning(start, Number(nearTtS));
  const stale = !isTold && staleSetWarning(start, endTtS);
  if (stale) onWarning?.(`${source.name}: ${stale}`);
  return start;
}

/** An orbit to follow to its end: of an ephemeris, the last state, which comes after every manoeuvre. */
export function latestStart(source: Source, options: InitialOrbitOptions, mayAdviseFit = true): Start {
  const start = startNear(source, options, Infinity);
  const canBeFitted = start.setEpochTtS !== undefined && start.orbit.elements.e >= MIN_ECCENTRICITY;
  if (mayAdviseFit && canBeFitted && options.until === undefined)
    options.onWarning?.(
      `${source.name}: one element set is good only near its epoch. An orbit from \`fit\` on the object's history holds longer.`,
    );
  return start;
}

/** Why a forecast must start from the last of these element sets, and not from their fit; null if it need not. */
export function obstacleToFit(
  { converged, reason, residuals, orbit }: Fit,
  sets: readonly Observation[],
  isRoundNow = false,
): string | null {
  if (!converged) return `the fit did not converge: ${reason}`;
  if (isRoundNow) return "the orbit has become near-circular since the fit's end";
  if (hasDiverged(sets, residuals)) return "the fit rejects the last element sets";
  const [start, lastSeenTtS] = [orbit.history && latest(orbit), largest(sets.map(epochOf))];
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
  try {
    const files = readFiles([source], { object, latestEpochTtS, onWarning: (text) => warnings.push(text) });
    if (endsRound(files)) return null;
    warnings.forEach((text) => onWarning?.(text));
    return perigeesIn(files);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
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
    return { orbit: fitted, lastSeenTtS: epochTtS(latest(fitted)) };
  }
}

/**
 * For `propagate` and `passes`: the orbit under the typical drag, if it comes so low by `endTtS` that leaving drag out would
 * spoil its times. A model with no Sun, Moon or oblateness is a textbook case, and is left as it is.
 */
export function withDragIfLow(orbit: Orbit, endTtS: number): Orbit {
  const { elements, model } = orbit;
  if (model.dragM2Kg > 0 || !(model.sun && model.moon && model.gravityDegree >= 2)) return orbit;
  const isLow = (heightKm: number): boolean => dragWarning(model, heightKm) !== null;
  const comesLow = (): boolean => {
    const arc = new LongArc(orbit, Math.min(endTtS, LAST_TT_S - YEAR_S), 0, SAMPLE_TOLERANCE);
    return arc.impact !== null || isLow(arc.lowestPerigeeKm);
  };
  if (
    !isLow(elements.aKm * (1 - elements.e) - model.earthRadiusKm) &&
    !(endTtS > epochTtS(orbit) && comesLow())
  )
    return orbit;
  const drag = { ...dragPriorOf(orbit, true), factor: 1 };
  const assumed = withDragPrior(orbit, drag);
  return {
    ...assumed,
    cautions: present([...(orbit.cautions ?? []), assumedDragWarning(drag, assumed.model)]),
  };
}
