// Section VII of the paper offers its ephemeris as a test for other programs, on perigee height and on timing.
import { InputError } from "../astro/errors.js";
import { fitLine, largest, present, rms, sum } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import { checkObservation, type Observation, type Perigee } from "../orbit/observation.js";
import { epochTtS, type Orbit } from "../orbit/orbit.js";
import { describeRun, runArc } from "../predict/ephemeris/perigees.js";
import { meanTrajectoryOf } from "../propagate/averaged/long-arc.js";
import { AveragedTheory } from "../propagate/averaged/theory.js";

/** The sizes of the differences, in seconds or km. */
export interface ScoreFigures {
  readonly rms: number;
  readonly max: number;
}

export interface Score {
  readonly count: number;
  readonly before: ScoreFigures;
  /** With the linear trend removed. For times that is a line through launch, as a change of a would remove. */
  readonly after: ScoreFigures;
  readonly trendPerOrbit: number;
}

export interface StandardScore {
  /** Null where the table has nothing to compare. */
  readonly timingS: Score | null;
  readonly heightKm: Score | null;
  /** The averaged theory's heights, with no switch to integration. Null where a table is scored. */
  readonly averagedHeightKm: Score | null;
  /** The paper's value minus the table's. */
  readonly differences: {
    readonly orbit: number;
    readonly dtS: number | null;
    readonly dhKm: number | null;
  }[];
}

function scoreOf(orbits: number[], values: (number | null)[], throughLaunch: boolean): Score | null {
  const x = orbits.filter((_, i) => values[i] !== null);
  const y = present(values);
  if (y.length === 0) return null;
  const { slope, intercept } = throughLaunch
    ? { slope: sum(x.map((orbit, i) => orbit * y[i])) / sum(x.map((orbit) => orbit * orbit)), intercept: 0 }
    : fitLine(x, y);
  const figures = (list: number[]): ScoreFigures => ({ rms: rms(list), max: largest(list.map(Math.abs)) });
  return {
    count: y.length,
    before: figures(y),
    after: figures(y.map((value, i) => value - intercept - slope * x[i])),
    trendPerOrbit: slope,
  };
}

/** A table's rows by the paper's orbit numbers. Each timed row is counted on from the last, so a drift does no harm. */
function byPaperOrbit(
  table: readonly Observation[],
  launchTtS: number,
  periodS: number,
): Map<number, Observation> {
  const timed = table
    .flatMap((row) => (row.time ? [{ row, ttS: parseUtc(row.time) }] : []))
    .sort((a, b) => a.ttS - b.ttS);
  const rows = new Map<number, Observation>();
  let last = { orbit: 0, ttS: launchTtS };
  let offset: number | undefined;
  for (const { row, ttS } of timed) {
    last = { orbit: last.orbit + Math.round((ttS - last.ttS) / periodS), ttS };
    if (row.orbit != null && !row.orbitIsCounted) offset ??= last.orbit - row.orbit;
    if (!rows.has(last.orbit)) rows.set(last.orbit, row);
  }
  for (const row of table) if (!row.time) rows.set(Number(row.orbit) + (offset ?? 0), row);
  return rows;
}

/** The paper's methods b and c. The theory knows no passages, so it is read at the times of longarc's own. */
function scoreAveraged(
  published: readonly Observation[],
  orbit: Orbit,
  own: readonly Perigee[],
): Score | null {
  const theory = new AveragedTheory(orbit.model);
  const path = meanTrajectoryOf(orbit, theory);
  const orbits = published.map((paper) => Number(paper.orbit));
  const differencesKm = published.map(({ radiusKm }, i) => {
    const passage = own.at(orbits[i] - 1);
    if (!path || !passage || radiusKm == null) return null;
    const ttS = parseUtc(passage.time);
    while (path.ttS < ttS && path.heightKm > 0) path.advance();
    return path.ttS >= ttS ? radiusKm - theory.perigeeRadiusKm(ttS, path.at(ttS)) : null;
  });
  return scoreOf(orbits, differencesKm, false);
}

/** `orbit` is the paper's own. Without a `table`, longarc's propagation of it is what is scored. */
export function scoreAgainstPaper(
  published: readonly Observation[],
  orbit: Orbit,
  table?: readonly Observation[],
): StandardScore {
  const last = published[published.length - 1];
  const own = describeRun(orbit, runArc(orbit, { orbits: Number(last.orbit) })).perigees;
  const periodS = (parseUtc(String(last.time)) - epochTtS(orbit)) / Number(last.orbit);
  const rows = byPaperOrbit(table?.map(checkObservation) ?? own, epochTtS(orbit), periodS);
  const differences = published.flatMap((paper) => {
    const number = Number(paper.orbit);
    const row = rows.get(number);
    if (!row) return [];
    // A height with no latitude is taken to be over the ground that our own perigee is over.
    const groundKm = own[number - 1]
      ? own[number - 1].radiusKm - own[number - 1].heightKm
      : orbit.model.earthRadiusKm;
    const radiusKm = row.radiusKm ?? (row.heightKm == null ? null : row.heightKm + groundKm);
    const dtS = paper.time && row.time ? parseUtc(paper.time) - parseUtc(row.time) : null;
    const dhKm = paper.radiusKm != null && radiusKm !== null ? paper.radiusKm - radiusKm : null;
    return dtS === null && dhKm === null ? [] : [{ orbit: number, dtS, dhKm }];
  });
  if (differences.length === 0) {
    throw new InputError(
      "the table has none of the paper's perigees: orbits 1 to 190 of Explorer 28, June 1965 to June 1968.",
    );
  }
  const orbits = differences.map((row) => row.orbit);
  return {
    timingS: scoreOf(
      orbits,
      differences.map((row) => row.dtS),
      true,
    ),
    heightKm: scoreOf(
      orbits,
      differences.map((row) => row.dhKm),
      false,
    ),
    averagedHeightKm: table ? null : scoreAveraged(published, orbit, own),
    differences,
  };
}
