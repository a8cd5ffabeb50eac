import { bisector, minIndex } from "d3-array";
import { findMinimum, findRoot } from "../../astro/roots.js";
import { formatUtc } from "../../astro/time.js";
import type { State } from "../../astro/vector.js";
import { nextTick } from "../ephemeris/ephemeris.js";
import { stateBetween } from "../ephemeris/hermite.js";
import { Observer, type TrackPoint } from "./look-angles.js";
// One pass. Its rise, set, culmination, least range and visible spans are roots and extrema, whatever step is printed.

export interface Pass {
  /** Cut to the span asked for, if the pass runs over its edge. */
  readonly rise: string;
  readonly set: string;
  readonly maxElevationDeg: number;
  readonly culmination: string;
  readonly minRangeKm: number;
  /** Whether it has a visible span. */
  readonly visible: boolean;
  /** When the satellite is sunlit in a dark sky. */
  readonly visibleSpans: { readonly from: string; readonly to: string }[];
  /** One sigma of how early or late the satellite is along its path, where the orbit has a covariance. */
  readonly sigmaS?: number;
  readonly track: TrackPoint[];
}

export interface Sample extends State {
  readonly ttS: number;
  readonly elevationDeg: number;
}

const byTime = bisector(({ ttS }: Sample) => ttS);

/** The path through some samples, which are in time order. */
export function pathThrough(samples: readonly Sample[]): (ttS: number) => State {
  return (ttS) => {
    const place = Math.min(samples.length - 1, Math.max(1, byTime.left(samples, ttS)));
    return stateBetween(samples[Math.max(0, place - 1)], samples[place], ttS);
  };
}

/** Where a function is least over the instants, between the neighbours of the least of them. */
function leastOver(timesTtS: readonly number[], valueAt: (ttS: number) => number): number {
  const place = minIndex(timesTtS, valueAt);
  const refinedTtS = findMinimum(
    valueAt,
    timesTtS[place - 1] ?? timesTtS[place],
    timesTtS[place + 1] ?? timesTtS[place],
    0.01,
  );
  return valueAt(refinedTtS) < valueAt(timesTtS[place]) ? refinedTtS : timesTtS[place];
}

const EDGE_TOLERANCE_S = 0.01;

function spansWhere(timesTtS: readonly number[], holds: (ttS: number) => boolean): Pass["visibleSpans"] {
  const states = timesTtS.map(holds);
  const edges = timesTtS.flatMap((ttS, k) => {
    if (states[k] === (states[k - 1] ?? false)) return [];
    let [before, after] = [timesTtS[k - 1] ?? ttS, ttS];
    while (after - before > EDGE_TOLERANCE_S) {
      const middle = (before + after) / 2;
      [before, after] = holds(middle) === states[k] ? [before, middle] : [middle, after];
    }
    return after;
  });
  return edges.flatMap((ttS, k) =>
    k % 2 ? [] : { from: formatUtc(ttS), to: formatUtc(edges[k + 1] ?? timesTtS[timesTtS.length - 1]) },
  );
}

/** `samples` are those above the limit, with the one before and the one after where there are such. */
export function describePass(
  samples: readonly Sample[],
  observer: Observer,
  limitDeg: number,
  stepS: number | undefined,
): Pass {
  const stateAt = pathThrough(samples);
  const sight = (ttS: number): ReturnType<Observer["sight"]> => observer.sight(stateAt(ttS).positionKm, ttS);
  const edge = (outer: Sample, inner = outer): number =>
    outer.elevationDeg >= limitDeg
      ? outer.ttS
      : findRoot((ttS) => sight(ttS).elevationDeg - limitDeg, outer.ttS, inner.ttS, 1e-4);
  const [riseTtS, setTtS] = [
    edge(samples[0], samples[1]),
    edge(samples[samples.length - 1], samples[samples.length - 2]),
  ];
  const withEnds = (inner: readonly number[]): number[] => [
    riseTtS,
    ...inner.filter((ttS) => ttS > riseTtS + 1e-3 && ttS < setTtS - 1e-3),
    ...(setTtS > riseTtS ? [setTtS] : []),
  ];

  const sampled = withEnds(samples.map(({ ttS }) => ttS));
  const ticks: number[] = [];
  if (stepS !== undefined)
    for (let ttS = nextTick(riseTtS, stepS); ttS < setTtS; ttS = nextTick(ttS, stepS)) ticks.push(ttS);
  const peakTtS = leastOver(sampled, (ttS) => -sight(ttS).elevationDeg);
  const visibleSpans = spansWhere(sampled, (ttS) => observer.lighting(stateAt(ttS).positionKm, ttS).visible);
  return {
    rise: formatUtc(riseTtS),
    set: formatUtc(setTtS),
    maxElevationDeg: sight(peakTtS).elevationDeg,
    culmination: formatUtc(peakTtS),
    minRangeKm: sight(leastOver(sampled, (ttS) => sight(ttS).rangeKm)).rangeKm,
    visible: visibleSpans.length > 0,
    visibleSpans,
    track: (stepS === undefined ? sampled : withEnds(ticks)).map((ttS) =>
      observer.describe(stateAt(ttS), ttS),
    ),
  };
}
