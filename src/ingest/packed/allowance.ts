import { InputError } from "../../astro/errors.js";
import type { Chunks } from "./bytes.js";

const MOST_BYTES = 1e9;
/** Tables shrink about fivefold, and XML thirtyfold. Only endless repetition shrinks by much more. */
const MOST_GROWTH = 100;
const FREE_BYTES = 5e6;

export function requireModestSize(packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes <= Math.min(MOST_BYTES, Math.max(FREE_BYTES, MOST_GROWTH * packedBytes))) return;
  const limit = unpackedBytes > MOST_BYTES ? "1 GB" : "5 MB and 100 times its own size";
  throw new InputError(
    `this archive unpacks past the limit of ${limit}. If you trust it, unpack it yourself and give the files.`,
  );
}

/** Counts what one source unpacks to, archives within it included, against its own size. */
export class Allowance {
  private packedBytes = 0;
  private unpackedBytes = 0;

  *earnedFrom(chunks: Chunks): Generator<Uint8Array> {
    for (const chunk of chunks) {
      this.packedBytes += chunk.length;
      yield chunk;
    }
  }

  *spentOn(chunks: Chunks): Generator<Uint8Array> {
    for (const chunk of chunks) {
      this.unpackedBytes += chunk.length;
      requireModestSize(this.packedBytes, this.unpackedBytes);
      yield chunk;
    }
  }
}
