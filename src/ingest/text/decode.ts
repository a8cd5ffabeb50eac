import { InputError } from "../../astro/errors.js";
import { NothingToReadError } from "../nothing-to-read.js";
import type { Source } from "../source.js";

const SIGNATURES: readonly (readonly [string, readonly number[]])[] = [
  ["an old or locked workbook: save it as xlsx with no password, or as CSV", [0xd0, 0xcf, 0x11, 0xe0]],
  ["a PDF: give its text", [0x25, 0x50, 0x44, 0x46]],
  ["UTF-32 text: save it as UTF-8", [0xff, 0xfe, 0x00, 0x00]],
];
const SLICE_BYTES = 1 << 16;

function* slices(content: Uint8Array | Iterable<Uint8Array>): Generator<Uint8Array> {
  let start: Uint8Array | null = new Uint8Array(0);
  for (let chunk of ArrayBuffer.isView(content) ? [content] : content) {
    // The first slice must be long enough to show the encoding.
    if (start) chunk = start.length > 0 ? Uint8Array.from([...start, ...chunk]) : chunk;
    start = start && chunk.length < 8 ? chunk.slice() : null;
    for (let at = 0; !start && at < chunk.length; at += SLICE_BYTES)
      yield chunk.subarray(at, at + SLICE_BYTES);
  }
  if (start?.length) yield start;
}

function encodingOf(start: Uint8Array): string {
  const signature = SIGNATURES.find(([, bytes]) => bytes.every((byte, i) => start[i] === byte));
  if (signature) throw new NothingToReadError(`this is ${signature[0]}.`);
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] !== 0 && start[1] === 0)) return "utf-16le";
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] > 0)) return "utf-16be";
  return "utf-8";
}

/** Where Windows-1252 departs from Latin-1. Some Node 20 releases decode it as Latin-1. */
const WINDOWS_1252 = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

function* decodeBytes(content: Uint8Array | Iterable<Uint8Array>): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const bytes of slices(content)) {
    decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true });
    } catch {
      if (decoder.encoding !== "utf-8") throw new InputError("this is not text, or its UTF-16 is damaged.");
      decoder = new TextDecoder("windows-1252");
      text = decoder.decode(bytes, { stream: true });
    }
    yield text;
  }
}

/** Undoes what word processors and web pages do to spaces and minus signs. */
function tidy(text: string): string {
  if (/^[\t\n\r -~]*$/.test(text)) return text;
  if (text.includes("\0")) throw new NothingToReadError("this is binary data, not text.");
  return text
    .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80])
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\u2010-\u2014\u2212]/g, "-")
    .replace(/[\ufeff\u200b\f]/g, "")
    .replaceAll("\x1a", "");
}

/** A source's text, piece by piece, whatever its encoding. */
export function* decode({ content }: Source): Generator<string> {
  for (const text of typeof content === "string" ? [content] : decodeBytes(content)) yield tidy(text);
}
