import { InputError } from "../../astro/errors.js";
import type { FileContents } from "../file-contents.js";
import type { Lines } from "../text/lines.js";

/** The segments, tables or messages of a file that cannot be used. They cost the file only if it has no other. */
export class UnreadParts {
  private readonly faults: { line: number; reason: string }[] = [];

  constructor(
    private readonly lines: Lines,
    private readonly contents: FileContents,
  ) {}

  note(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.faults.push({ line: this.lines.number, reason: error.message });
  }

  /** Opens a part, or notes why not and gives null. */
  attempt<T>(open: () => T): T | null {
    const resume = this.lines.number;
    try {
      return open();
    } catch (error) {
      this.note(error);
      return null;
    } finally {
      this.lines.number = resume;
    }
  }

  report(anyWasRead: boolean): void {
    const [first] = this.faults;
    if (!first) return;
    if (!anyWasRead) {
      this.lines.number = first.line;
      throw new InputError(first.reason);
    }
    for (const { line, reason } of this.faults.slice(0, 3))
      this.contents.warn(line, `skipped this part of the file: ${reason}`);
    if (this.faults.length > 3) this.contents.warn(0, `skipped ${this.faults.length - 3} more parts.`);
  }
}
