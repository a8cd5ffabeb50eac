// The orbit that a file gives as it stands, with no fit, and the drag that a prediction assumes for it.
import { YEAR_S } from "../../astro/constants.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import { readLastStart } from "../../estimate/first-orbit/from-end-of-file.js";
import {
  readStart,
  staleSetWarning,
  type Start,
  type StartOptions,
} from "../../estimate/first-orbit/from-file.js";
import type { EpochLimit } from "../../ingest/file-contents.js";
import { parsedIfOrbitFile } from "../../ingest/orbit-file.js";
import type { Source } from "../../ingest/source.js";
import { epochTtS, MIN_ECCENTRICITY, osculatingPeriodS, withModel, type Orbit } from "../../orbit/orbit.js";
import { isMarked } from "../../orbit/unconverged.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import { assumedDragWarning, dragPriorOf, withDragPrior } from "./priors.js";
import { SAMPLE_TOLERANCE } from "./sampling-epoch.js";

export interface InitialOrbitOptions extends StartOptions, EpochLimit {
  /** How far the orbit will be followed, by which an element set is judged stale. */
  readonly until?: string;
  readonly orbits?: number;
}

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
