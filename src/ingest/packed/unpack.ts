import { InputError } from "../../astro/errors.js";
import { NothingToReadError } from "../nothing-to-read.js";
import type { Source } from "../source.js";
import { Lines } from "../text/lines.js";
import { located } from "../text/messages.js";
import { Allowance } from "./allowance.js";
import { partsOf, type Part } from "./archives.js";
import { lookAhead, type Chunks } from "./bytes.js";

/** Enough for a gzipped zip of workbooks. */
const MOST_LAYERS = 3;
const HEAD_BYTES = 262;

const UNSUPPORTED: readonly (readonly [string, RegExp])[] = [
  ["bzip2", /^BZh\d1AY/],
  ["xz", /^\xfd7zXZ/],
  ["Zstandard", /^\(\xb5\/\xfd/],
  ["7-Zip", /^7z\xbc\xaf/],
  ["tar", /^.{257}ustar/s],
];

function packingOf(head: Uint8Array): "gzip" | "zip" | null {
  if (head[0] === 0x1f && head[1] === 0x8b) return "gzip";
  if (head[0] === 0x50 && head[1] === 0x4b && head[2] < 8 && head[3] === head[2] + 1) return "zip";
  const start = String.fromCharCode(...head.subarray(0, HEAD_BYTES));
  const other = UNSUPPORTED.find(([, signature]) => signature.test(start));
  if (other)
    throw new InputError(`this is a ${other[0]} archive. Unpack it, or pack its files with gzip or zip.`);
  return null;
}

function* filesIn(part: Part, allowance: Allowance, layers: number): Generator<Source> {
  const { name } = part;
  let inner: Part[] | Source;
  try {
    const { head, chunks } = lookAhead(part.chunks, HEAD_BYTES);
    const kind = packingOf(head);
    if (kind && layers === MOST_LAYERS)
      throw new InputError("archives are nested too deeply. Unpack this one.");
    const packed = layers === 0 ? allowance.earnedFrom(chunks) : chunks;
    inner = kind ? partsOf(kind, { name, chunks: packed }, allowance) : { name, content: chunks };
    if (Array.isArray(inner) && inner.length === 0) throw new InputError("this archive is empty.");
  } catch (error) {
    part.chunks[Symbol.iterator]().return?.();
    throw located(error, name, 0);
  }
  if (Array.isArray(inner)) for (const file of inner) yield* filesIn(file, allowance, layers + 1);
  else yield inner;
}

/** The plain files that a source holds: itself, unless it is packed. Each can be read once. */
export function unpacked(source: Source): Iterable<Source> {
  const { name, content } = source;
  if (typeof content === "string") return [source];
  function* chunks(bytes: Uint8Array | Chunks): Generator<Uint8Array> {
    yield* ArrayBuffer.isView(bytes) ? [bytes.subarray(0, HEAD_BYTES), bytes.subarray(HEAD_BYTES)] : bytes;
  }
  return filesIn({ name, chunks: chunks(content) }, new Allowance(), 0);
}

/** Reads each file in a source. One with nothing for longarc in it is passed over, if another has something. */
export function* readEach<T>(
  source: Source,
  read: (lines: Lines) => Iterable<T>,
  onWarning?: (message: string) => void,
): Generator<T> {
  const passedOver: NothingToReadError[] = [];
  let anyWasRead = false;
  for (const file of unpacked(source)) {
    const lines = new Lines(file);
    try {
      yield* read(lines);
      anyWasRead = true;
    } catch (error) {
      const fault = located(error, lines.name, lines.number);
      if (!(fault instanceof NothingToReadError)) throw fault;
      passedOver.push(fault);
    } finally {
      lines.close();
    }
  }
  const reasons = passedOver.slice(0, 3).map(({ message }) => message);
  if (!anyWasRead) throw new InputError(reasons.join(" "));
  if (passedOver.length > 3)
    reasons.push(`${source.name}: the same for ${passedOver.length - 3} more files.`);
  for (const reason of reasons) onWarning?.(`passed over ${reason}`);
}
