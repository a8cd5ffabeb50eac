import { InputError } from "../../astro/errors.js";
import type { Lines } from "./lines.js";

const MAX_FRAGMENT_LENGTH = 200e6;

/** A JSON value or an XML element, and the line on which it starts. */
export interface Fragment {
  readonly text: string;
  readonly line: number;
}

/** Walks through text that is not read line by line, and holds only what is being taken. */
export class Scanner {
  line = 1;
  private text = "";

  constructor(private readonly lines: Lines) {}

  /** The next characters, left unread. */
  ahead(count: number): string {
    while (this.text.length < count && this.extend());
    return this.text.slice(0, count);
  }

  /** Drops what comes before a character, and says whether there is one. */
  skipTo(mark: string | RegExp): boolean {
    for (;;) {
      const at = typeof mark === "string" ? this.text.indexOf(mark) : this.text.search(mark);
      this.cut(at < 0 ? this.text.length : at);
      if (at >= 0) return true;
      if (!this.extend()) return false;
    }
  }

  /** The text to the end of a marker, or all that is left. */
  takeThrough(marker: string): string {
    return this.takeUntil((text) => {
      const at = text.indexOf(marker);
      return at < 0 ? -1 : at + marker.length;
    }, marker.length - 1);
  }

  /** `endIn` sees the text piece by piece, with `overlap` characters seen twice, and gives the end or -1. */
  takeUntil(endIn: (text: string) => number, overlap = 0): string {
    let taken = "";
    for (;;) {
      const end = endIn(this.text);
      if (end >= 0) return taken + this.cut(end);
      taken += this.cut(Math.max(0, this.text.length - overlap));
      if (taken.length > MAX_FRAGMENT_LENGTH)
        throw new InputError("JSON or XML over 200 MB is refused. Split it, or use a line-by-line format.");
      if (!this.extend()) return taken + this.cut(this.text.length);
    }
  }

  private extend(): boolean {
    const piece = this.lines.nextPiece();
    this.text += piece ?? "";
    return piece !== null;
  }

  private cut(length: number): string {
    const part = this.text.slice(0, length);
    for (let at = part.indexOf("\n"); at >= 0; at = part.indexOf("\n", at + 1)) this.line++;
    this.text = this.text.slice(length);
    return part;
  }
}
