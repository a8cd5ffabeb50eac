import { DAY_S } from "./constants.js";
import { InputError } from "./errors.js";
import { segmentCount, SERIES_LAYOUT, TABLE_START_TT_S, type SeriesName } from "./sky-layout.js";
import { formatUtc, parseUtc } from "./time.js";
import type { State, Vec3 } from "./vector.js";

export const FIRST_TT_S = parseUtc("1950-01-01");
export const LAST_TT_S = parseUtc("2101-01-01");

export function requireSupportedDate(ttS: number): number {
  if (ttS >= FIRST_TT_S && ttS <= LAST_TT_S) return ttS;
  const date = Math.abs(ttS) < 1e11 ? formatUtc(ttS).slice(0, 10) : "The date";
  throw new InputError(`${date} is outside the Sun and Moon table, which covers 1950 to 2100.`);
}

let readTable: (() => Uint8Array) | undefined;
let table: Int32Array | undefined;

/** Says how to get the bytes of fixtures/sky-table.bin, since the core reads no file. It is called on first use. */
export function provideSkyTable(read: () => Uint8Array): void {
  readTable = read;
}

function loadSkyTable(): Int32Array {
  if (table) return table;
  if (!readTable)
    throw new Error(
      "the Sun and Moon table was not provided: import one of the package's entry points first.",
    );
  const bytes = readTable();
  return (table = new Int32Array(
    bytes.buffer,
    bytes.byteOffset,
    bytes.length / Int32Array.BYTES_PER_ELEMENT,
  ));
}

/** The coefficients of the Chebyshev polynomials, by degree and then power: T(n+1) = 2 t T(n) - T(n-1). */
const CHEBYSHEV = [Float64Array.of(1), Float64Array.of(0, 1)];
while (Object.values(SERIES_LAYOUT).some(({ terms }) => terms > CHEBYSHEV.length)) {
  const [lower, last] = CHEBYSHEV.slice(-2);
  CHEBYSHEV.push(Float64Array.of(0, ...last).map((value, power) => 2 * value - (lower[power] ?? 0)));
}

/** The coefficients of one power of the time. They are chained, since V8's checks of an index cost more than the sums. */
class Term {
  x = NaN;
  y = NaN;
  z = NaN;

  constructor(
    readonly power: number,
    readonly lower: Term | null = power > 0 ? new Term(power - 1) : null,
  ) {}
}

/** One Chebyshev series of the bundled table. `moveTo` sets x, y and z, so the force loop allocates nothing. */
export class SkySeries {
  x = NaN;
  y = NaN;
  z = NaN;
  /** Per second. Only `moveWithRateTo` sets these. */
  xRate = NaN;
  yRate = NaN;
  zRate = NaN;
  private ttS = NaN;
  private segmentMidTtS = Infinity;
  private readonly halfSegmentS: number = NaN;
  /** The segment as a polynomial in the seconds from its middle, from its highest power. */
  private readonly highest: Term;
  /** What an integer of the table stands for, by power. */
  private readonly units: Float64Array;
  private readonly table: Int32Array;

  constructor(readonly name: SeriesName) {
    const layout = SERIES_LAYOUT[name];
    this.halfSegmentS = (layout.segmentDays * DAY_S) / 2;
    this.highest = new Term(layout.terms - 1);
    this.units = new Float64Array(layout.terms);
    for (
      let power = 0, unit: number = layout.quantum;
      power < layout.terms;
      power++, unit /= this.halfSegmentS
    )
      this.units[power] = unit;
    let start = 0;
    for (const other of Object.values(SERIES_LAYOUT)) {
      if (other === layout) break;
      start += 3 * other.terms * segmentCount(other);
    }
    this.table = loadSkyTable().subarray(start, start + 3 * layout.terms * segmentCount(layout));
  }

  /** Takes the time inside an object because V8 boxes a number passed to a call that it does not inline. */
  moveTo(instant: { readonly ttS: number }): void {
    const ttS = instant.ttS;
    if (ttS === this.ttS) return;
    this.ttS = ttS;
    if (!(Math.abs(ttS - this.segmentMidTtS) <= this.halfSegmentS)) this.loadSegment();
    const t = ttS - this.segmentMidTtS;
    let { x, y, z } = this.highest;
    for (let term = this.highest.lower; term !== null; term = term.lower) {
      x = x * t + term.x;
      y = y * t + term.y;
      z = z * t + term.z;
    }
    this.x = x;
    this.y = y;
    this.z = z;
  }

  moveWithRateTo(instant: { readonly ttS: number }): void {
    const ttS = (this.ttS = instant.ttS);
    if (!(Math.abs(ttS - this.segmentMidTtS) <= this.halfSegmentS)) this.loadSegment();
    const t = ttS - this.segmentMidTtS;
    let { x, y, z } = this.highest;
    let xRate = 0;
    let yRate = 0;
    let zRate = 0;
    for (let term = this.highest.lower; term !== null; term = term.lower) {
      xRate = xRate * t + x;
      yRate = yRate * t + y;
      zRate = zRate * t + z;
      x = x * t + term.x;
      y = y * t + term.y;
      z = z * t + term.z;
    }
    this.x = x;
    this.y = y;
    this.z = z;
    this.xRate = xRate;
    this.yRate = yRate;
    this.zRate = zRate;
  }

  private loadSegment(): void {
    const { ttS, units, table } = this;
    const segment = Math.floor((ttS - TABLE_START_TT_S) / (2 * this.halfSegmentS));
    const size = 3 * units.length;
    const start = segment * size;
    this.segmentMidTtS = TABLE_START_TT_S + (2 * segment + 1) * this.halfSegmentS;
    // A time that is not a number gives a position that is none, and the integrator rejects that step.
    if (Number.isNaN(ttS)) return;
    if (start < 0 || start >= table.length) this.refuse();
    for (let term: Term | null = this.highest; term !== null; term = term.lower) {
      const { power } = term;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let degree = power; 3 * degree < size; degree += 2) {
        const weight = CHEBYSHEV[degree][power];
        x += weight * table[start + 3 * degree];
        y += weight * table[start + 3 * degree + 1];
        z += weight * table[start + 3 * degree + 2];
      }
      term.x = x * units[power];
      term.y = y * units[power];
      term.z = z * units[power];
    }
  }

  /** Throws for a time outside the table, and forgets it, so that asking again throws again. */
  private refuse(): void {
    const { ttS } = this;
    this.ttS = this.segmentMidTtS = NaN;
    requireSupportedDate(ttS);
  }
}

const readers: Partial<Record<SeriesName, SkySeries>> = {};

/** A series' value at an instant; for a body, its geocentric J2000 position in km. */
export function skyValue(name: SeriesName, ttS: number): Vec3 {
  const series = (readers[name] ??= new SkySeries(name));
  series.moveTo({ ttS });
  return [series.x, series.y, series.z];
}

/** A body's geocentric J2000 position and velocity. */
export function skyState(name: SeriesName, ttS: number): State {
  const series = (readers[name] ??= new SkySeries(name));
  series.moveWithRateTo({ ttS });
  return {
    positionKm: [series.x, series.y, series.z],
    velocityKmS: [series.xRate, series.yRate, series.zRate],
  };
}
