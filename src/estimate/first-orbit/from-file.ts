import { DAY_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { WGS84 } from "../../astro/geodesy.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { FileContents } from "../../ingest/file-contents.js";
import { NothingToReadError } from "../../ingest/nothing-to-read.js";
import { readEach } from "../../ingest/packed/unpack.js";
import { identityIn, requireOneCatalogueNumber, requirePerigees } from "../../ingest/perigees.js";
import { readAny } from "../../ingest/recognise.js";
import type { ReadOrbitOptions, Source } from "../../ingest/source.js";
import type { Lines } from "../../ingest/text/lines.js";
import { located } from "../../ingest/text/messages.js";
import { DEFAULT_MODEL, REAL_OBJECT_MODEL, type Model } from "../../orbit/model.js";
import {
  checkedModel,
  identityOf,
  orbitFromState,
  osculatingPeriodS,
  withModel,
  type Orbit,
} from "../../orbit/orbit.js";
import { orbitOfElementSet } from "./from-element-set.js";
import { orbitThroughPerigee } from "./mean-period.js";

/** An orbit, and the epoch of the element set that it was made from, if it was. */
export interface Start {
  readonly orbit: Orbit;
  readonly setEpochTtS?: number;
  /** Of an orbit file: whether it has no key for drag. */
  readonly isDragOmitted?: boolean;
  /** Whether an OPM states that it has no drag. */
  readonly isZeroMeant?: boolean;
}

interface Candidate {
  /** The lowest is taken: first by kind, and then by time. */
  readonly rank: readonly [number, number];
  readonly contents: FileContents;
  readonly line: number;
  readonly start: () => Start;
}

/** Past this, and past two revolutions, one element set may be minutes out. */
const TRUSTED_SPAN_S = 14 * DAY_S;

export const modelOfSets = (model?: Partial<Model>): Model =>
  checkedModel({ ...DEFAULT_MODEL, ...REAL_OBJECT_MODEL }, model);

function candidatesIn(contents: FileContents, lines: Lines, model: Partial<Model> | undefined): Candidate[] {
  const { orbit, state, objectName, nearTtS } = contents;
  const away = (ttS: number, isLastWanted = false): number =>
    Number.isFinite(nearTtS) ? Math.abs(ttS - nearTtS) : isLastWanted || nearTtS > 0 ? -ttS : ttS;
  if (orbit)
    return [
      {
        rank: [0, 0],
        contents,
        line: 0,
        start: () => ({ orbit: withModel(orbit, model), isZeroMeant: contents.statesNoDrag }),
      },
    ];
  if (state) {
    const start = (): Start => ({ orbit: orbitFromState(state.ttS, state.stateJ2000, model, objectName) });
    return [{ rank: [1, away(state.ttS)], contents, line: 0, start }];
  }
  if (contents.hasStatesWithoutFrame)
    throw new InputError(
      'these states name no frame, so they give no orbit. Add a first line such as "# frame: J2000".',
    );
  requirePerigees(contents, lines);
  const candidates = contents.observed.flatMap((dated): Candidate[] => {
    const {
      ttS,
      observation: { stateJ2000, meanPeriodS, line },
    } = dated;
    if (!stateJ2000 || ttS === null) return [];
    const set = contents.elementSets.get(dated);
    const start = (): Start => {
      const through = orbitFromState(ttS, stateJ2000, set ? modelOfSets(model) : model, objectName);
      if (set)
        return {
          orbit: orbitOfElementSet(through, set, model?.dragM2Kg !== undefined),
          setEpochTtS: set.epochTtS,
        };
      return { orbit: meanPeriodS ? orbitThroughPerigee(through, meanPeriodS) : through };
    };
    return [{ rank: [2, away(set?.epochTtS ?? ttS, Boolean(meanPeriodS))], contents, line, start }];
  });
  if (candidates.length > 0) return candidates;
  throw new NothingToReadError("this file has no orbit or state in it, only perigee times or heights.");
}

/** The warning for an element set that is used at a time far from its epoch, or null. */
export function staleSetWarning({ orbit, setEpochTtS }: Start, usedTtS: number): string | null {
  if (setEpochTtS === undefined) return null;
  const awayS = Math.abs(usedTtS - setEpochTtS);
  if (awayS <= Math.max(TRUSTED_SPAN_S, 2 * osculatingPeriodS(orbit))) return null;
  return (
    `one element set is used ${Math.round(awayS / DAY_S)} days from its epoch, ${formatUtc(setEpochTtS, 0)}. ` +
    "So far off, times may be wrong by minutes or more. An orbit from `fit` on the object's history holds longer."
  );
}

export type StartOptions = Omit<ReadOrbitOptions, "near">;

export function bestCandidate(
  source: Source,
  options: StartOptions,
  nearTtS: number,
): Candidate & { files: FileContents[] } {
  const read = (lines: Lines): Candidate[] => {
    const contents = new FileContents(lines.name, { ...options, ellipsoid: WGS84 }, nearTtS);
    readAny(lines, contents);
    lines.number = 0;
    return candidatesIn(contents, lines, options.model);
  };
  const candidates = [...readEach(source, read, options.onWarning)];
  const files = [...new Set(candidates.map(({ contents }) => contents))];
  requireOneCatalogueNumber(files);
  const orbits = files.filter(({ orbit }) => orbit).map(({ file }) => file);
  if (orbits.length > 1)
    throw new InputError(`${orbits[0]} and ${orbits[1]} are both orbits. Unpack them, and give one.`);
  const best = candidates.reduce((a, b) => ((b.rank[0] - a.rank[0] || b.rank[1] - a.rank[1]) < 0 ? b : a));
  return { ...best, files };
}

/** Records that were passed over are told of, but for those up to `knownTtS`. */
export function startOf({ contents, line, rank, start }: Candidate, knownTtS = -Infinity): Start {
  const { nearTtS } = contents;
  if (rank[0] === 2) contents.tellOmissions((ttS) => ttS > knownTtS);
  if (rank[0] === 1 && nearTtS === -Infinity && contents.segmentCount > 1)
    contents.warn(
      0,
      "the orbit is the first state, so it has none of the manoeuvres that later segments may hold.",
    );
  try {
    const result = start();
    const stale = Number.isFinite(nearTtS) && staleSetWarning(result, nearTtS);
    if (stale) contents.warn(0, stale);
    const { version, ...rest } = result.orbit;
    const identity = identityOf({ ...identityIn([contents]), name: undefined, ...rest });
    return { ...result, orbit: { version, ...identity, ...rest } };
  } catch (error) {
    throw located(error, contents.file, line);
  }
}

/** As `readOrbit`. Of many states it takes the nearest to `nearTtS`, which is Infinity for the last. */
export function readStart(source: Source, options: StartOptions, nearTtS = -Infinity): Start {
  return startOf(bestCandidate(source, options, nearTtS));
}

/**
 * Reads an orbit from an orbit file, an OPM, a TLE or OMM, or a state of any ephemeris or listing.
 * @throws InputError naming the file, the line and the cause.
 */
export function readOrbit(source: Source, options: ReadOrbitOptions = {}): Orbit {
  return readStart(source, options, options.near === undefined ? undefined : parseUtc(options.near)).orbit;
}
