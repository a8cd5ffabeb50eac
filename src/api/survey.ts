import { InputError } from "../astro/errors.js";
import type { Source } from "../ingest/source.js";
import { MIN_ECCENTRICITY } from "../orbit/orbit.js";
import { failedSolution, type Assessment, type ObjectJob } from "../predict/survey/object-job.js";
import { planSurvey, type CatalogueSurveyOptions } from "../predict/survey/survey-plan.js";
import { surveyResult, type Survey } from "../predict/survey/survey-result.js";
import { Call } from "./call.js";
import { MODEL, OBSERVATION_READING, readingDates, threadsOption } from "./common-options.js";
import { callback, numberOption, plainText, schemaOf } from "./option.js";
import { platform, type SurveyStore } from "./platform.js";
import { availableThreads } from "./threads.js";

export interface SurveyOptions extends CatalogueSurveyOptions {
  /** One for each core unless given. The results do not depend on it. */
  readonly threads?: number;
  /** Where each object's orbit file is written as soon as it is done. A later run there does only what has changed. */
  readonly folder?: string;
  /** Told how many objects are done, of those that an earlier run has not left ready. */
  readonly onProgress?: (done: number, total: number) => void;
}

export const SURVEY_OPTIONS = schemaOf<SurveyOptions>({
  years: numberOption(
    { name: "years", describe: "How far to look past the catalogue's last epoch (2)" },
    0.001,
    100,
  ),
  minEccentricity: numberOption(
    { name: "min-eccentricity", describe: "Pass over objects that are never this eccentric (0.1)" },
    MIN_ECCENTRICITY,
    1,
  ),
  threads: threadsOption("one for each core"),
  folder: plainText("folder"),
  ...readingDates("element sets"),
  dateOrder: OBSERVATION_READING.dateOrder,
  onProgress: callback("onProgress"),
  onWarning: callback("onWarning"),
  ...MODEL,
});

async function storeFor(
  { folder, model = {} }: SurveyOptions,
  sources: readonly Source[],
): Promise<SurveyStore | null> {
  if (folder === undefined) return null;
  const store = platform().openSurveyFolder?.(
    folder,
    model,
    sources.map(({ name }) => name),
  );
  if (!store) throw new InputError("a survey's folder needs Node: there are no files here.");
  return store;
}

/**
 * Fits every eccentric object in a catalogue of TLEs or OMMs, and forecasts which come down.
 * An object that fails is listed with its reason.
 * @throws InputError for a bad option, a file that is no catalogue, or a folder that cannot be written.
 */
export async function survey(sources: readonly Source[], options: SurveyOptions = {}): Promise<Survey> {
  const checked = new Call("survey", SURVEY_OPTIONS, options).told();
  const plan = planSurvey(sources, checked);
  const { model, searchTtS: untilTtS } = plan;
  const folder = await storeFor(checked, sources);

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
  const threads = await availableThreads();
  await threads.survey(jobs, checked.threads, (job, outcome) => {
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
