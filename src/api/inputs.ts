import { WGS84 } from "../astro/geodesy.js";
import { parseUtc } from "../astro/time.js";
import { readStart } from "../estimate/first-orbit/from-file.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import { perigees, type ObservedPerigees } from "../ingest/perigees.js";
import type { ReadOptions, ReadOrbitOptions, Source } from "../ingest/source.js";
import { withModel, type Orbit } from "../orbit/orbit.js";

/**
 * Observations with their heights on the orbit's own ellipsoid, and the initial orbit nearest the first of them.
 * `initial` may be read twice.
 */
export function readProblem(
  sources: readonly Source[],
  initial: Source | undefined,
  { model, ...options }: ReadOptions & Pick<ReadOrbitOptions, "model">,
): ObservedPerigees & { initial?: Orbit } {
  const file = initial && readIfOrbitFile(initial);
  const plain = file && withModel(file, model);
  const observed = perigees(sources, { ...options, ellipsoid: plain?.model ?? { ...WGS84, ...model } });
  if (!initial) return observed;
  const { object, columns, dateOrder, onWarning } = options;
  const first = observed.perigees.find(({ time }) => time)?.time;
  const nearTtS = first ? parseUtc(first) : undefined;
  return {
    ...observed,
    initial: plain ?? readStart(initial, { object, columns, dateOrder, onWarning, model }, nearTtS).orbit,
  };
}
