import { InputError } from "../astro/errors.js";
import { WGS84 } from "../astro/geodesy.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigees } from "../ingest/perigees.js";
import type { ReadOptions } from "../ingest/source.js";
import { openFile, openRereadable } from "../node/files.js";
import { withModel, type Orbit } from "../orbit/orbit.js";
import {
  modelOverrides,
  type INITIAL_FLAG,
  type MODEL_FLAGS,
  type Parsed,
  type READ_FLAGS,
} from "./flags.js";
import { warn } from "./terminal.js";
import { isMarked } from "./unconverged.js";

type ReadFlags = Partial<Parsed<typeof READ_FLAGS>>;
type ModelFlags = Parsed<typeof MODEL_FLAGS>;

const readOptions = (flags: ReadFlags): ReadOptions => ({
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
  return perigees(paths.map(openFile), { ...readOptions(flags), from: flags.from, to: flags.to, ellipsoid });
}

/** A way to load an orbit. An orbit file is read at once, without the other readers; `near` picks from the rest. */
function orbitLoader(
  path: string,
  flags: ReadFlags & ModelFlags,
): { plain: Orbit | null; load: (near?: string) => Promise<Orbit> } {
  const source = openRereadable(path);
  const model = modelOverrides(flags);
  const file = readIfOrbitFile(source);
  const plain = file && withModel(file, model);
  const load = async (near?: string): Promise<Orbit> =>
    plain ??
    (await import("../ingest/read-orbit.js")).readOrbit(source, { ...readOptions(flags), near, model });
  return { plain, load };
}

/** An orbit to predict from. */
export async function loadOrbit(path: string, flags: ReadFlags & ModelFlags, near?: string): Promise<Orbit> {
  const orbit = await orbitLoader(path, flags).load(near);
  if (isMarked(orbit))
    warn(`${path} is from a fit that did not converge, so what follows from it is unreliable.`);
  return orbit;
}

type ProblemFlags = ReadFlags & ModelFlags & Parsed<typeof INITIAL_FLAG>;

/** Observations with their heights on the orbit's own ellipsoid, and the initial orbit nearest the first of them. */
export async function loadProblem(
  paths: readonly string[],
  flags: ProblemFlags,
): Promise<ObservedPerigees & { initial?: Orbit }> {
  const loader = flags.initial === undefined ? null : orbitLoader(flags.initial, flags);
  const observed = await loadObservations(
    paths,
    flags,
    loader?.plain?.model ?? { ...WGS84, ...modelOverrides(flags) },
  );
  return {
    ...observed,
    initial: await loader?.load(observed.perigees.find(({ time }) => time)?.time ?? undefined),
  };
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
