import { RAD_PER_DEG } from "../astro/constants.js";
import { largest, mean, present, smallest } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { norm, subtract, unit } from "../astro/vector.js";
import type { Comparison } from "../measure/residuals.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";
import { dragWarning } from "../propagate/forces/drag.js";
import { lowestHeightKm, type Passage } from "../propagate/propagator.js";

/** What the ambiguity costs: the range of the members' predictions of one perigee. */
export interface Spread {
  readonly orbit: number;
  readonly time: string;
  readonly timeRangeS: number;
  readonly heightRangeKm: number;
  /** The widest angle between two members' directions of perigee. */
  readonly directionRangeDeg: number;
  readonly lastFittedOrbit: number;
  /** How the range in time grows, from the start of the arc to `orbit`. */
  readonly series: SpreadAtPerigee[];
}

export interface SpreadAtPerigee {
  readonly orbit: number;
  /** The mean of the members' times, and each member's time less that. */
  readonly time: string;
  readonly offsetsS: number[];
}

/** Enough perigees for a smooth line, and fewer where the members are many. */
const MOST = { perigees: 200, offsets: 20_000 };

/** Each member's passage. One that makes another count of revolutions gives the nearest in time. */
function passagesNear(runs: readonly ComputedOrbit[], orbit: number): Passage[] {
  const ttS = runs[0].at(orbit)?.ttS;
  if (ttS === undefined) return [];
  const isAlike = (run: ComputedOrbit): boolean => Math.abs(run.periodS / runs[0].periodS - 1) < 0.1;
  return present(runs.map((run) => run.at(isAlike(run) ? orbit : (run.nearest(ttS) ?? Infinity))));
}

function seriesOf(runs: readonly ComputedOrbit[], first: number, last: number): SpreadAtPerigee[] {
  const steps = Math.min(last - first, MOST.perigees, Math.ceil(MOST.offsets / runs.length));
  const orbits = Array.from(
    { length: steps + 1 },
    (_, k) => first + Math.round((k * (last - first)) / (steps || 1)),
  );
  return orbits.flatMap((orbit) => {
    const times = passagesNear(runs, orbit).map(({ ttS }) => ttS);
    if (times.length < runs.length) return [];
    const meanTtS = mean(times);
    return {
      orbit,
      time: formatUtc(meanTtS),
      offsetsS: times.map((ttS) => Math.round(1000 * (ttS - meanTtS)) / 1000 + 0),
    };
  });
}

/** `at` is an orbit number or a UTC time. Null if a member does not last so long. */
export function spreadOf(
  runs: readonly ComputedOrbit[],
  rows: readonly Comparison[],
  at: number | string | undefined,
): Spread | null {
  const numbers = rows.map((row) => row.orbit);
  const last = largest(numbers);
  let orbit =
    typeof at === "string" ? runs[0].nearest(parseUtc(at)) : (at ?? 2 * last - smallest(numbers) + 1);
  if (orbit === null || !Number.isFinite(orbit)) return null;
  // Unless told where, settle for the last perigee that every member lives to see.
  while (at === undefined && orbit > last && passagesNear(runs, orbit).length < runs.length) orbit--;
  const passages = passagesNear(runs, orbit);
  if (passages.length < runs.length) return null;
  const towards = passages.map((passage) => unit(passage.stateJ2000.positionKm));
  const chord = largest(towards.map((one) => largest(towards.map((other) => norm(subtract(one, other))))));
  const range = (values: number[]): number => largest(values) - smallest(values);
  return {
    orbit,
    time: formatUtc(passages[passages.length >> 1].ttS),
    timeRangeS: range(passages.map((passage) => passage.ttS)),
    heightRangeKm: range(passages.map((passage) => norm(passage.stateJ2000.positionKm))),
    directionRangeDeg: (2 * Math.asin(Math.min(1, chord / 2))) / RAD_PER_DEG,
    lastFittedOrbit: last,
    series: seriesOf(runs, Math.min(smallest(numbers), orbit), orbit),
  };
}

export function spreadWarning(spread: Spread | null, run: ComputedOrbit): string | null {
  if (!spread) return "The members' predictions cannot be compared there: not all of them last so long.";
  const passages = present(Array.from({ length: spread.orbit }, (_, k) => run.at(k + 1)));
  return dragWarning(run.orbit.model, lowestHeightKm(passages, run.orbit.model));
}
