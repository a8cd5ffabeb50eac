// The directory of a zip archive (PKWARE's APPNOTE, section 4.3). Members are unpacked as they are read.
import { InputError } from "../../astro/errors.js";
import { sum } from "../../astro/statistics.js";
import { requireModestSize, type Allowance } from "./allowance.js";
import { blocksOf, joinBytes, type Chunks } from "./bytes.js";
import { crc32, damagedArchive, inflated } from "./inflate.js";

const MOST_ARCHIVE_BYTES = 200e6;
const SIGNATURE = { member: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64Locator: 0x07064b50 };
const METHOD = { stored: 0, deflated: 8 };
const IN_ZIP64_FIELD = 0xffffffff;

export interface ZipMember {
  readonly path: string;
  readonly open: () => Chunks;
}

interface DirectoryEntry {
  readonly path: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly unpackedBytes: number;
  readonly packedBytes: number;
  readonly offset: number;
}

class ZipBytes {
  constructor(private readonly bytes: Uint8Array) {}

  part(at: number, length: number): Uint8Array {
    if (!(at >= 0 && at + length <= this.bytes.length)) throw damagedArchive("it ends too soon");
    return this.bytes.subarray(at, at + length);
  }

  /** A little-endian whole number. */
  number(at: number, length: number): number {
    return this.part(at, length).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** The directory is at the end, so the archive is held whole. */
  *entries(): Generator<DirectoryEntry> {
    let end = this.bytes.length - 22;
    const earliest = Math.max(0, end - 0xffff);
    while (end >= earliest && this.number(end, 4) !== SIGNATURE.end) end--;
    if (end < earliest) throw damagedArchive("its directory is missing");
    const isZip64 = end >= 20 && this.number(end - 20, 4) === SIGNATURE.end64Locator;
    const end64 = isZip64 ? this.number(end - 12, 8) : 0;
    let at = isZip64 ? this.number(end64 + 48, 8) : this.number(end + 16, 4);
    for (let left = isZip64 ? this.number(end64 + 32, 8) : this.number(end + 10, 2); left > 0; left--) {
      if (this.number(at, 4) !== SIGNATURE.entry) throw damagedArchive("its directory is broken");
      yield this.entryAt(at);
      at += 46 + this.number(at + 28, 2) + this.number(at + 30, 2) + this.number(at + 32, 2);
    }
  }

  private entryAt(at: number): DirectoryEntry {
    const pathLength = this.number(at + 28, 2);
    let field = at + 46 + pathLength;
    const fieldsEnd = field + this.number(at + 30, 2);
    while (field < fieldsEnd && this.number(field, 2) !== 1) field += 4 + this.number(field + 2, 2);
    let wideCount = 0;
    const [unpackedBytes, packedBytes, offset] = [24, 20, 42].map((place) => {
      const value = this.number(at + place, 4);
      return value === IN_ZIP64_FIELD ? this.number(field + 4 + 8 * wideCount++, 8) : value;
    });
    return {
      path: new TextDecoder().decode(this.part(at + 46, pathLength)),
      isEncrypted: this.number(at + 8, 2) % 2 === 1,
      method: this.number(at + 10, 2),
      crc: this.number(at + 16, 4),
      unpackedBytes,
      packedBytes,
      offset,
    };
  }

  *contentOf(entry: DirectoryEntry): Generator<Uint8Array> {
    const { offset, method } = entry;
    if (entry.isEncrypted) throw new InputError("this archive needs a password. Unpack it first.");
    if (method !== METHOD.stored && method !== METHOD.deflated)
      throw new InputError(`zip method ${method} is not supported. Unpack the archive first.`);
    if (this.number(offset, 4) !== SIGNATURE.member) throw damagedArchive("a member is missing");
    const start = offset + 30 + this.number(offset + 26, 2) + this.number(offset + 28, 2);
    const packed = [this.part(start, entry.packedBytes)];
    let [crc, length] = [0, 0];
    for (const chunk of method === METHOD.stored ? blocksOf(packed, 1 << 16) : inflated(packed)) {
      length += chunk.length;
      requireModestSize(entry.packedBytes, length);
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (crc !== entry.crc || length !== entry.unpackedBytes) throw damagedArchive("its checksum is wrong");
  }
}

export function zipMembers(chunks: Chunks, allowance: Allowance): ZipMember[] {
  const blocks: Uint8Array[] = [];
  let length = 0;
  for (const block of blocksOf(chunks, 1 << 16)) {
    blocks.push(block);
    length += block.length;
    if (length > MOST_ARCHIVE_BYTES)
      throw new InputError("a zip archive over 200 MB is refused. Unpack it, or pack its files with gzip.");
  }
  const zip = new ZipBytes(joinBytes(blocks));
  const entries = [...zip.entries()];
  requireModestSize(length, sum(entries.map((entry) => entry.unpackedBytes)));
  return entries.map((entry) => ({ path: entry.path, open: () => allowance.spentOn(zip.contentOf(entry)) }));
}
