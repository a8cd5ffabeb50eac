import { InputError } from "../../astro/errors.js";
import type { Source } from "../source.js";
import { decode } from "./decode.js";
import { located } from "./messages.js";

const MAX_LINE_LENGTH = 1e6;

/** A source as a stream of lines, with any line ending. */
export class Lines {
  /** The line last read, or the one that an error is about. 0 stands for the whole file. */
  number = 0;
  readonly name: string;
  private readonly pieces: Iterator<string>;
  private queue: string[] = [];
  private at = 0;
  private rest = "";

  constructor(source: Source) {
    this.name = source.name;
    this.pieces = decode(source);
  }

  next(): string | null {
    while (this.at === this.queue.length) if (!this.fill()) return null;
    this.number++;
    return this.checked(this.queue[this.at++], this.number);
  }

  /** Up to `count` lines ahead, left unread. */
  peek(count: number): string[] {
    while (this.queue.length - this.at < count && this.fill());
    return this.queue
      .slice(this.at, this.at + count)
      .map((line, i) => this.checked(line, this.number + i + 1));
  }

  /** The start of the text, before any line is read. JSON and XML may be one very long line. */
  opening(length = 200): string {
    for (let piece = this.pieces.next(); !piece.done; piece = this.pieces.next()) {
      this.rest += piece.value;
      if (this.rest.trimStart().length >= length || this.rest.length > MAX_LINE_LENGTH) break;
    }
    return this.rest.trimStart().slice(0, length);
  }

  /** The next stretch of a text that is not read by lines, with its line endings made plain. Null at the end. */
  nextPiece(): string | null {
    const piece = this.pieces.next();
    if (piece.done && this.rest === "") return null;
    const text = this.rest + (piece.done ? "" : piece.value);
    this.rest = !piece.done && text.endsWith("\r") ? "\r" : "";
    return text.slice(0, text.length - this.rest.length).replace(/\r\n?/g, "\n");
  }

  /** Lets the source release what it holds. */
  close(): void {
    this.pieces.return?.();
  }

  private checked(line: string, number: number): string {
    if (line.length <= MAX_LINE_LENGTH) return line;
    this.number = number;
    throw new InputError("this line is over 1 MB long, so this is no table or listing.");
  }

  private fill(): boolean {
    const piece = this.pieces.next();
    if (piece.done && this.rest === "") return false;
    const text = piece.done ? this.rest : this.rest + piece.value;
    // A carriage return at the end of a piece may be half of a CR LF.
    const held = !piece.done && text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - held.length).split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    this.rest = piece.done ? "" : `${lines.pop()}${held}`;
    this.queue = this.queue.slice(this.at).concat(lines);
    this.at = 0;
    this.checked(this.rest, this.number + this.queue.length + 1);
    return true;
  }
}

/** Runs a reader, and puts the file and line in front of any input error. */
export function withLines<T>(source: Source, read: (lines: Lines) => T): T {
  const lines = new Lines(source);
  try {
    return read(lines);
  } catch (error) {
    throw located(error, lines.name, lines.number);
  } finally {
    lines.close();
  }
}

/** Turns offsets into a text, asked for in rising order, into line numbers. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let nextBreak = text.indexOf("\n");
  return (offset) => {
    for (; nextBreak >= 0 && nextBreak < offset; line++) nextBreak = text.indexOf("\n", nextBreak + 1);
    return line;
  };
}
