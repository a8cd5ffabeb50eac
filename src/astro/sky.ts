import { DAY_S } from "./constants.js";
import { InputError } from "./errors.js";
import { SERIES_LAYOUT, segmentCount, TABLE_START_TT_S, type SeriesName } from "./sky-layout.js";
import { formatUtc, parseUtc } from "./time.js";
import type { Vec3 } from "./vector.js";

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
  if (!readTable) throw new Error("the Sun and Moon table was not provided: import node/sky-table.js first.");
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
  private readonly halfSegmentS: number;
  /** The segment as a polynomial in the seconds from its middle: x, y and z for each power in turn. */
  private readonly coefficients: Float64Array;
  private readonly quantum: number;
  private readonly table: Int32Array;

  constructor(readonly name: SeriesName) {
    const layout = SERIES_LAYOUT[name];
    this.halfSegmentS = (layout.segmentDays * DAY_S) / 2;
    this.coefficients = new Float64Array(3 * layout.terms);
    this.quantum = layout.quantum;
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
    const c = this.coefficients;
    const t = ttS - this.segmentMidTtS;
    let i = c.length - 3;
    let x = c[i];
    let y = c[i + 1];
    let z = c[i + 2];
    while ((i -= 3) >= 0) {
      x = x * t + c[i];
      y = y * t + c[i + 1];
      z = z * t + c[i + 2];
    }
    this.x = x;
    this.y = y;
    this.z = z;
  }

  moveWithRateTo(instant: { readonly ttS: number }): void {
    const ttS = (this.ttS = instant.ttS);
    if (!(Math.abs(ttS - this.segmentMidTtS) <= this.halfSegmentS)) this.loadSegment();
    const c = this.coefficients;
    const t = ttS - this.segmentMidTtS;
    let i = c.length - 3;
    let x = c[i];
    let y = c[i + 1];
    let z = c[i + 2];
    let xRate = 0;
    let yRate = 0;
    let zRate = 0;
    while ((i -= 3) >= 0) {
      xRate = xRate * t + x;
      yRate = yRate * t + y;
      zRate = zRate * t + z;
      x = x * t + c[i];
      y = y * t + c[i + 1];
      z = z * t + c[i + 2];
    }
    this.x = x;
    this.y = y;
    this.z = z;
    this.xRate = xRate;
    this.yRate = yRate;
    this.zRate = zRate;
  }

  private loadSegment(): void {
    const { ttS, coefficients, table } = this;
    const segment = Math.floor((ttS - TABLE_START_TT_S) / (2 * this.halfSegmentS));
    const size = coefficients.length;
    const start = segment * size;
    this.segmentMidTtS = TABLE_START_TT_S + (2 * segment + 1) * this.halfSegmentS;
    // A time that is not a number gives a position that is none, and the integrator rejects that step.
    if (Number.isNaN(ttS)) return;
    if (start < 0 || start >= table.length) this.refuse();
    let unit = this.quantum;
    for (let power = 0; 3 * power < size; power++, unit /= this.halfSegmentS) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let degree = power; 3 * degree < size; degree += 2) {
        const weight = CHEBYSHEV[degree][power];
        x += weight * table[start + 3 * degree];
        y += weight * table[start + 3 * degree + 1];
        z += weight * table[start + 3 * degree + 2];
      }
      coefficients[3 * power] = x * unit;
      coefficients[3 * power + 1] = y * unit;
      coefficients[3 * power + 2] = z * unit;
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
