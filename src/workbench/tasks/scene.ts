// From a job to what the page shows, by the same calls as the commands `fit` and `residuals`.
import { ARC, type ModelOption } from "../../api/common-options.js";
import { explore } from "../../api/explore.js";
import type { Role } from "../../api/file-roles.js";
import { fit } from "../../api/fit.js";
import { readInputs, requireInitial } from "../../api/inputs.js";
import { PERIGEES_OPTIONS, skipEntriesOf } from "../../api/perigees.js";
import { readLatestOrbit } from "../../api/read-orbit.js";
import { readSpaceWeather } from "../../api/read-space-weather.js";
import { residuals } from "../../api/residuals.js";
import { InputError } from "../../astro/errors.js";
import type { Exploration } from "../../explore/explore.js";
import type { Fit } from "../../fit/fit.js";
import type { ObservedPerigee } from "../../ingest/perigees.js";
import type { ResidualReport } from "../../measure/residual-report.js";
import type { Identity, Orbit } from "../../orbit/orbit.js";
import type { ParameterName } from "../../orbit/parameters.js";
import { filesOf, settingsFor, type InputFile, type Job } from "../job.js";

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

/** The files are read once, since the page shows the observations too. */
function read(
  job: Job,
): Pick<Scene, "perigees" | "readingWarnings"> & Identity & ModelOption & { initial?: Orbit } {
  const warnings = new Set<string>();
  const onWarning = (message: string): void => void warnings.add(message);
  const weather = onlyFile(job, "weather", "--space-weather");
  const model = weather && { spaceWeather: readSpaceWeather(weather, { onWarning }) };
  const reading = settingsFor(job, PERIGEES_OPTIONS);
  const [sources, start] = [filesOf(job, "observations"), onlyFile(job, "initial", "--initial")];
  if (start && sources.length === 0) {
    const { object, columns, dateOrder } = reading;
    const initial = readLatestOrbit(start, { object, columns, dateOrder, model, onWarning });
    return { perigees: [], initial, readingWarnings: [...warnings] };
  }
  const inputs = readInputs(sources, start, { ...reading, model, onWarning });
  const entries = skipEntriesOf(sources, reading, inputs.perigees);
  const perigees = inputs.perigees.map((row, k) => ({ ...row, skipEntry: entries[k] }));
  return { ...inputs, model, perigees, readingWarnings: [...warnings] };
}

/** The job's first guess as it stands. */
export function compareJob(job: Job): Scene {
  const { initial, perigees: rows, readingWarnings } = read(job);
  const orbit = requireInitial(initial);
  const report = rows.length > 0 ? residuals(rows, orbit, settingsFor(job, { shape: ARC })) : null;
  return { job, perigees: rows, readingWarnings, orbit, report, fit: null };
}

export function mapJob(
  { job, map }: { job: Job; map: ParameterName[] },
  onProgress?: OnProgress,
): Exploration {
  const { initial, perigees, model, name } = read(job);
  return explore(perigees, initial, { ...settingsFor(job, { shape: ARC }), model, name, map, onProgress });
}

export function fitJob(job: Job, onProgress?: OnProgress): Scene {
  if (filesOf(job, "observations").length === 0 && filesOf(job, "initial").length > 0) return compareJob(job);
  const { initial, perigees: rows, readingWarnings, ...known } = read(job);
  const { method, drift, orbits, fitUntil } = job.settings;
  const result = fit(rows, { method, drift, orbits, fitUntil, initial, ...known, onProgress });
  return { job, perigees: rows, readingWarnings, orbit: result.orbit, report: result, fit: result };
}
