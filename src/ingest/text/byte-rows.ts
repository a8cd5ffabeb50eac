// Lines and cells as offsets into bytes. Making strings of a file of megabytes takes longer than reading it this way.
import { InputError } from "../../astro/errors.js";
import type { Source } from "../source.js";
import { decode } from "./decode.js";
import { parseNumber } from "./numbers.js";

const MAX_BYTES = 50e6;
const MAX_CELLS = 256;
const [LF, CR, SPACE, COMMA, POINT, ZERO] = [10, 13, 32, 44, 46, 48];

function gathered(chunks: Iterable<Uint8Array>): Uint8Array {
  let bytes = new Uint8Array(1 << 22);
  let size = 0;
  for (const chunk of chunks) {
    if (size + chunk.length > MAX_BYTES)
      throw new InputError("it is over 50 MB, so it is some other kind of file.");
    if (size + chunk.length > bytes.length) {
      const old = bytes;
      (bytes = new Uint8Array(2 * (size + chunk.length))).set(old);
    }
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return bytes.subarray(0, size);
}

/** Whatever does not start as plain ASCII is decoded, or refused, as any other input is. */
function utf8Of({ name, content }: Source): Uint8Array {
  const given = typeof content === "string" || ArrayBuffer.isView(content) ? content : gathered(content);
  if (typeof given !== "string" && given.subarray(0, 8).every((byte) => byte >= LF && byte < 128))
    return given;
  return new TextEncoder().encode([...decode({ name, content: given })].join(""));
}

/** The length of the line at `start`. Where each cell starts goes into `cuts`, after the count of cells. */
function scanLine(bytes: Uint8Array, start: number, cuts: Int32Array): number {
  let count = 1;
  let at = start;
  for (const size = bytes.length; at < size; at++) {
    const byte = bytes[at];
    if (byte > COMMA) continue;
    if (byte === COMMA) cuts[++count] = at + 1 - start;
    else if (byte === LF || byte === CR) break;
  }
  cuts[0] = count;
  cuts[count + 1] = at + 1 - start;
  return at - start;
}

/** A cursor on one line of a file. Columns count from 0, and a range leaves out its end. */
export class ByteRows {
  /** Of the current line, from 1. */
  number = 0;
  length = 0;
  private start = 0;
  private nextStart = 0;
  private readonly bytes: Uint8Array;
  private readonly cuts = new Int32Array(MAX_CELLS + 2);

  constructor(source: Source) {
    this.bytes = utf8Of(source);
  }

  next(): boolean {
    const { bytes } = this;
    if (this.nextStart >= bytes.length) return false;
    this.number++;
    this.start = this.nextStart;
    this.length = scanLine(bytes, this.start, this.cuts);
    if (this.cellCount > MAX_CELLS) throw new InputError(`this line has over ${MAX_CELLS} cells.`);
    const end = this.start + this.length;
    this.nextStart = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    return true;
  }

  get cellCount(): number {
    return this.cuts[0];
  }

  cellStart(cell: number): number {
    return this.cuts[cell + 1];
  }

  cellEnd(cell: number): number {
    return this.cuts[cell + 2] - 1;
  }

  codeAt(column: number): number {
    return column < this.length ? this.bytes[this.start + column] : 0;
  }

  text(from = 0, to = this.length): string {
    return new TextDecoder().decode(
      this.bytes.subarray(this.start + from, this.start + Math.min(to, this.length)),
    );
  }

  /** NaN if the columns are blank. */
  decimal(from: number, to: number, what: string): number {
    const { bytes, start } = this;
    let at = start + from;
    const end = start + to;
    while (at < end && bytes[at] === SPACE) at++;
    if (at === end) return NaN;
    let digits = 0;
    let scale = 0;
    // Plain digits with at most one point among them; anything else takes the slow way.
    for (const first = at; at < end && at - first < 9; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        scale *= 10;
      } else if (bytes[at] === POINT && scale === 0 && at > first) scale = 1;
      else break;
    }
    return at === end ? digits / (scale || 1) : parseNumber(this.text(from, to).trim(), what);
  }
}
