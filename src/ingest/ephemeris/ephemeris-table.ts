import { EARTH_MU_KM3_S2 } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { MAX_DISTANCE_KM, MIN_ECCENTRICITY, nearCircularMessage } from "../../orbit/orbit.js";
import type { FileContents } from "../file-contents.js";
import { observationOfPerigee } from "../located-perigee.js";
import type { Lines } from "../text/lines.js";
import { perigeesAtJoins, type Overhang } from "./joins.js";
import { Rows, type Book } from "./rows.js";
import { PerigeeSearch, type SearchResult } from "./search.js";

/** Rows are sorted and searched a batch at a time, which bounds the memory. */
const BATCH_ROWS = 1 << 17;
/** Carried into the next batch, so that a perigee at the join is whole in one of the two. */
const CARRIED_ROWS = 1 << 13;
/** A step back by more than this is more than two neighbours swapped. */
const FAR_BACK_S = 1800;
/** Well inside the Earth: predicted tracks may dip below ground, but not so far. */
const MIN_DISTANCE_KM = 3000;

/** A perigee nearer than this to the end of a segment may as well be outside it. */
const EDGE_S = 0.5;

export function requirePlausibleDistance(radiusKm: number): void {
  if (radiusKm > MAX_DISTANCE_KM) {
    throw new InputError(
      `a distance of ${Math.round(radiusKm)} km is beyond any Earth orbit. ` +
        "If the values are in metres, say so in the header, as in height_m.",
    );
  }
  if (!(radiusKm >= MIN_DISTANCE_KM)) {
    throw new InputError(
      `a geocentric distance of ${Number(radiusKm.toPrecision(6))} km is deep inside the Earth. ` +
        "If the values are heights, or in Earth radii, say so in the header, as in height_km or radius_re.",
    );
  }
}

/** Takes the rows of a listing or an ephemeris in any order, and reports the perigees in them. */
export class EphemerisTable {
  private readonly rows = new Rows();
  private readonly books: Book[] = [];
  private readonly checkedBooks = new Set<number>();
  /** Perigees before this line were reported with an earlier batch. */
  private firstLine = 0;
  private nearestS = Infinity;
  private hasBridged = false;
  private readonly overhangs: (Overhang & { book: Book; name: string | undefined })[] = [];

  constructor(
    private readonly contents: FileContents,
    private readonly lines: Lines,
  ) {}

  /** Returns the number by which `add` knows the book. */
  open(book: Book): number {
    return this.books.push(book) - 1;
  }

  /** `components` are x, y, z in km and, if known, their rates in km/s, in the book's axes. */
  add(book: number, ttS: number, components: ArrayLike<number>, line = this.lines.number): void {
    const { rows } = this;
    rows.add(ttS, line, book, components);
    const row = rows.count - 1;
    requirePlausibleDistance(rows.radiusKm(row));
    if (components.length >= 6 && !this.checkedBooks.has(book)) this.checkShape(book, row);
    if (rows.count === BATCH_ROWS) this.search(false);
  }

  finish(): void {
    this.search(true);
    const foundTtS = present(this.contents.observed.map(({ ttS }) => ttS));
    for (const { perigee, book, name } of perigeesAtJoins(this.overhangs, foundTtS))
      this.report(perigee, book, name);
  }

  private checkShape(book: number, row: number): void {
    this.checkedBooks.add(book);
    this.contents.segmentCount++;
    const state = this.books[book].axes?.(this.rows.state(row), this.rows.ttS(row));
    const e = state ? elementsFromState(state, EARTH_MU_KM3_S2).e : 0.5;
    if (e < MIN_ECCENTRICITY) throw new InputError(nearCircularMessage(e));
    if (!(e < 1)) {
      throw new InputError(
        `this state is on an open orbit (e = ${e.toPrecision(4)}). Check the file's units.`,
      );
    }
  }

  private search(isLast: boolean): void {
    const { rows } = this;
    const byBook = new Map<number, number[]>();
    for (let row = 0; row < rows.count; row++) {
      const members = byBook.get(rows.book(row));
      if (members) members.push(row);
      else byBook.set(rows.book(row), [row]);
    }
    // The later half of the carried rows is left to the next batch, which has what follows them.
    const lastLine = isLast ? Infinity : rows.line(rows.count - CARRIED_ROWS / 2);
    for (const [book, members] of byBook) {
      this.offerState(this.books[book], members);
      const runs = this.sortedRuns(members, isLast && this.firstLine === 0);
      runs.forEach((order, run) => {
        const { label } = this.books[book];
        const name = runs.length === 1 ? label : `${label ? `${label}.` : ""}${run + 1}`;
        const isInBatch = ({ line }: SearchResult): boolean => line >= this.firstLine && line < lastLine;
        const current = this.books[book];
        const search = new PerigeeSearch(rows, order, current);
        for (const result of search.results()) if (isInBatch(result)) this.report(result, current, name);
        // A listing's rounded rows cannot time a perigee from one side.
        for (const side of current.kind === "ephemeris" ? (["start", "end"] as const) : []) {
          const edge = search.atEdge(side);
          if (!edge || !isInBatch(edge.perigee)) continue;
          const insideS = (side === "start" ? 1 : -1) * (edge.perigee.ttS - edge.edgeTtS);
          if (insideS > EDGE_S) this.report(edge.perigee, current, name);
          else this.overhangs.push({ ...edge, side, book: current, name });
        }
      });
    }
    this.firstLine = lastLine;
    if (!isLast) rows.keepLast(CARRIED_ROWS);
  }

  /** A book's rows in time order, without repeats. Rows that disagree are of unmarked, overlapping books. */
  private sortedRuns(members: number[], wholeFile: boolean): number[][] {
    const { rows } = this;
    const turns = members.flatMap((row, i) =>
      i > 0 && rows.ttS(row) <= rows.ttS(members[i - 1]) ? [i] : [],
    );
    if (turns.length === 0) return [members];
    const reversed = turns.length > 0.99 * members.length;
    const scattered = turns.filter(
      (i) => rows.ttS(members[i - 1]) - rows.ttS(members[i]) > FAR_BACK_S,
    ).length;
    if (!wholeFile && !reversed && scattered > members.length / 10) {
      throw new InputError("a listing this long must be roughly in time order. Sort it first.");
    }
    const sorted = members.toSorted((a, b) => rows.ttS(a) - rows.ttS(b));
    const repeats = (row: number, i: number): boolean => i > 0 && rows.ttS(row) === rows.ttS(sorted[i - 1]);
    const clash = sorted.findIndex(
      (row, i) => repeats(row, i) && rows.radiusKm(row) !== rows.radiusKm(sorted[i - 1]),
    );
    if (clash < 0) return [sorted.filter((row, i) => !repeats(row, i))];
    if (turns.length > members.length / 10) {
      this.lines.number = rows.line(sorted[clash]);
      throw new InputError(
        `this row and line ${rows.line(sorted[clash - 1])} give two places for ${formatUtc(rows.ttS(sorted[clash]))}. ` +
          'If they are of different books, add a "book" column.',
      );
    }
    return [0, ...turns].map((start, i) => members.slice(start, turns[i]));
  }

  private offerState({ axes, usableTtS }: Book, members: number[]): void {
    const { rows, contents } = this;
    if (!axes || !rows.hasVelocity(members[0])) return;
    const distanceS = (row: number): number => {
      const ttS = rows.ttS(row);
      if (usableTtS && (ttS < usableTtS[0] || ttS > usableTtS[1])) return Infinity;
      return Number.isFinite(contents.nearTtS)
        ? Math.abs(ttS - contents.nearTtS)
        : -Math.sign(contents.nearTtS) * ttS;
    };
    const row = members.reduce((best, other) => (distanceS(other) < distanceS(best) ? other : best));
    if (distanceS(row) >= this.nearestS || !rows.hasVelocity(row)) return;
    this.nearestS = distanceS(row);
    contents.state = { ttS: rows.ttS(row), stateJ2000: axes(rows.state(row), rows.ttS(row)) };
  }

  private report(result: SearchResult, { kind, usableTtS }: Book, book: string | undefined): void {
    const { contents } = this;
    if (usableTtS && (result.ttS < usableTtS[0] || result.ttS > usableTtS[1])) return;
    if ("reason" in result) return void contents.omissions.push(result);
    for (const line of result.misprints)
      contents.warn(line, "this row is off the curve of its neighbours; left out.");
    if (result.sigmas && !this.hasBridged) {
      this.hasBridged = true;
      contents.warn(
        result.line,
        "the rows are too far apart to interpolate, so perigees are taken from an ellipse through the nearest. " +
          "Expect errors of seconds, and of some km.",
      );
    }
    contents.observed.push(
      observationOfPerigee(contents, result, { kind, ...result.sigmas, ...(book !== undefined && { book }) }),
    );
  }
}
