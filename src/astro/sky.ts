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

/** One Chebyshev series of the bundled table. `moveTo` sets x, y and z, so the force loop allocates nothing. */
export class SkySeries {
  x = NaN;
  y = NaN;
  z = NaN;
  private ttS = NaN;
  private segmentMidTtS = Infinity;
  private readonly halfSegmentS: number;
  private readonly coefficients: Float64Array;
  private readonly quantum: number;
  private readonly table: Int32Array;

  constructor(name: SeriesName) {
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
    if (!(Math.abs(ttS - this.segmentMidTtS) <= this.halfSegmentS)) this.loadSegment(ttS);
    this.ttS = ttS;
    const c = this.coefficients;
    const t = (ttS - this.segmentMidTtS) / this.halfSegmentS;
    let x = c[0];
    let y = c[1];
    let z = c[2];
    let previous = 1;
    let current = t;
    for (let i = 3; i < c.length; i += 3) {
      x += c[i] * current;
      y += c[i + 1] * current;
      z += c[i + 2] * current;
      const next = 2 * t * current - previous;
      previous = current;
      current = next;
    }
    this.x = x;
    this.y = y;
    this.z = z;
  }

  private loadSegment(ttS: number): void {
    const segment = Math.floor((ttS - TABLE_START_TT_S) / (2 * this.halfSegmentS));
    const size = this.coefficients.length;
    // A time that is not a number gives a position that is none, and the integrator rejects that step.
    if (segment < 0 || segment * size >= this.table.length) requireSupportedDate(ttS);
    for (let i = 0; i < size; i++) this.coefficients[i] = this.table[segment * size + i] * this.quantum;
    this.segmentMidTtS = TABLE_START_TT_S + (2 * segment + 1) * this.halfSegmentS;
  }
}

const readers: Partial<Record<SeriesName, SkySeries>> = {};

/** A series' value at an instant; for a body, its geocentric J2000 position in km. */
export function skyValue(name: SeriesName, ttS: number): Vec3 {
  const series = (readers[name] ??= new SkySeries(name));
  series.moveTo({ ttS });
  return [series.x, series.y, series.z];
}
