// Which computed perigee each observation is of.
import { groupBy, median, present } from "../astro/statistics.js";
import { epochTtS } from "../orbit/orbit.js";
import type { ComputedPerigees } from "./computed-perigees.js";
import { isTimed, type Datum, type Timed } from "./datum.js";

export interface Pair {
  readonly datum: Datum;
  readonly orbit: number;
}

interface Numbering {
  /** What to add to the file's own numbers. */
  readonly offset: number;
  /** Whether the numbers advance with the times, as they would not if they only counted rows. */
  readonly countsOrbits: boolean;
}

function numberingOf(file: readonly Datum[], computed: ComputedPerigees): Numbering {
  const timed = file.filter(isTimed).filter((datum) => datum.number !== null);
  const byNumber = timed.toSorted((a, b) => Number(a.number) - Number(b.number));
  const countsOrbits = byNumber.slice(1).every((datum, i) => {
    const revolutions = (datum.ttS - byNumber[i].ttS) / computed.periodS;
    const counted = Number(datum.number) - Number(byNumber[i].number);
    return Math.abs(revolutions - counted) < 0.4 * Math.max(1, counted);
  });
  const epoch = epochTtS(computed.orbit);
  const outward = timed.toSorted((a, b) => Math.abs(a.ttS - epoch) - Math.abs(b.ttS - epoch));
  const anchors = outward
    .slice(0, 5)
    .filter((datum) => Math.abs(datum.ttS - outward[0].ttS) < 5 * computed.periodS);
  const offsets = present(
    anchors.map(({ ttS, number }) => {
      const orbit = computed.nearest(ttS);
      return orbit === null ? null : orbit - Number(number);
    }),
  );
  return {
    offset: offsets.length > 0 ? offsets.sort((a, b) => a - b)[(offsets.length - 1) >> 1] : 0,
    countsOrbits,
  };
}

/**
 * Pairs the `wanted` part of the data, leaving out rows that come after the orbit's end. Rows with no number
 * of their own go by time, outward from the epoch and allowing for the residual so far, so that a drift
 * past half a period is still followed.
 */
export function pairUp(data: readonly Datum[], computed: ComputedPerigees, wanted = data): Pair[] {
  const files = groupBy(data, (datum) => datum.observation.file);
  const numberings = new Map([...files].map(([name, file]) => [name, numberingOf(file, computed)]));
  const orbits = new Map<Datum, number | null>();
  const epoch = epochTtS(computed.orbit);
  const byTime: Timed[] = [];
  for (const datum of wanted) {
    const { offset, countsOrbits } = numberings.get(datum.observation.file) as Numbering;
    if (isTimed(datum) && (datum.number === null || !countsOrbits)) byTime.push(datum);
    else orbits.set(datum, Number(datum.number) + offset);
  }
  for (const side of groupBy(byTime, (datum) => datum.ttS > epoch).values()) {
    let recentS = [0, 0, 0];
    for (const datum of side.sort((a, b) => Math.abs(a.ttS - epoch) - Math.abs(b.ttS - epoch))) {
      const orbit = computed.nearest(datum.ttS - median(recentS));
      orbits.set(datum, orbit);
      const passage = orbit === null ? null : computed.at(orbit);
      if (passage) recentS = [recentS[1], recentS[2], datum.ttS - passage.ttS];
    }
  }
  return wanted.flatMap((datum) => {
    const orbit = orbits.get(datum);
    return orbit != null && computed.at(orbit) ? [{ datum, orbit }] : [];
  });
}
