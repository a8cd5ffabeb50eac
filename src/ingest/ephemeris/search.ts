import { largest, median, rms, robustSigma } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { dot, type State } from "../../astro/vector.js";
import { MIN_ECCENTRICITY, nearCircularMessage } from "../../orbit/orbit.js";
import type { Omission } from "../file-contents.js";
import { bridge } from "./bridge.js";
import { turnTimeS, type Conic } from "./conic.js";
import { conicThrough, fitMinimum, fitPerigeeState, type Minimum, type WindowRow } from "./interpolate.js";
import type { Book, Rows } from "./rows.js";

export interface FoundPerigee {
  readonly ttS: number;
  readonly line: number;
  readonly radiusKm: number;
  readonly stateJ2000: State | null;
  /** The lines of rows left out of the interpolation as misprints. */
  readonly misprints: number[];
  /** Only for a perigee that was bridged, not interpolated. */
  readonly sigmas?: { readonly sigmaTimeS: number; readonly sigmaHeightKm: number };
}

type TimedOmission = Omission & { readonly ttS: number };
export type SearchResult = FoundPerigee | TimedOmission;

// Lengths of time are in turn times (conic.ts). At the longest steps the perigee is good to about a second.
const HALF_WINDOW = 0.5;
const LONGEST_STEP = { withVelocity: 1.5, without: 0.75 };
/** A step this many times its neighbours is a gap. */
const GAP_STEPS = 3.5;
/** A bridged perigee less sure than this is not given. */
const MOST_DOUBT_S = 60;
const MOST_ROWS = 120;
const MOST_PATH_ROWS = 11;

function thinned<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

const longestStepOfS = ({ perigeeKm, e }: Conic, withVelocity: boolean): number =>
  LONGEST_STEP[withVelocity ? "withVelocity" : "without"] * Math.min(1, 0.3 + e) * turnTimeS(perigeeKm);

const minutes = (seconds: number): string => `${Number((seconds / 60).toPrecision(3))} minutes`;

/** Finds the perigees in one book. `order` lists its rows by time, with no time twice. */
export class PerigeeSearch {
  constructor(
    private readonly rows: Rows,
    private readonly order: ArrayLike<number>,
    private readonly book: Book,
  ) {}

  *results(): Generator<SearchResult> {
    for (let at = this.nextDip(1); at >= 0; at = this.nextDip(at + 1)) {
      const window = this.windowAround(at);
      const result = window && this.examine(at, window);
      if (result) yield result;
    }
  }

  /** The perigee that the first or last row descends towards, if it is within about a step of that row. */
  atEdge(side: "start" | "end"): { perigee: FoundPerigee; edgeTtS: number; stepS: number } | null {
    const { rows, order } = this;
    if (order.length < 2) return null;
    const [at, inward] = side === "start" ? [0, 1] : [order.length - 1, -1];
    const [radiusKm, neighbourKm] = [rows.radiusKm(order[at]), rows.radiusKm(order[at + inward])];
    if (side === "start" ? radiusKm >= neighbourKm : radiusKm > neighbourKm) return null;
    const withVelocity = rows.hasVelocity(order[at]);
    const window = this.windowAround(at, withVelocity ? 2 : 5);
    if (!window || window.length < (withVelocity ? 2 : 5)) return null;
    // A segment's last step is often a short one.
    const stepS = largest(window.slice(1).map((place, i) => this.timeS(place, window[i])));
    const kept = thinned(window, MOST_ROWS);
    const minimum = fitMinimum(
      kept.map((place) => this.windowRow(place, at, withVelocity)),
      this.guessAt(at, withVelocity),
      1.5 * stepS,
    );
    if (!minimum || minimum.e < MIN_ECCENTRICITY || minimum.e > 1.1) return null;
    // From one side, positions alone need a shorter step.
    if (stepS > longestStepOfS(minimum.conic, withVelocity) / (withVelocity ? 1 : 2)) return null;
    return {
      perigee: this.perigeeOf(at, kept, minimum.conic, withVelocity, []),
      edgeTtS: rows.ttS(order[at]),
      stepS,
    };
  }

  private guessAt(at: number, withVelocity: boolean): Conic {
    const { rows, book } = this;
    const row = this.order[at];
    return withVelocity && book.axes
      ? conicThrough(book.axes(rows.state(row), rows.ttS(row)), 0)
      : { perigeeS: 0, perigeeKm: rows.radiusKm(row), e: 0.8 };
  }

  private windowRow(place: number, at: number, withVelocity: boolean): WindowRow {
    const row = this.order[place];
    const state = withVelocity ? this.rows.state(row) : null;
    const climbKm2S = state && dot(state.positionKm, state.velocityKmS);
    return { timeS: this.timeS(place, at), radiusKm: this.rows.radiusKm(row), climbKm2S };
  }

  private bridged(at: number, withVelocity: boolean): FoundPerigee | null {
    const { rows, order } = this;
    if (!this.book.mayBeCoarse) return null;
    const places = [at - 2, at - 1, at, at + 1, at + 2].filter((place) => place >= 0 && place < order.length);
    const found = bridge(places.map((place) => this.windowRow(place, at, withVelocity)));
    if (!found || found.errorS > MOST_DOUBT_S || found.conic.e < MIN_ECCENTRICITY) return null;
    const { conic, errorS, errorKm } = found;
    // The floors are what the Earth's oblateness can do to a low perigee unseen.
    const sigmas = { sigmaTimeS: Math.hypot(2, errorS), sigmaHeightKm: Math.hypot(10, errorKm) };
    const ttS = rows.ttS(order[at]) + conic.perigeeS;
    return {
      ttS,
      line: rows.line(order[at]),
      radiusKm: conic.perigeeKm,
      stateJ2000: null,
      misprints: [],
      sigmas,
    };
  }

  private nextDip(from: number): number {
    const { rows, order } = this;
    for (let at = from; at < order.length - 1; at++) {
      const radiusKm = rows.radiusKm(order[at]);
      if (radiusKm <= rows.radiusKm(order[at - 1]) && radiusKm < rows.radiusKm(order[at + 1])) return at;
    }
    return -1;
  }

  private timeS(at: number, from: number): number {
    return this.rows.ttS(this.order[at]) - this.rows.ttS(this.order[from]);
  }

  /** The places round a dip, or null if a lower row is near: rounded distances dip many times. */
  private windowAround(
    at: number,
    leastEachSide = this.rows.hasVelocity(this.order[at]) ? 2 : 3,
  ): number[] | null {
    const { rows, order } = this;
    const radiusKm = rows.radiusKm(order[at]);
    const turnS = turnTimeS(radiusKm);
    const [before, after] = [-1, 1].map((side) => {
      const places: number[] = [];
      for (let place = at + side; place >= 0 && place < order.length; place += side) {
        const reach = Math.abs(this.timeS(place, at)) / turnS;
        if (reach > (places.length < leastEachSide ? 3.5 : HALF_WINDOW)) break;
        const riseKm = rows.radiusKm(order[place]) - radiusKm;
        if (reach <= HALF_WINDOW && (riseKm < 0 || (riseKm === 0 && side > 0))) return null;
        places.push(place);
      }
      return places;
    });
    return before && after && [...before.reverse(), at, ...after];
  }

  private examine(at: number, window: number[]): SearchResult | null {
    const { rows, order } = this;
    const lowest = order[at];
    const ttS = rows.ttS(lowest);
    const omit = (reason: string): TimedOmission => ({ ttS, line: rows.line(lowest), reason });
    const when = (): string => `the perigee near ${formatUtc(ttS, 0)}`;

    const withVelocity = window.every((place) => rows.hasVelocity(order[place]));
    const guess = this.guessAt(at, withVelocity);
    const nearby = [-4, -3, -2, -1, 0, 1, 2, 3]
      .map((k) => at + k)
      .filter((p) => p >= 0 && p + 1 < order.length);
    const usualStepS = median(nearby.map((place) => this.timeS(place + 1, place)));
    const stepS = Math.max(this.timeS(at, at - 1), this.timeS(at + 1, at));
    const longestStepS = (conic: Conic): number => longestStepOfS(conic, withVelocity);
    const tooCoarse = (conic: Conic): SearchResult =>
      this.bridged(at, withVelocity) ??
      omit(
        `rows ${minutes(stepS)} apart are too coarse to time ${when()}. ` +
          `Use a step of at most ${minutes(0.8 * longestStepS(conic))}.`,
      );
    // Extra rows at odd times make short steps, so a step of under two and a half minutes is never a gap.
    if (stepS > Math.max(GAP_STEPS * usualStepS, 150)) {
      return omit(`a gap of ${minutes(stepS)} lies across ${when()}, so it gives no observation.`);
    }
    if (stepS > longestStepS(guess)) return tooCoarse(guess);
    if (window.length < (withVelocity ? 3 : 5))
      return this.bridged(at, withVelocity) ?? omit(`too few rows lie round ${when()} to time it.`);

    const kept = thinned(window, MOST_ROWS);
    const { minimum, misprints } = this.fitWithoutMisprints(at, kept, withVelocity, guess);
    if (!minimum) {
      if (stepS > longestStepS(guess) / 4) return tooCoarse({ ...guess, perigeeKm: guess.perigeeKm / 2 });
      // At the end of a book, that is only rounding on a slope.
      if (window[0] === 0 || window[window.length - 1] === order.length - 1) return null;
      return omit(
        `the distance dips near ${formatUtc(ttS, 0)}, but not as it does at a perigee. Check this row.`,
      );
    }
    const { conic, e } = minimum;
    if (stepS > longestStepS(conic)) return tooCoarse(conic);
    const endsS = [kept[0], kept[kept.length - 1]].map((place) =>
      Math.abs(this.timeS(place, at) - conic.perigeeS),
    );
    const leastRiseKm = (e * conic.perigeeKm * (Math.min(...endsS) / turnTimeS(conic.perigeeKm)) ** 2) / 2;
    if (leastRiseKm < 3 * rms(minimum.residualsKm))
      return omit(`the distance rises too little either side of ${when()} to time it.`);
    if (e < MIN_ECCENTRICITY) return omit(nearCircularMessage(e));
    if (e > 1.1) {
      return omit(
        `round ${when()} the distance changes too fast for a bound orbit. Are metres labelled as km?`,
      );
    }
    return this.perigeeOf(at, kept, conic, withVelocity, misprints);
  }

  private perigeeOf(
    at: number,
    kept: number[],
    conic: Conic,
    withVelocity: boolean,
    misprints: number[],
  ): FoundPerigee {
    const { rows, order } = this;
    const { axes } = this.book;
    const path = thinned(kept, withVelocity ? 7 : MOST_PATH_ROWS).flatMap((place) => {
      const state = axes?.(rows.state(order[place]), rows.ttS(order[place]));
      const velocityKmS = withVelocity && state ? state.velocityKmS : null;
      return state ? [{ timeS: this.timeS(place, at), positionKm: state.positionKm, velocityKmS }] : [];
    });
    const stateJ2000 = axes && fitPerigeeState(path, conic);
    return {
      ttS: rows.ttS(order[at]) + conic.perigeeS,
      line: rows.line(order[at]),
      radiusKm: conic.perigeeKm,
      stateJ2000,
      misprints,
    };
  }

  /** Removes from `places` up to three rows that lie far off the curve through the rest. */
  private fitWithoutMisprints(
    at: number,
    places: number[],
    withVelocity: boolean,
    guess: Conic,
  ): { minimum: Minimum | null; misprints: number[] } {
    const toRow = (place: number): WindowRow => this.windowRow(place, at, withVelocity);
    const misprints: number[] = [];
    let minimum = fitMinimum(places.map(toRow), guess);
    const scatterKm = (fit: Minimum | null): number => (fit ? rms(fit.residualsKm) : Infinity);
    while (misprints.length < 3 && places.length > 10 && scatterKm(minimum) > 0.1) {
      const trials = this.suspects(places, minimum).map((suspect) => ({
        suspect,
        fit: fitMinimum(places.filter((place) => place !== suspect).map(toRow), guess),
      }));
      const best = trials.reduce((a, b) => (scatterKm(b.fit) < scatterKm(a.fit) ? b : a));
      if (!(scatterKm(best.fit) < 0.6 * scatterKm(minimum))) break;
      places.splice(places.indexOf(best.suspect), 1);
      misprints.push(this.rows.line(this.order[best.suspect]));
      minimum = best.fit;
    }
    return { minimum, misprints };
  }

  /** The rows worth trying to do without: those that stand out from a fit, or all if there is none. */
  private suspects(places: number[], minimum: Minimum | null): number[] {
    if (!minimum) return places;
    const limitKm = 3 * robustSigma(minimum.residualsKm);
    return places.filter(
      (_, i) => i === 0 || i === places.length - 1 || Math.abs(minimum.residualsKm[i]) > limitKm,
    );
  }
}
