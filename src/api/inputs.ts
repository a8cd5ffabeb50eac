// An operation takes its orbit and its observations as values, or as files to read.
import { InputError } from "../astro/errors.js";
import { WGS84, type Ellipsoid } from "../astro/geodesy.js";
import { parseUtc } from "../astro/time.js";
import { readStart } from "../estimate/first-orbit/from-file.js";
import { readObservations } from "../ingest/observations.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import type { ObservedPerigee } from "../ingest/perigees.js";
import { isSource, type Source } from "../ingest/source.js";
import type { Observation } from "../orbit/observation.js";
import { parseOrbit, withModel, type Identity, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { Call } from "./call.js";
import { OBSERVATION_READING, type ModelOption, type ObservationReading } from "./common-options.js";

export type OrbitInput = OrbitFile | Source;
export type ObservationsInput = readonly Observation[] | readonly Source[];

export const areSources = (input: ObservationsInput): input is readonly Source[] =>
  Array.isArray(input) && isSource(input[0]);

export function givenOrbit(orbitFile: OrbitFile, { model }: ModelOption): Orbit {
  const orbit = parseOrbit(orbitFile);
  return model ? withModel(orbit, model) : orbit;
}

export interface Inputs<Row = Observation> extends Identity {
  readonly perigees: readonly Row[];
  readonly tracking: readonly TrackingObservation[];
  readonly initial?: Orbit;
  readonly isInitialRough?: boolean;
}

type InputOptions = ObservationReading & ModelOption;

/** A file's initial orbit is the nearest to the first observation. It may be read twice. */
function withInitial<Row extends Observation>(
  observe: (ellipsoid: Ellipsoid) => Inputs<Row>,
  initial: OrbitInput | undefined,
  { model, object, columns, dateOrder, onWarning }: InputOptions,
): Inputs<Row> {
  const file = isSource(initial) ? readIfOrbitFile(initial) : initial;
  const whole = file ? givenOrbit(file, { model }) : undefined;
  const observed = observe(whole?.model ?? { ...WGS84, ...model });
  if (whole || !isSource(initial)) return { ...observed, initial: whole };
  const first = observed.perigees.find(({ time }) => time)?.time;
  const nearTtS = first ? parseUtc(first) : observed.tracking.at(0)?.ttS;
  const reading = { object, columns, dateOrder, onWarning, model };
  const { orbit, setEpochTtS } = readStart(initial, reading, nearTtS);
  return { ...observed, initial: orbit, isInitialRough: setEpochTtS !== undefined };
}

/** Observations with their heights on the orbit's own ellipsoid, and the initial orbit. */
export const readInputs = (
  sources: readonly Source[],
  initial: OrbitInput | undefined,
  options: InputOptions,
): Inputs<ObservedPerigee> =>
  withInitial((ellipsoid) => readObservations(sources, { ...options, ellipsoid }), initial, options);

export function inputsOf(
  observations: ObservationsInput,
  initial: OrbitInput | undefined,
  call: Pick<Call<InputOptions>, "options" | "readsNoFile">,
): Inputs {
  if (areSources(observations)) return readInputs(observations, initial, call.options);
  if (!isSource(initial)) call.readsNoFile(OBSERVATION_READING);
  return withInitial(() => ({ perigees: observations, tracking: [] }), initial, call.options);
}

export function requireInitial<Given>(initial: Given | undefined): Given {
  if (initial == null) throw new InputError("this command needs an orbit: give one with --initial.");
  return initial;
}

/** What a prediction was made from, which its report shows. */
export interface Started {
  readonly start: { readonly orbit: Orbit; readonly note?: string | null };
}

export function withoutStart<Result extends Started>(result: Result): Omit<Result, "start"> {
  const rest: Omit<Result, "start"> & { start?: unknown } = { ...result };
  delete rest.start;
  return rest;
}
