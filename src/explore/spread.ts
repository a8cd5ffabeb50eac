import { RAD_PER_DEG } from "../astro/constants.js";
import { requireCount } from "../astro/errors.js";
import { largest, present, smallest } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { norm, subtract, unit } from "../astro/vector.js";
import type { ComputedPerigees } from "../compare/computed-perigees.js";
import type { Difference } from "../compare/differences.js";
import { missingDragWarning } from "../propagate/forces/drag.js";
import { lowestHeightKm } from "../propagate/trajectory.js";

/** What the ambiguity costs: the range of the members' predictions of one perigee. */
export interface Spread {
  readonly orbit: number;
  readonly time: string;
  readonly timeRangeS: number;
  readonly heightRangeKm: number;
  /** The widest angle between two members' directions of perigee. */
  readonly directionRangeDeg: number;
}

/** `at` is an orbit number or a UTC time. Null if a member does not last so long. */
export function spreadOf(
  runs: readonly ComputedPerigees[],
  rows: readonly Difference[],
  at: number | string | undefined,
): Spread | null {
  const numbers = rows.map((row) => row.orbit);
  const last = largest(numbers);
  let orbit =
    typeof at === "string"
      ? runs[0].nearest(parseUtc(at))
      : at === undefined
        ? 2 * last - smallest(numbers) + 1
        : requireCount("--at", at);
  if (orbit === null || !Number.isFinite(orbit)) return null;
  // Unless told where, settle for the last perigee that every member lives to see.
  while (at === undefined && orbit > last && runs.some((run) => !run.at(Number(orbit)))) orbit--;
  const passages = present(runs.map((run) => run.at(Number(orbit))));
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
  };
}

export function spreadWarning(spread: Spread | null, run: ComputedPerigees): string | null {
  if (!spread) return "The members' predictions cannot be compared there: not all of them last so long.";
  const passages = present(Array.from({ length: spread.orbit }, (_, k) => run.at(k + 1)));
  return missingDragWarning(run.orbit.model, lowestHeightKm(passages, run.orbit.model));
}
