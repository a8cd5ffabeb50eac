import { availableParallelism } from "node:os";
import type { Source } from "../ingest/source.js";
import { failedSolution, type Assessment, type ObjectJob } from "../predict/survey/object-job.js";
import { planSurvey, type CatalogueSurveyOptions } from "../predict/survey/survey-plan.js";
import { surveyResult, type Survey } from "../predict/survey/survey-result.js";
import { threadCount } from "./pool.js";
import { SurveyFolder } from "./survey-folder.js";
import { surveyOnThreads } from "./survey-threads.js";

export interface SurveyOptions extends CatalogueSurveyOptions {
  /** One for each core unless given. The results do not depend on it. */
  readonly threads?: number;
  /** Where each object's orbit file is written as soon as it is done. A later run there does only what has changed. */
  readonly folder?: string;
  /** Told how many objects are done, of those that an earlier run has not left ready. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Reads the catalogue, does the objects that the folder does not hold ready, and lists them all. */
export async function survey(sources: readonly Source[], options: SurveyOptions = {}): Promise<Survey> {
  const threads = threadCount({ threads: options.threads ?? Math.min(256, availableParallelism()) });
  const plan = planSurvey(sources, options);
  const { model, searchTtS: untilTtS } = plan;
  const inputs = sources.map(({ name }) => name);
  const folder =
    options.folder === undefined ? null : new SurveyFolder(options.folder, options.model ?? {}, inputs);

  const assessments = new Map<string, Assessment>();
  const jobs: (() => ObjectJob)[] = [];
  for (const entry of plan.entries.filter(({ isEccentric }) => isEccentric)) {
    const known = folder?.recall(entry);
    if (known?.untilTtS === untilTtS)
      assessments.set(entry.id, { solution: known.solution, forecast: known.forecast });
    else jobs.push(() => ({ entry, model, untilTtS, solved: folder?.recall(entry) ?? undefined }));
  }

  let done = 0;
  options.onProgress?.(done, jobs.length);
  await surveyOnThreads(jobs, threads, (job, outcome) => {
    if (outcome) folder?.keep(job, outcome);
    const { solution, forecast } = outcome ?? OUT_OF_MEMORY;
    assessments.set(job.entry.id, { solution, forecast });
    options.onProgress?.(++done, jobs.length);
  });
  return surveyResult(plan, assessments);
}

/** No receipt is kept of it, as another run may have more. */
const OUT_OF_MEMORY: Assessment = {
  solution: failedSolution("the fit ran out of memory"),
  forecast: "a later --from would leave fewer element sets",
};
