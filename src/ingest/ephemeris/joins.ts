// A perigee at the join of two segments lies inside neither, and may be seen from both.
import type { FoundPerigee } from "./search.js";

/** A perigee that a segment's end points to, at that end or just past it. */
export interface Overhang {
  readonly perigee: FoundPerigee;
  readonly side: "start" | "end";
  readonly edgeTtS: number;
  readonly stepS: number;
}

/** The perigees between one segment's end and another's start, unless `foundTtS` has them already. */
export function perigeesAtJoins<T extends Overhang>(
  overhangs: readonly T[],
  foundTtS: readonly number[],
): T[] {
  const starts = overhangs.filter(({ side }) => side === "start");
  return overhangs.flatMap((end) => {
    const start = starts.find(
      ({ edgeTtS }) => edgeTtS >= end.edgeTtS && edgeTtS <= end.edgeTtS + 1.5 * end.stepS,
    );
    if (end.side !== "end" || !start) return [];
    if (foundTtS.some((ttS) => Math.abs(ttS - end.edgeTtS) < 2 * end.stepS)) return [];
    const nearer = end.perigee.ttS - end.edgeTtS <= start.edgeTtS - start.perigee.ttS ? end : start;
    // A burn can turn a descent into a climb, and then the least distance is at the join itself.
    const ttS = Math.min(start.edgeTtS, Math.max(end.edgeTtS, nearer.perigee.ttS));
    return [{ ...nearer, perigee: { ...nearer.perigee, ttS } }];
  });
}
