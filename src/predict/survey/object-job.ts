// All the work on one object, as plain data in and out, so that any thread can do it.
import type { Model } from "../../orbit/model.js";
import type { Orbit } from "../../orbit/orbit.js";
import { untimedOrbit } from "../forecast/single-set-orbit.js";
import type { CensusEntry } from "./census.js";
import { forecastObject, type ObjectForecast } from "./object-forecast.js";
import { failureInWords, solveObject, type ObjectSolution, type Solved } from "./object-orbit.js";
import { lastSetOf } from "./packed-sets.js";

export interface ObjectJob {
  readonly entry: CensusEntry;
  readonly model: Partial<Model>;
  readonly untilTtS: number;
  /** From an earlier run on the same sets, so that only the forecast is left to do. */
  readonly solved?: Solved;
}

/** What is kept of an object once its orbit has been put away. */
export interface Assessment {
  readonly solution: ObjectSolution;
  /** Or why none could be made. */
  readonly forecast: ObjectForecast | string;
}

export interface ObjectOutcome extends Assessment {
  readonly orbit: Orbit | null;
}

export const failedSolution = (reason: string): ObjectSolution => ({
  converged: false,
  reason,
  basis: "state",
  manoeuvres: [],
  cautions: [],
});

function solvedOrFailed({ entry, model }: ObjectJob): Solved {
  try {
    return solveObject(entry, model);
  } catch (error) {
    return { solution: failedSolution(`the fit failed: ${failureInWords(error)}`), orbit: null };
  }
}

async function forecastOf(
  { entry, model, untilTtS }: ObjectJob,
  { solution, orbit }: Solved,
): Promise<ObjectForecast> {
  const last = lastSetOf(entry.id, entry.sets);
  const start = orbit && solution.basis !== "state" ? orbit : untimedOrbit(last, model);
  return forecastObject(
    start,
    last.epochTtS,
    untilTtS,
    solution.basis !== "fit" && model.dragM2Kg === undefined,
  );
}

/** Never throws: what goes wrong becomes the object's reason. */
export async function surveyObject(job: ObjectJob): Promise<ObjectOutcome> {
  const solved = job.solved ?? solvedOrFailed(job);
  return { ...solved, forecast: await forecastOf(job, solved).catch(failureInWords) };
}
