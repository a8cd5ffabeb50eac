import { InputError } from "../astro/errors.js";
import { WGS84 } from "../astro/geodesy.js";
import { parseUtc } from "../astro/time.js";
import type { Start } from "../estimate/first-orbit/from-file.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigees } from "../ingest/perigees.js";
import type { ReadOptions, Source } from "../ingest/source.js";
import { openOperand, openRereadable } from "../node/files.js";
import { epochTtS, MIN_ECCENTRICITY, osculatingPeriodS, withModel, type Orbit } from "../orbit/orbit.js";
import { isMarked } from "../orbit/unconverged.js";
import {
  modelOverrides,
  type INITIAL_FLAG,
  type MODEL_FLAGS,
  type Parsed,
  type READ_FLAGS,
} from "./flags.js";
import { warn } from "./terminal.js";

type ReadFlags = Partial<Parsed<typeof READ_FLAGS>>;
type ModelFlags = Parsed<typeof MODEL_FLAGS>;

const readOptions = (flags: ReadFlags): ReadOptions => ({
  from: flags.from,
  to: flags.to,
  skipLines: flags["skip-lines"],
  object: flags.object,
  columns: flags.columns,
  dateOrder: flags["date-order"],
  onWarning: warn,
});

export async function loadObservations(
  paths: readonly string[],
  flags: ReadFlags,
  ellipsoid = WGS84,
): Promise<ObservedPerigees> {
  const { perigees } = await import("../ingest/perigees.js");
  return perigees(paths.map(openOperand), { ...readOptions(flags), ellipsoid });
}

/** An orbit file is read at once, without the other readers; a time picks from the rest, and Infinity their end. */
async function readAnyStart(source: Source, flags: ReadFlags & ModelFlags, nearTtS?: number): Promise<Start> {
  const model = modelOverrides(flags);
  const file = readIfOrbitFile(source);
  if (file) return { orbit: withModel(file, model) };
  const { object, columns, dateOrder, onWarning } = readOptions(flags);
  const options = { object, columns, dateOrder, onWarning, model };
  return nearTtS === Infinity
    ? (await import("../estimate/first-orbit/from-end-of-file.js")).readLastStart(source, options)
    : (await import("../estimate/first-orbit/from-file.js")).readStart(source, options, nearTtS);
}

/** With the flags that show how far a command will follow the orbit. */
type PredictionFlags = ReadFlags & ModelFlags & { readonly until?: string; readonly orbits?: number };

const instantOf = (time: string | null | undefined): number | undefined =>
  time ? parseUtc(time) : undefined;

async function loadStart(source: Source, flags: PredictionFlags, nearTtS?: number): Promise<Start> {
  const start = await readAnyStart(source, flags, nearTtS);
  const { orbit } = start;
  if (isMarked(orbit))
    warn(`${source.name} is from a fit that did not converge, so what follows from it is unreliable.`);
  if (start.setEpochTtS === undefined) return start;
  const { staleSetWarning } = await import("../estimate/first-orbit/from-file.js");
  const endTtS =
    instantOf(flags.until ?? flags.to) ?? epochTtS(orbit) + (flags.orbits ?? 0) * osculatingPeriodS(orbit);
  // Reading has warned already if the start itself is far off.
  const isTold = Number.isFinite(nearTtS) && staleSetWarning(start, Number(nearTtS));
  const stale = !isTold && staleSetWarning(start, endTtS);
  if (stale) warn(`${source.name}: ${stale}`);
  return start;
}

/** An orbit to predict from. */
export async function loadOrbit(path: string, flags: PredictionFlags, near?: string): Promise<Orbit> {
  return (await loadStart(openRereadable(path), flags, instantOf(near))).orbit;
}

/** An orbit to follow to its end: of an ephemeris, the last state, which comes after every manoeuvre. */
export async function loadLatestStart(
  source: Source,
  flags: PredictionFlags,
  mayAdviseFit = true,
): Promise<Start> {
  const start = await loadStart(source, flags, Infinity);
  const canBeFitted = start.setEpochTtS !== undefined && start.orbit.elements.e >= MIN_ECCENTRICITY;
  if (mayAdviseFit && canBeFitted && flags.until === undefined)
    warn(
      `${source.name}: one element set is good only near its epoch. An orbit from \`fit\` on the object's history holds longer.`,
    );
  return start;
}

type ProblemFlags = ReadFlags & ModelFlags & Parsed<typeof INITIAL_FLAG>;

export async function loadProblem(
  paths: readonly string[],
  flags: ProblemFlags,
): Promise<ObservedPerigees & { initial?: Orbit }> {
  const { readProblem } = await import("../api/inputs.js");
  const initial = flags.initial === undefined ? undefined : openRereadable(flags.initial);
  return readProblem(paths.map(openOperand), initial, {
    ...readOptions(flags),
    model: modelOverrides(flags),
  });
}

export async function loadProblemWithInitial(
  paths: readonly string[],
  flags: ProblemFlags,
): Promise<ObservedPerigees & { initial: Orbit }> {
  const { initial, ...observed } =
    flags.initial === undefined ? { initial: null, perigees: [] } : await loadProblem(paths, flags);
  if (!initial) throw new InputError("this command needs an orbit: give one with --initial.");
  return { ...observed, initial };
}
