// Streaming gzip (RFC 1952) and raw deflate. fflate checks no checksum, so a damaged digit would pass unseen.
import { Gunzip, Inflate } from "fflate/browser";
import { InputError } from "../../astro/errors.js";
import { blocksOf, joinBytes, type Chunks } from "./bytes.js";

/** Deflate grows at most a thousandfold, so this bounds what one step unpacks. */
const BLOCK_BYTES = 1 << 13;
const NO_BYTES = new Uint8Array(0);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

export function crc32(bytes: Uint8Array, soFar: number): number {
  let crc = ~soFar;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export const damagedArchive = (cause: string): InputError =>
  new InputError(`this archive is damaged or cut short (${cause}). Fetch or pack it again.`);

function push(stream: Gunzip | Inflate, block: Uint8Array): void {
  try {
    stream.push(block, block === NO_BYTES);
  } catch (error) {
    throw error instanceof Error && !(error instanceof InputError) ? damagedArchive(error.message) : error;
  }
}

export function* inflated(chunks: Chunks): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Inflate((bytes) => ready.push(bytes));
  for (const block of blocksOf(chunks, BLOCK_BYTES)) {
    push(stream, block);
    yield* ready.splice(0);
  }
}

/** Files that were packed apart and then joined come out as one. */
export function* gunzipped(chunks: Chunks): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let recent: Uint8Array[] = [];
  let packedBytes = 0;
  let crc = 0;
  const stream = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    ready.push(bytes);
  });
  // A member ends in its checksum and its length, of four bytes each.
  const closeMember = (end: number): void => {
    const tail = joinBytes(recent);
    const at = tail.length - (packedBytes - end) - 8;
    if (at < 0 || new DataView(tail.buffer).getUint32(at, true) !== crc)
      throw damagedArchive("its checksum is wrong");
    crc = 0;
  };
  stream.onmember = closeMember;
  // Tapes and some servers pad a file with zeros, which gzip passes over and fflate takes for a damaged member.
  let isPadding = false;
  const endsInChecksum = (): boolean => {
    const tail = joinBytes(recent);
    const last = tail.findLastIndex((byte) => byte !== 0);
    const view = new DataView(tail.buffer);
    return [4, 5, 6, 7].some((back) => last >= back && view.getUint32(last - back, true) === crc);
  };
  const feed = (block: Uint8Array): void => {
    if (isPadding && block.some((byte) => byte !== 0)) throw damagedArchive("something follows its padding");
    try {
      if (!isPadding) push(stream, block);
    } catch (error) {
      if (!(isPadding = endsInChecksum())) throw error;
    }
  };
  for (const block of blocksOf(chunks, BLOCK_BYTES)) {
    recent = [...recent.slice(-1), block];
    packedBytes += block.length;
    feed(block);
    yield* ready.splice(0);
  }
  feed(NO_BYTES);
  if (!isPadding && !endsInChecksum()) closeMember(packedBytes);
  yield* ready;
}
