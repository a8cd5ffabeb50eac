import type { State } from "../../astro/vector.js";
import type { Axes } from "./axes.js";

/** A stretch of ephemeris from one solution: a World Map book or an ephemeris segment. */
export interface Book {
  readonly label?: string;
  readonly kind: "listing" | "ephemeris";
  /** Null where the rows give a distance but no direction. */
  readonly axes: Axes | null;
  /** Whether steps too long to interpolate are bridged by an ellipse, with sigmas to match. */
  readonly mayBeCoarse?: boolean;
  /** Rows outside this span only support the interpolation. */
  readonly usableTtS?: readonly [number, number];
}

// A row is these numbers, then its position and velocity. The velocity is NaN where the file has none.
const TIME = 0;
const RADIUS = 1;
const LINE = 2;
const BOOK = 3;
const POSITION = 4;
const WIDTH = 10;

/** Rows of an ephemeris, packed so that a long listing makes no garbage. */
export class Rows {
  count = 0;
  private data = new Float64Array(1024 * WIDTH);

  add(ttS: number, line: number, book: number, components: ArrayLike<number>): void {
    if ((this.count + 1) * WIDTH > this.data.length) {
      const larger = new Float64Array(2 * this.data.length);
      larger.set(this.data);
      this.data = larger;
    }
    const { data } = this;
    const at = this.count++ * WIDTH;
    data[at + TIME] = ttS;
    data[at + RADIUS] = Math.sqrt(components[0] ** 2 + components[1] ** 2 + components[2] ** 2);
    data[at + LINE] = line;
    data[at + BOOK] = book;
    for (let i = 0; i < 6; i++) data[at + POSITION + i] = i < components.length ? components[i] : NaN;
  }

  keepLast(count: number): void {
    this.data.copyWithin(0, (this.count - count) * WIDTH, this.count * WIDTH);
    this.count = count;
  }

  ttS(row: number): number {
    return this.data[row * WIDTH + TIME];
  }

  radiusKm(row: number): number {
    return this.data[row * WIDTH + RADIUS];
  }

  line(row: number): number {
    return this.data[row * WIDTH + LINE];
  }

  book(row: number): number {
    return this.data[row * WIDTH + BOOK];
  }

  hasVelocity(row: number): boolean {
    return !Number.isNaN(this.data[row * WIDTH + POSITION + 3]);
  }

  /** In the book's own axes. A missing velocity is zero. */
  state(row: number): State {
    const { data } = this;
    const at = row * WIDTH + POSITION;
    return {
      positionKm: [data[at], data[at + 1], data[at + 2]],
      velocityKmS: this.hasVelocity(row) ? [data[at + 3], data[at + 4], data[at + 5]] : [0, 0, 0],
    };
  }
}
