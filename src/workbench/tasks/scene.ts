// From a job to what the page shows, by the same calls as the commands `fit` and `residuals`.
import { readProblem } from "../../api/inputs.js";
import { InputError } from "../../astro/errors.js";
import { readStart } from "../../estimate/first-orbit/from-file.js";
import { fit, type Fit } from "../../fit/fit.js";
import type { FitOptions } from "../../fit/plan.js";
import { perigees, type ObservedPerigee } from "../../ingest/perigees.js";
import { skipEntries } from "../../ingest/skip-lines.js";
import { readSpaceWeather } from "../../ingest/space-weather.js";
import { residuals, type ResidualReport } from "../../measure/residual-report.js";
import type { Model } from "../../orbit/model.js";
import { identityOf, type Orbit } from "../../orbit/orbit.js";
import { unmarked } from "../../orbit/unconverged.js";
import { filesOf, withSettings, type InputFile, type Job, type Role } from "../job.js";

type Skippable = ObservedPerigee & { readonly skipEntry: string };

export interface Scene {
  readonly job: Job;
  /** Each with the entry of --skip-lines that would leave it out. */
  readonly perigees: Skippable[];
  /** What the readers skipped or assumed. */
  readonly readingWarnings: string[];
  readonly orbit: Orbit;
  /** Null for an orbit with no observations. */
  readonly report: ResidualReport | null;
  /** The report again, if the orbit was corrected. */
  readonly fit: Fit | null;
}

export type OnProgress = (done: number, total: number) => void;

function onlyFile(job: Job, role: Role, flag: string): InputFile | undefined {
  const [file, another] = filesOf(job, role);
  if (another) throw new InputError(`${flag} is given more than once: ${file.name} and ${another.name}.`);
  return file;
}

function read(
  job: Job,
): Pick<Scene, "job" | "perigees" | "readingWarnings"> &
  Pick<FitOptions, "model" | "name" | "catalogueNumber"> & { initial?: Orbit } {
  const warnings = new Set<string>();
  const onWarning = (message: string): void => void warnings.add(message);
  const weather = onlyFile(job, "weather", "--space-weather");
  const model: Partial<Model> = weather
    ? { atmosphere: "thermosphere", spaceWeather: readSpaceWeather(weather, { onWarning }) }
    : {};
  const options = { ...job.settings, model, onWarning };
  const [sources, start] = [filesOf(job, "observations"), onlyFile(job, "initial", "--initial")];
  if (start && sources.length === 0) {
    const initial = readStart(start, options, Infinity).orbit;
    return { job, perigees: [], initial, readingWarnings: [...warnings] };
  }
  const problem = readProblem(sources, start, options);
  // An entry counts the perigees on its line, those left out included.
  const skipped = new Set(job.settings.skipLines?.map(String));
  const all = skipped.size > 0 ? perigees(sources, withSettings(job, { skipLines: [] }).settings) : problem;
  const entries = skipEntries(all.perigees).filter((entry) => !skipped.has(entry));
  return {
    ...problem,
    job,
    model,
    perigees: problem.perigees.map((row, k) => ({ ...row, skipEntry: entries[k] })),
    readingWarnings: [...warnings],
  };
}

/** The job's first guess as it stands. */
export function compareJob(job: Job): Scene {
  const { initial, perigees: rows, readingWarnings } = read(job);
  if (!initial) throw new InputError("this command needs an orbit: give one with --initial.");
  const report = rows.length > 0 ? residuals(rows, initial, job.settings) : null;
  return { job, perigees: rows, readingWarnings, orbit: initial, report, fit: null };
}

export function fitJob(job: Job, onProgress?: OnProgress): Scene {
  if (filesOf(job, "observations").length === 0 && filesOf(job, "initial").length > 0) return compareJob(job);
  const { initial, perigees: rows, readingWarnings, ...known } = read(job);
  const result = fit(rows, {
    ...job.settings,
    initial: initial && unmarked(initial),
    ...identityOf(known),
    model: known.model,
    onProgress,
  });
  return { job, perigees: rows, readingWarnings, orbit: result.orbit, report: result, fit: result };
}
