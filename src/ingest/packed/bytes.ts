/** Bytes in chunks. A chunk may be overwritten once the next is asked for. */
export type Chunks = Iterable<Uint8Array>;

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The same bytes in blocks of one size, but for the last. Each is a copy, and may be kept. */
export function* blocksOf(chunks: Chunks, size: number): Generator<Uint8Array> {
  let block = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + size - filled);
      block.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < size) continue;
      yield block;
      [block, filled] = [new Uint8Array(size), 0];
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

/** At least the first `count` bytes, if there are so many, and the chunks as if none had been read. */
export function lookAhead(chunks: Chunks, count: number): { head: Uint8Array; chunks: Chunks } {
  const iterator = chunks[Symbol.iterator]();
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < count) {
    const next = iterator.next();
    if (next.done) break;
    head = joinBytes([head, next.value]);
  }
  function* again(): Generator<Uint8Array> {
    try {
      yield head;
      for (let next = iterator.next(); !next.done; next = iterator.next()) yield next.value;
    } finally {
      iterator.return?.();
    }
  }
  return { head, chunks: again() };
}
