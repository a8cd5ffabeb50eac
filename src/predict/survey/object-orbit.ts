// The best orbit that one object's element sets allow: a fit, or failing that the last set alone.
import { InputError } from "../../astro/errors.js";
import { WGS84 } from "../../astro/geodesy.js";
import { isNearCircular, lastCredibleSet } from "../../estimate/first-orbit/last-element-set.js";
import { fit, type Fit } from "../../fit/fit.js";
import { FileContents, type DatedObservation } from "../../ingest/file-contents.js";
import { addPerigee } from "../../ingest/formats/sgp4-perigee.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import { countOrbits } from "../../ingest/numbering.js";
import type { Manoeuvre } from "../../orbit/history.js";
import type { Model } from "../../orbit/model.js";
import type { Orbit } from "../../orbit/orbit.js";
import { obstacleToFit } from "../forecast/forecast-start.js";
import { roughOrbit } from "../forecast/single-set-orbit.js";
import type { CensusEntry } from "./census.js";
import { unpackSets } from "./packed-sets.js";

export interface ObjectSolution {
  readonly converged: boolean;
  /** How the fit ended, or why there was none. */
  readonly reason: string;
  /** What a forecast starts from: the fit, the orbit of one set, or the last set's bare state. */
  readonly basis: "fit" | "set" | "state";
  readonly manoeuvres: readonly Manoeuvre[];
  readonly cautions: readonly string[];
}

export interface Solved {
  readonly solution: ObjectSolution;
  /** For the orbit file. */
  readonly orbit: Orbit | null;
}

/** Two perigees can always be joined, so they cannot show that either is wrong. */
const FEWEST_TO_FIT = 3;

/** A user's error speaks for itself. Any other is a bug, which must still cost only this object. */
export const failureInWords = (error: unknown): string =>
  (error instanceof InputError ? error.message : `a fault in longarc: ${String(error)}`).replace(/\.$/, "");

function fitted(
  { id, name }: CensusEntry,
  observed: readonly DatedObservation[],
  model: Partial<Model>,
): Fit | string {
  if (observed.length < FEWEST_TO_FIT)
    return `too few element sets to fit: ${observed.length} usable, of the ${FEWEST_TO_FIT} needed`;
  const counts = countOrbits(observed.map(({ observation, ttS }) => ({ observation, ttS: Number(ttS) })));
  const observations = observed.map(({ observation }, k) => ({
    ...observation,
    orbit: counts[k],
    orbitIsCounted: true,
  }));
  try {
    return fit(observations, { model, name: name ?? id, catalogueNumber: id });
  } catch (error) {
    return `the fit failed: ${failureInWords(error)}`;
  }
}

export function solveObject(entry: CensusEntry, model: Partial<Model>): Solved {
  const sets = unpackSets(entry.id, entry.sets);
  const contents = new FileContents(`object ${entry.id}`, { ellipsoid: { ...WGS84, ...model } });
  const { observed } = contents;
  // The last set that gives a perigee, and that perigee.
  let timed: { set: ElementSet; dated: DatedObservation } | null = null;
  for (const set of sets) {
    const count = observed.length;
    addPerigee(set, contents);
    if (observed.length > count) timed = { set, dated: observed[count] };
  }
  const endsRound = isNearCircular(lastCredibleSet(sets));
  observed.sort((a, b) => Number(a.ttS) - Number(b.ttS));

  const result = fitted(entry, observed, model);
  const good = typeof result !== "string" && result.converged ? result : null;
  const common = {
    converged: good !== null,
    manoeuvres: good?.diagnosis.manoeuvres ?? [],
    cautions: good?.orbit.cautions ?? [],
  };
  const obstacle =
    typeof result === "string"
      ? result
      : obstacleToFit(
          result,
          observed.map(({ observation }) => observation),
          endsRound,
        );
  if (good && obstacle === null)
    return { solution: { ...common, reason: good.reason, basis: "fit" }, orbit: good.orbit };

  const solution = { ...common, reason: String(obstacle) };
  const { ttS, observation } = timed?.dated ?? {};
  try {
    if (timed && !endsRound && ttS != null && observation?.stateJ2000) {
      const { version, ...rough } = roughOrbit(timed.set, ttS, observation.stateJ2000, model);
      const orbit = { version, name: entry.name ?? entry.id, catalogueNumber: entry.id, ...rough };
      return { solution: { ...solution, basis: "set" }, orbit };
    }
  } catch (error) {
    // The bare state may still be followed.
    if (!(error instanceof InputError)) throw error;
  }
  return { solution: { ...solution, basis: "state" }, orbit: good?.orbit ?? null };
}
