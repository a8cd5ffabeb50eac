// From a job to what the page shows, by the same calls as the commands `fit` and `residuals`.
import { ARC, type ModelOption, type ObservationReading } from "../../api/common-options.js";
import { explore } from "../../api/explore.js";
import type { Role } from "../../api/file-roles.js";
import { fit } from "../../api/fit.js";
import { readInputs, requireInitial } from "../../api/inputs.js";
import { PERIGEES_OPTIONS, skipEntriesOf, usableSkipLines } from "../../api/perigees.js";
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
import type { TrackingObservation } from "../../orbit/tracking.js";
import { filesOf, settingsFor, withSettings, type InputFile, type Job } from "../job.js";

type Skippable = ObservedPerigee & { readonly skipEntry: string };

export interface Scene {
  readonly job: Job;
  /** Each with the entry of --skip-lines that would leave it out. */
  readonly perigees: Skippable[];
  readonly tracking: readonly TrackingObservation[];
  /** What had to be changed in the job, in words. */
  readonly remark?: string;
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

type Read = Pick<Scene, "job" | "perigees" | "tracking" | "readingWarnings" | "remark">;

/** The files are read once, since the page shows the observations too. */
function read(given: Job): {
  read: Read;
  known: Identity & ModelOption & { initial?: Orbit };
  isFromElementSet?: boolean;
} {
  const warnings = new Set<string>();
  const onWarning = (message: string): void => void warnings.add(message);
  const weather = onlyFile(given, "weather", "--space-weather");
  const model = weather && { spaceWeather: readSpaceWeather(weather, { onWarning }) };
  const [sources, start] = [filesOf(given, "observations"), onlyFile(given, "initial", "--initial")];
  if (start && sources.length === 0) {
    const { object, columns, dateOrder } = given.settings;
    const initial = readLatestOrbit(start, { object, columns, dateOrder, model, onWarning });
    return {
      read: { job: given, perigees: [], tracking: [], readingWarnings: [...warnings] },
      known: { initial },
    };
  }

  const stations = filesOf(given, "stations");
  const skipLines = usableSkipLines(sources, { ...settingsFor(given, PERIGEES_OPTIONS), stations });
  const gone = (given.settings.skipLines ?? []).filter((entry) => !skipLines.includes(entry));
  const job = gone.length > 0 ? withSettings(given, { skipLines }) : given;
  const remark =
    gone.length > 0
      ? `What was left out at line ${gone.join(", ")} is not among the observations that are read now.`
      : undefined;
  const reading = settingsFor(job, PERIGEES_OPTIONS);
  const {
    perigees: rows,
    tracking,
    ...known
  } = readInputs(sources, start, { ...reading, stations, model, onWarning });
  const entries = skipEntriesOf(sources, { ...reading, stations }, rows);
  const perigees = rows.map((row, k) => ({ ...row, skipEntry: entries[k] }));
  const { name, catalogueNumber, designator, initial } = known;
  return {
    read: { job, perigees, tracking, remark, readingWarnings: [...warnings] },
    known: { name, catalogueNumber, designator, initial, model },
    isFromElementSet: known.isInitialRough,
  };
}

/** Tracking has no form as plain values, so the operation reads its files again. */
const filesFor = (job: Job): ObservationReading => ({
  ...settingsFor(job, PERIGEES_OPTIONS),
  stations: filesOf(job, "stations"),
  onWarning: () => undefined,
});

/** The job's first guess as it stands. */
export function compareJob(given: Job): Scene {
  const { read: own, known } = read(given);
  const [{ job, perigees, tracking }, orbit] = [own, requireInitial(known.initial)];
  const arc = settingsFor(job, { shape: ARC });
  const report =
    tracking.length > 0
      ? residuals(filesOf(job, "observations"), orbit, { ...arc, ...filesFor(job) })
      : perigees.length > 0
        ? residuals(perigees, orbit, arc)
        : null;
  return { ...own, orbit, report, fit: null };
}

export function mapJob(
  { job, map }: { job: Job; map: ParameterName[] },
  onProgress?: OnProgress,
): Exploration {
  const {
    read: { perigees },
    known: { initial, model, name },
  } = read(job);
  return explore(perigees, initial, { ...settingsFor(job, { shape: ARC }), model, name, map, onProgress });
}

export function fitJob(job: Job, onProgress?: OnProgress): Scene {
  if (filesOf(job, "observations").length === 0 && filesOf(job, "initial").length > 0) return compareJob(job);
  const { read: own, known, isFromElementSet } = read(job);
  const { drift, orbits, fitUntil } = job.settings;
  // The paper's loop would take 25 orbits of what a fit has already explained whole.
  const isRefit = Boolean(known.initial?.covariance ?? known.initial?.history) && orbits === undefined;
  const method = job.settings.method ?? (isRefit ? "full" : undefined);
  const options = { method, drift, orbits, fitUntil, ...known, onProgress };
  const result =
    own.tracking.length > 0
      ? fit(filesOf(job, "observations"), { ...options, ...filesFor(own.job) })
      : fit(own.perigees, { ...options, ...(isFromElementSet && { initial: filesOf(job, "initial")[0] }) });
  return { ...own, job: withSettings(own.job, { method }), orbit: result.orbit, report: result, fit: result };
}
