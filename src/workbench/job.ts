// What the user has asked for. All of it can be said on the command line.
import type { NamedContent, Role } from "../api/file-roles.js";
import type { FitOptions } from "../fit/plan.js";
import type { ReadOptions } from "../ingest/source.js";
import type { Orbit } from "../orbit/orbit.js";
import { orbitJson } from "../report/writers/orbit-json.js";

export interface InputFile extends NamedContent {
  readonly role: Role;
  /** True if it came from the page, so that the command needs it saved first. */
  readonly isFromPage?: boolean;
}

export type Settings = Pick<ReadOptions, "from" | "to" | "object" | "columns" | "dateOrder" | "skipLines"> &
  Pick<FitOptions, "method" | "drift" | "orbits" | "fitUntil">;

export interface Job {
  /** An example's, for as long as the observations are its own. */
  readonly title?: string;
  readonly files: readonly InputFile[];
  readonly settings: Settings;
}

export const filesOf = ({ files }: Job, role: Role): InputFile[] =>
  files.filter((file) => file.role === role);

/** The job with another first guess. */
export function startingFrom(job: Job, orbit: Orbit): Job {
  const start: InputFile = {
    name: "start.json",
    content: orbitJson(orbit),
    role: "initial",
    isFromPage: true,
  };
  return { ...job, files: [...job.files.filter(({ role }) => role !== "initial"), start] };
}

export const withSettings = (job: Job, changes: Settings): Job => ({
  ...job,
  settings: { ...job.settings, ...changes },
});

/**
 * New observations start a new job. They keep the space weather and the stations, and a first guess that was waiting for them.
 * A list of stations joins the others. Any other file takes the place of the one in its role.
 */
export function withFiles(job: Job, added: readonly InputFile[]): Job {
  const roles = new Set(added.map(({ role }) => role));
  const others = job.files.filter(({ role, name }) =>
    role === "stations" ? !added.some((file) => file.name === name) : !roles.has(role),
  );
  if (!roles.has("observations")) return { ...job, files: [...others, ...added] };
  const wasWaiting = filesOf(job, "observations").length === 0;
  return {
    files: [
      ...added,
      ...others.filter(
        ({ role, isFromPage }) => (wasWaiting && !isFromPage) || role === "weather" || role === "stations",
      ),
    ],
    settings: {},
  };
}

/** The settings that an operation has options for. */
export const settingsFor = ({ settings }: Job, { shape }: { shape: object }): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => key in shape));
